"""One user's link: path gain, rate, outage and the power that it needs.

The array arguments of every function broadcast together.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats
from .cell import Cell, _check_cell


def path_gain(distance_m: ArrayLike, cell: Cell) -> Floats:
    """Return the share of power that survives the path, :math:`h_k` in equation (3).

    `distance_m` is :math:`d_k`, from the foot of the mast and along the ground.

    Examples
    --------
    >>> f"{10 * np.log10(path_gain(100, Cell())):.1f} dB"
    '-110.3 dB'
    """
    _check_cell(cell)
    distance = check.non_negative("distance_m", distance_m)
    with np.errstate(over="ignore", divide="ignore"):
        squared = distance**2 + cell.height_m**2
        gain = cell.reference_gain * squared ** (-cell.path_loss_exponent / 2)
    return check.representable(gain, "path gain", distance_m=distance)


def user_rate(
    power_w: ArrayLike,
    distance_m: ArrayLike,
    cell: Cell,
    *,
    sharing: ArrayLike,
    antennas: ArrayLike,
    fading: ArrayLike = 1.0,
) -> Floats:
    """Return one user's rate in bit/s/Hz, :math:`R_k` in equation (5).

    Parameters
    ----------
    power_w
        Power :math:`p_k` sent to this user.
    distance_m
        Distance :math:`d_k` from the foot of the mast.
    cell
        The base station.
    sharing
        Users in the sector, this one included, :math:`K_m`.
    antennas
        Antennas in the sector, :math:`N_m`.
    fading
        The fading factor :math:`\\varsigma_k`, whose mean is 1.

    Examples
    --------
    >>> f"{user_rate(0.01, 100, Cell(), sharing=10, antennas=100):.3f}"
    '1.611'
    """
    power = check.non_negative("power_w", power_w)
    fade = check.non_negative("fading", fading)
    users, snr = _snr_per_watt(
        distance_m, cell, sharing, antennas, power_w=power, fading=fade
    )
    with np.errstate(all="ignore"):
        rate = np.log1p(power * snr * fade) / (users * np.log(2))
    return check.representable(rate, "signal", power_w=power, fading=fade)


def outage_probability(
    power_w: ArrayLike,
    rate: ArrayLike,
    distance_m: ArrayLike,
    cell: Cell,
    *,
    sharing: ArrayLike,
    antennas: ArrayLike,
) -> Floats:
    """Return the chance that fading pulls a user below `rate`, equation (6).

    `rate` is the common rate :math:`\\bar R` in bit/s/Hz. The other parameters are
    those of :func:`user_rate`.

    Examples
    --------
    >>> chance = outage_probability(1e-4, 0.5, 100, Cell(), sharing=10, antennas=100)
    >>> f"{chance:.3f}"
    '0.043'
    """
    power = check.positive("power_w", power_w)
    target = check.non_negative("rate", rate)
    users, snr = _snr_per_watt(
        distance_m, cell, sharing, antennas, power_w=power, rate=target
    )
    with np.errstate(all="ignore"):  # an SNR out of reach is a certain outage
        chance = -np.expm1(-_needed_snr(users * target) / (power * snr))
    return check.representable(chance, "signal", power_w=power, rate=target)


def user_power(
    rate: ArrayLike,
    distance_m: ArrayLike,
    cell: Cell,
    *,
    sharing: ArrayLike,
    antennas: ArrayLike,
) -> Floats:
    """Return the least watts that keep a user's outage within the cell's, equation (7).

    `rate` is the common rate :math:`\\bar R` in bit/s/Hz. The other parameters are
    those of :func:`user_rate`.

    Examples
    --------
    >>> f"{user_power(0.5, 100, Cell(), sharing=10, antennas=100):.2e}"
    '4.35e-04'
    """
    target = check.non_negative("rate", rate)
    users, snr = _snr_per_watt(distance_m, cell, sharing, antennas, rate=target)
    with np.errstate(all="ignore"):
        power = _needed_snr(users * target) / (cell.fade_threshold * snr)
    distance = np.asarray(distance_m, dtype=float)
    return check.representable(
        power, "power", rate=target, sharing=users, distance_m=distance
    )


def _needed_snr(rate: Floats | float) -> Floats:
    """Return 2**rate - 1, without losing a small rate to rounding."""
    return np.asarray(np.expm1(rate * np.log(2)))


def _rate_at(snr: Floats) -> Floats:
    """Return log2(1 + snr), the inverse of `_needed_snr`."""
    return np.asarray(np.log1p(snr) / np.log(2))


def _snr_per_watt(
    distance_m: ArrayLike,
    cell: Cell,
    sharing: ArrayLike,
    antennas: ArrayLike,
    **others: Floats,
) -> tuple[Floats, Floats]:
    """Check a link; return its K_m and the SNR that a watt buys without fading."""
    gain = path_gain(distance_m, cell)
    users = check.counts("sharing", sharing).astype(np.float64)
    array = check.positive("antennas", antennas)
    check.broadcastable(distance_m=gain, sharing=users, antennas=array, **others)
    return users, array * cell.sectors * gain * users / cell.noise_w
