"""Problem (15): the rotation and the antennas that give the highest common rate."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._batch import Batch, Settings, blocks, check_rotation
from ._checks import Floats, Ints
from ._search import TIE, Search, candidates, pick
from .allocation import _METHODS, _check_search_size
from .cell import Cell
from .link import _rate_at
from .plan import Plan, _plan
from .power import _check_budget, sector_power
from .users import _loads_by_rotation

_OR_EXACT = ", or pass exact_mean=True"


def solve(
    users: ArrayLike,
    cell: Cell,
    *,
    allocation: str = "optimal",
    rotation: str | int = "search",
    path_loss: ArrayLike | None = None,
    exact_mean: bool = False,
) -> Plan:
    """Find the highest rate that every user can get, problem (15).

    By default the answer is the true optimum, to a relative 1e-8 or better.

    Parameters
    ----------
    users
        Mean users in each bin, :math:`\\hat\\lambda_b`, with shape ``(..., bins)``.
        Leading axes are a batch of layouts, solved together.
    cell
        The base station. Its number of sectors must divide the number of bins.
    allocation
        How to share the antennas: ``"optimal"``, ``"floor"``, ``"equal"`` or
        ``"exhaustive"``, as in :func:`allocate`. ``"floor"`` is the paper's
        Algorithm 1, with its bisection run to convergence.
    rotation
        ``"search"`` tries every rotation, ``"variance"`` takes the one with the
        most even loads (equation (37); with ``"floor"``, Algorithm 2), and a bin
        index fixes it. Ties go to the smallest index.
    path_loss
        The mean of 1 / path gain over each bin's users, as a ratio and not in
        decibels, with the shape of `users`. Each sector's mean over its own users
        then takes the place of the ring's :math:`\\nu_0` in Theorem 1. The entry
        for an empty bin is ignored, and an empty sector keeps :math:`\\nu_0`.
        ``"variance"`` looks at the loads alone.
    exact_mean
        Use Theorem 1 with its :math:`-1`, as in :func:`sector_power`.

    Returns
    -------
    Plan
        A setting whose mean power, at its own rate, is within the budget.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> plan = solve(hotspot_users(), Cell(), allocation="floor")
    >>> round(plan.rate, 5), plan.rotation, plan.antennas.tolist()
    (0.37446, 5, [225, 22, 52])

    Of two equal crowds, the one with nine times the path loss gets three times the
    antennas.

    >>> solve([10, 10], Cell(sectors=2), path_loss=[9e10, 1e10]).antennas.tolist()
    [225, 75]
    """
    batch = Batch.of(users, cell, path_loss)
    check.option("allocation", allocation, _METHODS)
    check.flag("exact_mean", exact_mean)
    width = batch.users.shape[-1] // cell.sectors
    rotation = check_rotation(rotation, width)
    if allocation == "exhaustive":
        problems = len(batch.users) * (width if rotation == "search" else 1)
        _check_search_size("allocation", problems, cell.sectors, cell.antennas)
    search = _search(cell, allocation, exact_mean)
    # The floor rule's power jumps about with the rate, which defeats the climb.
    method = search.bisect if allocation == "floor" else search.climb

    def choices(block: Batch) -> tuple[Ints, Floats, Floats | None]:
        loads, losses = _by_rotation(block, cell.sectors)
        turns = candidates(loads, rotation)
        return turns, *pick(loads, losses, (np.arange(len(turns))[:, None], turns))

    def least_idle(block: Batch) -> float:
        _, loads, losses = choices(block)
        return float(search.cheapest(loads, losses, np.zeros(len(loads))).power.max())

    def solve_block(block: Batch) -> tuple[Floats, Ints, Ints, Floats, Floats]:
        turns, loads, losses = choices(block)
        rate, choice, antennas = method(loads, losses)
        chosen = np.arange(len(turns)), choice
        loads, losses = pick(loads, losses, chosen)
        power_w = _power_w(loads, losses, antennas, rate, cell, exact_mean)
        return rate, turns[chosen], antennas, loads, power_w

    pieces = [batch.take(block) for block in blocks(batch.users)]
    if not exact_mean:
        idle = float(np.sum(1 / search.share(np.ones(cell.sectors), cell.antennas)))
        if path_loss is not None:
            idle = max(map(least_idle, pieces))
        _check_budget(cell, cell.unit_power_w * idle, _OR_EXACT)
    parts = zip(*map(solve_block, pieces), strict=True)
    return _plan(batch.shape, *map(np.concatenate, parts))


def evaluate(
    users: ArrayLike,
    cell: Cell,
    *,
    rotation: ArrayLike,
    antennas: ArrayLike,
    path_loss: ArrayLike | None = None,
    exact_mean: bool = False,
) -> Plan:
    """Return the plan of a given setting, at the rate that uses up the budget.

    The rate is exact to a relative 1e-8 or better. The other parameters are those
    of :func:`solve`.

    Parameters
    ----------
    rotation
        The bin :math:`r` at which the first sector starts.
    antennas
        Whole antennas in each sector, :math:`N_m`, with shape ``(..., sectors)``:
        at least one each, and no more in all than the cell has. Its leading axes,
        those of `users` and the axes of `rotation` broadcast into one batch.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> plans = evaluate(hotspot_users(), Cell(), rotation=[0, 6], antennas=[100] * 3)
    >>> plans.rate.round(3).tolist()
    [0.246, 0.363]
    """
    batch = Batch.of(users, cell, path_loss)
    settings = batch.set_to(rotation, antennas, cell)
    check.flag("exact_mean", exact_mean)
    loads, losses = _by_setting(batch, settings, cell.sectors)
    shares = settings.antennas
    if not exact_mean:
        idle = np.sum((1 if losses is None else losses) / shares, axis=-1).max()
        _check_budget(cell, cell.unit_power_w * idle, _OR_EXACT)
    search = _search(cell, "equal", exact_mean)
    rate, power_w = np.empty(len(loads)), np.empty_like(loads)
    for block in blocks(loads):
        setting = *pick(loads, losses, block), shares[block]
        rate[block] = _rate_at(search.highest_snr(*setting))
        power_w[block] = _power_w(*setting, rate[block], cell, exact_mean)
    return _plan(settings.shape, rate, settings.rotation, shares, loads, power_w)


def compare_schemes(
    users: ArrayLike,
    cell: Cell,
    *,
    allocation: str = "optimal",
    path_loss: ArrayLike | None = None,
    exact_mean: bool = False,
) -> dict[str, Plan]:
    """Solve the joint scheme and the three benchmark schemes of Section VI.

    The parameters are those of :func:`solve`. `allocation` applies to the two
    schemes that move antennas; the paper's figures use ``"floor"``.

    Returns
    -------
    dict
        The plans ``"joint"``, ``"rotation only"``, ``"allocation only"`` and
        ``"fixed"``. A scheme that cannot turn stays at rotation 0.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> plans = compare_schemes(hotspot_users(), Cell(), allocation="floor")
    >>> [round(plan.rate, 3) for plan in plans.values()]
    [0.374, 0.363, 0.266, 0.246]
    """
    schemes: dict[str, tuple[str, str | int]] = {
        "joint": (allocation, "search"),
        "rotation only": ("equal", "search"),
        "allocation only": (allocation, 0),
        "fixed": ("equal", 0),
    }
    return {
        name: solve(
            users,
            cell,
            allocation=rule,
            rotation=turn,
            path_loss=path_loss,
            exact_mean=exact_mean,
        )
        for name, (rule, turn) in schemes.items()
    }


def _search(cell: Cell, allocation: str, exact_mean: bool) -> Search:
    # Aim a hair under the budget, so that rounding never carries a plan over it.
    budget = cell.budget_w / cell.unit_power_w * (1 - TIE)
    return Search(_METHODS[allocation], cell.antennas, budget, exact_mean)


def _by_rotation(batch: Batch, sectors: int) -> tuple[Floats, Floats | None]:
    """Return the loads and the mean losses, by layout, rotation and sector."""
    loads = _loads_by_rotation(batch.users, sectors)
    if batch.losses is None:
        return loads, None
    summed = _loads_by_rotation(batch.users * batch.losses, sectors)
    return loads, np.divide(summed, loads, out=np.ones_like(loads), where=summed > 0)


def _by_setting(
    batch: Batch, settings: Settings, sectors: int
) -> tuple[Floats, Floats | None]:
    """Return the loads and the mean losses, by setting and sector."""
    loads = np.empty(settings.antennas.shape)
    losses = None if batch.losses is None else np.empty_like(loads)
    by_layout = np.argsort(settings.rows, kind="stable").reshape(len(batch.users), -1)
    for block in blocks(batch.users):
        places = by_layout[block]
        chosen = np.arange(len(places))[:, None], settings.rotation[places]
        loads[places], means = pick(*_by_rotation(batch.take(block), sectors), chosen)
        if losses is not None:
            losses[places] = means
    return loads, losses


def _power_w(
    loads: Floats,
    losses: Floats | None,
    antennas: Ints,
    rate: Floats,
    cell: Cell,
    exact_mean: bool,
) -> Floats:
    ring_w = sector_power(loads, antennas, rate[:, None], cell, exact_mean=exact_mean)
    return ring_w if losses is None else ring_w * losses
