"""The reader, and what it tells its user."""

import reprlib

import numpy as np
import pandas as pd

from ._columns import _listed, choose_columns, companions, data_rows, find_heading
from ._rows import Source, n_rows, readings
from ._values import LIMITS, Counts, Degrees, Hours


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
    names = dict(zip(LIMITS, (latitude, longitude, hour, people), strict=True))
    for role, name in names.items():
        if name is not None and not (isinstance(name, str) and name.strip()):
            raise TypeError(f"{role} is {reprlib.repr(name)}: pass a column's name.")
    north = Degrees(*LIMITS["latitude"], "NS")
    east = Degrees(*LIMITS["longitude"], "EW")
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
    print(f"Read {n_rows(len(table))}, under the heading on line {top}{sheet}.")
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
                f"A place and hour come up again in {n_rows(repeats)}, whose people "
                "will be added together. If they are repeated counts, or different "
                "kinds of day, see that every place and hour has as many."
            )
    return notes
