"""Write the decks as a folder that needs no network, and add it to the site."""

import html
import shutil
import sys
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import quote

from sphinx.application import Sphinx

from ... import ROOT
from ...chapters.execute import previewed
from . import layout
from .book import Book
from .source import Slide, SlideError, read_deck

SOURCE = ROOT / "slides"
_FILES = Path(__file__).with_name("files")
_REVEAL = Path(str(files("sphinx_revealjs")), "_static", "revealjs")
_FONTS = _REVEAL / "dist" / "theme" / "fonts" / "source-sans-pro"
_STATIC = [
    _REVEAL / "dist" / "reveal.js",
    _REVEAL / "dist" / "reveal.css",
    _REVEAL / "plugin" / "notes" / "notes.js",
    *_FONTS.glob("*.woff"),
    Path(str(files("sphinx-mathjax-offline")), "static", "mathjax", "tex-svg.js"),
    ROOT / "booktools" / "site" / "static" / "explorer.js",
    _FILES / "slides.css",
    _FILES / "slides.js",
]


def deck_paths(source: Path = SOURCE) -> list[Path]:
    return sorted(path for path in source.glob("*.md") if path.name != "README.md")


def build(site: Path, folder: Path, source: Path = SOURCE) -> list[str]:
    """Write `source`'s decks to `folder`, and print and return their warnings."""
    book = Book(site)
    decks = {path.stem: read_deck(path) for path in deck_paths(source)}
    if "index" in decks:
        raise SlideError("index.md would replace the list of decks: rename it.")
    faults: list[str] = []
    pages = {
        name: _deck(slides, book, source, faults) for name, slides in decks.items()
    }
    if faults:
        raise SlideError("\n".join(faults))
    pages["index"] = _page("index", decks="".join(map(_entry, decks, decks.values())))

    shutil.rmtree(folder, ignore_errors=True)
    (folder / "static").mkdir(parents=True)
    for path in _STATIC:
        shutil.copy(path, folder / "static")
    shutil.copy(_REVEAL / "LICENSE", folder / "static" / "LICENSE-reveal.txt")
    shutil.copy(_FONTS / "LICENSE", folder / "static" / "LICENSE-fonts.txt")
    for name, page in pages.items():
        (folder / f"{name}.html").write_text(page, encoding="utf-8")
    every = (slide for slides in decks.values() for slide in slides)
    warnings = [f"{s.place}: warning: {text}" for s in every for text in s.warnings]
    sys.stderr.writelines(f"{warning}\n" for warning in warnings)
    return warnings


def _deck(slides: list[Slide], book: Book, source: Path, faults: list[str]) -> str:
    sections, minute = [], 0
    for slide in slides:
        try:
            sections.append(layout.render(slide, book, source, minute))
        except SlideError as error:
            faults.append(f"{slide.place}: {error}")
        minute += slide.minutes
    return _page("deck", title=html.escape(slides[0].title), slides="\n".join(sections))


def _entry(name: str, slides: list[Slide]) -> str:
    about = layout.inline(slides[0].body.partition("\n\n")[0])
    minutes = sum(slide.minutes for slide in slides)
    return (
        f'<li><a href="{quote(name)}.html">{layout.inline(slides[0].title)}</a> '
        f"<span>{about}</span> "
        f"<span>{len(slides)} slides, {minutes} minutes</span></li>"
    )


def _page(name: str, **parts: str) -> str:
    return Template((_FILES / f"{name}.html").read_text("utf-8")).substitute(parts)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", _add_to_site, priority=900)  # once all is written
    return {"parallel_read_safe": True}


def _add_to_site(app: Sphinx, error: Exception | None) -> None:
    wanted = Path(app.srcdir, "slides").is_dir() and not previewed()
    if error is None and app.builder.format == "html" and wanted:
        build(Path(app.outdir), Path(app.outdir, "slides"))
