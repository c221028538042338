"""The best way to bolt the arrays down for a whole day."""

import numpy as np
from numpy.typing import ArrayLike

from .. import leakage
from .._batch import Batch
from .._checks import Floats, Ints
from ..allocation import allocate
from ..cell import Cell
from ..plan import Plan


def best_single_setting(
    users: ArrayLike,
    cell: Cell,
    beam: leakage.Beam,
    *,
    path_loss: ArrayLike | None = None,
) -> Plan:
    """Find one setting for all the hours, and return its plan for each of them.

    `users` has a layout for each hour, and the arguments are those of
    :func:`flexsector.leakage.evaluate`. The goal is the rate of the day's average user.
    Every rotation is tried. At each, a handful of antennas moves from the sector that
    misses them least to the one that gains most, and the handful is halved when that
    stops helping. This is a local search, with no proof that it finds the best.

    Examples
    --------
    >>> plan = best_single_setting([[30, 5, 5], [5, 30, 5]], Cell(antennas=9), "ideal")
    >>> plan.antennas.tolist()
    [[4, 4, 1], [4, 4, 1]]
    """
    batch = Batch.of(users, cell, path_loss)
    if len(batch.shape) != 1:
        raise ValueError(f"users has shape {np.shape(users)}: pass hours by bins.")
    rotations = np.arange(batch.users.shape[-1] // cell.sectors)
    equal = allocate(np.ones(cell.sectors), cell.antennas)

    def plan_of(rotation: Ints, antennas: Ints) -> Plan:
        return leakage.evaluate(
            users, cell, beam, rotation=rotation, antennas=antennas, path_loss=path_loss
        )

    def best_of(trials: Ints) -> tuple[Ints, Floats]:
        """Return the best of `trials[r]` at each rotation `r`, and its score."""
        allowed = trials.min(axis=-1) >= 1  # the others get a stand-in, and score 0
        antennas = np.where(allowed[..., None], trials, equal)
        rates = plan_of(rotations[:, None, None], antennas[:, :, None]).rate
        scores = allowed * (rates @ batch.users.sum(axis=-1))
        return trials[rotations, scores.argmax(axis=1)], scores.max(axis=1)

    antennas, scores = np.tile(equal, (len(rotations), 1)), np.zeros(len(rotations))
    handful = equal.min() // 3 + 1
    while handful:
        before, moves = scores, handful * np.eye(cell.sectors, dtype=np.int64)
        fewer, _ = best_of(antennas[:, None] - moves)
        antennas, scores = best_of(fewer[:, None] + moves)
        if np.allclose(scores, before, atol=0):
            handful //= 2
    best = np.argmax(scores >= scores.max() * (1 - 1e-9))  # a tie goes to the first
    return plan_of(rotations[best], antennas[best])
