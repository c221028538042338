"""The cell: its hardware, its radio constants and the geometry of its sectors."""

import math
import reprlib
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats, Ints

_SPEED_OF_LIGHT = 299_792_458.0  # m/s, by definition

# Far wider than any real cell, and narrow enough that no formula overflows.
_LIMITS = {
    "power_dbm": (-300, 300),
    "noise_dbm": (-300, 300),
    "carrier_hz": (1e3, 1e15),
    "path_loss_exponent": (0, 10),
    "min_radius_m": (0, 1e7),
    "max_radius_m": (1e-3, 1e7),
    "height_m": (0, 1e7),
}


@dataclass(frozen=True, kw_only=True)
class Cell:
    """A base station and the ring of ground that it serves.

    The defaults are those of the paper's Section VI. A cell cannot be changed;
    ``dataclasses.replace(cell, antennas=30)`` makes a copy that differs.

    Parameters
    ----------
    sectors
        Number of sectors, :math:`M`.
    antennas
        Antennas to share among the sectors, :math:`N`; at least one for each.
    power_dbm
        Budget for the mean transmit power, :math:`P_{\\max}`.
    noise_dbm
        Noise power over the whole band, :math:`\\sigma^2`.
    outage
        Largest allowed probability that a user misses the common rate.
    carrier_hz
        Carrier frequency, :math:`f_c`.
    path_loss_exponent
        How fast power falls with distance, :math:`\\alpha_0`.
    min_radius_m, max_radius_m
        Inner and outer radius of the ring, :math:`D_{\\min}` and :math:`D_{\\max}`.
    height_m
        Height of the antennas above the users, :math:`H`.

    Examples
    --------
    >>> Cell().budget_w
    10.0
    >>> f"{Cell().mean_path_loss:.4e}"
    '5.1017e+10'
    """

    sectors: int = 3
    antennas: int = 300
    power_dbm: float = 40.0
    noise_dbm: float = -114.0
    outage: float = 0.01
    carrier_hz: float = 24e9
    path_loss_exponent: float = 2.5
    min_radius_m: float = 20.0
    max_radius_m: float = 100.0
    height_m: float = 20.0

    def __post_init__(self) -> None:
        clean: dict[str, float] = {
            "sectors": check.count("sectors", self.sectors),
            "antennas": check.count("antennas", self.antennas),
            "outage": check.number("outage", self.outage),
        }
        for name, limits in _LIMITS.items():
            clean[name] = check.number(name, getattr(self, name), *limits)
        for name, value in clean.items():
            object.__setattr__(self, name, value)
        check.require(
            self.antennas >= self.sectors,
            "antennas",
            self.antennas,
            f"pass at least {self.sectors}, one for each of the sectors",
        )
        check.require(
            1e-30 <= self.outage < 1,
            "outage",
            self.outage,
            "pass a probability between 0 and 1 (1e-30 at least), such as 0.01",
        )
        check.require(
            self.min_radius_m < self.max_radius_m,
            "min_radius_m",
            self.min_radius_m,
            f"pass less than max_radius_m, which is {self.max_radius_m:g}",
        )

    @property
    def budget_w(self) -> float:
        """The power budget :math:`P_{\\max}` in watts."""
        return _watts(self.power_dbm)

    @property
    def noise_w(self) -> float:
        """The noise power :math:`\\sigma^2` in watts."""
        return _watts(self.noise_dbm)

    @property
    def reference_gain(self) -> float:
        """The path gain at one metre, :math:`\\beta_0` in equation (3)."""
        return (_SPEED_OF_LIGHT / (4 * math.pi * self.carrier_hz)) ** 2

    @property
    def fade_threshold(self) -> float:
        """The deepest fade that a link must survive, :math:`\\tau` in equation (7)."""
        return -math.log1p(-self.outage)

    @property
    def mean_path_loss(self) -> float:
        """The mean of 1 / path gain over the ring, :math:`\\nu_0` in equation (13)."""
        inner, outer = self.min_radius_m, self.max_radius_m
        far = outer**2 + self.height_m**2
        order = self.path_loss_exponent / 2 + 1
        # Equation (13) with the far edge factored out, so that a thin ring does
        # not lose its digits in the subtraction.
        width = (outer - inner) * (outer + inner) / far
        swept = -math.expm1(order * math.log1p(-width)) if width < 1 else 1.0
        return math.pow(far, order - 1) * swept / (self.reference_gain * width * order)

    @property
    def unit_power_w(self) -> float:
        """The constant of Theorem 1, :math:`P_0 = \\nu_0\\sigma^2 / (\\tau M)`."""
        return self.mean_path_loss * self.noise_w / (self.fade_threshold * self.sectors)


def dbm_to_watts(power_dbm: ArrayLike) -> Floats:
    """Convert decibels above a milliwatt to watts.

    Examples
    --------
    >>> dbm_to_watts([30, 40]).tolist()
    [1.0, 10.0]
    """
    level = check.finite("power_dbm", power_dbm)
    with np.errstate(over="ignore"):
        return check.representable(10 ** (level / 10 - 3), "power", power_dbm=level)


@lru_cache  # a plain loop asks a cell for the same two at every step
def _watts(power_dbm: float) -> float:
    return float(dbm_to_watts(power_dbm))


def watts_to_dbm(power_w: ArrayLike) -> Floats:
    """Convert watts to decibels above a milliwatt.

    Examples
    --------
    >>> watts_to_dbm([1, 10]).tolist()
    [30.0, 40.0]
    """
    level: Floats = 10 * np.log10(check.positive("power_w", power_w)) + 30
    return level


def sector_bins(bins: int, sectors: int, rotation: int = 0) -> Ints:
    """List the bins of each sector, :math:`\\mathcal{C}_m(r)` in equation (1), as rows.

    Parameters
    ----------
    bins
        Bins in the whole circle, :math:`B`; a multiple of `sectors`.
    sectors
        Number of sectors, :math:`M`.
    rotation
        The bin :math:`r` at which the first sector starts, below :math:`B/M`.

    Examples
    --------
    >>> sector_bins(12, 3, rotation=1).tolist()
    [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 0]]
    """
    bins, sectors = check.count("bins", bins), check.count("sectors", sectors)
    width = _sector_width("bins", bins, sectors)
    rotation = check.count("rotation", rotation, 0, width - 1)
    return ((rotation + np.arange(bins)) % bins).reshape(sectors, width)


def _sector_width(name: str, bins: int, sectors: int) -> int:
    """Return L, the number of bins in a sector."""
    check.require(
        bins % sectors == 0,
        name,
        bins,
        f"{sectors} sectors need a multiple of {sectors}, "
        f"such as {math.ceil(bins / sectors) * sectors}",
    )
    return bins // sectors


def _check_cell(cell: object) -> None:
    if not isinstance(cell, Cell):
        raise TypeError(
            f"cell is {reprlib.repr(cell)}: pass a Cell, such as flexsector.Cell()."
        )
