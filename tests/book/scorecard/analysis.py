"""The analysis of Section V, with Theorem 1 as printed."""

import numpy as np

import flexsector as fs

from .evidence import (
    even_users,
    loads_by_rotation,
    minimise,
    paper_cell,
    paper_layouts,
    paper_users,
    repeating,
)
from .verdicts import DERIVED, Row, judge, last_to_pass, within


def check_analysis():
    cell, layouts = paper_cell, paper_layouts
    best = fs.solve(paper_users, cell)
    weights = fs.sector_power(best.loads, 1, best.rate, cell)
    formula = np.sqrt(weights).sum() ** 2 / 300
    direct = np.sum(weights / minimise(lambda n: np.sum(weights / n), 300))
    # With relaxed antennas, the least power is the squared sum (26).
    yield Row(
        18,
        judge(
            within(1e-6),
            formula / direct - 1,
            "The formula squares each term, and not the sum.",
            weights.sum() / 300 / direct - 1,
        ),
    )

    grid = np.array([(a, b, 60 - a - b) for a in range(61) for b in range(61 - a)]) / 60

    def best_rival(power_dbm, exact=False, losses=1):
        """Price the best split of 5 or 100 users against the even one, at its rate."""
        station, ratios = fs.Cell(power_dbm=power_dbm), []
        for total in (5, 100):
            rate = fs.solve(even_users * total / 100, station, exact_mean=exact).rate
            loads = total * np.vstack([np.full(3, 1 / 3), grid])
            costs = losses * fs.sector_power(loads, 1, rate, station, exact_mean=exact)
            even, *rivals = np.sqrt(costs).sum(axis=1) ** 2
            ratios.append(min(rivals) / even)
        return np.array(ratios)

    def unbeaten(ratios):
        return ratios > 1 - 1e-9

    budgets = [*range(70, 0, -5), *(np.arange(0, -41, -1) / 10)]
    lowest = last_to_pass(unbeaten, {x: best_rival(x, exact=True) for x in budgets})
    # Equal loads (28), with equal antennas, need the least power.
    yield Row(
        19,
        judge(
            unbeaten,
            np.array([best_rival(level) for level in budgets]),
            "One sector's users have ten times the path loss.",
            best_rival(40, losses=np.array([10, 1, 1])),
        ),
        [-1, lowest],
    )

    def over_bound(power_dbm, exact=False, forgotten_db=0):
        """Return how far the best plan of any of these layouts passes the bound."""
        tried = np.vstack([even_users, layouts[:100]])
        rates = fs.solve(tried, fs.Cell(power_dbm=power_dbm), exact_mean=exact).rate
        bound = fs.upper_bound(100, fs.Cell(power_dbm=power_dbm - forgotten_db))
        return rates.max() / bound - 1

    # No plan beats the upper bound (31).
    yield Row(
        20,
        judge(
            lambda excess: excess <= 1e-9,
            np.array([over_bound(level) for level in range(0, 71, 5)]),
            "The bound forgets the threefold gain of a sector's antennas.",
            over_bound(40, forgotten_db=10 * np.log10(3)),
        ),
        [-1, 100 * over_bound(0, exact=True), 0],
    )

    def reach(tried, total=300):
        station = fs.Cell(antennas=total)
        rates = fs.solve(tried, station, allocation="floor").rate
        return np.mean(rates) / fs.upper_bound(100, station)

    ideal, reached = reach(even_users), [reach(layouts, n) for n in (300, 3, 30, 960)]
    # An ideal layout reaches the bound, but on random ones a gap remains.
    yield Row(
        21,
        judge(
            lambda shares: np.isclose(ideal, 1) and max(shares) < 0.99,
            reached,
            "Every layout repeats after a third of a turn.",
            [reach(repeating(layouts))],
        ),
        [100 * reached[0]],
    )

    def best_loads(total, arrays, losses=1):
        return minimise(
            lambda x: np.sum(losses * fs.sector_power(x, arrays, 0.3, cell)), total
        )

    stuck = np.array([200, 90, 10])
    poured, optimised = fs.water_filling(12, stuck, 0.3), best_loads(12, stuck)
    # With fixed antennas, the best loads follow water-filling (35).
    yield Row(
        22,
        judge(
            within(1e-4),
            (poured - optimised) / 12,
            "Users are shared in proportion to the antennas.",
            stuck / 300 - optimised / 12,
        ),
    )

    def both_loads(losses=1):
        return [best_loads(40, arrays, losses) for arrays in (stuck, [100] * 3)]

    deep, level = both_loads()
    # Larger arrays take more users, and equal arrays take equal numbers.
    yield Row(
        23,
        judge(
            lambda loads: np.all(np.diff(loads[0]) < 0) and np.ptp(loads[1]) < 0.01,
            (deep, level),
            "The largest array's users have ten times the path loss.",
            both_loads(np.array([10, 1, 1])),
        ),
    )

    def in_order(tried, sectors=3, only_lowest=False):
        """For pairs of rotations, say if the lower variance has the higher rate."""
        loads = loads_by_rotation(tried, sectors)
        variances = loads.var(axis=-1)
        rates = fs.solve(loads, fs.Cell(sectors=sectors)).rate  # a bin for each sector
        lower = variances[:, :, None] < variances[:, None] - 1e-9
        if only_lowest:
            lower &= (variances == variances.min(axis=1, keepdims=True))[:, :, None]
        return (rates[:, :, None] > rates[:, None])[lower]

    example = in_order(paper_users[None])
    # A lower variance of the loads means a higher rate.
    yield Row(
        24,
        judge(
            np.all,
            example,
            "Only the lowest variance is compared with the others.",
            in_order(paper_users[None], only_lowest=True),
            failing="reading",
        ),
        [100 * in_order(layouts).mean()],
    )

    # Algorithm 2 has the same order of work, but allocates only once for each rate.
    yield Row(25, DERIVED)
