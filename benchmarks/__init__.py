"""Speed of the package against plainer ways to the same answers."""
