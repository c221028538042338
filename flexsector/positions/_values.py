"""Degrees, times and counts as people write them.

Each class reads one column, a value at a time. `add` raises a ValueError that holds
the remedy, and `finish` returns the column, with what the reader should be told.
"""

import re
from array import array
from functools import lru_cache

import numpy as np

from .._checks import Floats

LIMITS = {
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "hour": (0, 23),
    "people": (0, 1e12),
}
_DATE = r"(?:[a-z]{3,9},?\ )?\w{1,9}[-/.\ ]+\w{1,9}[-/.,\ ]+\d{1,4}|[\d:]{8,10}"
_TIME = re.compile(
    rf"""(?:(?P<date>{_DATE})(?:T|,?\ )(?=\d\d?(?::|\ ?[ap])))?
    (?P<hour>\d\d?)
    (?:(?P<fraction>[.,]\d+) | [:h](?P<min>[0-5]\d)(?::(?P<sec>[0-6]\d)([.,]\d+)?)?)?
    \ ?(?:(?P<half>[ap])\.?\ ?m\.?|h|uhr)?
    \ ?(?P<zone>Z|UTC|[a-z]{{2,3}}T)?
    # Without a date, "9:00-17:00" is a span, and not a time with its offset.
    \ ?(?P<offset>(?(date)[-+]|\+)\d\d?(?::?\d\d)?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
# Timestamps that are fit for a file's name: 2025.07.18_22.11.08, 20250718T221108Z.
_PACKED = re.compile(
    r"^(\d{1,4}[-./:]\d\d?[-./:]\d{1,4}(?=[T_ ])|(?:19|20)\d\d[01]\d[0-3]\d)"
    r"[T_ -]?(\d\d|\d(?=[.:]))([-.:_]?)(\d\d)(?:\3(\d\d))?"
)
_SPAN = re.compile(r"(\d\d?):([0-5]\d) ?[-–] ?(\d\d?):([0-5]\d)")
_UNIX = re.compile(r"1\d{9}(\d{3}|\.\d+)?")
_SERIAL = re.compile(r"[345]\d{4}(?:[.,](\d+))?")  # days since 1899: 1982 to 2064
_HHMMSS = re.compile(r"(([01]?\d|2[0-3])?[0-5]\d[0-5]\d|\d{1,3})(\.\d+)?")
_WRITE_A_TIME = (
    "write an hour from 0 to 24, a time such as 13:20 or 1:20 pm, or a timestamp "
    "such as 2024-05-06 13:20; or ignore the column with hour=False"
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

    def __init__(self, role: str, sides: str) -> None:
        self.values, (self.least, self.most) = array("d"), LIMITS[role]
        self.signs = dict(zip(sides, "+-", strict=True))
        self.marks: set[str] = set()

    def add(self, text: str, where: str) -> None:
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


class Times:
    """Times of day as they are written, in hours, and the dates that come with them."""

    def __init__(self, beside_a_date: bool) -> None:
        self.values, self.date = array("d"), ""
        self.notes: dict[str, str] = {}
        self.first: dict[str, str] = {}  # the first value of each sort
        # A bare number is one of these, and only the whole column can tell which.
        self.kinds = {"clock", "serial", "HHMMSS" if beside_a_date else "clock"}
        self.digits = self.decimals = 0

    def add(self, text: str, where: str) -> None:
        self.date, text = "", " ".join(text.split())
        value = self._clock(text, where) if "clock" in self.kinds else None
        if value is None:
            self.kinds.discard("clock")
        for kind, pattern in ("serial", _SERIAL), ("HHMMSS", _HHMMSS):
            if kind in self.kinds and not pattern.fullmatch(text):
                self.kinds.remove(kind)
        if not self.kinds:
            other = self.first.get("number")
            raise ValueError(_WRITE_A_TIME + f" (compare {other})" * bool(other))
        if value is None:
            self.first.setdefault("number", f"{where}: the hour is {text!r}")
            whole, _, decimals = text.replace(",", ".").partition(".")
            value = float(f"{whole}.{decimals}")
            self.digits = max(self.digits, len(whole))
            self.decimals = max(self.decimals, len(decimals.rstrip("0")))
            if "serial" in self.kinds:
                self.date = str(np.datetime64("1899-12-30") + int(whole))
        self.values.append(value)

    def _clock(self, text: str, where: str) -> float | None:
        if _UNIX.fullmatch(text):
            day, seconds = divmod(int(text[:10]), 86_400)
            self.date = str(np.datetime64(day, "D"))
            self.notes["unix"] = "The times were read as Unix time, so hours are UTC."
            return seconds / 3600
        if span := _SPAN.fullmatch(text):  # which must stay within one hour
            hour, start, last, end = map(int, span.groups())
            if last <= 24 and start < 60 * ((last - hour) % 24) + end <= 60:
                text = f"{hour}:{start:02}"
        time = _TIME.fullmatch(text) or _TIME.fullmatch(
            _PACKED.sub(lambda m: f"{m[1]} {m[2]}:{m[4]}:{m[5] or '00'}", text)
        )
        if not time:
            return None
        hour, fraction = int(time["hour"]), float("0." + (time["fraction"] or ".")[1:])
        part = fraction + int(time["min"] or 0) / 60 + int(time["sec"] or 0) / 3600
        if time["half"]:
            afternoon, self.first["am or pm"] = time["half"] in "pP", where
            hour = hour % 12 + 12 * afternoon if hour <= 12 + 11 * afternoon else 99
        if hour + part > 24:
            return None
        if hour == 24:
            self.notes.setdefault("24", f"Hour 24 ({where}) was read as hour 0.")
        if time["zone"] or time["offset"]:
            self.notes["zone"] = "Hours are as written, with no change of time zone."
        if fraction:
            self.first.setdefault("fraction", f"{where}: the hour is {text!r}")
        self.date = time["date"] or ""
        return hour + min(part, 0.9999)  # a leap second stays in its hour

    def finish(self) -> tuple[Floats, list[str]]:
        values = np.asarray(self.values)
        if "HHMMSS" in self.kinds and "clock" not in self.kinds and self.digits == 6:
            values = values // 10_000 + values // 100 % 100 / 60 + values % 100 / 3600
            self.notes = {"kind": "The times were read as HHMMSS."}
        elif "serial" in self.kinds and self.decimals > 3 * (np.ptp(values) > 31):
            # 8:00 is written .33333, a little early, so allow for the rounding.
            nudge = 0.5 * 10.0 ** -np.clip(self.decimals, 3, 8)
            values = 24 * np.minimum(values % 1 + nudge, 0.99999)
            self.notes = {
                "kind": "The times were read as a spreadsheet's serial dates."
            }
        elif "clock" not in self.kinds:
            raise ValueError(
                f"{self.first['number'].capitalize()}, which could be a count of days "
                f"or of seconds, or a time with no colons: {_WRITE_A_TIME}."
            )
        elif "fraction" in self.first and np.all(values % 24 < 1):
            raise ValueError(
                f"{self.first['fraction'].capitalize()}, and all are below 1, like a "
                "spreadsheet's fractions of a day: format the column as times, or "
                "write whole hours."
            )
        values = values % 24
        if "am or pm" not in self.first and values.min() < 6 and values.max() < 13:
            self.notes["early"] = (
                "No hour is later than 12. If the column holds only dates, or a "
                "12-hour clock with no am and pm, write the times in full."
            )
        return values, list(self.notes.values())


class Counts:
    """Numbers of people, of which "1.250" and "1,250" must wait for more evidence."""

    def __init__(self) -> None:
        self.values = array("d")
        self.marks: set[str] = set()  # decimal marks that some value has proved
        self.doubtful = {".": array("l"), ",": array("l")}
        self.example = ("", "")

    def add(self, text: str, where: str) -> None:
        meanings = _meanings(text)
        if not meanings:
            raise ValueError("write a number from 0 to 1e12, or pass people=False")
        if len(meanings) == 1:
            self.marks.update(meanings)
        elif meanings["."] != meanings[","]:
            self.doubtful[text[-4]].append(len(self.values))
            self.example = self.example if self.example[0] else (where, text)
        self.values.append(max(meanings.values()))

    def finish(self, other_marks: set[str], separator: str) -> tuple[Floats, list[str]]:
        values, (where, text) = np.asarray(self.values), self.example
        if not where:
            return values, []
        marks, meanings = self.marks or other_marks, _meanings(text)
        # Semicolons come from lands where 1.250 is a thousand and more, even if the
        # coordinates were pasted in with points.
        torn = separator == ";" and marks == {"."} and self.doubtful["."]
        if len(marks) != 1 or (torn and not self.marks):
            small, large = sorted(meanings.values())
            raise ValueError(
                f"{where.capitalize()}: people is {text!r}, which could be {small:g} "
                f"or {large:g}: write the column with no thousands separators, and any "
                "fractions with other than three decimals."
            )
        (mark,) = marks
        values[self.doubtful[mark].tolist()] /= 1000
        return values, [
            f"{text!r} ({where}) was read as {meanings[mark]:g}, since the file's "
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
