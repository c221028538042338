"""Everything that turns the plain notebooks into a website, a PDF and handouts."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"
