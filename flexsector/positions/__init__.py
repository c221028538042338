"""From a file of positions to a layout and its path losses for each hour.

This module needs pandas, and openpyxl for workbooks; the extra ``positions`` has both.
Its functions print what they used, assumed and left out.
"""

import reprlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._checks import Floats, Ints
from ..cell import Cell, _check_cell, _sector_width
from ..link import path_gain
from ..users import users_from_positions
from ._columns import _listed, choose_columns, companions, data_rows, find_heading
from ._rows import Source, readings
from ._values import Counts, Degrees, Hours

try:
    import pandas as pd
except ImportError:
    raise ImportError(
        "flexsector.positions needs pandas, from the optional extra 'positions': "
        "install it with `pip install pandas`."
    ) from None

__all__ = ["Day", "hourly_layouts", "read_positions"]

_EARTH_RADIUS_M = 6_371_000
_MAX_REACH_M = 50_000  # as far as a flat map will serve
_LIMITS = {
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "hour": (0, 23),
    "people": (0, 1e12),
}


def read_positions(
    source: Source,
    *,
    latitude: str | None = None,
    longitude: str | None = None,
    hour: str | None = None,
    people: str | None = None,
) -> pd.DataFrame:
    """Read a table of where people were, as a spreadsheet or a logger saved it.

    The file is an .xlsx workbook, or text in UTF-8, UTF-16 or a legacy code page with
    commas, semicolons or tabs. Titles above the heading and blank rows are passed
    over. Every other row is read, or else raises a ValueError that gives its line,
    its value and the remedy. A file of more than 300 MB, once unzipped, is refused.

    Decimal commas and thousands separators are understood. A count such as ``1.250``
    follows the decimal mark of the other counts, or failing that of the coordinates,
    and is refused if they leave it in doubt. A hemisphere's letter, or am or pm, may
    follow its value or stand in a column called ``N/S``, ``E/W`` or ``AM/PM``.

    Parameters
    ----------
    source
        The file's name, or an open file.
    latitude, longitude
        The names of the columns of decimal degrees, if they are not usual ones such
        as ``lat``, ``lon``, ``lng`` or ``long``. Letter case does not matter.
    hour
        The name of the column of hours, clock times or timestamps, if it is not a
        usual one such as ``time``, ``timestamp`` or ``date/time``. The hour is taken
        as written, with no change of time zone, and 24 is 0. With no such column,
        every row is in hour 0.
    people
        The name of the column of people in each row, if it is not a usual one such as
        ``count``. With no such column, each row is one person.

    Returns
    -------
    pandas.DataFrame
        The columns ``latitude``, ``longitude``, ``hour`` (whole, from 0 to 23) and
        ``people``, with one row for each row of data, in the file's order.

    Examples
    --------
    >>> import io
    >>> table = read_positions(io.StringIO("Lat;Lon;Time\\n48,0004;11,0007;1:20 pm"))
    Read 1 row, under the heading on line 1.
    Used 'Lat' as latitude, 'Lon' as longitude, 'Time' as hour.
    Assumed one person a row. If a column counts them, name it with people="...".
    >>> table
       latitude  longitude  hour  people
    0   48.0004    11.0007    13     1.0
    """
    names = dict(zip(_LIMITS, (latitude, longitude, hour, people), strict=True))
    for role, name in names.items():
        if name is not None and not (isinstance(name, str) and name.strip()):
            raise TypeError(f"{role} is {reprlib.repr(name)}: pass a column's name.")
    north = Degrees(*_LIMITS["latitude"], "NS")
    east = Degrees(*_LIMITS["longitude"], "EW")
    hours, counts, dates = Hours(), Counts(), set()
    adders = dict(zip(names, (north.add, east.add, hours.add, counts.add), strict=True))

    with readings(source) as candidates:
        reading, top, heading = find_heading(candidates, names)
        columns = choose_columns(heading, top, names)
        beside = companions(heading, columns)
        for line, row in data_rows(reading, heading):
            if "date" in beside:
                dates.add(row[beside["date"]].strip())
            for role, place in columns.items():
                text = row[place].strip()
                if role in beside:
                    text = f"{text} {row[beside[role]].strip()}".strip()
                try:
                    adders[role](text, line)
                except ValueError as remedy:
                    also = f" with {heading[beside[role]]}" if role in beside else ""
                    raise ValueError(
                        f"Line {line}: {heading[place]}{also} is "
                        f"{reprlib.repr(text) if text else 'empty'}: {remedy}. "
                        "If the line holds a total, a note or no reading, delete it."
                    ) from None
    if not north.values:
        raise ValueError(
            f"Nothing follows the heading on line {top}: add a row for each position."
        )
    notes = hours.finish(dates - {""})
    notes += counts.finish(north.marks | east.marks, reading.separator)
    table = pd.DataFrame(
        {
            "latitude": np.asarray(north.values),
            "longitude": np.asarray(east.values),
            "hour": np.asarray(hours.values or 0, dtype=np.int64),
            "people": np.asarray(counts.values or 1.0),
        }
    )
    sheet = f" of the sheet {reading.sheet!r}" if reading.sheet else ""
    print(f"Read {_n_rows(len(table))}, under the heading on line {top}{sheet}.")
    print(*_describe(table, heading, columns, beside), *notes, sep="\n")
    return table


def _describe(
    table: pd.DataFrame,
    heading: list[str],
    columns: dict[str, int],
    beside: dict[str, int],
) -> list[str]:
    """Say which columns were used, which were assumed and which were ignored."""
    used = {place: f"as {role}" for role, place in columns.items()}
    used |= {place: f"with {role}" for role, place in beside.items() if role in columns}
    notes = [f"Used {', '.join(f'{heading[p]!r} {use}' for p, use in used.items())}."]
    if "hour" not in columns:
        notes.append('Assumed hour 0. If a column has times, name it with hour="...".')
    if "people" not in columns:
        notes.append(
            "Assumed one person a row. "
            'If a column counts them, name it with people="...".'
        )
    ignored = [n for p, n in enumerate(heading) if n and p not in used]
    if ignored:
        notes.append(f"Ignored {_listed(ignored)}.")
    if "people" in columns:
        repeats = table.duplicated(["latitude", "longitude", "hour"]).sum()
        if repeats:
            notes.append(
                f"A place and hour come up again in {_n_rows(repeats)}, whose people "
                "will be added together. If they are repeated counts, or different "
                "kinds of day, see that every place and hour has as many."
            )
    return notes


@dataclass(frozen=True, kw_only=True, eq=False)
class Day:
    """What :func:`hourly_layouts` returns.

    Attributes
    ----------
    hours : numpy.ndarray
        The hours in which somebody is within reach, in order.
    people : numpy.ndarray
        People in each hour and bin. Scale it to the active users to get `users`.
    path_loss : numpy.ndarray
        The mean of 1 / path gain over the people in each hour and bin. An empty bin
        has the ring's :math:`\\nu_0`.
    rows : pandas.DataFrame
        The rows that were counted, with their places ``east_m`` and ``north_m``.
    """

    hours: Ints
    people: Floats
    path_loss: Floats
    rows: pd.DataFrame


def hourly_layouts(
    table: pd.DataFrame,
    cell: Cell,
    *,
    mast: ArrayLike,
    reach_m: float | None = None,
    bins: int = 30,
) -> Day:
    """Count a table's people into bins round a mast, hour by hour.

    Rows beyond the reach are left out, and so are rows exactly at the mast, which have
    no direction, and hours with nobody in them. All three are counted aloud.

    Parameters
    ----------
    table
        The four columns that :func:`read_positions` returns.
    cell
        The base station, whose height, carrier and exponent set the path losses.
    mast
        Its latitude and longitude, in decimal degrees.
    reach_m
        The farthest that it serves, up to 50 km; the cell's outer radius by default.
    bins
        Number of bins, :math:`B`.

    Examples
    --------
    >>> table = pd.DataFrame(
    ...     {"latitude": [48.0005, 48.01], "longitude": 11.0, "hour": 9, "people": 3}
    ... )
    >>> day = hourly_layouts(table, Cell(), mast=(48, 11), bins=6)
    Left out 1 row of 2 (50% of the people) beyond the reach of 100 m.
    >>> day.hours.tolist(), day.people.tolist()
    ([9], [[0.0, 3.0, 0.0, 0.0, 0.0, 0.0]])
    """
    _check_cell(cell)
    bins = check.count("bins", bins)
    _sector_width("bins", bins, cell.sectors)
    reach = cell.max_radius_m if reach_m is None else reach_m
    reach = check.number("reach_m", reach, 1, _MAX_REACH_M)
    rows = _within_reach(_check_table(table), _check_mast(mast), reach)

    hours, people, losses = [], [], []
    for hour, seen in rows.groupby("hour"):
        east, north, heads = seen[["east_m", "north_m", "people"]].to_numpy().T
        if heads.any():
            weights = [heads, heads / path_gain(np.hypot(east, north), cell)]
            count, loss = users_from_positions(east, north, weights, bins)
            ring = np.full(bins, cell.mean_path_loss)
            hours.append(hour)
            people.append(count)
            losses.append(np.divide(loss, count, out=ring, where=count > 0))
    if empty := sorted(set(table["hour"].astype(int).tolist()) - set(hours)):
        print(f"Left out the hours {empty}, when nobody is within reach.")
    return Day(
        hours=np.array(hours, dtype=np.int64),
        people=np.array(people),
        path_loss=np.array(losses),
        rows=rows[rows["people"] > 0],
    )


def _within_reach(table: pd.DataFrame, mast: Floats, reach: float) -> pd.DataFrame:
    """Place the rows on the map, and keep those that the mast serves."""
    latitude, longitude, people = (
        table[["latitude", "longitude", "people"]].to_numpy().T
    )
    east, north = _east_and_north(latitude, longitude, mast)
    distance = np.hypot(east, north)
    far, at_mast = distance > reach, distance == 0
    kept = ~far & ~at_mast
    swapped = np.hypot(*_east_and_north(longitude[far], latitude[far], mast)) <= reach
    hint = ""
    if swapped.any():
        hint = (
            f" With latitude and longitude swapped, {_n_rows(swapped.sum())} of those "
            "would be within reach."
        )
    if not people[kept].any():
        nearest = np.where(people > 0, distance, np.inf).argmin()
        raise ValueError(
            f"mast is {tuple(mast.tolist())} and reach_m is {reach:g}, which leaves "
            f"nobody to serve. The nearest person is {distance[nearest]:,.0f} m away, "
            f"at ({latitude[nearest]:.5f}, {longitude[nearest]:.5f}): move the mast, "
            f"or lengthen the reach.{hint}"
        )
    for left, why in (
        (far, f"beyond the reach of {reach:g} m.{hint}"),
        (at_mast, "exactly at the mast, where there is no direction."),
    ):
        if left.any():
            share = 100 * people[left].sum() / people.sum()
            print(
                f"Left out {_n_rows(left.sum())} of {len(table):,} "
                f"({share:.3g}% of the people) {why}"
            )
    rows: pd.DataFrame = table.assign(east_m=east, north_m=north)[kept]
    return rows


def _east_and_north(
    latitude: Floats, longitude: Floats, mast: Floats
) -> tuple[Floats, Floats]:
    across = (longitude - mast[1] + 180) % 360 - 180  # safe at the date line
    east = _EARTH_RADIUS_M * np.radians(across) * np.cos(np.radians(mast[0]))
    return east, _EARTH_RADIUS_M * np.radians(latitude - mast[0])


def _check_mast(mast: ArrayLike) -> Floats:
    place = check.finite("mast", mast)
    if place.shape != (2,) or abs(place[0]) >= 90 or not -180 <= place[1] <= 360:
        raise ValueError(
            f"mast is {reprlib.repr(mast)}: pass its latitude (between -90 and 90) "
            "and then its longitude (from -180 to 360)."
        )
    return place


def _check_table(table: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(table, pd.DataFrame):
        raise TypeError(
            f"table is {reprlib.repr(table)}: pass what read_positions returns."
        )
    columns = {}
    for name, (least, most) in _LIMITS.items():
        if list(table).count(name) != 1:
            raise ValueError(
                f"table has the columns {list(table)}: give it one called {name!r}."
            )
        label = f"table[{name!r}].iloc"
        columns[name] = values = check.finite(label, table[name])
        within = (values >= least) & (values <= most)
        check.require(within, label, values, f"pass from {least} to {most:g}")
    check.counts("table['hour'].iloc", columns["hour"], 0, 23)
    if not columns["people"].any():
        raise ValueError("table's people add up to 0: pass one with somebody in it.")
    return pd.DataFrame(columns, index=table.index).astype({"hour": np.int64})


def _n_rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
