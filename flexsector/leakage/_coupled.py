"""The coupled equations P = u + A P of sectors that interfere, and searches.

Everything works on a flat batch of settings, and counts power in budgets.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._checks import Floats, Ints
from .._search import TIE

_HALVINGS = 48


@dataclass
class Coupled:
    """What each sector's users must overcome, at one rotation of each layout.

    Sector m needs the power ``expm1(snr * loads[m]) / sure_gain(antennas[m])`` times
    ``noise[m] + leaks[m] @ powers``. `sure_gain` is the gain that an array exceeds
    except in an outage.
    """

    loads: Floats
    noise: Floats
    leaks: Floats
    sure_gain: Callable[[Ints], Floats]

    def __post_init__(self) -> None:
        # Fortran order makes numpy's sums over a few sectors many times faster.
        self.loads, self.noise, self.leaks = map(
            np.asfortranarray, (self.loads, self.noise, self.leaks)
        )

    def take(self, rows: Ints) -> "Coupled":
        """Return the equations of some of the settings."""
        return Coupled(
            self.loads[rows], self.noise[rows], self.leaks[rows], self.sure_gain
        )

    def powers(self, snr: Floats, gains: Floats) -> tuple[Floats, Floats]:
        """Return the powers, infinite if none will do, and A + A² + A³ + ..."""
        factor = np.expm1(snr[:, None] * self.loads) / gains
        alone, rounds = factor * self.noise, factor[:, :, None] * self.leaks
        settles = np.ones(len(snr), dtype=bool)
        # Gaussian elimination, as a sum over the paths through each sector in turn.
        # The spectral radius is below 1 just when every loop's gain is. Unlike a
        # general solver, this cannot round a tiny power into a negative one.
        with np.errstate(all="ignore"):
            for k in range(alone.shape[-1]):
                loop = rounds[:, k, k, None, None]
                settles &= loop[:, 0, 0] < 1
                rounds += rounds[:, :, k, None] * (rounds[:, None, k] / (1 - loop))
            powers = alone + (rounds * alone[:, None]).sum(axis=-1)
        powers[~settles] = np.inf
        return powers, rounds

    def spent_w(
        self, rate: Floats, antennas: Ints, planned_w: Floats, budget_w: float
    ) -> Floats:
        """Return the mean power of sectors that take the others' as planned."""
        against = budget_w * self.noise + (self.leaks * planned_w[:, None]).sum(axis=-1)
        with np.errstate(over="ignore"):  # beyond a float, the power is infinite
            growth = np.expm1(np.expm1(np.log(2) * rate)[:, None] * self.loads)
            return np.asarray((growth * against / self.sure_gain(antennas)).sum(-1))

    def highest_snr(self, antennas: Ints) -> Floats:
        """Find where the power meets the budget, by bisection on a log scale."""
        gains = np.asfortranarray(self.sure_gain(antennas))

        def reach(against: Floats) -> Floats:
            return np.asarray(1 / (self.loads / np.log1p(gains / against)).max(axis=-1))

        # At `low` no sector needs more than an equal share of the budget, even if
        # the others use theirs. At `high` one needs it all for the noise alone.
        sectors = gains.shape[-1]
        low = reach(sectors * self.noise + self.leaks.sum(axis=-1))
        high = reach(self.noise)
        for _ in range(_HALVINGS):
            middle = np.sqrt(low) * np.sqrt(high)
            fits = self.powers(middle, gains)[0].sum(axis=-1) <= 1
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
        # Stay a hair below, so that rounding never carries a plan over the budget.
        return low * (1 - TIE)

    def climb(self, start: Ints) -> tuple[Floats, Ints]:
        """Move antennas between sectors, in ever smaller lots, while the rate rises."""
        antennas, snr = start.copy(), self.highest_snr(start)
        for scale in reversed(range(max(1, int(start.min()).bit_length() - 1))):
            rising = np.arange(len(snr))
            while rising.size:
                before = antennas[rising]
                after = self.take(rising).economise(snr[rising], before, 2**scale)
                moved = (after != before).any(axis=-1)
                rising, after = rising[moved], after[moved]
                if rising.size:
                    higher = self.take(rising).highest_snr(after)
                    gained = higher > snr[rising]
                    rising = rising[gained]
                    snr[rising], antennas[rising] = higher[gained], after[gained]
        return snr, antennas

    def economise(self, snr: Floats, start: Ints, lot: int) -> Ints:
        """At a fixed rate, make the move that saves most power until none saves any."""
        antennas, trial = start.copy(), start.copy()
        least, rows = np.full(len(snr), np.inf), np.arange(len(snr))
        while rows.size:
            gains = self.sure_gain(trial)
            powers, rounds = self.take(rows).powers(snr[rows], gains)
            total = powers.sum(axis=-1)
            saves = total < least[rows] * (1 - TIE)
            rows, trial = rows[saves], trial[saves]
            least[rows], antennas[rows] = total[saves], trial
            fewer = self.sure_gain(np.maximum(trial - lot, 1)) / gains[saves] - 1
            more = self.sure_gain(trial + lot) / gains[saves] - 1
            savings = _savings(powers[saves], rounds[saves], fewer, more)
            savings[trial <= lot] = 0
            best = savings.reshape(len(rows), trial.shape[-1] ** 2).argmax(axis=-1)
            giver, taker = np.divmod(best, trial.shape[-1])
            each = np.arange(len(rows))
            trial[each, giver] -= lot
            trial[each, taker] += lot
            hopeful = savings[each, giver, taker] > 0
            rows, trial = rows[hopeful], trial[hopeful]
        return antennas


def _savings(powers: Floats, rounds: Floats, fewer: Floats, more: Floats) -> Floats:
    """Return the power saved by each move, indexed by setting, giver and taker.

    A move changes two sectors' gains, by the fractions `fewer` and `more`. That
    changes two diagonal entries of I - A, so Woodbury's identity prices it with a
    2 x 2 system [[a, b], [c, d]] in place of a whole new solution.
    """
    same = np.eye(powers.shape[-1])
    inverse = same + rounds
    own, worth = np.diagonal(inverse, axis1=1, axis2=2), inverse.sum(axis=1)
    a, b = 1 + (fewer * own)[:, :, None], fewer[:, :, None] * inverse
    c, d = (more[:, :, None] * inverse).swapaxes(1, 2), 1 + (more * own)[:, None]
    given, taken = (fewer * powers)[:, :, None], (more * powers)[:, None]
    saved = worth[:, :, None] * (d * given - b * taken)
    saved += worth[:, None] * (a * taken - c * given)
    determinant = a * d - b * c  # at zero the spectral radius reaches 1
    allowed = (determinant > 0) & (same == 0)
    return np.asarray(
        np.divide(saved, determinant, np.zeros_like(saved), where=allowed)
    )
