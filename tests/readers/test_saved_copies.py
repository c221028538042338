"""Readers' saved copies of version 0.1.0 run, unchanged, on today's package.

Its handouts are these notebooks without the solutions. They assert all their numbers.
"""

import zipfile
from pathlib import Path

import nbformat
import pytest

from booktools.chapters import execute

SAVED = zipfile.Path(Path(__file__).with_name("saved-0.1.0.zip"))


@pytest.mark.parametrize("name", sorted(path.name for path in SAVED.iterdir()))
def test_a_saved_chapter_still_runs(name, tmp_path):
    notebook = nbformat.reads((SAVED / name).read_text(encoding="utf-8"), as_version=4)
    execute.run(notebook, tmp_path)
    for cell in notebook.cells:
        if "plots.show(" in cell.source or "\nExplorer(" in cell.source:
            assert any("image/png" in out.get("data", ()) for out in cell.outputs)
