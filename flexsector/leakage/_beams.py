"""Antenna patterns, and how much of one sector's power lands on another's bins."""

import math
import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._checks import Floats

_DIRECTIONS = 36_000  # averages over direction are taken every 0.01 degrees or less


@dataclass(frozen=True)
class FlatBeam:
    """An antenna pattern that is flat across its sector, with a floor outside it.

    Parameters
    ----------
    isolation_db
        How far the floor lies below the top.
    shoulder_deg
        The width of a slope, straight in decibels, that runs from the sector's
        boundary down to the floor on the neighbour's side.

    Examples
    --------
    >>> gains = beam_gain(FlatBeam(30, shoulder_deg=10), [0, 65, 180], sectors=3)
    >>> (10 * np.log10(gains / gains[0])).round().tolist()
    [0.0, -15.0, -30.0]
    """

    isolation_db: float
    shoulder_deg: float = 0.0

    def __post_init__(self) -> None:
        for name in ("isolation_db", "shoulder_deg"):
            object.__setattr__(self, name, check.number(name, getattr(self, name), 0))


Beam: TypeAlias = str | FlatBeam | Callable[[Floats], ArrayLike]


def beam_gain(beam: Beam, angle_deg: ArrayLike, sectors: int) -> Floats:
    """Return one antenna's gain :math:`G(\\theta)`, as a ratio whose mean is 1.

    Parameters
    ----------
    beam
        ``"ideal"`` is the paper's pattern, (2). ``"3gpp"`` is the azimuth cut
        of the element in 3GPP TR 38.901, which is 65° wide for three sectors; for
        other counts its width is scaled with the sector's. A :class:`FlatBeam` has
        a floor and a shoulder. Or pass a function of your own, which takes an array
        of angles from -180° to 180° and returns the gains in decibels, from any
        reference level.
    angle_deg
        Directions, counter-clockwise from the sector's centre.
    sectors
        Number of sectors, :math:`M`.

    Examples
    --------
    >>> beam_gain("ideal", [0, 59, 61], sectors=3).round(6).tolist()
    [3.0, 3.0, 0.0]
    >>> beam_gain("3gpp", [0, 60], sectors=3).round(2).tolist()
    [5.18, 0.49]
    """
    angles = check.finite("angle_deg", angle_deg)
    sectors = check.count("sectors", sectors, most=_DIRECTIONS)
    around_db = _gain_db(beam, circle(sectors, sectors), sectors)
    _check_pattern(around_db, sectors)
    peak_db = around_db.max()
    gains = 10 ** ((_gain_db(beam, angles, sectors) - peak_db) / 10)
    return np.asarray(gains / np.mean(10 ** ((around_db - peak_db) / 10)))


def bin_means(beam: Beam, bins: int, sectors: int) -> tuple[Floats, Floats]:
    """Average 1 / G_m and G_j / G_m over each bin of a sector m.

    The second result has a row for each bin and a column for each j - m, with zeros
    in the sector's own. All sectors are alike, so one table serves every rotation.
    """
    # A function may change its answers, so only the other beams are remembered.
    fixed = isinstance(beam, str | FlatBeam)
    return (_bin_means if fixed else _bin_means.__wrapped__)(beam, bins, sectors)


@lru_cache(16)
def _bin_means(beam: Beam, bins: int, sectors: int) -> tuple[Floats, Floats]:
    gains = beam_gain(beam, circle(bins, sectors), sectors)
    gains = gains.reshape(sectors, bins // sectors, -1)
    # The sector that lies j places ahead sees this one j places behind itself.
    leaks = (gains[-np.arange(sectors)] / gains[0]).mean(axis=-1).T
    leaks[:, 0] = 0
    return (1 / gains[0]).mean(axis=-1), leaks


def circle(bins: int, sectors: int) -> Floats:
    """Return evenly spread angles, as many in each bin, from the sector's start."""
    count = bins * math.ceil(_DIRECTIONS / bins)
    return (np.arange(count) + 0.5) * 360 / count - 180 / sectors


def _gain_db(beam: Beam, angle_deg: Floats, sectors: int) -> Floats:
    angles = np.asarray((angle_deg + 180) % 360 - 180)
    beyond = np.abs(angles) - 180 / sectors
    if isinstance(beam, FlatBeam):
        descent = np.clip(beyond / max(beam.shoulder_deg, 1e-12), 0, 1)
        return np.asarray(-beam.isolation_db * descent)
    if callable(beam):
        return _own_gain_db(beam, angles)
    check.option("beam", beam, ("ideal", "3gpp"), ", a FlatBeam or a function")
    if beam == "ideal":
        return np.where(beyond <= 0, 0, -np.inf)
    return np.asarray(-np.minimum(12 * (angles / (65 * 3 / sectors)) ** 2, 30))


def _own_gain_db(beam: Callable[[Floats], ArrayLike], angles: Floats) -> Floats:
    try:
        with np.errstate(divide="ignore"):  # the logarithm of a null
            gains = np.broadcast_to(
                check.real("its result", beam(angles)), angles.shape
            )
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"beam is {reprlib.repr(beam)}, and failed on an array of angles "
            f"({error}): return one gain for each angle. numpy.vectorize converts "
            "a function that takes one angle at a time."
        ) from error
    broken = np.isnan(gains) | (gains == np.inf)
    if broken.any():
        raise ValueError(
            f"beam is {gains[broken][0]} at {angles[broken][0]:.4g} degrees: "
            "return decibels, or -inf where the antenna sends nothing."
        )
    return gains


def _check_pattern(around_db: Floats, sectors: int) -> None:
    weakest, peak = around_db[: around_db.size // sectors].min(), around_db.max()
    check.require(
        weakest > peak - 300,
        "the least gain of beam inside its own sector",
        weakest,
        "no power would reach a user there. Keep it within 300 dB of the peak from "
        f"{-180 / sectors:g} to {180 / sectors:g} degrees",
    )
    if 0 <= around_db.min() < peak <= 1:
        raise ValueError(
            f"beam runs from {around_db.min():.3g} to {peak:.3g}, like a ratio: return "
            "decibels, 10 * log10(gain). If these are decibels, subtract the largest."
        )
