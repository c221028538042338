"""Degrees, hours and counts as people write them.

Each class reads one column, a value at a time. `add` raises a ValueError that holds
the remedy, and `finish` returns what the reader should be told.
"""

import re
from array import array
from functools import lru_cache

LIMITS = {
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "hour": (0, 23),
    "people": (0, 1e12),
}
_DATE = r"(?:[a-z]{3,9},?\ )?\w{1,9}[-/.\ ]+\w{1,9}[-/.,\ ]+\d{1,4}"
_TIME = re.compile(
    rf"""(?:(?P<date>{_DATE})(?:T|,?\ )(?=\d\d?(?::|\ ?[ap])))?
    (?P<hour>\d\d?)
    (?P<rest>[.,]\d+ | [:h][0-5]\d(?::[0-6]\d(?:[.,]\d+)?)?)?
    \ ?(?:(?P<half>[ap])\.?\ ?m\.?|h|uhr)?
    \ ?(?P<zone>Z|UTC|[a-z]{{2,3}}T)?
    # Without a date, "9:00-17:00" is a span, and not a time with its offset.
    \ ?(?P<offset>(?(date)[-+]|\+)\d\d?(?::?\d\d)?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_NUMBER = {
    mark: re.compile(
        rf"\+?(\d*|[1-9]\d?\d?(?:[{other} '’]\d{{3}})+(?![eE]))"  # whole part
        rf"(?:[{mark}](\d*))?([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


class Degrees:
    """Coordinates. None reaches a thousand, so a comma can only be a decimal mark."""

    def __init__(self, least: float, most: float, sides: str) -> None:
        self.values, self.least, self.most = array("d"), least, most
        self.signs = dict(zip(sides, "+-", strict=True))
        self.marks: set[str] = set()

    def add(self, text: str, line: int) -> None:
        if sign := self.signs.get(text[-1:].upper()):
            # "-33.9 S" says south twice, while "-33.9 N" becomes no number at all.
            text = sign + text[:-1].rstrip().removeprefix(sign)
        try:
            value = float(text.replace(",", ".").replace("−", "-").removesuffix("°"))
        except ValueError:
            value = float("nan")
        if not self.least <= value <= self.most or "_" in text:
            swapped = ", and see that latitude and longitude are not swapped"
            raise ValueError(
                f"write decimal degrees from {self.least} to {self.most}"
                + (swapped if 90 < abs(value) <= 180 and "_" not in text else "")
            )
        if "," in text or "." in text:
            self.marks.add("," if "," in text else ".")
        self.values.append(value)


class Hours:
    """Hours, clock times and timestamps, cut down to the hour as it is written."""

    def __init__(self) -> None:
        self.values = array("d")
        self.dates: set[object] = set()
        self.notes: dict[str, str] = {}
        self.fraction, self.am_or_pm = "", False

    def add(self, text: str, line: int) -> None:
        time = _TIME.fullmatch(" ".join(text.split()))
        if not time and re.fullmatch(r"1\d{9}(\d{3}|\.\d+)?", text):
            day, seconds = divmod(int(text[:10]), 86_400)
            self.dates.add(day)
            self.values.append(seconds // 3600)
            self.notes["unix"] = "The times were read as Unix time, so hours are UTC."
            return
        hour = int(time["hour"]) if time else 99
        if time and time["half"]:
            afternoon, self.am_or_pm = time["half"] in "pP", True
            hour = hour % 12 + 12 * afternoon if hour <= 12 + 11 * afternoon else 99
        rest = (time and time["rest"]) or ""
        if not time or hour > 24 or (hour == 24 and rest.strip("0.,:h")):
            raise ValueError(
                "write an hour from 0 to 24, a time such as 13:20 or 1:20 pm, or a "
                "timestamp such as 2024-05-06 13:20"
            )
        if hour == 24:
            self.notes.setdefault("24", f"Hour 24 (line {line}) was read as hour 0.")
        if time["zone"] or time["offset"]:
            self.notes["zone"] = "Hours are as written, with no change of time zone."
        if not self.fraction and rest[:1] in ".," and rest.strip("0.,"):
            self.fraction = f"Line {line}: the hour is {text!r}"
        if time["date"]:
            self.dates.add(time["date"])
        self.values.append(hour % 24)

    def finish(self, dates_beside: set[str]) -> list[str]:
        if self.fraction and not any(self.values):
            raise ValueError(
                f"{self.fraction}, and all are below 1, like a spreadsheet's fractions "
                "of a day: format the column as times, or write whole hours."
            )
        if (
            not self.am_or_pm
            and min(self.values, default=6) < 6
            and max(self.values) < 13
        ):
            self.notes["early"] = (
                "No hour is later than 12. If the column holds only dates, or a "
                "12-hour clock with no am and pm, write the times in full."
            )
        dates = self.dates or {re.sub(r"[ T]\d\d?:.*", "", d) for d in dates_beside}
        if len(dates) > 1:
            self.notes["dates"] = (
                f"The times fall on {len(dates)} dates. Only the hour is kept, so "
                "an hour that was recorded on more days will look busier."
            )
        return list(self.notes.values())


class Counts:
    """Numbers of people, of which "1.250" and "1,250" must wait for more evidence."""

    def __init__(self) -> None:
        self.values = array("d")
        self.marks: set[str] = set()  # decimal marks that some value has proved
        self.doubtful = {".": array("l"), ",": array("l")}
        self.example = (0, "")

    def add(self, text: str, line: int) -> None:
        meanings = _meanings(text)
        if not meanings:
            raise ValueError("write a number of people from 0 to 1e12")
        if len(meanings) == 1:
            self.marks.update(meanings)
        elif meanings["."] != meanings[","]:
            self.doubtful[text[-4]].append(len(self.values))
            self.example = self.example if self.example[0] else (line, text)
        self.values.append(max(meanings.values()))

    def finish(self, coordinate_marks: set[str], separator: str) -> list[str]:
        line, text = self.example
        if not line:
            return []
        marks = self.marks or coordinate_marks
        # Semicolons come from lands where 1.250 is a thousand and more, even if the
        # coordinates were pasted in with points.
        torn = separator == ";" and marks == {"."} and self.doubtful["."]
        meanings = _meanings(text)
        if len(marks) != 1 or (torn and not self.marks):
            small, large = sorted(meanings.values())
            raise ValueError(
                f"Line {line}: people is {text!r}, which could be {small:g} or "
                f"{large:g}: write the column with no thousands separators, and any "
                "fractions with other than three decimals."
            )
        (mark,) = marks
        for place in self.doubtful[mark]:
            self.values[place] /= 1000
        return [
            f"{text!r} (line {line}) was read as {meanings[mark]:g}, since the file's "
            f"decimal mark is {mark!r}."
        ]


@lru_cache(maxsize=4096)
def _meanings(text: str) -> dict[str, float]:
    """Return the count that `text` would be under each decimal mark that suits it."""
    meanings = {}
    for mark, pattern in _NUMBER.items():
        number = pattern.fullmatch(" ".join(text.split()))
        if number and (number[1] or number[2]):
            whole = re.sub(r"\D", "", number[1])
            meanings[mark] = float(f"{whole}.{number[2] or 0}{number[3] or ''}")
    return {mark: value for mark, value in meanings.items() if value <= 1e12}
