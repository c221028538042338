"""Beyond the paper: each sector serves all its users at once (Chapter 13).

Every user has the whole band, and a zero-forcing beam with nulls on the rest of the
sector. As in the paper, powers follow the users' number and places but not their
fades, and the budget is on the mean. Half of the cell's outage is allowed for fades,
and half for overloads: drops with more users than antennas, in which nobody is served.

The planner assumes i.i.d. Rayleigh fading and takes all interference at its mean, so
**its rate is kept only with ideal sectors and perfect estimates**. :func:`simulate`
finds the rate that users really get, on that channel or on one of your own.
"""

import math
import reprlib
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special, stats

from . import _checks as check
from ._batch import Batch, check_rotation
from ._checks import Floats, Ints, Seed
from ._search import candidates
from .cell import Cell
from .leakage import Beam, beam_gain
from .link import path_gain
from .plan import Plan, _plan
from .simulation import drop_distances
from .users import _loads_by_rotation

__all__ = ["Delivery", "evaluate", "simulate", "solve"]

_Complex = NDArray[np.complex128]
_Channel = Callable[[int, Floats, np.random.Generator], ArrayLike]
_Fields = tuple[float, int, Ints, Floats, Floats]  # those of one layout's Plan

_MOST_ENTRIES = 10**10  # of channels, in one call: about half an hour's work


def evaluate(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    rotation: ArrayLike,
    antennas: ArrayLike,
    accuracy_db: float = math.inf,
) -> Plan:
    """Find the rate that zero-forcing promises at a given setting.

    It is 0 if some sector is overloaded too often for any rate to be promised.

    Parameters
    ----------
    users, cell, beam, rotation, antennas
        As in :func:`flexsector.leakage.evaluate`, and batched in the same way.
    accuracy_db
        How far a channel's power lies above the error in its estimate, :math:`1/\\eta`.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> setting = {"rotation": 0, "antennas": [100] * 3}
    >>> round(evaluate(hotspot_users(), Cell(), "ideal", **setting).rate, 1)
    15.2
    """
    batch = Batch.of(users, cell, None)
    model = _Model(cell, beam, batch.users.shape[-1], accuracy_db)
    shape, rows, turns, shares = batch.set_to(rotation, antennas, cell)
    plans = map(model.plan, batch.users[rows], turns, shares)
    return _plan(shape, *map(np.array, zip(*plans, strict=True)))


def solve(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    allocation: str = "optimal",
    rotation: str | int = "search",
    accuracy_db: float = math.inf,
) -> Plan:
    """Find the setting at which :func:`evaluate` promises most.

    `allocation` and `rotation` are as in :func:`flexsector.leakage.solve`: every
    rotation is tried, and ``"optimal"`` antennas are a local optimum.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> round(solve(hotspot_users(), Cell(), "ideal").rate, 1)
    16.3
    """
    batch = Batch.of(users, cell, None)
    model = _Model(cell, beam, batch.users.shape[-1], accuracy_db)
    check.option("allocation", allocation, ("optimal", "equal"))
    loads = _loads_by_rotation(batch.users, cell.sectors)
    tried = candidates(loads, check_rotation(rotation, loads.shape[1]))
    equal = np.full(cell.sectors, cell.antennas // cell.sectors)
    plans = []
    for layout, turns in zip(batch.users, tried, strict=True):
        each = [model.plan(layout, r, equal, allocation == "optimal") for r in turns]
        plans.append(max(each, key=lambda plan: round(plan[0], 9)))
    return _plan(batch.shape, *map(np.array, zip(*plans, strict=True)))


@dataclass(frozen=True, eq=False)
class Delivery:
    """What :func:`simulate` returns.

    Attributes
    ----------
    rate : float
        The rate that all users reach, but for the cell's outage.
    outage : float
        The share of users who miss the promised rate, or are not served.
    power_w : float
        The mean power that was spent.
    rates : numpy.ndarray
        Every dropped user's rate. Nobody is dropped if no rate was promised.
    """

    rate: float
    outage: float
    power_w: float
    rates: Floats = field(repr=False)


def simulate(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    rotation: int,
    antennas: ArrayLike,
    accuracy_db: float = math.inf,
    channel: _Channel | None = None,
    drops: int = 400,
    rng: Seed = None,
) -> Delivery:
    """Drop users, form their beams from real matrices, and see what rates they get.

    They are sent the powers that :func:`evaluate` plans, for one layout and setting.

    Parameters
    ----------
    channel
        By default, i.i.d. Rayleigh fading. Or pass a function of an array's number of
        antennas, the users' degrees from straight ahead, and a Generator. It returns
        a row for each user, whose entries have a mean power of 1.
    drops, rng
        The number of drops, and a seed or a Generator. One seed drops the same users
        on every channel, so that channels can be compared in pairs.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> setting = {"rotation": 5, "antennas": [100] * 3, "accuracy_db": 20}
    >>> round(simulate(hotspot_users(), Cell(), "ideal", **setting, rng=1).rate)
    6
    """
    plan = evaluate(
        users, cell, beam, rotation=rotation, antennas=antennas, accuracy_db=accuracy_db
    )
    if np.ndim(plan.rate):
        raise ValueError(
            f"users, rotation and antennas make a batch of shape {plan.rate.shape}: "
            "simulate one layout and one setting at a time."
        )
    layout = np.roll(check.finite("users", users), -plan.rotation)
    model, random = _Model(cell, beam, len(layout), accuracy_db), check.generator(rng)
    draw = _Channels(channel, np.random.default_rng(random.integers(2**31 - 1)))
    drops, seen = check.count("drops", drops), 10 / cell.outage
    remedy = f"it takes {seen:.0f} users in all to measure the outage. Pass more"
    check.require(drops * layout.sum() >= seen, "drops", drops, remedy)
    most = int(_MOST_ENTRIES / (max(layout.sum(), 100) * max(cell.antennas, 100)))
    check.require(drops <= most, "drops", drops, f"pass {most} or fewer for this cell")
    if plan.rate == 0:
        return Delivery(0.0, 1.0, 0.0, np.zeros(0))
    results = [model.drop(layout, plan, draw, random) for _ in range(drops)]
    remedy = "scale its entries to a mean power of 1, without the path loss"
    power = np.mean(draw.powers)
    check.require(0.1 < power < 10, "the mean power of channel", power, remedy)
    rates, sent_w = map(np.concatenate, zip(*results, strict=True))
    kept, missed = np.quantile(rates, cell.outage), np.mean(rates < plan.rate)
    return Delivery(float(kept), float(missed), float(sent_w.sum() / drops), rates)


class _Model:
    """A cell, its antenna pattern and its estimates. Bins count from the rotation."""

    def __init__(self, cell: Cell, beam: Beam, bins: int, accuracy_db: float) -> None:
        self.cell, self.error = cell, 0.0
        if not (isinstance(accuracy_db, float) and accuracy_db == math.inf):
            self.error = 10 ** (-check.number("accuracy_db", accuracy_db, 0) / 10)
        sizes = np.arange(1, check.count("cell.antennas", cell.antennas, 1, 4096) + 1)
        # Indexed by N - K + 1. At 0, an overload, it is infinite and no power is sent.
        self.sure_gain = np.append(np.inf, special.gammaincinv(sizes, cell.outage / 2))

        # These are indexed by array and direction, with as many directions in each bin.
        count, array = bins * math.ceil(7200 / bins), np.arange(cell.sectors)[:, None]
        turns = (np.arange(count) + 0.5) / count - (array + 0.5) / cell.sectors
        self.degrees = (360 * turns + 180) % 360 - 180
        self.gains = beam_gain(beam, self.degrees, cell.sectors)
        self.serves = np.arange(count) * cell.sectors // count == array
        self.own_gain = self.gains[self.serves]
        relative = (1 + self.error) * self.gains / self.own_gain
        self.heard = np.where(self.serves, self.error, relative)

        # Once the budget is spent, noise is one more interference: sum(P) / budget.
        noise = (1 + self.error) * cell.mean_path_loss * cell.noise_w / cell.budget_w
        by_bin = (self.heard + noise / self.own_gain).reshape(cell.sectors, bins, -1)
        self.by_bin = by_bin.mean(axis=-1).T.reshape(cell.sectors, -1, cell.sectors)

    def plan(
        self, layout: Floats, rotation: int, antennas: Ints, move: bool = False
    ) -> _Fields:
        """Plan one layout at one rotation, from `antennas` on if they may `move`."""
        cell = self.cell
        users = np.roll(layout, -rotation).reshape(cell.sectors, -1)
        loads, heard = users.sum(axis=1), np.einsum("mb,mbj->mj", users, self.by_bin)
        # A user meets a Poisson number of others. Column N of these tables is for N
        # antennas, and `costs` is z_m / load, since `heard` is summed over the users.
        counts = np.arange(cell.antennas + 1)
        others = stats.poisson.pmf(counts, loads[:, None])
        costs = np.array([np.convolve(row, 1 / self.sure_gain) for row in others])
        more = special.pdtrc(counts, loads[:, None])  # Pr(others > count)
        needed = 1 + np.sum(more > cell.outage / 2, axis=1)

        def matrix(shares: Ints) -> Floats:  # P = snr * matrix @ P
            return np.asarray(costs[range(cell.sectors), shares][..., None] * heard)

        def inverse_snr(trials: Ints) -> Floats:
            able = np.all(trials >= needed, axis=1)
            radii = np.full(len(trials), np.inf)
            radii[able] = abs(np.linalg.eigvals(matrix(trials[able]))).max(axis=1)
            return radii

        if move and (spare := cell.antennas - needed.sum()) >= 0:
            starts = [needed + _split(spare, loads**power) for power in (0.5, 1)]
            antennas = _climb(np.array([*starts, antennas]), inverse_snr)
        if np.any(antennas < needed):
            return 0.0, rotation, antennas, loads, np.zeros(cell.sectors)
        values, vectors = np.linalg.eig(matrix(antennas))
        largest = values.real.argmax()
        powers: Floats = abs(vectors[:, largest]).astype(np.float64)
        powers *= cell.budget_w * (1 - 1e-12) / powers.sum()
        rate = math.log1p(1 / values[largest].real) / math.log(2)
        return rate, rotation, antennas, loads, powers

    def drop(
        self, layout: Floats, plan: Plan, draw: "_Channels", rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Return the rate and the power of each user in one drop."""
        cell, steps = self.cell, len(self.own_gain) // len(layout)
        bins = np.repeat(np.arange(len(layout)), rng.poisson(layout).astype(np.intp))
        at = steps * bins + rng.integers(steps, size=len(bins))
        within_step = rng.uniform(-180, 180, len(at)) / len(self.own_gain)
        degrees = self.degrees[:, at] + within_step
        noise_w = cell.noise_w / path_gain(drop_distances(len(at), cell, rng=rng), cell)
        expected_w = plan.sector_power_w @ self.heard[:, at]
        expected_w += (1 + self.error) * noise_w / self.own_gain[at]
        snr = math.expm1(plan.rate * math.log(2))

        sent_w, signal_w, interference_w = np.zeros((3, len(at)))
        for m, size in enumerate(plan.antennas.tolist()):
            own = np.flatnonzero(self.serves[m, at])
            if not 0 < len(own) <= size:
                continue
            sent_w[own] = snr * expected_w[own] / self.sure_gain[size - len(own) + 1]
            reached = np.flatnonzero(self.gains[m, at])
            true = np.zeros((len(at), size), dtype=complex)
            true[reached] = draw(size, degrees[m, reached])
            estimates = true[own] + self.error**0.5 * _noise(len(own), size, draw.rng)
            beams = _beams(estimates) * np.sqrt(sent_w[own])
            received_w = abs(true.conj() @ beams) ** 2 * self.gains[m, at, None]
            signal_w[own] = received_w[own].diagonal()
            received_w[own, range(len(own))] = 0
            interference_w += received_w.sum(axis=1)
        return np.log1p(signal_w / (noise_w + interference_w)) / math.log(2), sent_w


def _split(total: int, weights: Floats) -> Ints:
    """Share out `total` in whole numbers, nearly in proportion to `weights`."""
    edges = np.round(total * weights.cumsum() / weights.sum())
    return np.asarray(np.diff(edges, prepend=0), dtype=np.int64)


def _climb(trials: Ints, cost: Callable[[Ints], Floats]) -> Ints:
    """From the best of `trials`, move one antenna at a time while the cost falls."""
    one = np.eye(trials.shape[1], dtype=np.int64)
    moves, least = (one[:, None] - one).reshape(-1, len(one)), np.inf
    while (costs := cost(trials)).min() < least * (1 - 1e-12):
        best, least = trials[costs.argmin()], costs.min()
        trials = best + moves
    return np.asarray(best)


def _noise(rows: int, columns: int, rng: np.random.Generator) -> _Complex:
    return rng.normal(0, 0.5**0.5, (rows, 2 * columns)).view(np.complex128)


def _beams(channels: _Complex) -> _Complex:
    """Return the pseudo-inverse's columns, each of length 1.

    ``pinv`` drops tiny singular values, and with them the nulls. This keeps the nulls,
    so users whose channels cannot be told apart get no gain.
    """
    q, r = np.linalg.qr(channels.T)
    pivots = r.diagonal()
    np.fill_diagonal(r, np.where(pivots == 0, 1e-16, pivots))
    beams = q @ np.linalg.inv(r).conj().T
    beams /= abs(beams).max(axis=0)  # so that their squares cannot overflow
    return np.asarray(beams / np.linalg.norm(beams, axis=0))


class _Channels:
    """Draw channels, check a caller's, and note the mean power of each draw."""

    def __init__(self, channel: _Channel | None, rng: np.random.Generator) -> None:
        if not (channel is None or callable(channel)):
            raise TypeError(f"channel is {reprlib.repr(channel)}: pass a function.")
        self.channel, self.rng = channel, rng
        self.powers: list[float] = []

    def __call__(self, antennas: int, degrees: Floats) -> _Complex:
        if self.channel is None:
            rows = _noise(len(degrees), antennas, self.rng)
        else:
            rows = np.asarray(self.channel(antennas, degrees, self.rng), np.complex128)
        if rows.shape != (len(degrees), antennas) or not np.isfinite(rows).all():
            raise ValueError(
                f"channel returned {reprlib.repr(rows)}, of shape {rows.shape}: return "
                f"finite numbers, for {len(degrees)} users by {antennas} antennas."
            )
        self.powers.append(np.vdot(rows, rows).real / rows.size)
        return rows
