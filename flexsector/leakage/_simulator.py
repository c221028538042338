"""The outage that users really get, by simulation, and the margin that mends it."""

import reprlib
import warnings
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._batch import Batch
from .._checks import Floats, Ints, Seed
from ..cell import Cell
from ..link import path_gain
from ..plan import Plan
from ..simulation import drop_distances
from ._beams import Beam, beam_gain, circle
from ._model import MOST_MARGIN_DB, Model, check_load
from ._planner import Planner, evaluate

_BLOCK = 2**16  # pairs of a sector and a user that are simulated at once
_MOST_PAIRS = 10**10  # and in one call: about a quarter of an hour's work
_OVER = 1.05  # a plan that spends more budgets than this is not the one that was made


@dataclass(frozen=True, eq=False)
class Outage:
    """What :func:`simulate_outage` returns. For a batch, each field is an array.

    Attributes
    ----------
    outage : float
        The share of all users who cannot get the plan's rate.
    standard_error : float
        Its standard error.
    power_w : float
        The mean power that the sectors spent. It is worked out, not sampled, since a
        sample misses the rare busy drops that carry the mean.
    """

    outage: Any
    standard_error: Any
    power_w: Any = None


def simulate_outage(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    plan: Plan,
    *,
    fading: str = "shared",
    path_loss: ArrayLike | None = None,
    null_db: float = 0.0,
    ceiling: float | None = None,
    margin_db: ArrayLike = 0.0,
    trials: int = 400_000,
    rng: Seed = None,
) -> Outage:
    """Try a plan as it stands, and count the users who cannot get its rate.

    A trial is one resource block, with one user of each sector on it. Each is sent the
    power (7), set against the interference that the plan's mean powers predict, and
    hears what the others really send. The other parameters are those of
    :func:`evaluate`: pass the ones that the plan was made with.

    The sectors spend whatever the rate takes, so a plan that is tried on more users,
    or on another pattern, can keep its outage by breaking its budget. A mean power
    more than 5 % over the budget gives a warning.

    Parameters
    ----------
    plan
        A plan, or a batch of plans.
    trials
        Trials for each plan.
    rng
        A seed or a Generator.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> site = hotspot_users(), Cell(), "3gpp"
    >>> plan = evaluate(*site, rotation=5, antennas=[100] * 3, fading="independent")
    >>> round(simulate_outage(*site, plan, fading="independent", rng=1).outage, 2)
    0.18
    """
    batch = Batch.of(users, cell, path_loss)
    model = Model(cell, beam, fading, null_db, ceiling, margin_db)
    if not isinstance(plan, Plan):
        raise TypeError(
            f"plan is {reprlib.repr(plan)}: pass what solve or evaluate returns."
        )
    shape, layout, turn, shares = batch.set_to(plan.rotation, plan.antennas, cell)
    rates = np.broadcast_to(check.non_negative("plan.rate", plan.rate), shape).ravel()
    check.require(rates.max() < 1024, "plan.rate", rates.max(), "pass bit/s/Hz")
    power_w = check.non_negative("plan.sector_power_w", plan.sector_power_w)
    power_w = np.broadcast_to(power_w, (*shape, cell.sectors)).reshape(shares.shape)
    planner, random = Planner(batch, model, shape), check.generator(rng)
    trials = _check_trials(trials, len(layout), cell)

    pattern = beam_gain(beam, circle(batch.users.shape[-1], cell.sectors), cell.sectors)
    size = max(1, _BLOCK // cell.sectors**2)  # trials at once, over one plan or many
    together = max(1, min(size // trials, _BLOCK // batch.users.shape[-1]))
    moments, spent_w = np.zeros((2, len(layout))), np.zeros(len(layout))
    for first in range(0, len(layout), together):
        k = np.arange(first, min(first + together, len(layout)))
        coupled = planner.equations(layout[k], turn[k], k)
        check_load(coupled.loads.max())
        spent_w[k] = coupled.spent_w(rates[k], shares[k], power_w[k], cell.budget_w)
        layouts = batch.take(layout[k])
        setting = rates[k], shares[k], power_w[k], planner.margins[k]
        for done in range(0, trials, size):
            count = min(size, trials - done)
            loads, drop = _drop(layouts, turn[k], pattern, cell, count, random)
            missed = np.sum(loads * _in_outage(model, setting, *drop, random), axis=1)
            missed /= loads.sum(axis=1)
            moments[:, k] += missed.sum(axis=-1), np.sum(missed**2, axis=-1)
    if spent_w.max() > _OVER * cell.budget_w:
        warnings.warn(
            f"plan spent a mean of up to {spent_w.max():.3g} W, "
            f"on a budget of {cell.budget_w:.3g} W, so its outage flatters it: pass "
            "the users and assumptions that it was made for, or evaluate its setting "
            "on these.",
            stacklevel=2,
        )
    mean, square = moments / trials
    error = np.sqrt(np.maximum(square - mean**2, 0) / (trials - 1))
    found = mean, error, spent_w
    return Outage(*(x.reshape(shape) if shape else x.item() for x in found))


def find_margin(
    users: ArrayLike,
    cell: Cell,
    beam: Beam,
    *,
    rotation: ArrayLike,
    antennas: ArrayLike,
    trials: int = 40_000,
    rng: Seed = None,
    **assumptions: Any,
) -> Any:
    """Find the `margin_db`, to 0.1 dB, at which a setting keeps the cell's outage.

    This is a bisection on :func:`evaluate` and :func:`simulate_outage`, and takes
    their other keywords as its `assumptions`. A batch of settings gets an array of
    margins. Each is as uncertain as its simulation, so test it with another seed.

    Examples
    --------
    >>> from flexsector import hotspot_users
    >>> setting = {"rotation": 5, "antennas": [100] * 3, "fading": "independent"}
    >>> round(find_margin(hotspot_users(), Cell(), "3gpp", rng=1, **setting))
    9
    """
    site = users, cell, beam
    planned = partial(evaluate, *site, rotation=rotation, antennas=antennas)
    known = evaluate.__kwdefaults__ or {}
    for name in assumptions:
        check.option("a keyword", name, [key for key in known if key != "margin_db"])
    low = np.full(np.shape(planned(**assumptions).rate), -1)
    high = np.full_like(low, 5 * MOST_MARGIN_DB + 1)  # in tenths of a decibel
    trials = _check_trials(trials, low.size, cell, runs=9)  # 502 tenths, halved to 1
    least = np.ceil(10 / cell.outage)
    remedy = f"pass {least:.0f} or more, to see an outage of {cell.outage:g} ten times"
    check.require(trials >= least, "trials", trials, remedy)
    seed = int(check.generator(rng).integers(2**31 - 1))  # the same users every time
    while np.any(high - low > 1):
        middle = (low + high + 1) // 2
        used = assumptions | {"margin_db": middle / 10}
        found = simulate_outage(*site, planned(**used), trials=trials, rng=seed, **used)
        kept = found.outage <= cell.outage
        low, high = np.where(kept, low, middle), np.where(kept, middle, high)
    remedy = f"no margin up to {MOST_MARGIN_DB // 2} dB kept the outage. Pass more"
    check.require(np.all(high <= 5 * MOST_MARGIN_DB), "trials", trials, remedy)
    return high / 10 if high.ndim else high.item() / 10


def _check_trials(trials: int, plans: int, cell: Cell, runs: int = 1) -> int:
    most = min(10**8, _MOST_PAIRS // (runs * plans * cell.sectors**2))
    trials = check.count("trials", trials, 2, 10**18)
    remedy = f"{plans} plan(s) would take too long. Pass at most {most}, or fewer plans"
    check.require(trials <= most, "trials", trials, remedy)
    return trials


def _drop(
    batch: Batch,
    turn: Ints,
    pattern: Floats,
    cell: Cell,
    count: int,
    rng: np.random.Generator,
) -> tuple[Floats, tuple[Ints, Floats, Floats]]:
    """Return the loads; and draw counts, path losses and each sector's gain to a user.

    Each is indexed by plan, sector and trial, and the gains first by their sender.
    """
    bins, shape = batch.users.shape[-1], (len(turn), cell.sectors, count)
    turned = np.arange(len(turn))[:, None], (turn[:, None] + np.arange(bins)) % bins
    users = batch.users[turned].reshape(*shape[:2], -1)
    loads = users.sum(axis=-1, keepdims=True)
    # An empty sector sends nothing and counts for nothing, wherever its user stands.
    chances = np.divide(users, loads, np.ones_like(users), where=loads > 0).cumsum(-1)
    # Sector after sector, the chances climb by 1, so one search finds every bin.
    base = np.arange(loads.size).reshape(loads.shape)
    ladder = (base + chances / chances[..., -1:]).ravel()
    place = np.searchsorted(ladder, base + rng.uniform(1e-9, 1 - 1e-9, shape))
    if batch.losses is None:
        distances = drop_distances(place.size, cell, rng=rng).reshape(shape)
        loss = 1 / path_gain(distances, cell)
    else:
        loss = cell.mean_path_loss * batch.losses[turned].ravel()[place]
    steps = len(pattern) // bins
    direction = steps * (place % bins) + rng.integers(steps, size=shape)
    starts = np.arange(0, len(pattern), len(pattern) // cell.sectors)
    gains = pattern[direction - starts[:, None, None, None]]
    return loads, (rng.poisson(loads, shape), loss, gains)


def _in_outage(
    model: Model,
    setting: tuple[Floats, Ints, Floats, Floats],
    others: Ints,
    loss: Floats,
    gains: Floats,
    rng: np.random.Generator,
) -> Any:
    """Say who misses the rate."""
    rate, antennas, power_w, margin = setting
    rate, size, own = rate[:, None, None], antennas[..., None], range(len(gains))
    own_gain, noise_w = gains[own, :, own].swapaxes(0, 1), loss * model.cell.noise_w
    gains[own, :, own] = 0
    mean_w = noise_w + model.planned * np.einsum("kj,jkmt->kmt", power_w, gains)
    per_snr_w = margin[:, None, None] * mean_w / (own_gain * model.sure_gain(size))
    sent_w = per_snr_w * np.expm1(np.minimum(np.log(2) * rate * others, 300))
    leak_w = model.left * np.einsum("kjt,jkmt->kmt", sent_w, gains)

    if model.fading == "independent":
        array = rng.gamma(size, size=others.shape)
    else:
        fade = rng.exponential(size=others.shape)
        array = size * fade
        leak_w *= fade if model.fading == "shared with leak" else 1
    # The number in a user's sector sets both the SINR that they need and the power that
    # they get, so it matters only to the cap. It is themselves and a Poisson count.
    too_faint = per_snr_w * own_gain * array < noise_w + leak_w
    return too_faint | ((1 + others) * rate > (model.ceiling or np.inf))
