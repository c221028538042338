"""Hold the numbers in a notebook's text to what its text checks yield."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from flexsector import exercises

from ..chapters import notebooks
from .quoted import find_numbers

_TESTED_TABLE = re.compile(r"<!-- checked by tests/\S+ -->\s*(?:\|.*\n?)+")
_ADVICE = """\
Correct the text, or in a text check:
    yield "the words just before it", value, next_value   # a result
    yield "14 antennas", "95 % confidence"   # settings, constants, sums by hand
See "Numbers in the text" in CONTRIBUTING.md."""


def last_cell(path: Path) -> notebooks.Cell:
    """Return a cell that fails, after a run, if a number in the text is wrong."""
    return notebooks.prelude(f"check({str(path)!r})", "numbering.claims")


def check(path: str) -> None:
    text = text_of(notebooks.read(Path(path)))
    if found := list(faults(text, exercises._claims)):
        raise AssertionError("\n".join([f"In {Path(path).name}:", *found, _ADVICE]))


def text_of(notebook: notebooks.Notebook) -> str:
    """Join the prose, the captions and the alt text."""
    parts = (
        cell.source if cell.cell_type == "markdown" else notebooks.alt_text(cell)
        for cell in notebook.cells
    )
    return _TESTED_TABLE.sub("", "\n\n".join(filter(None, parts)))


def faults(text: str, claims: Iterable[Any]) -> Iterator[str]:
    """Name each sentence with a number that is wrong, or that nothing checks."""
    numbers = find_numbers(text)
    unchecked = set(numbers)
    for claim in claims:
        words, *values = claim if isinstance(claim, tuple) else [claim]
        given = all(isinstance(value, str) for value in values)
        for phrase in [words, *values] if given else [words]:
            places = [match.span() for match in _pattern(phrase).finditer(text)]
            if not places or len(places) > 1 and not given:
                yield f"The text has {phrase!r} {len(places)} times, and not once."
                break
            for start, end in places:
                unchecked -= {n for n in numbers if start < n.end and n.start < end}
        if given or len(places) != 1:
            continue
        paragraph_end = (text + "\n\n").find("\n\n", end)
        following = [n for n in numbers if end <= n.start < paragraph_end]
        values = [value for group in values for value in np.ravel(group).tolist()]
        if len(values) > len(following):
            yield f"The paragraph has too few numbers after {words!r} for {values}."
        for value, number in zip(values, following, strict=False):
            if value is not ...:
                unchecked.discard(number)
                if not abs(value - number.value) <= number.step * (0.5 + 1e-6):
                    yield f"The code gives {value:.6g}: {_sentence(text, *number[:2])}"
    for number in sorted(unchecked):
        yield f"Nothing checks this: {_sentence(text, *number[:2])}"


def _pattern(phrase: str) -> re.Pattern[str]:
    """Match whole words and numbers, whatever their case, spacing and emphasis."""
    letters = re.sub(r"[\s$*]", "", phrase)
    before = r"(?<!\w)(?<!\d[.,])(?<!\s[−-])" * letters[:1].isalnum()
    after = r"(?!\w|(?<=\d)[.,]\d)" * letters[-1:].isalnum()
    return re.compile(before + r"[\s$*]*".join(map(re.escape, letters)) + after, re.I)


def _sentence(text: str, start: int, end: int) -> str:
    ending = r"(?<=[.?!])\s+(?=[A-Z])|\n"
    before, after = re.split(ending, text[:start] + "X"), re.split(ending, text[end:])
    return f"{before[-1][:-1]}>>{text[start:end]}<<{after[0]}"
