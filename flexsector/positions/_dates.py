"""Dates as people write them, and the days of the calendar that they name."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from ._values import Times

_CLOCK = re.compile(r"(?i)[ T_]?(?<!\d)\d\d?(:\d\d)+(\.\d+)?( ?[ap]m)?([-+][\d:]+)?")
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_COMPACT = re.compile(r"^((?:19|20)\d\d(?=[01]\d{3})|\d\d)(\d\d)(\d\d|\d{4})$")
_ORDERS = ("dmy", "mdy", "ymd")


@lru_cache(maxsize=4096)
def date_in_stamp(text: str) -> str:
    """Return the date of a timestamp, or nothing if `text` is not one."""
    times = Times(beside_a_date=False)
    with suppress(ValueError):
        times.add(text, "")
    return times.date


def without_time(text: str) -> str:
    """Return what a cell in a column of dates says, less any time of day."""
    return date_in_stamp(text) or _CLOCK.sub("", text).strip(" ,")


def calendar_days(labels: list[str]) -> dict[str, date]:
    """Return the day of each label that names one.

    It does not matter whether 05/06/2025 is in May or June, unless that decides
    whether another label names the same day. Then the labels are refused.
    """
    years = (re.search(r"(19|20)\d\d", label) for label in labels)
    year = next((found[0] for found in years if found), "2000")
    options = {label: days for label in labels if (days := _days(label, year))}
    fitting = [o for o in _ORDERS if all(o in days for days in options.values())]
    readings = [
        {label: days.get(order, [*days.values()][0]) for label, days in options.items()}
        for order in fitting or _ORDERS
    ]
    for reading in readings:
        first: dict[date, str] = {}
        for label, day in reading.items():
            twin = first.setdefault(day, label)
            if any(other[twin] != other[label] for other in readings):
                raise ValueError(
                    f"The dates {twin!r} and {label!r} may be one day or two: write "
                    "them all in one way, such as 2025-05-14."
                )
    return readings[0]


def _days(label: str, year: str) -> dict[str, date]:
    """Return the day that a label names in each order of day, month and year."""
    numbers = re.findall(r"\d+", _COMPACT.sub(r"\1 \2 \3", label))
    named = re.findall(rf"(?<![a-z])({_MONTHS})", label.lower())
    if named and len(numbers) < 3:
        day, year = sorted([*numbers, year, year][:2], key=len)
        numbers = [day, str(_MONTHS.index(named[-1]) // 4 + 1), year]
    elif len(numbers) == 3:
        named = []
    else:
        return {}
    days = {}
    for order in _ORDERS:
        written = "dmy" if named else "ymd" if len(numbers[0]) == 4 else order
        parts = dict(zip(written, numbers, strict=True))
        with suppress(ValueError):
            full = parts["y"] if len(parts["y"]) == 4 else "20" + parts["y"]
            days[order] = date.fromisoformat("{}-{m:0>2}-{d:0>2}".format(full, **parts))
    return days
