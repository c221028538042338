"""Every chapter in a reader's kernel: changed, scribbled in, and rerun out of order."""

import pytest

from booktools import BOOK, reader
from booktools.chapters import notebooks

# An impatient reader's samples. nbval runs each chapter with the book's own settings.
SMALLER = {
    "04": {"drops": "100_000"},
    "13": {"drops": "max(10, round(20 / cell.outage / np.sum(users)))"},
}
SMALLER |= dict.fromkeys(["05", "06", "07", "08", "10", "12"], {"layouts": "40"})


def trials():
    """Give each chapter every setting that changes it, and rerun it under the first."""
    for path in sorted(BOOK.glob("*.ipynb")):
        names = [
            name
            for name, settings in reader.SETTINGS.items()
            if reader.change_settings(notebooks.read(path), settings)
        ]
        for place, name in enumerate(names or ["book"]):
            yield pytest.param(path, name, place == 0, id=f"{path.stem}-{name}")


@pytest.mark.parametrize(("path", "name", "rerun"), list(trials()))
def test_a_chapter_follows_its_first_cell(path, name, rerun):
    settings = reader.SETTINGS[name] | SMALLER.get(path.name[:2], {})
    faults, pictures = reader.try_out(path, settings, rerun=rerun)
    assert faults == []
    cells = [cell for cell in notebooks.read(path).cells if notebooks.alt_text(cell)]
    assert len(pictures) >= len(cells), "a figure or an explorer did not appear"
