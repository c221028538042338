"""Remove what running and saving a notebook adds, so that only its edits are a diff."""

import argparse
from pathlib import Path

import nbformat
from nbstripout import strip_output

from . import BOOK
from .chapters import notebooks

# Jupyter overwrites these with the particulars of the author's own kernel.
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_CELL_KEYS = "collapsed editable execution jupyter.outputs_hidden scrolled slideshow"


def strip(path: Path) -> bool:
    """Strip a notebook in place, keeping ids, tags and folds. Say if it changed."""
    notebook = notebooks.read(path)
    keys = [f"cell.metadata.{key}" for key in _CELL_KEYS.split()]
    strip_output(notebook, False, keep_count=False, keep_id=True, extra_keys=keys)
    notebook.metadata = nbformat.from_dict(_METADATA)
    for cell in notebook.cells:
        for key in "jupyter", "tags":
            if not cell.metadata.get(key):
                cell.metadata.pop(key, None)
    stripped = f"{nbformat.writes(notebook)}\n".encode()
    return stripped != path.read_bytes() and bool(path.write_bytes(stripped))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="every chapter by default")
    for path in parser.parse_args().paths or sorted(BOOK.glob("*.ipynb")):
        if strip(path):
            print(f"Stripped {path.name}")


if __name__ == "__main__":
    main()
