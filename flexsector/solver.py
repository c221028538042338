"""Problem (15): the rotation and the antennas that give the highest common rate."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats, Ints
from ._search import TIE, Search, most_even
from .allocation import _METHODS, _check_search_size
from .cell import Cell, _check_cell
from .plan import Plan
from .power import _check_budget, sector_power
from .users import _check_users, _loads_by_rotation

_BLOCK = 2**15  # bins solved at once: few enough to stay in the processor's cache


def solve(
    users: ArrayLike,
    cell: Cell,
    *,
    allocation: str = "optimal",
    rotation: str | int = "search",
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
    """
    _check_cell(cell)
    layouts = _check_users(users, cell.sectors)
    check.option("allocation", allocation, _METHODS)
    check.flag("exact_mean", exact_mean)
    batch, bins = layouts.shape[:-1], layouts.shape[-1]
    flat, width = layouts.reshape(-1, bins), bins // cell.sectors
    if isinstance(rotation, str):
        check.option("rotation", rotation, ("search", "variance"), " or a bin index")
    else:
        rotation = check.count("rotation", rotation, 0, width - 1)
    if allocation == "exhaustive":
        problems = len(flat) * (width if rotation == "search" else 1)
        _check_search_size("allocation", problems, cell.sectors, cell.antennas)

    share = _METHODS[allocation]
    if not exact_mean:
        idle = np.sum(1 / share(np.ones(cell.sectors), cell.antennas))
        _check_budget(cell, cell.unit_power_w * idle, ", or pass exact_mean=True")
    # Aim a hair under the budget, so that rounding never carries a plan over it.
    budget = cell.budget_w / cell.unit_power_w * (1 - TIE)
    search = Search(share, cell.antennas, budget, exact_mean)

    def solve_block(block: Floats) -> tuple[Floats, Ints, Ints, Floats]:
        loads = _loads_by_rotation(block, cell.sectors)
        candidates = _candidates(loads, rotation)
        layout = np.arange(len(block))
        # The floor rule's power jumps about with the rate, which defeats the climb.
        method = search.bisect if allocation == "floor" else search.climb
        rate, choice, antennas = method(loads[layout[:, None], candidates])
        turn = candidates[layout, choice]
        return rate, turn, antennas, loads[layout, turn]

    blocks = np.array_split(flat, min(len(flat), 1 + flat.size // _BLOCK))
    rate, turn, antennas, loads = (
        np.concatenate(parts).reshape(batch + parts[0].shape[1:])
        for parts in zip(*map(solve_block, blocks), strict=True)
    )
    power = sector_power(loads, antennas, rate[..., None], cell, exact_mean=exact_mean)
    return Plan(
        rate=rate if batch else float(rate),
        rotation=turn if batch else int(turn),
        antennas=antennas,
        loads=loads,
        power_w=power.sum(axis=-1) if batch else float(power.sum()),
        sector_power_w=power,
    )


def compare_schemes(
    users: ArrayLike,
    cell: Cell,
    *,
    allocation: str = "optimal",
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
        name: solve(users, cell, allocation=rule, rotation=turn, exact_mean=exact_mean)
        for name, (rule, turn) in schemes.items()
    }


def _candidates(loads: Floats, rotation: str | int) -> Ints:
    """List the rotations that each layout may choose from."""
    layouts, width, _ = loads.shape
    if rotation == "search":
        return np.tile(np.arange(width), (layouts, 1))
    if rotation == "variance":
        return most_even(loads)[:, None]
    return np.full((layouts, 1), rotation)
