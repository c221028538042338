"""Two searches for the highest rate that a power budget allows.

Both work on a flat batch of layouts. They count power in units of the cell's
`unit_power_w`, and write `snr` for the paper's gamma = 2**rate - 1. `losses` has
the shape of `loads`, and holds each sector's mean path loss as a multiple of the
ring's. None stands for all ones, and saves the work.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ._checks import Floats, Ints
from .link import _needed_snr, _rate_at
from .power import _growth

TIE = 1e-12  # values this close, relative to their size, differ only by rounding
_MAX_EXPONENT = 650.0  # far beyond any budget, and short of overflow
_HALVINGS = 48


class Setting(NamedTuple):
    """For each layout: the candidate rotation chosen, its antennas and its power."""

    choice: Ints
    antennas: Ints
    power: Floats


@dataclass(frozen=True)
class Search:
    """Problem (15), for loads indexed by layout, candidate rotation and sector."""

    share: Callable[[Floats, int], Ints]
    total: int
    budget: float
    exact_mean: bool

    def cheapest(self, loads: Floats, losses: Floats | None, snr: Floats) -> Setting:
        """Solve problem (16): the setting that needs least power for a given rate."""
        # Fortran order makes numpy's sums over a few sectors many times faster.
        exponent = np.multiply(snr[:, None, None], loads, order="F")
        weights = _growth(np.minimum(exponent, _MAX_EXPONENT), self.exact_mean)
        if losses is not None:
            weights *= losses
        antennas = self.share(weights, self.total)
        power = (weights / antennas).sum(axis=-1)
        choice = first_lowest(power, TIE * power.min(axis=-1))
        layout = np.arange(len(loads))
        return Setting(choice, antennas[layout, choice], power[layout, choice])

    def highest_snr(
        self, loads: Floats, losses: Floats | None, antennas: Ints
    ) -> Floats:
        """Find where one setting's power meets the budget, by Newton's method."""
        loads = np.asfortranarray(loads)
        inverse = np.asfortranarray((1 if losses is None else losses) / antennas)
        idle = inverse.sum(axis=-1)
        spare = self.budget - (0 if self.exact_mean else 1) * idle
        # Start where one sector alone uses all the spare power. That is above the
        # root, and the log of the power is convex, so no step overshoots.
        snr = 1 / (loads / np.log1p(spare[:, None] / inverse)).max(axis=-1)
        for _ in range(100):
            extra = np.expm1(snr[:, None] * loads) * inverse
            used = extra.sum(axis=-1)
            slope = (loads * (extra + inverse)).sum(axis=-1) / (idle + used)
            step = (np.log1p(used / idle) - np.log1p(spare / idle)) / slope
            snr = snr - step
            if np.all(np.abs(step) <= 1e-10 * snr):
                return np.asarray(snr)
        raise RuntimeError("Newton's method did not settle; please report this input.")

    def start(self, loads: Floats, losses: Floats | None) -> tuple[Ints, Ints]:
        """Return a rotation and antennas that allow some rate, if any do."""
        layouts, _, sectors = loads.shape
        if losses is not None and not self.exact_mean:
            # The printed theorem charges even for a rate of zero, by the losses.
            return self.cheapest(loads, losses, np.zeros(layouts))[:2]
        antennas = self.share(np.ones(sectors), self.total)
        return most_even(loads), np.tile(antennas, (layouts, 1))

    def climb(self, loads: Floats, losses: Floats | None) -> tuple[Floats, Ints, Ints]:
        """Alternate the cheapest setting for a rate and the best rate for a setting.

        Each round raises the rate. When it stops rising, even the cheapest setting
        uses the whole budget, so the rate is optimal. This needs an allocation rule
        that minimises the power, or one that ignores the rate.
        """
        choice, antennas = self.start(loads, losses)
        rising = np.arange(len(loads))
        snr = self.highest_snr(*pick(loads, losses, (rising, choice)), antennas)
        while rising.size:
            before = snr[rising]
            choice[rising], antennas[rising], _ = self.cheapest(
                *pick(loads, losses, rising), before
            )
            chosen = pick(loads, losses, (rising, choice[rising]))
            snr[rising] = self.highest_snr(*chosen, antennas[rising])
            rising = rising[snr[rising] > before * (1 + 1e-10)]
        return _rate_at(snr), choice, antennas

    def bisect(self, loads: Floats, losses: Floats | None) -> tuple[Floats, Ints, Ints]:
        """Run the bisection of Algorithm 1, keeping the last feasible setting."""
        layouts, _, sectors = loads.shape
        # The top of the bracket is the bound (31). The exact mean can pass that, but
        # not the rate of an average sector that is given all power and antennas.
        reach = self.budget * self.total / (1 if losses is None else losses.min((1, 2)))
        exponent = np.log1p(reach) if self.exact_mean else np.log(reach / sectors**2)
        high = _rate_at(exponent / loads[:, 0].mean(axis=-1))
        low = np.zeros(layouts)
        choice, antennas = self.start(loads, losses)
        loads = np.asfortranarray(loads)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            setting = self.cheapest(loads, losses, _needed_snr(middle))
            fits = setting.power <= self.budget
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
            choice[fits], antennas[fits] = setting.choice[fits], setting.antennas[fits]
        return low, choice, antennas


def pick(
    loads: Floats, losses: Floats | None, index: slice | Ints | tuple[Ints, Ints]
) -> tuple[Floats, Floats | None]:
    """Take the same entries from `loads` and `losses`."""
    return loads[index], None if losses is None else losses[index]


def candidates(loads: Floats, rotation: str | int) -> Ints:
    """List the rotations that each layout may choose from."""
    layouts, width, _ = loads.shape
    if rotation == "search":
        return np.tile(np.arange(width, dtype=np.int64), (layouts, 1))
    if rotation == "variance":
        return most_even(loads)[:, None]
    return np.full((layouts, 1), rotation, dtype=np.int64)


def most_even(loads: Floats) -> Ints:
    """Choose the rotation whose loads vary least, equation (37)."""
    loads = np.asfortranarray(loads)
    return first_lowest(loads.var(axis=-1), TIE * loads[:, 0].mean(axis=-1) ** 2)


def first_lowest(values: Floats, tolerance: Floats) -> Ints:
    """Return each row's first index that is within `tolerance` of its minimum."""
    lowest = values.min(axis=-1) + tolerance
    return np.asarray(np.argmax(values <= lowest[:, None], axis=-1), dtype=np.int64)
