"""Readers' saved copies of each release run, unchanged, on today's package.

Every number in their text is asserted, so a result that has moved fails too.
"""

import zipfile
from pathlib import Path

import nbformat
import pytest

from booktools import BOOK
from booktools.chapters import execute

FIRST = zipfile.Path(Path(__file__).with_name("saved-0.1.0.zip"))
LATER = sorted(Path(__file__).parent.glob("saved-*.zip"))[1:]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def read(path):
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def code(notebook):
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def run(notebook, folder):
    execute.run(notebook, folder)
    for cell in notebook.cells:
        if "plots.show(" in cell.source or "\nExplorer(" in cell.source:
            assert any("image/png" in out.get("data", ()) for out in cell.outputs)


@pytest.mark.parametrize("name", names(FIRST))
def test_a_chapter_of_0_1_0(name, tmp_path):
    """Its handout is this notebook without the solutions."""
    run(read(FIRST / name), tmp_path)


def later_chapters():
    for release in LATER:
        saved = zipfile.Path(release)
        for name in names(saved / "chapters"):
            yield pytest.param(saved, name, id=f"{release.stem}-{name}")


@pytest.mark.parametrize(("saved", "name"), list(later_chapters()))
def test_a_handout_and_then_the_rest_of_its_chapter(saved, name, tmp_path, monkeypatch):
    """The two share most of their cells, so one kernel serves both."""
    monkeypatch.setenv("FLEXSECTOR_STRICT", "1")
    chapter = read(saved / "chapters" / name)
    if (BOOK / name).exists() and code(chapter) == code(read(BOOK / name)):
        pytest.skip("its code is still the chapter's, which nbval runs")
    notebook = read(saved / "handouts" / name)
    given = {cell.id for cell in notebook.cells}
    notebook.cells += [cell for cell in chapter.cells if cell.id not in given]
    run(notebook, tmp_path)
