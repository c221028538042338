"""The best that could be done if users could be moved between sectors at will."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats
from .cell import Cell, _check_cell
from .link import _needed_snr, _rate_at
from .power import _check_budget


def upper_bound(total_users: ArrayLike, cell: Cell) -> float | Floats:
    """Return the rate of a perfectly balanced cell in bit/s/Hz, equation (31).

    `total_users` is the mean over the whole cell, :math:`\\lambda_{\\rm sum}`; an array
    gives one bound for each entry.

    No plan beats it under Theorem 1 as printed. At low power, a plan made with
    ``exact_mean=True`` can.

    Examples
    --------
    >>> round(upper_bound(100, Cell()), 5)
    0.40521
    """
    _check_cell(cell)
    total = check.positive("total_users", total_users)
    idle_w = cell.unit_power_w * cell.sectors**2 / cell.antennas
    _check_budget(cell, idle_w)
    with np.errstate(over="ignore"):
        snr = cell.sectors / total * np.log(cell.budget_w / idle_w)
    rate = check.representable(_rate_at(snr), "rate", total_users=total)
    return rate if rate.ndim else float(rate)


def water_filling(total_users: float, antennas: ArrayLike, rate: float) -> Floats:
    """Return the loads :math:`\\lambda_m^*` that need the least power, equation (35).

    Parameters
    ----------
    total_users
        Mean users in the whole cell, :math:`\\lambda_{\\rm sum}`.
    antennas
        The fixed antennas of each sector, :math:`N_m`, along the last axis.
    rate
        The common rate :math:`\\bar R` in bit/s/Hz.

    Examples
    --------
    >>> water_filling(10, [200, 99, 1], 0.5).round(2).tolist()
    [5.85, 4.15, 0.0]
    """
    total = check.number("total_users", total_users, 1e-30, 1e30)
    snr = _needed_snr(check.number("rate", rate, 1e-30, 100))
    array = check.rows("antennas", check.positive("antennas", antennas), "sector")
    # A sector with few antennas is a vessel with a high floor.
    floors = (np.log(array.max(axis=-1, keepdims=True)) - np.log(array)) / snr
    # Pouring into the k lowest vessels alone gives a level that is too high for
    # every k but the right one.
    wet = np.arange(1, array.shape[-1] + 1)
    levels = (total + np.cumsum(np.sort(floors), axis=-1)) / wet
    return np.asarray(np.maximum(levels.min(axis=-1, keepdims=True) - floors, 0))
