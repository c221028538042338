"""Make one slide's HTML, and warn where it departs from the book."""

import base64
import copy
import html
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path

from bs4 import Tag
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from PIL import Image, UnidentifiedImageError

from ...numbering.mentions import find_mentions, tag_numbers
from ...site.myst import bind_units
from .book import Book, heading, numbers, own_text, section_of
from .source import Slide, SlideError

_PAUSE = re.compile(r"^\. \. \.$", re.M)
_WIDE = 1.7  # a narrower picture has its text beside it, and not below
_MARKDOWN = MarkdownIt("commonmark", {"typographer": True})
_MARKDOWN.enable(["table", "smartquotes"]).use(
    dollarmath_plugin,
    allow_labels=False,
    renderer=lambda tex, options: html.escape(
        rf"\[{tex}\]" if options["display_mode"] else rf"\({tex}\)"
    ),
)


def inline(text: str) -> str:
    return str(_MARKDOWN.renderInline(bind_units(text)))


def blocks(text: str) -> str:
    return str(_MARKDOWN.render(bind_units(text)))


def render(slide: Slide, book: Book, folder: Path, minute: int) -> str:
    """Return a slide that starts at `minute`. A teacher's pictures are in `folder`."""
    sections = [book.section(address) for address in slide.sections]
    picture, shape, label = "", "words", ""
    if slide.picture.startswith("explorer-"):
        explorer = book.explorer(slide.picture)
        sections.append(section_of(explorer))
        picture, shape = _explorer(explorer, slide), "exploring"
    elif "." in slide.picture:
        picture, shape = _image(folder / slide.picture, slide.alt)
    elif slide.picture:
        figure = book.figure(slide.picture)
        sections.insert(0, section_of(figure))
        image = figure.select("img")[0]
        path = book.site / "book" / str(image["src"])
        picture, shape = _image(path, str(image["alt"]))
        label = figure.select("figcaption strong")[0].get_text().rstrip(".")

    source = ""
    if sections:
        slide.warnings += _drift(slide, book, sections)
        label = label or f"Chapter {book.number_of(sections[0])}"
        # A section's heading can give a prediction away.
        source = label + f" · {heading(sections[0])}" * (not slide.is_prediction)
    first, *later = _PAUSE.split(slide.body)
    steps = "".join(f'<div class="fragment">{blocks(step)}</div>' for step in later)
    tag = "h1" if slide.is_opening else "h2"
    kind = "opening" if slide.is_opening else "predict" * slide.is_prediction
    notes = MarkdownIt().render(bind_units(slide.notes))  # their window has no MathJax
    return (
        f'<section class="{kind}" data-timing="{60 * slide.minutes}">'
        f'<div class="sheet {shape}"><{tag}>{inline(slide.title)}</{tag}>'
        f'<div class="body">{picture}<div class="text">{blocks(first)}{steps}</div>'
        f"</div><footer>{html.escape(source)}</footer></div>"
        f'<aside class="notes"><p><b>Minutes {minute} to {minute + slide.minutes}.</b>'
        f"</p>{notes}</aside></section>"
    )


def _drift(slide: Slide, book: Book, sections: list[Tag]) -> Iterator[str]:
    text = "\n\n".join([slide.title, slide.body, slide.notes])
    known = numbers("\n".join([slide.own, *map(own_text, sections)]))
    known |= {number.split()[0] for number in known}  # the unit may be left out
    if lost := sorted(numbers(text) - known):
        yield (
            f"The book has no {', '.join(lost)} under "
            f"{' or '.join(dict.fromkeys(repr(heading(s)) for s in sections))}: quote "
            "its new value, add its section to 'Book:', or list it under 'Own:'."
        )
    named = {mention[2:] for mention in find_mentions(text)}
    named |= {("equation", number) for number in tag_numbers(text)}
    for kind, number in sorted(named - book.numbered):
        yield f"The book has no {kind} {number}: renumber it."


def _image(path: Path, alt: str) -> tuple[str, str]:
    if not path.is_file():
        raise SlideError(f"there is no picture {path}: put it there.")
    data, kind, (width, height) = path.read_bytes(), "image/svg+xml", (2, 1)
    if path.suffix.lower() != ".svg":
        try:
            image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        except UnidentifiedImageError:
            message = f"the picture is {path.name}: use a PNG, a JPEG or an SVG."
            raise SlideError(message) from None
        kind, (width, height) = f"image/{str(image.format).lower()}", image.size
    address = f"data:{kind};base64,{base64.b64encode(data).decode()}"
    markup = f'<img src="{address}" alt="{html.escape(alt)}">'
    return markup, "wide" if width > _WIDE * height else "narrow"


def _explorer(explorer: Tag, slide: Slide) -> str:
    """Start at the tour's first stop, and give each later one a click."""
    explorer = copy.copy(explorer)
    controls = explorer.select("input, select")
    setting = [
        int(str((control.select_one("[selected]") or control)["value"]))
        for control in controls
    ]
    stops = []
    for stop in slide.tour.split("|"):
        for move in filter(str.strip, stop.split(";")):
            try:
                which, index = _read_move(move, controls)
                setting[which] = index
            except SlideError as error:
                slide.warnings.append(f"The explorer skips a move, since {error}")
        stops.append(json.dumps(setting))
    explorer["data-setting"] = stops[0]
    clicks = (f'<i class="fragment" data-setting="{stop}"></i>' for stop in stops[1:])
    return f"{explorer}{''.join(clicks)}"


def _read_move(move: str, controls: list[Tag]) -> tuple[int, int]:
    """Read "Rotation = 6" as the place of a control, and of one of its values."""
    name, _, value = (part.strip() for part in move.partition("="))
    labels = [
        control.find_all_previous("span", limit=1)[0].text for control in controls
    ]
    if name not in labels:
        raise SlideError(f"the control is {name!r}: choose from {labels}.")
    texts = json.loads(str(controls[labels.index(name)]["data-texts"]))
    for choices in (texts, [text.split()[0] for text in texts]):
        if value in choices:
            return labels.index(name), choices.index(value)
    raise SlideError(f"{name} is {value!r}: choose from {texts}.")
