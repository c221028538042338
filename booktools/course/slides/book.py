"""Find sections, figures, explorers and numbers in the built site."""

import math
import re
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from ...numbering.mentions import find_mentions, tag_numbers
from ...numbering.quoted import find_numbers
from .source import SlideError


def numbers(text: str) -> set[str]:
    """Find the numbers in `text`, with any unit, but not a lone digit or a reference.

    >>> sorted(numbers("By (21) and Figure 5.1, 3 sectors gain 8 % in 44,551 ways."))
    ['44551', '8 %']
    """
    found = (
        f"{abs(number.value):.{max(0, -round(math.log10(number.step)))}f} {number.unit}"
        for number in find_numbers(text)
        if not text[number.start].isalpha()
    )
    return {number.strip() for number in found if len(number.strip()) > 1}


class Book:
    """The chapters of a built site, by their numbers."""

    def __init__(self, site: Path) -> None:
        self.site = site
        paths = sorted(site.glob("book/[0-9][0-9]-*.html"))
        self.chapters = {str(int(path.name[:2])): _read(path) for path in paths}
        if not self.chapters:
            raise SlideError(f"{site} holds no built book: run make book.")
        self.numbered = {("chapter", number) for number in self.chapters}
        for chapter in self.chapters.values():
            for label in chapter.select("figcaption strong:first-child, h3"):
                self.numbered |= {m[2:] for m in find_mentions(label.get_text())}
            self.numbered |= {("equation", n) for n in tag_numbers(chapter.get_text())}

    def section(self, address: str) -> Tag:
        """Find a section by its chapter and its anchor, as in ``5#try-everything``."""
        number, _, anchor = address.partition("#")
        chapter = self._chapter(number)
        found = chapter.find(id=anchor) if anchor else chapter.find("section")
        if not found:
            choices = ", ".join(str(s["id"]) for s in chapter.select("section"))
            raise SlideError(f"the book has no {address}: choose from {choices}.")
        return section_of(found)

    def figure(self, name: str) -> Tag:
        every = {f["id"]: f for c in self.chapters.values() for f in c("figure")}
        if name not in every:
            choices = ", ".join(map(str, every))
            raise SlideError(f"the book has no {name}: choose from {choices}.")
        return every[name]

    def explorer(self, name: str) -> Tag:
        """Find ``explorer-5``, Chapter 5's first, or ``explorer-12-2``."""
        number, _, which = name.removeprefix("explorer-").partition("-")
        found = self._chapter(number).select("div.explorer")
        by_place = {str(place): e for place, e in enumerate(found, start=1)}
        if (which or "1") not in by_place:
            raise SlideError(f"the book has no {name}: that chapter has {len(found)}.")
        return by_place[which or "1"]

    def number_of(self, element: Tag) -> str:
        """Return the number of the chapter that holds `element`."""
        article = element.find_parent("article")
        return next(n for n, chapter in self.chapters.items() if chapter is article)

    def _chapter(self, number: str) -> Tag:
        if number not in self.chapters:
            choices = ", ".join(self.chapters)
            raise SlideError(f"the chapter is {number!r}: choose from {choices}.")
        return self.chapters[number]


def section_of(element: Tag) -> Tag:
    found = element if element.name == "section" else element.find_parent("section")
    assert found, "every part of a chapter is in a section"
    return found


def heading(section: Tag) -> str:
    title = section.select("h1, h2, h3, h4")[0].get_text()
    return re.sub(r"^\d+\. |#$", "", title)


def own_text(section: Tag) -> str:
    """Return a section's prose and printed results, without its subsections."""
    return " ".join(
        part.get_text(" ")
        for part in section.find_all(recursive=False)
        if part.name != "section"
    )


def _read(path: Path) -> Tag:
    article = BeautifulSoup(path.read_text("utf-8"), "html.parser").select("article")[0]
    for code in article.select("div.cell_input, div.highlight-python"):
        code.decompose()  # a number that only the code holds is no result
    return article
