"""Theorem 1: the mean power that a sector needs."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats
from .cell import Cell, _check_cell, watts_to_dbm
from .link import _needed_snr


def sector_power(
    loads: ArrayLike,
    antennas: ArrayLike,
    rate: ArrayLike,
    cell: Cell,
    *,
    exact_mean: bool = False,
) -> Floats:
    """Return a sector's mean transmit power in watts, equations (11) to (13).

    As printed, Theorem 1 gives :math:`P_0 e^{\\bar\\gamma\\lambda_m} / N_m`, with
    :math:`\\bar\\gamma = 2^{\\bar R} - 1` and :math:`P_0` the cell's `unit_power_w`.
    That is a safe over-estimate: the exact mean has
    :math:`e^{\\bar\\gamma\\lambda_m} - 1` in place of the exponential.

    Parameters
    ----------
    loads
        Mean users in the sector, :math:`\\lambda_m`.
    antennas
        Antennas in the sector, :math:`N_m`. A relaxed share may be fractional.
    rate
        The common rate :math:`\\bar R` in bit/s/Hz. It broadcasts with `loads` and
        `antennas`.
    cell
        The base station.
    exact_mean
        Keep the :math:`-1` that the printed theorem drops.

    Examples
    --------
    >>> printed = sector_power(1, 100, 0.7, Cell())
    >>> exact = sector_power(1, 100, 0.7, Cell(), exact_mean=True)
    >>> f"{printed / exact:.2f}"
    '2.15'
    """
    _check_cell(cell)
    check.flag("exact_mean", exact_mean)
    users = check.non_negative("loads", loads)
    array = check.positive("antennas", antennas)
    target = check.non_negative("rate", rate)
    check.broadcastable(loads=users, antennas=array, rate=target)
    with np.errstate(all="ignore"):
        growth = _growth(_needed_snr(target) * users, exact_mean)
        power = cell.unit_power_w * growth / array
    return check.representable(power, "power", loads=users, antennas=array, rate=target)


def _growth(exponent: Floats, exact_mean: bool) -> Floats:
    """Return the factor of Theorem 1 that grows with load and rate."""
    return np.expm1(exponent) if exact_mean else np.exp(exponent)


def _check_budget(cell: Cell, least_w: float, also: str = "") -> None:
    """Refuse a budget that the printed Theorem 1 uses up at a rate of zero."""
    least_w *= 1 + 1e-9
    least_dbm = (np.floor(100 * watts_to_dbm(least_w)) + 1) / 100
    check.require(
        cell.budget_w > least_w,
        "power_dbm",
        cell.power_dbm,
        "Theorem 1 as printed allows no rate on so low a budget. "
        f"Raise it to at least {least_dbm:.2f} dBm{also}",
    )
