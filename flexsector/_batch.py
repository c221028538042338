"""The arguments that the solvers share, checked and laid out as a flat batch."""

import reprlib
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats, Ints
from .cell import Cell, _check_cell
from .users import _check_users

_BLOCK = 2**15  # entries worked on at once: few enough to stay in the processor's cache


class Settings(NamedTuple):
    """A flat batch of settings, each with the row of its layout, not a copy of it."""

    shape: tuple[int, ...]
    rows: Ints
    rotation: Ints
    antennas: Ints


@dataclass(frozen=True)
class Batch:
    """Layouts, one to a row, and the `shape` that their results must be given.

    `losses` holds each bin's path loss as a multiple of the ring's mean, or is None
    when no path loss was given.
    """

    shape: tuple[int, ...]
    users: Floats
    losses: Floats | None

    @classmethod
    def of(cls, users: ArrayLike, cell: Cell, path_loss: ArrayLike | None) -> "Batch":
        """Check the layouts against the cell, and flatten them."""
        _check_cell(cell)
        layouts = _check_users(users, cell.sectors)
        flat, losses = layouts.reshape(-1, layouts.shape[-1]), None
        if path_loss is not None:
            losses = _relative_losses(path_loss, layouts, cell).reshape(flat.shape)
        return cls(layouts.shape[:-1], flat, losses)

    def take(self, rows: Ints | slice) -> "Batch":
        """Return some of the layouts, as a flat batch."""
        users = self.users[rows]
        losses = None if self.losses is None else self.losses[rows]
        return Batch(users.shape[:-1], users, losses)

    def set_to(self, rotation: ArrayLike, antennas: ArrayLike, cell: Cell) -> Settings:
        """Check rotations and antennas, and broadcast them with the layouts."""
        width = self.users.shape[-1] // cell.sectors
        turn = check.counts("rotation", rotation, 0, width - 1)
        shares = _check_antennas(antennas, cell)
        try:
            shape = np.broadcast_shapes(self.shape, turn.shape, shares.shape[:-1])
        except ValueError:
            shape = (0,)
        if 0 in shape:
            raise ValueError(
                f"users is a batch of shape {self.shape}, rotation of shape "
                f"{turn.shape} and antennas of shape {shares.shape[:-1]}: pass "
                "batches that are not empty and that broadcast together. To try "
                "every rotation on every layout, pass users[..., None, :]."
            )
        rows = np.arange(len(self.users)).reshape(self.shape)
        return Settings(
            shape,
            np.broadcast_to(rows, shape).flatten(),
            np.broadcast_to(turn, shape).flatten(),
            np.full((*shape, cell.sectors), shares).reshape(-1, cell.sectors),
        )


def blocks(rows: Floats) -> list[slice]:
    """Cut an array's rows into blocks, so that the working memory stays small."""
    size = -(-len(rows) // (rows.size // _BLOCK + 1))
    return [slice(start, start + size) for start in range(0, len(rows), size)]


def check_rotation(rotation: str | int, width: int) -> str | int:
    """Return the name of a rule for the rotation, or a bin index."""
    if isinstance(rotation, str):
        check.option("rotation", rotation, ("search", "variance"), " or a bin index")
        return rotation
    return check.count("rotation", rotation, 0, width - 1)


def _check_antennas(antennas: ArrayLike, cell: Cell) -> Ints:
    shares = check.counts("antennas", antennas)
    if shares.shape[-1:] != (cell.sectors,):
        raise ValueError(
            f"antennas is {reprlib.repr(shares.tolist())}: "
            f"pass one count for each of the {cell.sectors} sectors."
        )
    used = shares.sum(axis=-1)
    check.require(
        used <= cell.antennas,
        "the sum of antennas",
        used,
        f"the cell has only {cell.antennas}. Pass fewer, or a cell with more",
    )
    return shares


def _relative_losses(path_loss: ArrayLike, users: Floats, cell: Cell) -> Floats:
    given, ring = check.real("path_loss", path_loss), cell.mean_path_loss
    try:
        losses = np.broadcast_to(given, users.shape)
    except ValueError:
        raise ValueError(
            f"path_loss has shape {given.shape}, but users has shape {users.shape}: "
            "pass one path loss for each bin."
        ) from None
    busy = users > 0
    check.require(
        ~busy | ((losses >= 1e-30 * ring) & (losses <= 1e30 * ring)),
        "path_loss",
        losses,
        "that bin has users, so pass their mean of 1 / path gain, a positive ratio "
        f"within 300 dB of the ring's {ring:.3g}",
    )
    # No real cell loses so little, but a gain, or a loss in decibels, looks like it.
    largest = np.where(busy, losses, 0).max(axis=-1)
    check.require(
        largest > min(300, ring / 1000),
        "the largest entry of path_loss",
        largest,
        f"pass 1 / path gain as a ratio, like the ring's {ring:.3g}, and not a gain "
        "or decibels",
    )
    return np.where(busy, losses, ring) / ring
