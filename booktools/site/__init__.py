"""The website: the Sphinx extension, MyST, the front page, search and static files."""
