"""Find the equations, figures, exercises and chapters that plain text mentions."""

import re
from typing import NamedTuple


class Mention(NamedTuple):
    """A stretch of text, and the numbered thing that it names."""

    start: int
    end: int
    kind: str
    number: str


# For each kind, the words that announce it and the shape of its numbers.
_KINDS = {
    "equation": (r"equations?|eqs?\.", r"(?:[1-9]\d?|[A-Z](?=\.))(?:\.\d\d?)?[a-z]?"),
    "figure": (r"figures?|figs?\.", r"(?:[1-9]\d?|[A-Z](?=\.\d))(?:\.\d\d?)?[a-z]?"),
    "exercise": (r"exercises?|projects?", r"(?:[1-9]\d?|[A-Z])\.\d\d?"),
    "chapter": (r"chapters?", r"[1-9]\d?"),
}
_ENDS = r"(?!\w|\.\d|\s?%)"  # so that neither 100, 12.5 nor 12 % is read as 12
_RANGE = r"(?:\s?[–-]\s?|\s+to\s+)"
_ANOTHER_BOOK = re.compile(r"\s+of\s+[A-Z]")  # as in "Chapter 5 of Tse and Viswanath"


def find_mentions(text: str) -> list[Mention]:
    """List what `text` mentions, in order. A range mentions its two ends.

    >>> text = "By (42), Figures 4.2 and 4.3 agree with volume 24(1)."
    >>> [(m.kind, m.number, text[m.start : m.end]) for m in find_mentions(text)]
    ... # doctest: +NORMALIZE_WHITESPACE
    [('equation', '42', '(42)'), ('figure', '4.2', 'Figures 4.2'),
     ('figure', '4.3', '4.3')]
    """
    found = [mention for kind in _KINDS for mention in _announced(text, kind)]
    number = _KINDS["equation"][1]
    for match in re.finditer(rf"(?<![\w)\]])\(({number})(?:–({number}))?\)", text):
        if any(match.start() < mention.start < match.end() for mention in found):
            continue
        if match[2]:
            found += [Mention(*match.span(i), "equation", match[i]) for i in (1, 2)]
        else:
            found.append(Mention(*match.span(), "equation", match[1]))
    return sorted(found)


def find_in_column(text: str, heading: str) -> list[Mention]:
    """Read a table's entry of bare numbers as its column's heading says.

    >>> [m.number for m in find_in_column("1.2, 2.2", "Exercises")]
    ['1.2', '2.2']
    """
    for kind, (words, number) in _KINDS.items():
        if re.fullmatch(words, heading, re.I) and re.fullmatch(_list(number), text):
            numbers = re.finditer(number, text)
            return [Mention(*match.span(), kind, match[0]) for match in numbers]
    return find_mentions(text)


def tag_numbers(tex: str) -> list[str]:
    r"""List the numbers that the tags of a displayed equation give it.

    >>> tag_numbers(r"x = 1 \tag{11--13, 15a}")
    ['11', '12', '13', '15a']
    """
    numbers: list[str] = []
    for tag in re.findall(r"\\tag\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}", tex):
        plain = re.sub(r"\\[a-z]+|\\\W|[{}()$~]", " ", tag)
        for item in re.split(r",|\band\b", plain):
            ends = [end.strip() for end in re.split(r"[–-]+|\bto\b", item)]
            if all(re.fullmatch(_KINDS["equation"][1], end) for end in ends):
                numbers += _from_to(ends[0], ends[-1])
    return numbers


def _list(number: str) -> str:
    item = rf"{number}{_ENDS}(?:{_RANGE}{number}{_ENDS})?"
    return rf"{item}(?:,\s+{item})*(?:,?\s+(?:and|or)\s+{item})?"


def _announced(text: str, kind: str) -> list[Mention]:
    """Find the numbers that follow a word. Only a plural may take a whole list."""
    words, number = _KINDS[kind]
    one = rf"{number}{_ENDS}(?:\s+or\s+{number}{_ENDS})?"
    found = []
    for word in re.finditer(rf"\b({words})\s+", text, re.I):
        plural = word[1].lower().rstrip(".").endswith("s")
        pattern = _list(number) if plural else one
        if plural and kind == "equation":  # "equations (28, 29)", but not "(28) and"
            pattern = rf"{pattern}|\((?!{number}\)){pattern}\)"
        run = re.compile(pattern).match(text, word.end())
        if not run or (kind == "chapter" and _ANOTHER_BOOK.match(text, run.end())):
            continue
        for match in re.compile(number).finditer(text, *run.span()):
            start = word.start() if match.start() == word.end() else match.start()
            found.append(Mention(start, match.end(), kind, match[0]))
    return found


def _from_to(first: str, last: str) -> list[str]:
    """Count from "12.1" to "12.3", or from "15a" to "15c"."""
    if first[:-1] == last[:-1] and (first[-1] + last[-1]).isalpha():
        return [first[:-1] + chr(n) for n in range(ord(first[-1]), ord(last[-1]) + 1)]
    stem = first.rstrip("0123456789")
    low, high = first.removeprefix(stem), last.removeprefix(stem)
    if low.isdigit() and high.isdigit():
        return [f"{stem}{n}" for n in range(int(low), int(high) + 1)]
    return [first, last]
