"""The rows under a heading: which are data, and which are units, totals or a track."""

import re

import numpy as np
import pandas as pd

from .._checks import Floats
from ._rows import Reading, Rows, listed
from ._values import Degrees

TOTAL = re.compile(r"(?im)\b(sub)?totals?\b|^ *(sum|summe|gesamt\w*)\W*$")
# Any other word after it makes a name, such as "Total Fitness".
PLAIN_TOTAL = re.compile(
    r"(?im)\b(sub)?totals?([\W\d]*$|\W+(of|for|all|count|people|users|visitors)\b)"
    r"|^ *(sum|summe|gesamt\w*)\W*$"
)
NO_POSITION = "with no position"
_MISSING = re.compile(r"(?i)|#?n/?a|nan|null|none|\\N|[-?.]")
NO_DATE = re.compile(_MISSING.pattern + r"|nat|#+|#.+[!?]")
_DEGREES = re.compile(r"(?i)\D*(deg|°|grad|dd|wgs.?84|lat)\D*")


def data_rows(reading: Reading, heading: list[str]) -> Rows:
    """Yield the rows that are not blank, and refuse one whose values have slipped."""
    named = max(place for place, name in enumerate(heading) if name) + 1
    first = None
    for where, row in reading.rows:
        if reading.separator + reading.sheet and not "".join(row).strip():
            continue
        # Only text can slip. A workbook omits empty cells, and so may a short footer.
        if not reading.separator or (len(row) < 3 and TOTAL.match(row[0])):
            yield where, row + [""] * (named - len(row))
            continue
        first = first or (where, row)
        spills = len(row) < named or "".join(row[named:]).strip()
        if spills or len(row) != len(first[1]):
            if not spills and len(row) == len(heading):
                where, row = first
            raise ValueError(
                f"{where.capitalize()} has [{listed(row)}] under {named} headings: "
                "give it one value for each, with quotation marks round any that holds "
                f"{reading.separator!r}, or delete it if it is not data."
            )
        yield where, row


def is_placeless_total(
    texts: dict[str, str], row: str, north: Degrees, east: Degrees
) -> bool:
    """Tell a total with no place or hour from a place whose position is mistyped."""
    place = texts["latitude"], texts["longitude"]
    if any(map(TOTAL.search, texts.values())) or not re.search(r"\d", "".join(place)):
        return True
    one_number = len(re.findall(r"(?m)^.*\d", row)) == 1
    no_hour = not re.search(r"\d", texts.get("hour", "0"))
    if PLAIN_TOTAL.search(row) and (one_number or no_hour):
        return True
    try:  # a spreadsheet may add up the degrees too
        sums = [float(text.replace(",", ".")) for text in place]
    except ValueError:
        return False
    if not north.values or abs(sums[0] - north.values[-1]) < 1:
        return False
    above = np.cumsum([north.values[::-1], east.values[::-1]], axis=1).T
    return bool(np.isclose(above, sums, atol=0.01).all(axis=1).any())


def not_data(texts: dict[str, str], first: bool) -> str:
    """Say what a row is, if it holds units or has no position."""
    latitude, longitude = texts["latitude"], texts["longitude"]
    if first and _DEGREES.fullmatch(latitude):
        return "of units"
    missing = _MISSING.fullmatch(latitude) or _MISSING.fullmatch(longitude)
    return NO_POSITION if missing else ""


def find_totals(table: pd.DataFrame, labelled: list[int]) -> list[int]:
    """Return the rows that have a position, but only add up other rows.

    A place may be called Total, so the label is not enough: its people must be the sum
    of the run above, the run below or all the data, or it must lie at the data's mean.
    Chance can make one sum, so this must hold each time that the place comes up, and
    some run must be longer than a row. A last row that does both needs no label.
    """
    places, people = table.iloc[:, :2].to_numpy(), table["people"].to_numpy()
    data = ~table.index.isin(labelled)
    if not people[data].any():
        return []
    runs, sizes = (np.bincount(np.cumsum(~data), n * data) for n in (people, 1))
    sums, lengths = (
        np.array([each[:-1], each[1:], np.full(len(labelled), each.sum())])
        for each in (runs, sizes)
    )
    adds_up = np.isclose(sums, people[~data]) & (people.max() > 1)
    totals = np.zeros(len(table), dtype=bool)
    if adds_up[lengths > 1].any():
        by_place = pd.Series(adds_up.any(axis=0)).groupby([*places[~data].T])
        totals[~data] = by_place.transform("all")
    totals[-1] |= len(table) > 3 and np.isclose(2 * people[-1], runs.sum()) and data[-1]
    central = np.zeros_like(totals)
    for weights in data, people * data:
        central |= np.abs(places - np.average(places, 0, weights)).max(axis=1) < 5e-5
    central &= not central.all()
    return np.flatnonzero(np.where(data, totals & central, totals | central)).tolist()


def is_track(table: pd.DataFrame, clock: Floats) -> bool:
    """Tell the fixes of one device, or of a few in turn, from the people of a crowd."""
    times = 24.0 * table["date"].cat.codes.to_numpy() + clock
    spots = table["latitude"].to_numpy() + 1j * table["longitude"].to_numpy()
    one_at_a_time = len(np.unique(times)) > 0.8 * len(times)
    few_restarts = np.sum(np.diff(times) < 0) < 30
    for path in [spots[times.argsort(kind="stable")], spots][: 1 + int(few_restarts)]:
        path = path[np.diff(path, prepend=np.inf) != 0]
        if len(path) < 30 or table["people"].ne(1).any():
            continue
        # In a crowd, the next row but one is the farther just half of the time.
        steps = np.abs(np.diff(path))
        onward = np.mean(np.abs(path[2:] - path[:-2]) > steps[:-1])
        creeps = one_at_a_time and np.quantile(steps, 0.9) < path.std() / 4
        if creeps or onward > 0.6 + len(path) ** -0.5:
            return True
    return False
