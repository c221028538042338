"""Sharing out the antennas: minimise ``sum(weights / antennas)``."""

import itertools
import math
from collections.abc import Callable
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats, Ints

_MAX_TABLE = 2 * 10**7  # entries in the exhaustive search's list of allocations
_TABLE_BLOCK = 2**19  # how many of them are held at once
_MAX_TRIALS = 2 * 10**9  # allocations tried, over all the problems of a batch


def relaxed_allocation(weights: ArrayLike, total: float) -> Floats:
    """Share antennas as if they could be cut: the square-root law, equation (21).

    The parameters are those of :func:`allocate`, but `total` need not be whole.

    Examples
    --------
    >>> relaxed_allocation([9, 1], 10).round(6).tolist()
    [7.5, 2.5]
    """
    return _shares(_check_weights(weights), check.number("total", total, least=0))


def allocate(weights: ArrayLike, total: int, *, method: str = "optimal") -> Ints:
    """Share whole antennas, at least one each, to minimise ``sum(weights / n)``.

    Parameters
    ----------
    weights
        Each sector's cost with one antenna, :math:`\\zeta_m`, along the last axis.
        Leading axes are a batch.
    total
        Antennas to share, :math:`N`.
    method
        ``"optimal"`` is exact, by marginal analysis. Its time does not depend on
        `total`, and grows with the square of the number of sectors.
        ``"exhaustive"`` reaches the same cost by trying every allocation.
        ``"floor"`` is the paper's rule (22), and ``"equal"`` gives each sector
        :math:`\\lfloor N/M \\rfloor`; these two may leave antennas unused.

    Examples
    --------
    >>> allocate([9, 1], 10).tolist()
    [7, 3]
    >>> allocate([5, 2, 1], 10, method="floor").tolist()
    [4, 3, 2]
    """
    costs = _check_weights(weights)
    sectors = costs.shape[-1]
    check.option("method", method, _METHODS)
    total = check.count("total", total)
    check.require(
        total >= sectors,
        "total",
        total,
        f"pass at least {sectors}, one for each weight",
    )
    if method == "exhaustive":
        _check_search_size("method", costs.size // sectors, sectors, total)
    return _METHODS[method](costs, total)


def _shares(weights: Floats, total: float) -> Floats:
    roots = np.sqrt(weights)
    return np.asarray(roots * (total / roots.sum(axis=-1, keepdims=True)))


def _equal(weights: Floats, total: int) -> Ints:
    return np.full_like(weights, total // weights.shape[-1], dtype=np.int64)


def _floor(weights: Floats, total: int) -> Ints:
    shares = _shares(weights, total - weights.shape[-1])
    # Without the nudge, an exact share of 99 can arrive as 98.999... and lose one.
    return 1 + np.floor(shares * (1 + 1e-10)).astype(np.int64)


def _optimal(weights: Floats, total: int) -> Ints:
    """Give each next antenna to the sector where it saves most."""
    sectors = weights.shape[-1]
    # No sector ends below its rounded share x of total - sectors. Rounding takes only
    # savings with n (n + 1) < x**2, which all exceed the relaxed price, and fewer than
    # total - sectors savings do. That leaves about one antenna a sector to hand out.
    antennas = np.maximum(1, np.rint(_shares(weights, total - sectors)))
    left = total - antennas.sum(axis=-1)
    for _ in range(int(left.max())):
        saving = weights / (antennas * (antennas + 1))
        best = saving == saving.max(axis=-1, keepdims=True)
        best &= (left > 0)[..., None]
        served = best.sum(axis=-1)
        if (served > left).any():  # more ties than antennas: first come, first served
            best &= best.cumsum(axis=-1) <= left[..., None]
        antennas += best
        left = np.maximum(left - served, 0)
        if not left.any():
            break
    return np.asarray(antennas, dtype=np.int64)


def _exhaustive(weights: Floats, total: int) -> Ints:
    """Try every way to cut a row of `total` antennas into non-empty groups."""
    sectors = weights.shape[-1]
    if sectors == 1:
        return _equal(weights, total)
    cuts = itertools.combinations(range(1, total), sectors - 1)
    entries = itertools.chain.from_iterable(cuts)
    size = (_TABLE_BLOCK // sectors + 1) * (sectors - 1)
    rows = weights.reshape(-1, sectors)
    best, least = np.empty(rows.shape, np.int64), np.full(len(rows), np.inf)
    while (flat := np.fromiter(itertools.islice(entries, size), np.int64)).size:
        table = np.diff(flat.reshape(-1, sectors - 1), prepend=0, append=total)
        inverse = 1 / table
        for number, row in enumerate(rows):
            costs = inverse @ row
            if costs[choice := costs.argmin()] < least[number]:
                best[number], least[number] = table[choice], costs[choice]
    return best.reshape(weights.shape)


_METHODS: dict[str, Callable[[Floats, int], Ints]] = {
    "optimal": _optimal,
    "floor": _floor,
    "equal": _equal,
    "exhaustive": _exhaustive,
}


def _check_weights(weights: ArrayLike) -> Floats:
    costs = check.rows("weights", weights, "sector")
    # Only ratios matter. A power of two rescales them without rounding.
    return np.asarray(np.ldexp(costs, -np.frexp(costs.max(axis=-1, keepdims=True))[1]))


def _check_search_size(name: str, problems: int, sectors: int, total: int) -> None:
    size = math.comb(total - 1, sectors - 1)
    if size * sectors > _MAX_TABLE or size * problems > _MAX_TRIALS:
        shown = f"{size:,}" if size < 10**15 else f"{Decimal(size):.2e}"
        raise ValueError(
            f"{name} is 'exhaustive', but {total} antennas in {sectors} sectors make "
            f"{shown} allocations, to be searched {problems:,} time(s): too many to "
            f"finish. Pass {name}='optimal', which finds the same optimum."
        )
