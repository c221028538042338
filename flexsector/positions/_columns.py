"""A table's heading: where it is, which column is which, and whether rows fit it."""

import re
import reprlib
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from ._rows import Reading, Rows

Names: TypeAlias = dict[str, str | None]  # the caller's name for each column, if any

_TITLE_ROWS = 100
_USUAL = {
    "latitude": "latitude lat",
    "longitude": "longitude lon lng long",
    "hour": "hour hours hr time timestamp datetime",
    "people": "people count counts persons users visitors pedestrians clients "
    "headcount",
}
# Words that leave a name's meaning alone, as in "Lat (deg)" or "mean_count".
_FILLER = (
    "gps wgs decimal deg degrees dd date day stamp local utc h "
    "mean average avg total hourly number num n of "
    "person user visitor pedestrian client device"
)
# Columns that complete another, as "S" does a latitude and "PM" a time.
_COMPANIONS = {
    "latitude": "ns|(gps)?latituderef",
    "longitude": "ew|(gps)?longituderef",
    "hour": "ampm",
    "date": "date",
}


def find_heading(
    readings: Iterator[Reading], names: Names
) -> tuple[Reading, int, list[str]]:
    """Return the reading that shows a heading, with that heading's line and cells."""
    needed = [role for role in names if names[role] or role.endswith("itude")]
    found, nearest = [], (-1, 0, 0, [""])
    for reading in readings:
        try:
            for line, row in islice(reading.rows, _TITLE_ROWS):
                cells = [cell.strip() for cell in row]
                score = sum(bool(_matches(cells, role, names)) for role in needed)
                if score == len(needed):
                    found.append((reading, line, cells))
                    break
                if any(cells) and all(map(_legible, cells)):
                    words = sum(cell[:1].isalpha() for cell in cells)
                    if (score, words, -line) > nearest[:3]:  # likelier code pages win
                        nearest = (score, words, -line, cells)
        except ValueError:
            if reading.sheet:  # text may only have been split at the wrong separator
                raise
        if found and not reading.sheet:
            break
    if len(found) > 1:
        raise ValueError(
            f"The sheets {[reading.sheet for reading, _, _ in found]} all hold "
            "positions: save the one that you want as a file of its own."
        )
    if found:
        return found[0]
    score, _, line, cells = nearest
    if score < 0 or (score == 0 and len(cells) == 1):
        raise ValueError(
            "The file is empty, or is not a table: save it as CSV or .xlsx, with "
            "commas, semicolons or tabs between the columns."
        )
    role = next(role for role in needed if not _matches(cells, role, names))
    raise ValueError(
        f"No column is called {names[role] or role!r}. Line {-line} has "
        f'{_listed(cells)}: name the right one with {role}="...", or put a heading '
        f"within the first {_TITLE_ROWS} rows."
    )


def choose_columns(heading: list[str], line: int, names: Names) -> dict[str, int]:
    """Return the place in the heading of each column that the file has."""
    columns: dict[str, int] = {}
    for role in names:
        places = _matches(heading, role, names)
        if len(places) > 1:
            raise ValueError(
                f"Line {line} has {_listed([heading[p] for p in places])}, and each "
                f'could be the {role}: choose with {role}="...", or rename the others.'
            )
        if places and places[0] in columns.values():
            raise ValueError(
                f"{role} is {names[role]!r}, which is in use already: name a "
                "different column for each."
            )
        if places:
            columns[role] = places[0]
    return columns


def companions(heading: list[str], columns: dict[str, int]) -> dict[str, int]:
    """Return the places of the spare columns that complete the chosen ones."""
    return {
        role: place
        for place, name in enumerate(heading)
        for role, pattern in _COMPANIONS.items()
        if re.fullmatch(pattern, re.sub(r"[\W_]", "", name.casefold()))
        and place not in columns.values()
        and ("hour" if role == "date" else role) in columns
    }


def data_rows(reading: Reading, heading: list[str]) -> Rows:
    """Yield the rows that are not blank, and refuse one whose values have slipped."""
    named = max(place for place, name in enumerate(heading) if name) + 1
    first = None
    for line, row in reading.rows:
        if not "".join(row).strip():
            continue
        if reading.sheet:  # a workbook's cells cannot slip, but it omits empty ones
            yield line, row + [""] * (named - len(row))
            continue
        first = first or (line, row)
        spills = len(row) < named or "".join(row[named:]).strip()
        if spills or len(row) != len(first[1]):
            if not spills and len(row) == len(heading):
                line, row = first
            raise ValueError(
                f"Line {line} has [{_listed(row)}] under {named} headings: give it one "
                "value for each, with quotation marks round any that holds "
                f"{reading.separator!r}, or delete it if it is not data."
            )
        yield line, row


def _matches(cells: list[str], role: str, names: Names) -> list[int]:
    if name := names[role]:
        return [p for p, cell in enumerate(cells) if cell == name] or [
            p for p, cell in enumerate(cells) if _plain(cell) == _plain(name)
        ]
    taken = {_plain(name) for name in names.values() if name}
    return [
        place
        for place, cell in enumerate(cells)
        if _plain(cell) not in taken and _is_usual(cell, role)
    ]


def _is_usual(name: str, role: str) -> bool:
    usual = set(_USUAL[role].split())
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|84", " ", name)  # "gpsLat", "WGS84"
    words = set(re.findall(r"[^\W_]+", spaced.casefold())) - set(_FILLER.split())
    return _plain(name) in usual or (bool(words) and words <= usual)


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())


def _legible(cell: str) -> bool:
    return _plain(cell).isprintable()


def _listed(cells: list[str]) -> str:
    more = ", ..." if len(cells) > 20 else ""
    return ", ".join(map(reprlib.repr, cells[:20])) + more
