"""JupyterLite, its wheels and its scripts: the chapters in the reader's browser."""
