"""The book on paper: LaTeX, and the solutions at the back."""
