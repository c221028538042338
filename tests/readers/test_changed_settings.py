"""Every chapter in a reader's kernel: changed, scribbled in, and rerun out of order."""

import pytest

from booktools import BOOK, reader
from booktools.chapters import notebooks


def trials():
    for path in sorted(BOOK.glob("*.ipynb")):
        for name, settings in reader.SETTINGS.items():
            if not settings or reader.change_settings(notebooks.read(path), settings):
                yield pytest.param(path, name, id=f"{path.stem}-{name}")


@pytest.mark.parametrize(("path", "name"), list(trials()))
def test_a_chapter_follows_its_first_cell(path, name):
    faults, pictures = reader.try_out(path, reader.SETTINGS[name], rerun=name == "book")
    assert faults == []
    cells = [cell for cell in notebooks.read(path).cells if notebooks.alt_text(cell)]
    assert len(pictures) >= len(cells), "a figure or an explorer did not appear"
