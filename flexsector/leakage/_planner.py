"""The best rate of a setting, and the best setting, when the sectors interfere."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .. import solver
from .._batch import Batch, check_rotation
from .._checks import Floats, Ints
from .._search import TIE, candidates, first_lowest
from ..allocation import _METHODS
from ..cell import Cell
from ..link import _rate_at
from ..plan import Plan, _plan
from ..users import _loads_by_rotation
from ._beams import Beam, bin_means
from ._coupled import Coupled
from ._model import Model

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
    ceiling: float | None = None,
    margin_db: ArrayLike = 0.0,
) -> Plan:
    """Find the highest rate that a given setting allows when the sectors interfere.

    The pattern is averaged over directions at most 0.01° apart. Given those averages,
    the rate is exact to a relative 1e-8 or better.

    The powers are set against the *mean* interference, and **only "shared" fading
    with no ceiling keeps the cell's outage**. In the paper's cell, with the 3GPP
    pattern, a promise of 1 % becomes 8 to 20 % under either other fading, and up to 2 %
    under a ceiling. :func:`simulate_outage` measures it; :func:`find_margin` mends it.

    Parameters
    ----------
    users, cell, rotation, antennas, path_loss
        As in :func:`flexsector.evaluate`, and batched in the same way.
    beam
        The antenna pattern: ``"ideal"``, ``"3gpp"``, a :class:`FlatBeam`, or your own
        function from degrees to decibels, as in :func:`beam_gain`.
    fading
        ``"shared"`` is the paper's fully correlated fading, one fade for a whole array.
        ``"independent"`` is i.i.d. Rayleigh fading, one for each antenna.
        ``"shared with leak"`` gives the signal and the interference the same fade.
    null_db
        Weaken all interference by this much, as a null steered at the other sectors'
        users would; ``numpy.inf`` removes it. The null costs nothing here, so pass
        fewer antennas to pay for it.
    ceiling
        The spectral-efficiency cap, in bit/s/Hz: at most 8 for 256-QAM. The rate is
        then the lower of the budget's limit and the cap's.
    margin_db
        Give every user this much more power than the mean interference calls for.
        Pass one margin, or one for each setting of the batch.

    Returns
    -------
    Plan
        That setting, at the rate that uses up the budget or meets the ceiling.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> setting = {"rotation": [0, 5], "antennas": [100, 100, 100]}
    >>> evaluate(hotspot_users(), Cell(), "3gpp", **setting).rate.round(3).tolist()
    [0.113, 0.08]
    """
    batch = Batch.of(users, cell, path_loss)
    model = Model(cell, beam, fading, null_db, ceiling, margin_db)
    shape, layout, turn, shares = batch.set_to(rotation, antennas, cell)
    planner = Planner(batch, model, shape)
    if model.is_the_papers():
        return solver.evaluate(
            users,
            cell,
            rotation=rotation,
            antennas=antennas,
            path_loss=path_loss,
            exact_mean=True,
        )

    def evaluate_block(rows: Ints) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        coupled = planner.equations(layout[rows], turn[rows], rows)
        snr = planner.capped(coupled, coupled.highest_snr(shares[rows]))
        return planner.results(coupled, snr, turn[rows], shares[rows])

    parts = zip(*map(evaluate_block, _blocks(len(turn), cell.sectors**2)), strict=True)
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
    ceiling: float | None = None,
    margin_db: ArrayLike = 0.0,
) -> Plan:
    """Find the best rotation and antennas for sectors that interfere.

    For the ``"ideal"`` beam under the default assumptions, this is
    :func:`flexsector.solve` with ``exact_mean=True``, and is exact. Otherwise the
    choice of rotation is exact, since every one is tried, but the choice of
    antennas is a search. The other parameters are those of :func:`evaluate`, whose
    warning about the outage holds here too.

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
    model = Model(cell, beam, fading, null_db, ceiling, margin_db)
    check.option("allocation", allocation, ("optimal", "equal"))
    width = batch.users.shape[-1] // cell.sectors
    rotation = check_rotation(rotation, width)
    planner = Planner(batch, model, batch.shape)
    if model.is_the_papers():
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
        layout = rows.repeat(turns.shape[1])
        coupled = planner.equations(layout, turns.ravel(), layout)
        antennas = np.tile(even, (turns.size, 1))
        if allocation == "equal":
            snr = coupled.highest_snr(antennas)
        else:
            snr, antennas = coupled.climb(antennas)
        snr = planner.capped(coupled, snr)
        table = snr.reshape(turns.shape)
        best = first_lowest(-table, _TIE * table.max(axis=-1))
        best += turns.shape[1] * np.arange(len(rows))
        return planner.results(
            coupled.take(best), snr[best], turns.ravel()[best], antennas[best]
        )

    tried = width if rotation == "search" else 1
    entries = max(width * cell.sectors, tried * cell.sectors**2)
    parts = zip(*map(solve_block, _blocks(len(batch.users), entries)), strict=True)
    return _plan(batch.shape, *map(np.concatenate, parts))


class Planner:
    """Layouts and a model, for a batch of settings of the given shape."""

    def __init__(self, batch: Batch, model: Model, shape: tuple[int, ...]) -> None:
        self.batch, self.model, self.margins = batch, model, model.margins(shape)
        bins, sectors = batch.users.shape[-1], model.cell.sectors
        self.inverse_gain, leaks = bin_means(model.beam, bins, sectors)
        self.leaks = model.planned * leaks

    def equations(self, layout: Ints, rotation: Ints, setting: Ints) -> Coupled:
        """Return each layout's equations, at its rotation and its setting's margin."""
        blocks = _blocks(len(layout), self.batch.users.shape[-1])
        parts = (self.averages(layout[rows], rotation[rows]) for rows in blocks)
        loads, noise, leaks = map(np.concatenate, zip(*parts, strict=True))
        margin = self.margins[setting, None]
        noise, leaks = noise * margin, leaks * margin[..., None]
        return Coupled(loads, noise, leaks, self.model.sure_gain)

    def averages(self, layout: Ints, rotation: Ints) -> tuple[Floats, Floats, Floats]:
        """Return the loads, and the noise and interference averaged over the users."""
        batch, cell, bins = self.batch, self.model.cell, self.batch.users.shape[-1]
        sector = np.arange(cell.sectors)
        covered = (
            rotation[:, None, None] + np.arange(bins).reshape(cell.sectors, -1)
        ) % bins
        index = layout[:, None, None], covered
        users = batch.users[index]
        loads = users.sum(axis=-1, keepdims=True)
        # An empty sector sends nothing, so any spread of users will do for it.
        spread = np.full(users.shape, cell.sectors / bins)
        np.divide(users, loads, out=spread, where=loads > 0)
        losses = 1 if batch.losses is None else batch.losses[index]
        noise = (spread * losses) @ self.inverse_gain
        noise *= cell.mean_path_loss * cell.noise_w / cell.budget_w
        leaks = (spread @ self.leaks)[:, sector[:, None], sector - sector[:, None]]
        return loads[..., 0], noise, leaks

    def capped(self, coupled: Coupled, snr: Floats) -> Floats:
        """Stay a hair below the modem's limit, so that rounding never breaks it."""
        return np.minimum(snr, self.model.modem_snr(coupled.loads) * (1 - TIE))

    def results(
        self, coupled: Coupled, snr: Floats, rotation: Ints, antennas: Ints
    ) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        """Return the fields of the plans."""
        budgets = coupled.powers(snr, self.model.sure_gain(antennas))[0]
        power_w = self.model.cell.budget_w * budgets
        return _rate_at(snr), rotation, antennas, coupled.loads, power_w


def _blocks(rows: int, entries: int) -> list[Ints]:
    """Cut rows of so many entries into blocks, so that the memory stays small."""
    return np.array_split(np.arange(rows), min(rows, 1 + rows * entries // _BLOCK))
