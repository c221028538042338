"""A table's heading: where it is, and which column is which."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from ._recipes import DECIMAL, recipe, refuse_known_format
from ._rows import FRAME, Reading, Source, listed

Names: TypeAlias = dict[str, str | None]  # the wanted columns, with the caller's names

_TITLE_ROWS = 100
_MAX_COLUMNS = 16_384  # a spreadsheet's limit; a longer row is JSON on one line
_USUAL = {
    "latitude": "latitude lat",
    "longitude": "longitude lon lng long",
    "hour": "hour hours hr time timestamp datetime",
    "people": "people count counts persons users visitors pedestrians clients "
    "headcount",
    "date": "date",
}
# Words that leave a name's meaning alone, as in "Lat (deg)" or "mean_count".
_FILLER = (
    "gps wgs decimal deg degrees dd date day stamp local utc h "
    "mean average avg total hourly number num n of "
    "person user visitor pedestrian client device"
)
# But "avg_time" and "visitor_hours" are durations, and "gps_count" counts satellites.
_UNLIKE = {
    "hour": r"^(?!.*(stamp|date)).*(mean|av[eg]|total|(client|device|day) hours"
    r"|\b(n|num|number|person|user|visitor|pedestrian) (of )?(hour|hr|time))",
    "people": "gps",
}
# Columns that complete another, as "S" does a latitude and "PM" a time.
_COMPANIONS = {
    "latitude": "ns|(gps)?latituderef",
    "longitude": "ew|(gps)?longituderef",
    "hour": "ampm",
}
_AXIS = re.compile(r"(?i)(?<![a-z])[xy](?![a-z])")  # as in "X_Lon"
_GRID = re.compile(
    r"(?<![a-z])([xy](coord|pos)?|(east|north)(ing)?|k?m|met(re|er)s)(?![a-z])", re.I
)


def find_heading(
    readings: Iterator[Reading], names: Names, source: Source
) -> tuple[Reading, str, list[str]]:
    """Return the reading that shows a heading, with that heading's place and cells."""
    needed = [role for role in names if names[role] or role.endswith("itude")]
    found, misses, sample = [], [], ""
    for reading in readings:
        try:
            for number, (where, row) in enumerate(islice(reading.rows, _TITLE_ROWS)):
                cells = [cell.strip() for cell in row]
                sample += ",".join(cells)[:2000] + "\n"
                if len(cells) > _MAX_COLUMNS:
                    break
                score = sum(bool(_matches(cells, role, names)) for role in needed)
                if score == len(needed):
                    found.append((reading, where, cells))
                    break
                if _plain("".join(cells)).isprintable():
                    words = sum(cell[:1].isalpha() for cell in cells)
                    numbers = sum(bool(DECIMAL.fullmatch(cell)) for cell in cells)
                    rank = where == FRAME, score, words, numbers, -number
                    misses.append((rank, reading, where, cells))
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
    if not misses:
        misses.append(((False, 0, 0, 0, 0), reading, "", []))
    (_, score, *_), reading, where, cells = max(misses, key=lambda miss: miss[0])
    if not score:
        refuse_known_format(sample, cells, source, reading)
    if not score and len(cells) <= 1 and where != FRAME:
        raise ValueError(
            "The file is empty, or is not a table: save it as CSV or .xlsx, with "
            "commas, semicolons or tabs between the columns."
        )
    role = next(role for role in needed if not _matches(cells, role, names))
    grid = (
        [cell for cell in cells if _GRID.search(cell)] if role.endswith("itude") else []
    )
    raise ValueError(
        f"No column is called {names[role] or role!r}. {where.capitalize()} has "
        f'{listed(cells)}: name the right one with {role}="..."'
        + (" if it holds degrees" if role.endswith("itude") else "")
        + f", or put a heading within the first {_TITLE_ROWS} rows."
        + in_metres(grid, source, reading)
    )


def in_metres(pair: list[str], source: Source, reading: Reading) -> str:
    """Say how to convert two columns, if their names suggest a flat map."""
    if len(pair) != 2 or not all(map(_GRID.search, pair)):
        return ""
    x, y = sorted(pair, key=lambda name: bool(re.search("(?i)y|north|lat", name)))
    if is_usual(_AXIS.sub("", y), "latitude"):
        return ""
    return " " + recipe("metres", source, reading, x=x, y=y)


def choose_columns(
    heading: list[str], where: str, names: Names, time_index: int | None
) -> tuple[dict[str, int], dict[str, int]]:
    """Return the places of the wanted columns, and of any that complete them."""
    columns: dict[str, int] = {}
    for role in names:
        places = _matches(heading, role, names)
        if role in ("hour", "date") and time_index is not None:
            places = places or [time_index]
        if role == "date":  # the hour's own column has given its dates already
            places = [place for place in places if place not in columns.values()][:1]
        if len(places) > 1:
            raise ValueError(
                f"{where.capitalize()} has {listed([heading[p] for p in places])}, and "
                f'each could be the {role}: choose with {role}="...", or rename the '
                "others."
            )
        if places and places[0] in columns.values():
            raise ValueError(
                f"{role} is {names[role]!r}, which is in use already: name a "
                "different column for each."
            )
        if places:
            columns[role] = places[0]
    return columns, {
        role: place
        for place, name in enumerate(heading)
        for role, pattern in _COMPANIONS.items()
        if re.fullmatch(pattern, re.sub(r"[\W_]", "", name.casefold()))
        and place not in columns.values()
        and role in columns
    }


def _matches(cells: list[str], role: str, names: Names) -> list[int]:
    if name := names[role]:
        return [p for p, cell in enumerate(cells) if cell == name] or [
            p for p, cell in enumerate(cells) if _plain(cell) == _plain(name)
        ]
    taken = {_plain(name) for name in names.values() if name}
    free = {p: cell for p, cell in enumerate(cells) if _plain(cell) not in taken}
    places = [place for place, cell in free.items() if is_usual(cell, role)]
    if not places and role.endswith("itude"):
        return [p for p, cell in free.items() if is_usual(_AXIS.sub("", cell), role)]
    return places


def is_usual(name: str, role: str) -> bool:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|84", " ", name)  # "gpsLat", "WGS84"
    words = re.findall(r"[^\W_]+", spaced.casefold())
    if role in _UNLIKE and re.search(_UNLIKE[role], " ".join(words)):
        return False
    usual, telling = set(_USUAL[role].split()), set(words) - set(_FILLER.split())
    if role == "date":
        return "date" in words and telling <= {"time"}
    return _plain(name) in usual or (bool(telling) and telling <= usual)


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
