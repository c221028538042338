"""The assumptions that a caller chooses, checked, and what each does to a link."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import _checks as check
from .._checks import Floats, Ints
from ..cell import Cell

MOST_MARGIN_DB = 100


@dataclass(frozen=True)
class Model:
    """A cell, with its fading, the share of a leak that nulls leave, and its modem."""

    cell: Cell
    fading: str
    left: float
    ceiling: float

    @classmethod
    def of(
        cls, cell: Cell, fading: str, null_db: float, ceiling: float | None
    ) -> "Model":
        """Check the keywords that the planner and the simulator share."""
        check.option("fading", fading, ("shared", "independent", "shared with leak"))
        left, bits = 0.0, math.inf
        if not _is_infinite(null_db):
            left = 10 ** (-check.number("null_db", null_db, 0) / 10)
        if ceiling is not None and not _is_infinite(ceiling):
            bits = check.number("ceiling", ceiling)
            check.require(
                0 < bits <= 50,
                "ceiling",
                bits,
                "pass bit/s/Hz, above 0 and up to 50, such as 8 for 256-QAM",
            )
        return cls(cell, fading, left, bits)

    @property
    def planned_leak(self) -> float:
        """The share of the leak that is heard in the deepest fade that is survived."""
        fades_too = self.fading == "shared with leak"
        return self.left * (self.cell.fade_threshold if fades_too else 1)

    def sure_gain(self, antennas: Ints) -> Floats:
        """Return the gain that an array exceeds, except in an outage."""
        if self.fading != "independent":
            return np.asarray(antennas * self.cell.fade_threshold)
        # A sum of independent fades has a gamma distribution, slow to invert.
        sizes, index = np.unique(antennas, return_inverse=True)
        gains = special.gammaincinv(sizes.astype(np.float64), self.cell.outage)
        return np.asarray(gains[index].reshape(antennas.shape))

    def modem_snr(self, loads: Floats) -> Floats:
        """Return 2^R - 1 at the highest rate that the modem allows, equation (12.9)."""
        if self.ceiling == math.inf:
            return np.full(len(loads), np.inf)
        from scipy import stats  # slow to load, and seldom needed

        outage = self.cell.outage
        check.require(
            outage >= 1e-12, "outage", outage, "a ceiling needs 1e-12 or more"
        )
        crowd = 1 + stats.poisson.ppf(1 - outage, loads.max(axis=-1))
        return np.asarray(np.expm1(math.log(2) * self.ceiling / crowd))


def margins(margin_db: ArrayLike, shape: tuple[int, ...]) -> Floats:
    """Return the margin of each setting of a batch, as a ratio."""
    given = check.finite("margin_db", margin_db)
    within = (given >= 0) & (given <= MOST_MARGIN_DB)
    check.require(within, "margin_db", given, f"pass 0 to {MOST_MARGIN_DB} decibels")
    try:
        return np.broadcast_to(10 ** (given / 10), shape).flatten()
    except ValueError:
        raise ValueError(
            f"margin_db has shape {given.shape}, and the batch {shape}: pass one "
            "margin, or one for each of the batch's settings."
        ) from None


def _is_infinite(value: object) -> bool:
    return isinstance(value, float) and value == math.inf
