"""Whether a motor would pay, judged on days that its plans have not seen."""

import reprlib
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from .. import _checks as check
from .. import leakage
from .._checks import Floats, Ints
from ..cell import Cell, _check_cell
from ._dates import calendar_days, without_time
from ._day import Day, count_into_bins
from ._setting import best_single_setting

_FOLDS = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class Verdict:
    """What :func:`judge_motor` returns. Gains are fractions, so 0.1 is 10 %.

    Attributes
    ----------
    answer : str
        ``"pays"``, ``"does not pay"``, ``"cannot tell"`` or ``"no verdict"``.
    reason : str
        The evidence, or the limit that the table missed and what can be done.
    gain : float
        The gain on the whole table, which flatters the motor.
    held_out : numpy.ndarray
        The gain on each fold. It is empty unless the table has two days or more.
    """

    answer: str
    reason: str
    gain: float
    held_out: Floats


def judge_motor(
    day: Day, cell: Cell, beam: leakage.Beam, *, peak_users: float, worthwhile: float
) -> Verdict:
    """Say whether a plan for each hour beats the best single setting by enough.

    The calendar days are dealt in turn into at most five folds, leaving out rows with
    no date. Each fold is judged by plans made on the others. A motor pays if the whole
    95 % confidence interval of the folds' mean gain reaches `worthwhile`. It does not
    if that interval, where there is one, and the in-sample gain both fall short.

    Parameters
    ----------
    day
        What :func:`hourly_layouts` makes of a table that was read with ``date=True``.
    cell, beam
        As in :func:`flexsector.leakage.solve`. The fading is the paper's.
    peak_users
        The active users in the busiest hour. Other hours have theirs in proportion.
    worthwhile
        The least gain in the average user's rate that would pay, from 0 to 1.
    """
    if not isinstance(day, Day):
        raise TypeError(f"day is {reprlib.repr(day)}: pass one from hourly_layouts.")
    _check_cell(cell)
    peak_users = check.number("peak_users", peak_users, 1e-3)
    worthwhile = check.number("worthwhile", worthwhile, 0, 1)
    totals = day.people.sum(axis=1)
    active = pd.Series(totals * peak_users / totals.max(), day.hours)

    def gain_of(seen: pd.DataFrame, unseen: pd.DataFrame) -> float:
        old, new = (count_into_bins(r, cell, len(day.people.T)) for r in (seen, unseen))
        return _gain(old, new, active, cell, beam)

    gain, folds, rows = gain_of(day.rows, day.rows), _folds(day.rows), day.rows
    tested = range(folds.max() + 1 if folds.max() > 0 else 0)
    held_out = np.array(
        [gain_of(rows[(folds != n) & (folds >= 0)], rows[folds == n]) for n in tested]
    )
    answer, reason = _weigh(gain, held_out, worthwhile)
    if flaw := _flaw(day, cell):
        answer, reason = "no verdict", flaw
    return Verdict(answer=answer, reason=reason, gain=gain, held_out=held_out)


def _folds(rows: pd.DataFrame) -> Ints:
    """Return each row's fold, or -1 if it names no day of the calendar."""
    codes, labels = pd.factorize(rows.reindex(columns=["date"])["date"])
    dates = [without_time(str(label)) for label in labels]
    days = calendar_days(dates)
    folds = {day: n % _FOLDS for n, day in enumerate(sorted(set(days.values())))}
    return np.array([folds[days[d]] if d in days else -1 for d in dates] + [-1])[codes]


def _gain(
    seen: Day, unseen: Day, active: "pd.Series[float]", cell: Cell, beam: leakage.Beam
) -> float:
    """Plan on one part of the table, and return the motor's gain on another."""
    old, new = (
        part.people * (active[part.hours].to_numpy() / part.people.sum(axis=1))[:, None]
        for part in (seen, unseen)
    )
    moving = leakage.solve(old, cell, beam, path_loss=seen.path_loss)
    still = best_single_setting(old, cell, beam, path_loss=seen.path_loss)
    # In an hour that has no plan, the motor goes to the single setting.
    at = pd.Index(seen.hours).get_indexer(pd.Index(unseen.hours))
    turns = np.array([moving.rotation, still.rotation])[:, at]
    shares = np.array([moving.antennas, still.antennas])[:, at]
    turns[0, at < 0], shares[0, at < 0] = turns[1, 0], shares[1, 0]
    plans = leakage.evaluate(
        new, cell, beam, rotation=turns, antennas=shares, path_loss=unseen.path_loss
    )
    with_motor, without = plans.rate @ new.sum(axis=1)
    return float(with_motor / without - 1)


def _weigh(gain: float, held_out: Floats, worthwhile: float) -> tuple[str, str]:
    """Return the answer, and its reason."""
    reason = f"It must gain {worthwhile:.1%}, and gains {gain:z.1%} in sample"
    low, high = -np.inf, gain
    if held_out.size and (np.ptp(held_out) > 1e-9 or held_out[0] < 1e-9):
        error = held_out.std(ddof=1) / np.sqrt(held_out.size)
        mean, half = held_out.mean(), stdtrit(held_out.size - 1, 0.975) * error
        low, high = mean - half, max(gain, mean + half)
        reason += f" and {mean:z.1%} ± {half:.1%} on days held out."
    else:
        reason += (
            ". No day could be held out: that takes two or more days that differ, with "
            "dates such as 2025-05-14, read with date=True."
        )
    if low >= worthwhile and low > 1e-9:
        return "pays", reason
    return "does not pay" if high < worthwhile else "cannot tell", reason


def _flaw(day: Day, cell: Cell) -> str:
    """Say why the table can bear no verdict, if it cannot."""
    bins, people = len(day.people.T), day.people.sum(axis=1).max()
    places = len(day.rows.drop_duplicates(["latitude", "longitude"]))
    fewer = int(min(places, people)) // cell.sectors * cell.sectors
    coarser = f", or settle for bins={fewer}" * (fewer > cell.sectors)
    if day.rows.attrs.get("track"):
        return (
            "The rows look like one device's track. Record many people or, if you know "
            'better, set table.attrs["track"] = False before making the layouts.'
        )
    if len(day.hours) == 1:
        return "A single hour cannot show how people move. Record whole days."
    if min(places, people) >= bins:
        return ""
    few = f"distinct places within reach ({places})", "Count at more places"
    if people < places:
        few = f"people in the busiest hour ({people:g})", "Record more days"
    return f"The {bins} bins outnumber the {few[0]}. {few[1]}{coarser}."
