"""A notebook's conventions, how to run it, and copies that stand alone."""
