"""The reader, and what it tells its user."""

import reprlib
from array import array
from typing import Any, Literal

import numpy as np
import pandas as pd

from .. import _checks as check
from ._body import (
    NO_DATE,
    NO_POSITION,
    PLAIN_TOTAL,
    TOTAL,
    data_rows,
    find_totals,
    is_placeless_total,
    is_track,
    not_data,
)
from ._columns import choose_columns, find_heading, in_metres, is_usual
from ._dates import calendar_days, date_in_stamp, without_time
from ._rows import FRAME, Reading, Source, listed, n_rows, readings
from ._values import LIMITS, Counts, Degrees, Times


def read_positions(
    source: Source,
    *,
    latitude: str | None = None,
    longitude: str | None = None,
    hour: str | Literal[False] | None = None,
    people: str | Literal[False] | None = None,
    date: str | bool = False,
    skip_missing: bool = False,
) -> pd.DataFrame:
    """Read a table of where people were, from a file or a DataFrame.

    A file is an .xlsx workbook, or text in UTF-8, UTF-16 or a legacy code page with
    commas, semicolons or tabs, of up to 300 MB once unzipped. GeoJSON, GPX, KML, WKT,
    metres and files with no heading are refused, with the lines that convert them.

    Titles and blank rows are passed over, and rows of units or totals are left out
    with a note. Every other row is read, or else raises a ValueError that gives its
    line, its value and the remedy.

    Decimal commas and thousands separators are understood. A count such as ``1.250``
    follows the decimal mark of the other counts, or failing that of the coordinates,
    and is refused if they leave it in doubt. A hemisphere's letter, or am or pm, may
    follow its value or stand in a column called ``N/S``, ``E/W`` or ``AM/PM``.

    Parameters
    ----------
    source
        A file's name, an open file, or a DataFrame, whose time index may give the hour.
    latitude, longitude
        The names of the columns of decimal degrees, if they are not usual ones such
        as ``lat``, ``lon``, ``lng`` or ``long``. Letter case does not matter.
    hour
        The name of the column of hours, clock times, spans such as ``6:00-6:59``,
        timestamps or serial dates, if it is not a usual one such as ``time``.
        ``HHMMSS`` needs a column of dates beside it. The hour is taken as written, with
        no change of time zone, and 24 is 0. With no such column, or False, it is 0.
    people
        The name of the column of people in each row, if it is not a usual one such as
        ``count``. With no such column, or False, each row is one person.
    date
        True, or the name of a column of days, adds the column ``date``. It holds each
        row's date as a label, and is empty where there is none. A day that is written
        in several ways takes the first of them.
    skip_missing
        Leave out the rows that have no position, and say how many.

    Returns
    -------
    pandas.DataFrame
        The columns ``latitude``, ``longitude``, ``hour`` (whole, from 0 to 23) and
        ``people``, with one row for each row of data, in the source's order. Its
        ``attrs["track"]`` says whether they follow one another like a device's fixes.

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
    check.flag("skip_missing", skip_missing)
    given = dict(zip(LIMITS, (latitude, longitude, hour, people), strict=True))
    given["date"] = None if isinstance(date, bool) else date
    names = {}
    for role, name in given.items():
        if name is None or (isinstance(name, str) and name.strip()):
            names[role] = name
        elif name is not False or role.endswith("itude"):
            raise TypeError(f"{role} is {reprlib.repr(name)}: pass a column's name.")
    with readings(source) as candidates:
        reading, top, heading = find_heading(candidates, names, source)
        columns, beside = choose_columns(heading, top, names, reading.time_index)
        pair = [heading[columns[role]] for role in ("longitude", "latitude")]
        metres = in_metres(pair, source, reading)
        table, notes = _read(reading, heading, columns, beside, skip_missing, metres)
    if table.empty:
        raise ValueError(
            f"Nothing follows the heading on {top}: add a row for each position. "
            + " ".join(notes)
        )
    middle = table[["latitude", "longitude"]].quantile([0.25, 0.75]).to_numpy()
    if metres and np.ptp(middle, axis=0).min() > 10:
        raise ValueError(
            f"As degrees, {listed(pair)} would span continents. If that is so, rename "
            f"them longitude and latitude.{metres}"
        )
    try:
        table["date"] = _one_label_a_day(table["date"])
    except ValueError:
        if date:
            raise
    sheet = f" of the sheet {reading.sheet!r}" if reading.sheet else ""
    under = f" from {top}" if top == FRAME else f", under the heading on {top}{sheet}"
    print(f"Read {n_rows(len(table))}{under}.")
    if not date:
        columns.pop("date", None)
    print(*_describe(table, heading, columns, beside), *notes, sep="\n")
    return table if date else table.drop(columns="date")


def _read(
    reading: Reading,
    heading: list[str],
    columns: dict[str, int],
    beside: dict[str, int],
    skip_missing: bool,
    metres: str,
) -> tuple[pd.DataFrame, list[str]]:
    """Return the data, and notes on how it was read and on what was left out."""
    north, east = Degrees("latitude", "NS"), Degrees("longitude", "EW")
    times, counts = Times(beside_a_date="date" in columns), Counts()
    adders = dict(
        zip(LIMITS, (north.add, east.add, times.add, counts.add), strict=True)
    )
    dates, days, labelled = dict[str, int](), array("l"), dict[int, str]()
    stamps = [p for p, name in enumerate(heading) if is_usual(name, "hour")]
    plain: list[int] = []  # the labelled rows whose label could not be a shop's name
    left_out: dict[str, list[Any]] = {}  # why: how many, and the first
    for where, row in data_rows(reading, heading):
        texts = {role: row[place].strip() for role, place in columns.items()}
        day, cells = texts.pop("date", ""), "\n".join(row)
        label, why = TOTAL.search(cells), not_data(texts, first=not days)
        if label and is_placeless_total(texts, cells, north, east):
            why = "of totals"
        if why and (skip_missing or why != NO_POSITION):
            left_out.setdefault(why, [0, where])[0] += 1
            continue
        for role, text in texts.items():
            if role in beside:
                text = f"{text} {row[beside[role]].strip()}".strip()
            try:
                adders[role](text, where)
            except ValueError as remedy:
                also = f" with {heading[beside[role]]}" if role in beside else ""
                skip = ", or leave out such rows with skip_missing=True" * bool(why)
                raise ValueError(
                    f"{where.capitalize()}: {heading[columns[role]]}{also} is "
                    f"{reprlib.repr(text) if text else 'empty'}: {remedy}{skip}. "
                    "If the line holds a total, a note or no reading, delete it."
                    + metres
                    * (role.endswith("itude") and not why)
                ) from None
        if label:
            labelled[len(days)] = where
            plain += [len(days)] * bool(PLAIN_TOTAL.search(cells))
        day = times.date if NO_DATE.fullmatch(day) else without_time(day)
        for place in stamps:  # a timestamp may stand beside the column of hours
            if not day and (day := date_in_stamp(row[place])):
                columns.setdefault("date", place)
        days.append(dates.setdefault(day, len(dates)))

    clock, notes = times.finish() if times.values else (np.zeros(len(days)), [])
    heads, more = counts.finish(north.marks | east.marks, reading.separator)
    table = pd.DataFrame(
        {
            "latitude": np.asarray(north.values),
            "longitude": np.asarray(east.values),
            "hour": clock.astype(np.int64),
            "people": heads if counts.values else 1.0,
            "date": pd.Categorical.from_codes(np.asarray(days), pd.Index(list(dates))),
        }
    )
    if totals := find_totals(table, plain):
        left_out["of totals with a position"] = [
            len(totals),
            labelled.get(totals[0], where),
        ]
        table = table.drop(totals).reset_index(drop=True)
        clock = np.delete(clock, totals)
    if kept := labelled.keys() - totals:
        more.append(
            f"Kept {n_rows(len(kept))} with a total's label, as a place's name "
            f"({labelled[min(kept)]}). Delete any that only adds up other rows."
        )
    table.attrs["track"] = is_track(table, clock)
    for why, (count, first) in left_out.items():
        more.append(f"Left out {n_rows(count)} {why} ({first}{', ...' * (count > 1)}).")
    return table, notes + more


def _one_label_a_day(dates: "pd.Series[str]") -> "pd.Series[str]":
    labels, first = dates.cat.categories.tolist(), dict[object, str]()
    days = calendar_days(labels)
    same = {label: first.setdefault(days.get(label, label), label) for label in labels}
    return dates.map(same).astype(pd.CategoricalDtype(list(first.values())))


def _describe(
    table: pd.DataFrame,
    heading: list[str],
    columns: dict[str, int],
    beside: dict[str, int],
) -> list[str]:
    """Say which columns were used, assumed and ignored, and what may mislead."""
    used = {place: f"as {role}" for role, place in columns.items()}
    used |= {place: f"with {role}" for role, place in beside.items()}
    notes = [f"Used {', '.join(f'{heading[p]!r} {use}' for p, use in used.items())}."]
    if "hour" not in columns:
        notes.append('Assumed hour 0. If a column has times, name it with hour="...".')
    if "people" not in columns:
        notes.append(
            "Assumed one person a row. "
            'If a column counts them, name it with people="...".'
        )
    elif repeats := table.duplicated(["latitude", "longitude", "hour"]).sum():
        notes.append(
            f"A place and hour come up again in {n_rows(repeats)}, whose people "
            "will be added together. If they are repeated counts, or different "
            "kinds of day, see that every place and hour has as many."
        )
    if ignored := [n for p, n in enumerate(heading) if n and p not in used]:
        notes.append(f"Ignored {listed(ignored)}.")
    if (
        "hour" in columns
        and (dates := table["date"][table["date"] != ""].nunique()) > 1
    ):
        notes.append(
            f"The times fall on {dates} dates. Layouts add the days together, so an "
            "hour that was recorded on more days will look busier."
        )
    if table.attrs["track"]:
        notes.append(
            "The rows look like one device's track, or a few, and not a crowd."
        )
    return notes
