"""Monte Carlo: drop users at random and add up their powers, without Theorem 1."""

import math
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _checks as check
from ._checks import Floats, Seed
from .cell import Cell, _check_cell
from .link import path_gain

_CHUNK = 2**16  # users held in memory at once
_MAX_USERS = 10**10  # users dropped in one call: a few minutes of work
_PATIENCE_S = 2.0  # a run shows its progress only after this long


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate:
    """A simulated mean power.

    Attributes
    ----------
    mean_w : float
        The sample mean.
    standard_error_w : float
        Its standard error, itself estimated from the sample.
    drops : int
        The size of the sample.
    """

    mean_w: float
    standard_error_w: float
    drops: int

    def __repr__(self) -> str:
        return (
            f"{self.mean_w:.5g} W (standard error {self.standard_error_w:.2g} W, "
            f"{self.drops:,} drops)"
        )


def drop_distances(count: int, cell: Cell, *, rng: Seed = None) -> Floats:
    """Draw the distances in metres of users spread evenly over the ring, equation (41).

    `count` is how many users to drop, and `rng` is a seed or a Generator.

    Examples
    --------
    >>> round(float(np.median(drop_distances(100_000, Cell(), rng=1))))
    72
    """
    _check_cell(cell)
    size = check.count("count", count, least=0)
    inner, outer = cell.min_radius_m**2, cell.max_radius_m**2
    return np.sqrt(check.generator(rng).uniform(inner, outer, size))


def simulate_sector_power(
    load: float,
    antennas: float,
    rate: float,
    cell: Cell,
    *,
    drops: int = 100_000,
    method: str = "plain",
    rng: Seed = None,
) -> Estimate:
    """Estimate a sector's mean power, equation (10), by dropping users.

    Each drop draws a Poisson number of users, places them, and adds up the powers
    (7) that they need. Memory does not grow with `drops`. In a terminal or a
    notebook, a run of more than two seconds shows its progress, unless the
    environment variable ``FLEXSECTOR_PROGRESS`` is ``0``.

    Parameters
    ----------
    load, antennas, rate, cell
        As in :func:`sector_power`, but single numbers.
    drops
        Number of independent drops.
    method
        ``"plain"`` is the paper's simulation. Once :math:`e^{\\lambda\\bar\\gamma^2}`
        nears `drops` it misses the rare crowds that carry the mean, and its
        standard error cannot be trusted either. ``"importance"`` draws crowds
        :math:`2^{\\bar R}` times as large and weights them back.
    rng
        A seed or a Generator.

    Examples
    --------
    >>> run = simulate_sector_power(40, 100, 0.7, Cell(), method="importance", rng=1)
    >>> f"{run.mean_w:.2g} W, within {run.standard_error_w / run.mean_w:.2%}"
    '4.8e+06 W, within 0.02%'
    """
    _check_cell(cell)
    load = check.number("load", load, 0, 1e6)
    antennas = check.number("antennas", antennas, least=1e-30)
    rate = check.number("rate", rate, 0, 20)
    drops = check.count("drops", drops, least=2)
    check.option("method", method, ("plain", "importance"))
    random = check.generator(rng)
    tilt = rate * math.log(2) if method == "importance" else 0.0
    drawn_load = load * math.exp(tilt)
    check.require(
        load * (2**rate - 1) <= 300,
        "rate",
        rate,
        f"with a load of {load:g} the power is too large to average. Lower either",
    )
    check.require(
        drops * drawn_load <= _MAX_USERS,
        "drops",
        drops,
        "that many would not finish. "
        f"Pass at most {_MAX_USERS / max(drawn_load, 1):.0f}",
    )

    done, mean, scatter = 0, 0.0, 0.0
    for size in _chunks(drops, max(1, int(_CHUNK / (1 + drawn_load)))):
        # Counts serve as indices, which are 32 bits wide in a browser.
        drawn = random.poisson(drawn_load, size).astype(np.intp, copy=False)
        crowds = drawn.compress(drawn > 0)  # an empty drop costs nothing
        costs = _summed_losses(crowds, cell, random)
        # Few sizes of crowd turn up, so price each size once and look the price up.
        costs *= _weighted_snr(int(crowds.max(initial=0)), load, rate, tilt)[crowds]
        # Merge this chunk's mean and squared deviations into the running ones.
        middle = costs.sum() / size
        shift = middle - mean
        scatter += np.square(costs - middle).sum() + (size - costs.size) * middle**2
        scatter += shift**2 * done * size / (done + size)
        done += size
        mean += shift * size / done
    edge_gain = antennas * cell.sectors * path_gain(cell.max_radius_m, cell)
    unit_w = cell.noise_w / (cell.fade_threshold * edge_gain)
    return Estimate(
        mean_w=float(unit_w * mean),
        standard_error_w=float(unit_w * math.sqrt(scatter / (drops - 1) / drops)),
        drops=drops,
    )


def _weighted_snr(largest: int, load: float, rate: float, tilt: float) -> Floats:
    """Return (2**(K R) - 1) / K of equation (7), weighted, for K from 0 to `largest`.

    The weight says how much likelier a crowd is in truth than as drawn; it is 1 when
    `tilt` is 0. It joins 2**(K R) in the exponent, where the two cannot overflow.
    """
    crowds = np.arange(largest + 1.0)
    nats = crowds * rate * math.log(2)
    log_weights = load * math.expm1(tilt) - tilt * crowds
    snr = np.exp(log_weights + nats) * -np.expm1(-nats)
    return np.asarray(snr / np.maximum(crowds, 1))


def _summed_losses(
    crowds: NDArray[np.intp], cell: Cell, random: np.random.Generator
) -> Floats:
    """Place each drop's users and add up their path losses, an edge user's being 1."""
    # By equation (41) the squared distance is uniform, and so is the squared length
    # of the path, which is all that equation (3) needs.
    far = cell.max_radius_m**2 + cell.height_m**2
    near = (cell.min_radius_m**2 + cell.height_m**2) / far
    losses = random.random(int(crowds.sum()))
    # In place, since fresh arrays would cost more than the arithmetic.
    losses *= 1 - near
    losses += near
    np.log2(losses, out=losses)  # quicker than a fractional power
    losses *= cell.path_loss_exponent / 2
    return np.add.reduceat(np.exp2(losses, out=losses), np.cumsum(crowds) - crowds)


def _chunks(drops: int, size: int) -> Iterator[int]:
    """Cut `drops` into chunks, and show someone who is waiting how far we are."""
    notebook = "ipykernel" in sys.modules or "pyodide_kernel" in sys.modules
    watched = notebook or bool(sys.stderr and sys.stderr.isatty())
    watched = watched and os.environ.get("FLEXSECTOR_PROGRESS") != "0"
    due, shown = time.monotonic() + _PATIENCE_S, False
    for done in range(0, drops, size):
        if watched and time.monotonic() >= due:
            print(
                f"\rDropping users: {done / drops:4.0%}",
                end="",
                flush=True,
                file=sys.stderr,
            )
            due, shown = time.monotonic() + 0.25, True
        yield min(size, drops - done)
    if shown:
        print("\rDropping users: done", file=sys.stderr)
