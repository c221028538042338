"""The assumptions that a caller chooses, checked, and what each does to a link."""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from scipy import special

from .. import _checks as check
from .._checks import Floats, Ints
from ..cell import Cell
from ._beams import Beam

MOST_MARGIN_DB = 100


@dataclass(eq=False)
class Model:
    """A cell, and every assumption that can be bent. The defaults are the paper's."""

    cell: Cell
    beam: Beam = "ideal"
    fading: str = "shared"
    null_db: float = 0.0
    ceiling: float | None = None
    margin_db: Any = 0.0

    def __post_init__(self) -> None:
        fadings = "shared", "independent", "shared with leak"
        check.option("fading", self.fading, fadings)
        self.left = 0.0  # the share of the interference that the nulls leave
        if not _is_infinite(self.null_db):
            self.left = 10 ** (-check.number("null_db", self.null_db, 0) / 10)
        # And the share that is heard in the deepest fade that is survived.
        fades_too = self.fading == "shared with leak"
        self.planned = self.left * (self.cell.fade_threshold if fades_too else 1)
        if self.ceiling is None or _is_infinite(self.ceiling):
            self.ceiling = None
        else:
            self.ceiling = bits = check.number("ceiling", self.ceiling)
            remedy = "pass bit/s/Hz, above 0 and up to 50, such as 8 for 256-QAM"
            check.require(0 < bits <= 50, "ceiling", bits, remedy)
        self.margin_db = given = check.finite("margin_db", self.margin_db)
        within = (given >= 0) & (given <= MOST_MARGIN_DB)
        check.require(within, "margin_db", given, f"pass 0 to {MOST_MARGIN_DB} dB")

    def is_the_papers(self) -> bool:
        """Say if each assumption has its default, or acts on interference alone."""
        idle = ["cell", "null_db"] + ["fading"] * (self.fading == "shared with leak")
        bent = (field for field in fields(self) if field.name not in idle)
        return all(np.all(getattr(self, f.name) == f.default) for f in bent)

    def margins(self, shape: tuple[int, ...]) -> Floats:
        """Return the margin of each setting of a batch, as a ratio."""
        try:
            return np.broadcast_to(10 ** (self.margin_db / 10), shape).flatten()
        except ValueError:
            raise ValueError(
                f"margin_db has shape {self.margin_db.shape}, and the batch {shape}: "
                "pass one margin, or one for each of the batch's settings."
            ) from None

    def sure_gain(self, antennas: Ints) -> Floats:
        """Return the gain that an array exceeds, except in an outage."""
        if self.fading != "independent":
            return np.asarray(antennas * self.cell.fade_threshold)
        # A sum of independent fades has a gamma distribution, slow to invert.
        sizes, index = np.unique(antennas, return_inverse=True)
        gains = special.gammaincinv(sizes.astype(np.float64), self.cell.outage)
        return np.asarray(gains[index].reshape(antennas.shape))

    def modem_snr(self, loads: Floats) -> Floats:
        """Return 2^R - 1 at the highest rate that the cap allows, outages aside."""
        if self.ceiling is None:
            return np.full(len(loads), np.inf)
        from scipy import stats  # slow to load, and seldom needed

        outage, busiest = self.cell.outage, loads.max(axis=-1)
        remedy = "a ceiling needs 1e-12 or more"
        check.require(outage >= 1e-12, "outage", outage, remedy)
        check_load(busiest.max())
        sharing = 1 + stats.poisson.ppf(1 - outage, busiest)
        return np.asarray(np.expm1(math.log(2) * self.ceiling / sharing))


def check_load(load: float) -> None:
    """Refuse a load whose Poisson counts can be neither drawn nor ranked."""
    remedy = f"a ceiling or a simulation needs {check.MAX_COUNT:.0e} or fewer"
    check.require(load <= check.MAX_COUNT, "the sum of users in a sector", load, remedy)


def _is_infinite(value: object) -> bool:
    return isinstance(value, float) and value == math.inf
