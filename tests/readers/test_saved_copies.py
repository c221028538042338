"""Readers' saved copies of each release run, unchanged, on today's package.

Every number in their text is asserted, so a result that has moved fails too.
"""

import zipfile
from pathlib import Path

import nbformat
import pytest

from booktools.chapters import execute

FIRST = zipfile.Path(Path(__file__).with_name("saved-0.1.0.zip"))
SECOND = zipfile.Path(Path(__file__).with_name("saved-0.2.0.zip"))


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def read(path):
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def run(notebook, folder):
    execute.run(notebook, folder)
    for cell in notebook.cells:
        if "plots.show(" in cell.source or "\nExplorer(" in cell.source:
            assert any("image/png" in out.get("data", ()) for out in cell.outputs)


@pytest.mark.parametrize("name", names(FIRST))
def test_a_chapter_of_0_1_0(name, tmp_path):
    """Its handout is this notebook without the solutions."""
    run(read(FIRST / name), tmp_path)


@pytest.mark.parametrize("name", names(SECOND / "chapters"))
def test_a_handout_of_0_2_0_and_then_the_rest_of_its_chapter(
    name, tmp_path, monkeypatch
):
    """The two share most of their cells, so one kernel serves both."""
    monkeypatch.setenv("FLEXSECTOR_STRICT", "1")
    notebook = read(SECOND / "handouts" / name)
    given = {cell.id for cell in notebook.cells}
    chapter = read(SECOND / "chapters" / name)
    notebook.cells += [cell for cell in chapter.cells if cell.id not in given]
    run(notebook, tmp_path)
