"""A table of positions, as a layout round a mast for each hour of the day."""

import reprlib
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import _checks as check
from .._checks import Floats, Ints
from ..cell import Cell, _check_cell, _sector_width
from ..link import path_gain
from ..users import users_from_positions
from ._rows import n_rows
from ._values import LIMITS

EARTH_RADIUS_M = 6_371_000
_MAX_REACH_M = 50_000  # as far as a flat map will serve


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
        The rows that were counted, with their places ``east_m`` and ``north_m``, and
        their ``date`` if the table has that column.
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
        What :func:`read_positions` returns.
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
    rows.attrs = dict(table.attrs)
    day = count_into_bins(rows, cell, bins)
    if empty := sorted(set(table["hour"].astype(int).tolist()) - set(day.hours)):
        print(f"Left out the hours {empty}, when nobody is within reach.")
    return day


def count_into_bins(rows: pd.DataFrame, cell: Cell, bins: int) -> Day:
    """Return the day that these rows show, once they have been placed on the map."""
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
            f" With latitude and longitude swapped, {n_rows(swapped.sum())} of those "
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
                f"Left out {n_rows(left.sum())} of {len(table):,} "
                f"({share:.3g}% of the people) {why}"
            )
    rows: pd.DataFrame = table.assign(east_m=east, north_m=north)[kept]
    return rows


def _east_and_north(
    latitude: Floats, longitude: Floats, mast: Floats
) -> tuple[Floats, Floats]:
    across = (longitude - mast[1] + 180) % 360 - 180  # safe at the date line
    east = EARTH_RADIUS_M * np.radians(across) * np.cos(np.radians(mast[0]))
    return east, EARTH_RADIUS_M * np.radians(latitude - mast[0])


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
    for name, (least, most) in LIMITS.items():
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
    checked = table.filter([*LIMITS, "date"]).assign(**columns)
    return checked.astype({"hour": np.int64})
