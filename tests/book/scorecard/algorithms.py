"""The algorithms of Section IV."""

import numpy as np

import flexsector as fs

from .evidence import (
    algorithm_1,
    cheapest,
    even_users,
    floor_rule,
    loads_by_rotation,
    minimise,
    paper_cell,
    paper_layouts,
    paper_users,
)
from .verdicts import DERIVED, Row, judge, judge_along, within


def scan_floor_rule(layouts, cell):
    """Find the highest rate that the floor rule affords, by trying 300 of them."""
    loads = loads_by_rotation(layouts)
    start, top = algorithm_1(loads, cell)[0], fs.solve(layouts, cell).rate
    rates = np.linspace(start, top, 300)  # nothing above the exact optimum can fit
    fits = np.array([cheapest(loads, r, cell)[0] <= cell.budget_w for r in rates])
    return np.where(fits, rates, 0).max(axis=0)


def check_algorithms():
    cell, layouts = paper_cell, paper_layouts
    first, second = np.mgrid[:301, :301].reshape(2, -1)
    triples = np.transpose([first, second, 300 - first - second])
    splits = triples[triples.min(axis=1) >= 1]
    # Exhaustive search tries 44,551 allocations at each rotation.
    yield Row(
        7,
        judge(
            lambda listed: len(listed) == 44_551,
            splits,
            "A sector may have no antennas.",
            triples[triples.min(axis=1) >= 0],
        ),
        [len(splits)],
    )

    best = fs.solve(paper_users, cell)
    # Exhaustive search finds the exact optimum.
    yield Row(8, DERIVED)

    weights = fs.sector_power(best.loads, 1, best.rate, cell)
    shares = fs.relaxed_allocation(weights, 300)
    numerical = minimise(lambda n: np.sum(weights / n), 300)
    # The best relaxed antennas follow the square-root law (21).
    yield Row(
        9,
        judge(
            within(1e-4),
            shares / numerical - 1,
            "The law loses its square root.",
            300 * weights / weights.sum() / numerical - 1,
        ),
    )

    plans = fs.solve(layouts[:100], cell)
    costs = fs.sector_power(plans.loads, 1, plans.rate[:, None], cell)
    inverse, busier = 1 / splits, plans.loads[:, :, None] > plans.loads[:, None] + 1e-9

    def extra_antennas(costs):
        found = splits[[np.argmin(inverse @ row) for row in costs]]
        return (found[:, :, None] - found[:, None])[busier]

    extra = extra_antennas(costs)
    # A busier sector should be given more antennas.
    yield Row(
        10,
        judge(
            lambda extra: extra > 0,
            extra,
            "One sector's users have ten times the path loss.",
            extra_antennas(costs * [10, 1, 1]),
        ),
    )

    alike = fs.sector_power(fs.sector_loads(even_users, 3), 1, best.rate, cell)
    level = minimise(lambda n: np.sum(alike / n), 300)
    # Equal loads get equal antennas.
    yield Row(
        11,
        judge(
            within(1e-4),
            level / 100 - 1,
            "One sector's users have ten times the path loss.",
            minimise(lambda n: np.sum(alike * [10, 1, 1] / n), 300) / 100 - 1,
        ),
    )

    loads = loads_by_rotation(layouts)
    costs = fs.sector_power(loads, 1, best.rate, cell)
    floored = floor_rule(costs, 300)
    # The floor rule (22) is always feasible.
    yield Row(
        12,
        judge(
            lambda n: (n.sum(axis=-1) <= 300) & (n.min(axis=-1) >= 1),
            floored,
            "The rule rounds to the nearest antenna, and not down.",
            1 + np.rint(fs.relaxed_allocation(costs, 297)),
        ),
    )

    def loss(total, rule="floor"):
        station = fs.Cell(antennas=total)
        rates = fs.solve(layouts, station, allocation=rule).rate
        return 1 - rates / fs.solve(layouts, station).rate

    many = loss(300)
    # With many antennas a sector, the floor rule is very close to optimal.
    yield Row(
        13,
        judge(
            within(0.01), many, "The antennas are shared equally.", loss(300, "equal")
        ),
        [100 * many.max(), 300],
    )

    # The paper's example first, and then the random layouts.
    tried = np.vstack([paper_users, layouts])
    loads = loads_by_rotation(tried)
    highest = scan_floor_rule(tried, cell)
    miss = highest - algorithm_1(loads, cell)[0]
    # Bisection finds the rate to within its tolerance of 0.0001.
    yield Row(
        14,
        judge_along(
            within(1e-4),
            {"the example": miss[0], "all layouts": miss[1:]},
            "The bisection stops at a tolerance of 0.05.",
            (highest - algorithm_1(loads, cell, tolerance=0.05)[0])[0],
            limit=f"in {{}}, and in {np.sum(miss[1:] <= 1e-4)} of 1000 layouts",
        ),
        [miss.max(), 1e-4],
    )

    def returned(station, tolerance=1e-4):
        """Return which settings belong to their rate, and their overspending."""
        rate, rotation, antennas = algorithm_1(loads, station, tolerance=tolerance)
        _, own_rotation, own_antennas = cheapest(loads, rate, station)
        own = (rotation == own_rotation) & np.all(antennas == own_antennas, axis=1)
        chosen = loads[np.arange(len(loads)), rotation]
        power_w = fs.sector_power(chosen, antennas, rate[:, None], station).sum(axis=1)
        return own, power_w[1:] / station.budget_w - 1

    (own, _), (_, small_over) = returned(cell), returned(fs.Cell(antennas=50))
    # The setting returned is the one found for the rate returned.
    yield Row(
        15,
        judge_along(
            np.all,
            {"the example": own[0], "all layouts": own[1:]},
            "The bisection stops at a tolerance of 0.05.",
            returned(cell, tolerance=0.05)[0][0],
            limit=f"in {{}}, and in {own[1:].sum()} of 1000 layouts",
        ),
        [50, np.sum(small_over > 0), 100 * small_over.max()],
    )

    # Algorithm 1's work for each halving grows as rotations × sectors.
    yield Row(16, DERIVED)
    # Without turning, the work falls by the number of rotations. Without moving
    # antennas, its order is unchanged.
    yield Row(17, DERIVED)
