"""Where the users are: the mean number in each bin, and in each sector."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats, Seed
from .cell import _sector_width, sector_bins


def hotspot_users(
    starts: ArrayLike = (0, 15, 3),
    *,
    spans: ArrayLike = (3, 4, 6),
    weights: ArrayLike = (1, 2, 4),
    total_users: float = 100.0,
    background_share: float = 0.3,
    bins: int = 30,
) -> Floats:
    """Lay hotspots over an even background, equations (38) and (39).

    A hotspot wraps past the last bin, and hotspots that overlap add up. The
    defaults are the paper's cell. Its text lists the starts as 0, 3, 15, but the
    loads that it reports need the order 0, 15, 3.

    Parameters
    ----------
    starts
        The first bin of each hotspot. Leading axes make a batch of layouts.
    spans
        The width of each hotspot in bins, or one width for all.
    weights
        The ratio between the hotspots' extra users *per bin*, or one weight for all.
    total_users
        Mean number of users in the cell, :math:`\\lambda_{\\rm sum}`.
    background_share
        The share of them, from 0 to 1, that is spread evenly over all bins.
    bins
        Number of bins, :math:`B`.

    Returns
    -------
    numpy.ndarray
        Mean users in each bin, :math:`\\hat\\lambda_b`, with shape ``(..., bins)``.

    Examples
    --------
    >>> hotspot_users()[:10].tolist()
    [3.0, 3.0, 3.0, 9.0, 9.0, 9.0, 9.0, 9.0, 9.0, 1.0]
    """
    bins = check.count("bins", bins)
    first = np.atleast_1d(check.counts("starts", starts, 0, bins - 1))
    widths = check.counts("spans", spans, 1, bins)
    heights = check.positive("weights", weights)
    total = check.number("total_users", total_users)
    check.positive("total_users", total)
    share = check.number("background_share", background_share, 0, 1)
    hotspots = first.shape[-1]
    for name, values in (("spans", widths), ("weights", heights)):
        if values.shape not in ((), (hotspots,)):
            raise ValueError(
                f"{name} is {values.tolist()}, but starts lists {hotspots} hotspots: "
                "pass one value for each hotspot, or a single number for all."
            )
    background = np.full((*first.shape[:-1], bins), share * total / bins)
    if hotspots == 0:
        check.require(share == 1, "background_share", share, "pass 1, or add a hotspot")
        return background
    crowd = np.zeros_like(background)
    widths = np.broadcast_to(widths, hotspots)
    for k, height in enumerate(np.broadcast_to(heights / heights.max(), hotspots)):
        crowd += height * ((np.arange(bins) - first[..., k, None]) % bins < widths[k])
    scale = (total - share * total) / crowd.sum(axis=-1, keepdims=True)
    return np.asarray(background + scale * crowd)


def random_hotspot_users(
    layouts: int,
    *,
    spans: ArrayLike = (3, 4, 6),
    weights: ArrayLike = (1, 2, 4),
    total_users: float = 100.0,
    background_share: float = 0.3,
    bins: int = 30,
    rng: Seed = None,
) -> Floats:
    """Draw layouts whose hotspots start at independent, uniformly random bins.

    There is one hotspot for each entry of `spans`. `rng` is a seed or a Generator,
    and the other parameters are those of :func:`hotspot_users`. The result has shape
    ``(layouts, bins)``.

    Examples
    --------
    >>> random_hotspot_users(1000, rng=1).shape
    (1000, 30)
    """
    shape = check.count("layouts", layouts), check.counts("spans", spans).size
    return hotspot_users(
        check.generator(rng).integers(check.count("bins", bins), size=shape),
        spans=spans,
        weights=weights,
        total_users=total_users,
        background_share=background_share,
        bins=bins,
    )


def users_from_positions(
    x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None, bins: int = 30
) -> Floats:
    """Count users into bins by their direction from the mast.

    Bin 0 starts due east and the bins run counter-clockwise. A position on an edge
    belongs to the bin that starts there. Distance plays no part, so no position is
    dropped for being near or far. One exactly at the mast has no direction, and is
    an error.

    Parameters
    ----------
    x, y
        Distances east and north of the mast, in any one unit.
    weights
        Users at each position; one each by default. Leading axes, such as the
        hours of a day, make a batch of layouts.
    bins
        Number of bins, :math:`B`.

    Returns
    -------
    numpy.ndarray
        Users in each bin, with shape ``(..., bins)``.

    Examples
    --------
    >>> users_from_positions([30, -40, -10], [5, 20, 60], bins=4).tolist()
    [1.0, 2.0, 0.0, 0.0]
    """
    east, north = np.atleast_1d(check.finite("x", x), check.finite("y", y))
    bins = check.count("bins", bins)
    if east.ndim > 1 or east.size == 0 or east.shape != north.shape:
        raise ValueError(
            f"x has shape {east.shape} and y has shape {north.shape}: "
            "pass two flat lists of the same length, with at least one position."
        )
    people = np.ones(east.size)
    if weights is not None:
        people = np.atleast_1d(check.non_negative("weights", weights))
    if people.shape[-1] != east.size:
        raise ValueError(
            f"weights has shape {people.shape}, but x and y hold {east.size} "
            "positions: pass one weight for each position."
        )
    at_mast = np.flatnonzero((east == 0) & (north == 0))
    if at_mast.size:
        raise ValueError(
            f"x[{at_mast[0]}] and y[{at_mast[0]}] are both 0: a user exactly at the "
            "mast has no direction. Move that position or leave it out."
        )
    turns = np.arctan2(north, east) / (2 * np.pi)
    # The nudge keeps a position on an edge from rounding into the bin before it.
    index = np.floor(turns * bins + 1e-9).astype(np.int64) % bins
    users = np.zeros((*people.shape[:-1], bins))
    np.add.at(users.T, index, people.T)
    return users


def sector_loads(users: ArrayLike, sectors: int, rotation: int = 0) -> Floats:
    """Add up the mean users in each sector, :math:`\\lambda_m(r)` in equation (9).

    Parameters
    ----------
    users
        Mean users in each bin, with shape ``(..., bins)``; or the counts of random
        drops, some of which may hold nobody.
    sectors, rotation
        As in :func:`sector_bins`.

    Examples
    --------
    >>> sector_loads(hotspot_users(), 3, rotation=6).tolist()
    [38.0, 22.0, 40.0]
    """
    layouts = _check_users(users, check.count("sectors", sectors), all_zero=True)
    covered = sector_bins(layouts.shape[-1], sectors, rotation)
    return np.asarray(layouts[..., covered].sum(axis=-1))


def _loads_by_rotation(users: Floats, sectors: int) -> Floats:
    """Return the loads of a flat batch, indexed by layout, rotation and sector."""
    layouts, bins = users.shape
    blocks = users.reshape(layouts, sectors, bins // sectors)
    # At rotation r a sector holds its own block from r on, and the next block up
    # to r. Two running sums give every rotation in time linear in the bins.
    loads = np.cumsum(blocks[..., ::-1], axis=-1)[..., ::-1]
    loads[..., 1:] += np.roll(np.cumsum(blocks[..., :-1], axis=-1), -1, axis=1)
    return loads.swapaxes(1, 2)


def _check_users(users: ArrayLike, sectors: int, all_zero: bool = False) -> Floats:
    layouts = check.rows("users", users, "bin", all_zero)
    _sector_width("the number of bins in users", layouts.shape[-1], sectors)
    busiest = layouts.max(axis=-1)
    check.require(
        ((busiest >= 1e-30) | all_zero) & (busiest <= 1e30),
        "the largest entry of users",
        busiest,
        "scale it to between 1e-30 and 1e30",
    )
    return layouts
