"""The best rate of a setting, and the best setting, when the sectors leak."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import _checks as check
from .. import solver
from .._batch import Batch, check_rotation
from .._checks import Floats, Ints
from .._search import candidates, first_lowest
from ..allocation import _METHODS
from ..cell import Cell
from ..link import _rate_at
from ..plan import Plan, _plan
from ..users import _loads_by_rotation
from ._beams import Beam, bin_means
from ._coupled import Coupled

_BLOCK = 2**17  # entries in the largest array of the settings that are solved at once
_TIE = 1e-11  # rates this close, relative to their size, are equal to the bisection


def evaluate(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    rotation: ArrayLike,
    antennas: ArrayLike,
    fading: str = "shared",
    path_loss: ArrayLike | None = None,
    null_db: float = 0.0,
) -> Plan:
    """Find the highest rate that a given setting allows when the sectors leak.

    The beam is averaged over directions at most 0.01° apart. Given those averages,
    the rate is exact to a relative 1e-8 or better.

    Parameters
    ----------
    users, cell, rotation, antennas, path_loss
        As in :func:`flexsector.evaluate`, and batched in the same way.
    beam
        ``"ideal"``, ``"3gpp"``, a :class:`FlatBeam`, or your own function from
        degrees to decibels, as in :func:`beam_gain`.
    fading
        ``"shared"`` gives a whole array one fade, as the paper does.
        ``"independent"`` gives each antenna its own.
    null_db
        Weaken every leak by this much, as a null steered at the other sectors'
        users would; ``numpy.inf`` removes it. The null costs nothing here, so pass
        fewer antennas to pay for it.

    Returns
    -------
    Plan
        That setting, at the rate that uses up the budget.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> setting = {"rotation": [0, 5], "antennas": [100, 100, 100]}
    >>> evaluate(hotspot_users(), Cell(), "3gpp", **setting).rate.round(3).tolist()
    [0.113, 0.08]
    """
    batch = Batch.of(users, cell, path_loss)
    model = _Model.of(batch, cell, beam, fading, null_db)
    if _is_the_papers(beam, fading):
        return solver.evaluate(
            users,
            cell,
            rotation=rotation,
            antennas=antennas,
            path_loss=path_loss,
            exact_mean=True,
        )
    shape, layout, turn, shares = batch.set_to(rotation, antennas, cell)

    def evaluate_block(rows: Ints) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        coupled = model.equations(batch.take(layout[rows]), turn[rows])
        snr = coupled.highest_snr(shares[rows])
        return model.results(coupled, snr, turn[rows], shares[rows])

    parts = zip(*map(evaluate_block, _blocks(len(turn), batch, cell, 1)), strict=True)
    return _plan(shape, *map(np.concatenate, parts))


def solve(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    allocation: str = "optimal",
    rotation: str | int = "search",
    fading: str = "shared",
    path_loss: ArrayLike | None = None,
    null_db: float = 0.0,
) -> Plan:
    """Find the best rotation and antennas for sectors that leak.

    For the ``"ideal"`` beam with ``"shared"`` fading, this is
    :func:`flexsector.solve` with ``exact_mean=True``, and is exact. Otherwise the
    choice of rotation is exact, since every one is tried, but the choice of
    antennas is a search. The other parameters are those of :func:`evaluate`.

    Parameters
    ----------
    allocation
        ``"equal"`` gives each sector :math:`\\lfloor N/M \\rfloor` antennas.
        ``"optimal"`` starts there and moves antennas, until moving one between any
        two sectors cannot raise the rate. That is a local optimum: never worse than
        ``"equal"``, but with no proof that it is the best.
    rotation
        ``"search"``, ``"variance"`` or a bin index, as in :func:`flexsector.solve`.

    Returns
    -------
    Plan
        A setting whose mean power, at its own rate, is within the budget.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> from flexsector.leakage import FlatBeam
    >>> plan = solve(hotspot_users(), Cell(), FlatBeam(isolation_db=40))
    >>> round(plan.rate, 3), plan.rotation
    (0.314, 5)
    """
    batch = Batch.of(users, cell, path_loss)
    model = _Model.of(batch, cell, beam, fading, null_db)
    check.option("allocation", allocation, ("optimal", "equal"))
    width = batch.users.shape[-1] // cell.sectors
    rotation = check_rotation(rotation, width)
    if _is_the_papers(beam, fading):
        return solver.solve(
            users,
            cell,
            allocation=allocation,
            rotation=rotation,
            path_loss=path_loss,
            exact_mean=True,
        )
    even = _METHODS[allocation](np.ones(cell.sectors), cell.antennas)

    def solve_block(rows: Ints) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        turns = candidates(
            _loads_by_rotation(batch.users[rows], cell.sectors), rotation
        )
        coupled = model.equations(
            batch.take(rows.repeat(turns.shape[1])), turns.ravel()
        )
        antennas = np.tile(even, (turns.size, 1))
        if allocation == "equal":
            snr = coupled.highest_snr(antennas)
        else:
            snr, antennas = coupled.climb(antennas)
        table = snr.reshape(turns.shape)
        best = first_lowest(-table, _TIE * table.max(axis=-1))
        best += turns.shape[1] * np.arange(len(rows))
        return model.results(
            coupled.take(best), snr[best], turns.ravel()[best], antennas[best]
        )

    blocks = _blocks(
        len(batch.users), batch, cell, width if rotation == "search" else 1
    )
    parts = zip(*map(solve_block, blocks), strict=True)
    return _plan(batch.shape, *map(np.concatenate, parts))


@dataclass(frozen=True)
class _Model:
    """A cell with its beam averaged over each bin of a sector."""

    cell: Cell
    fading: str
    inverse_gain: Floats
    leaks: Floats

    @classmethod
    def of(
        cls, batch: Batch, cell: Cell, beam: Beam, fading: str, null_db: float
    ) -> "_Model":
        check.option("fading", fading, ("shared", "independent"))
        perfect = isinstance(null_db, float) and null_db == np.inf
        left = 0.0 if perfect else 10 ** (-check.number("null_db", null_db, 0) / 10)
        inverse_gain, leaks = bin_means(beam, batch.users.shape[-1], cell.sectors)
        return cls(cell, fading, inverse_gain, left * leaks)

    def sure_gain(self, antennas: Ints) -> Floats:
        """Return the gain that an array exceeds, except in an outage."""
        if self.fading == "shared":
            return np.asarray(antennas * self.cell.fade_threshold)
        # A sum of independent fades has a gamma distribution, slow to invert.
        sizes, index = np.unique(antennas, return_inverse=True)
        gains = special.gammaincinv(sizes.astype(np.float64), self.cell.outage)
        return np.asarray(gains[index].reshape(antennas.shape))

    def equations(self, batch: Batch, rotation: Ints) -> Coupled:
        """Average the noise and the leaks over each sector's users."""
        cell, (settings, bins) = self.cell, batch.users.shape
        sector = np.arange(cell.sectors)
        covered = (
            rotation[:, None, None] + np.arange(bins).reshape(cell.sectors, -1)
        ) % bins
        index = np.arange(settings)[:, None, None], covered
        users = batch.users[index]
        loads = users.sum(axis=-1, keepdims=True)
        # An empty sector sends nothing, so any spread of users will do for it.
        spread = np.full(users.shape, cell.sectors / bins)
        np.divide(users, loads, out=spread, where=loads > 0)
        losses = 1 if batch.losses is None else batch.losses[index]
        noise = (spread * losses) @ self.inverse_gain
        noise *= cell.mean_path_loss * cell.noise_w / cell.budget_w
        leaks = (spread @ self.leaks)[:, sector[:, None], sector - sector[:, None]]
        return Coupled(loads[..., 0], noise, leaks, self.sure_gain)

    def results(
        self, coupled: Coupled, snr: Floats, rotation: Ints, antennas: Ints
    ) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        """Return the fields of the plans."""
        power_w = self.cell.budget_w * coupled.powers(snr, self.sure_gain(antennas))[0]
        return _rate_at(snr), rotation, antennas, coupled.loads, power_w


def _is_the_papers(beam: Beam, fading: str) -> bool:
    return beam == "ideal" and fading == "shared"


def _blocks(layouts: int, batch: Batch, cell: Cell, rotations: int) -> list[Ints]:
    """Cut the batch's rows into blocks, so that memory does not grow with it."""
    bins = batch.users.shape[-1]
    entries = layouts * rotations * max(bins, cell.sectors**2)
    return np.array_split(np.arange(layouts), min(layouts, 1 + entries // _BLOCK))
