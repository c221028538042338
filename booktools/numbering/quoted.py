"""Read the numbers that a text quotes. The chapters and the slides share this."""

import re
from typing import NamedTuple

from .mentions import find_mentions

_SMALL = "a one two three four five six seven eight nine ten eleven twelve thirteen "
_SMALL += "fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
_WORDS = {word: max(n, 1) for n, word in enumerate(_SMALL.split())}
_WORDS |= {word: 10 * n for n, word in enumerate(_TENS, start=2)}
_SCALES = {"hundred": 2, "thousand": 3, "million": 6, "billion": 9}
_WORD = rf"(?i:{'|'.join(_WORDS)})"
_NUMBER = re.compile(
    rf"(?:(?P<words>\b{_WORD}(?:-{_WORD})?\b)"
    r"|(?:(?<![^\s(\[$=*|])(?P<minus>[−-]))?(?<![\w.])"
    r"(?P<digits>\d{1,3}(?:(?:,|\{,\})\d{3})+(?!\d)|\d+(?:\.\d+)?)"
    r"(?:(?:(?<=\b10)|\s*(?:\\times|×)\s*10)\^\{?(?P<power>[−-]?\d+)(?![\d/])\}?)?)"
    rf"(?:\s(?P<scale>{'|'.join(_SCALES)})\b)?"
    r"(?=(?:[\s$*]|\\[ ,;)]|\\text\{|\\(?=%))*(?P<unit>%|dBm?\b|[mµ]?W\b))?"
)
_MATHS = re.compile(r"\$\$.+?\$\$|\$.+?\$|\\\(.+?\\\)|\\\[.+?\\\]", re.S)
_ARITHMETIC = r"\\text\{.*?\}|\\(?:times|approx|t?frac|sqrt|ln|log|cdot|pm|circ)"
# A formula's lone digits are its algebra, but not the value in "$M = 3$".
_FORMULA_DIGIT = re.compile(
    r"(?:(?:=|\\approx) *-?\d(?=\$(?!\$)))|(?<![\d.])(?P<digit>\d)(?!\d|\.\d)"
)
_NO_QUANTITY = re.compile(
    r"```.*?```|`(?=[^`]*[A-Za-z])[^`]*`|`.*?`(?P<keep>)"  # code, unless all numbers
    r"|\]\([^)\s]*\)|</?[a-z][^<>$]*>|<!--.*?-->|\\tag\{.*?\}|_\{[^{}]*\}"
    r"|^[#>\s]*\d+\.\s|\b\d(?:GPP|DMA|G|D)\b"
    r"|\b(?:Theorem|Algorithm|[Ss]tep)s? \d(?: (?:and|or|to) \d)?\b(?![.,]\d)",
    re.S | re.M,
)


class Number(NamedTuple):
    """A number's place in a text, and its value to the nearest `step`."""

    start: int
    end: int
    value: float
    step: float
    unit: str


def find_numbers(text: str) -> list[Number]:
    r"""List the quantities in Markdown: all in figures, and in words from four up.

    References, names, code and the lone digits of a formula are not quantities.

    >>> text = r"By (21), two of $2^R - 1$ gain 0.40 % in 19 billion, or sixteen."
    >>> [(n.value, n.step, n.unit) for n in find_numbers(text)]
    [(0.4, 0.01, '%'), (19000000000.0, 1000000000.0, ''), (16.0, 1.0, '')]
    """
    text = _NO_QUANTITY.sub(lambda m: m[0] if m.lastgroup else "#" * len(m[0]), text)
    maths = list(_MATHS.finditer(text))
    prose = _MATHS.sub(lambda m: "#" * len(m[0]), text)
    skipped = {i for m in find_mentions(prose) for i in range(m.start, m.end)}
    for span in maths:
        if re.search("[A-Za-z]", re.sub(_ARITHMETIC, "", span[0])):
            lone = _FORMULA_DIGIT.finditer(text, *span.span())
            skipped |= {m.start("digit") for m in lone}
    found = []
    for match in _NUMBER.finditer(text):
        power = _SCALES.get(match["scale"], 0)
        if words := match["words"]:
            digits = str(sum(_WORDS[word] for word in words.lower().split("-")))
            if int(digits) < 4 and not power or match.start() in skipped:
                continue
        elif match.start("digits") in skipped:
            continue
        else:
            digits = re.sub("[{,}]", "", match["digits"])
        if match["power"]:
            power = int(match["power"].replace("−", "-"))
            digits = digits if re.search("times|×", match[0]) else "1"
        value = float(f"{'-' * bool(match['minus'])}{digits}e{power}")
        step = float(f"1e{power - len(digits.partition('.')[2])}")
        found.append(Number(*match.span(), value, step, match["unit"] or ""))
    return found
