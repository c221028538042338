"""Read a deck's Markdown into slides. slides/README.md describes the format."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from sphinx.errors import SphinxError

_HEADING = re.compile(r"(##?) +(.+)")
_FIELD = re.compile(r"(Book|Own|From|Minutes|Notes):(.*)")
_PICTURE = re.compile(r'!\[(.*)\]\((\S+?)(?: +"(.*)")?\)')
_RETITLED = tomllib.loads(Path(__file__).with_name("titles.toml").read_text("utf-8"))


class SlideError(SphinxError):
    category = "The slides need mending"


@dataclass
class Slide:
    """One slide, still in Markdown."""

    place: str  # the file and the line, for messages
    title: str
    is_opening: bool
    body: str = ""
    picture: str = ""
    alt: str = ""
    tour: str = ""  # the settings that an explorer steps through
    sections: list[str] = field(default_factory=list)
    own: str = ""  # numbers that are not the book's
    minutes: int = 2
    notes: str = ""
    warnings: list[str] = field(default_factory=list)  # where it and the book differ

    @property
    def is_prediction(self) -> bool:
        return self.title.startswith("Predict")


def read_deck(path: Path) -> list[Slide]:
    return [_read_slide(path, *part) for part in _split(path)]


def _split(path: Path) -> list[tuple[int, re.Match[str], list[str]]]:
    """List each slide's line number, its heading and its other lines."""
    try:
        lines = path.read_text("utf-8-sig").splitlines()
    except UnicodeDecodeError:
        raise SlideError(f"{path.name} cannot be read: save it as UTF-8.") from None
    parts: list[tuple[int, re.Match[str], list[str]]] = []
    in_code = False
    for number, line in enumerate(lines, start=1):
        in_code ^= line.startswith("```")
        if not in_code and (heading := _HEADING.fullmatch(line.rstrip())):
            parts.append((number, heading, []))
        elif parts:
            parts[-1][2].append(line.rstrip())
        elif line.strip():
            raise SlideError(f"{path.name}:{number}: put a '# Title' above this line.")
    if not parts:
        raise SlideError(f"{path.name} has no slide: open it with '# A title'.")
    return parts


def _read_slide(
    path: Path, number: int, heading: re.Match[str], lines: list[str]
) -> Slide:
    slide = Slide(f"{path.name}:{number}", heading[2], is_opening=heading[1] == "#")
    slide.minutes += slide.is_prediction  # time for a vote
    for line in lines:
        if line.startswith("From:"):
            lender = path.with_name(f"{line.removeprefix('From:').strip()}.md")
            _fill(slide, _borrow(slide, lender))
    _fill(slide, lines)
    return slide


def _borrow(slide: Slide, path: Path) -> list[str]:
    if not path.is_file():
        raise SlideError(f"{slide.place}: there is no {path.name}: mend 'From:'.")
    for _, heading, lines in _split(path):
        if heading[2] == slide.title and not any(x.startswith("From:") for x in lines):
            return lines
    if title := _RETITLED.get(slide.title):
        slide.warnings.append(
            f"{path.name} has replaced it with {title!r}: retitle it."
        )
        slide.title = title
        return _borrow(slide, path)
    raise SlideError(
        f"{slide.place}: {path.name} has no slide of its own called {slide.title!r}: "
        "give the two the same title."
    )


def _fill(slide: Slide, lines: list[str]) -> None:
    """Set what `lines` give, and leave the rest of `slide` as it is."""
    body, pictures, in_code = [], 0, False
    for index, line in enumerate(lines):
        if in_code := in_code ^ line.startswith("```"):
            body.append(line)
        elif picture := _PICTURE.fullmatch(line):
            slide.alt, slide.picture, slide.tour = picture.groups("")
            if (pictures := pictures + 1) > 1:
                raise SlideError(f"{slide.place}: give each picture its own slide.")
        elif _PICTURE.search(line):
            raise SlideError(f"{slide.place}: put the picture on a line of its own.")
        elif not (named := _FIELD.fullmatch(line)):
            body.append(line)
        elif named[1] == "Book":
            slide.sections = named[2].replace(",", " ").split()
        elif named[1] == "Own":
            slide.own = named[2]
        elif named[1] == "Minutes":
            if not named[2].strip().isdecimal():
                raise SlideError(f"{slide.place}: {line!r}: give a whole number.")
            slide.minutes = int(named[2])
        elif named[1] == "Notes":
            rest = lines[index + 1 :]
            if late := next(filter(_FIELD.fullmatch, rest), None):
                raise SlideError(f"{slide.place}: move {late!r} above the notes.")
            slide.notes = "\n".join([named[2], *rest]).strip()
            break
    slide.body = "\n".join(body).strip() or slide.body
