"""The worked example of Section VI."""

import numpy as np

import flexsector as fs

from .evidence import (
    algorithm_1,
    loads_by_rotation,
    mean_rates,
    paper_cell,
    paper_layouts,
    paper_users,
)
from .verdicts import Row, judge, judge_along, within


def check_example():
    users, printed = paper_users, [[64, 26, 10], [38, 22, 40]]
    as_listed, reordered = (
        loads_by_rotation(layout[None])[0, [0, 6]].round().astype(int).tolist()
        for layout in (fs.hotspot_users([0, 3, 15]), users)
    )
    # The listed hotspots give the printed loads.
    yield Row(
        26,
        judge(
            lambda loads: loads == printed,
            as_listed,
            "The hotspots start at bins 0, 15, 3.",
            reordered,
            failing="misprint",
        ),
        [0, 15, 3],
    )

    loads = loads_by_rotation(users[None])[0, [0, 6]]
    variances = loads.var(axis=1, ddof=1)
    # The printed loads have variances of about 769 and 97.
    yield Row(
        27,
        judge(
            lambda found: found.round() == [769, 97],
            variances,
            "The variance divides by 3, and not by 2.",
            loads.var(axis=1),
        ),
        [variances],
    )

    def setting(level):
        every = loads_by_rotation(users[None])
        _, rotation, antennas = algorithm_1(every, fs.Cell(power_dbm=level))
        return rotation[0], antennas[0].tolist()

    own, loud = setting(40), setting(57)
    # In the example, Algorithm 1 picks rotation 6, with antennas [118, 5, 175].
    yield Row(
        28,
        judge(
            lambda found: found == (6, [118, 5, 175]),
            own,
            "The budget is 57 dBm.",
            loud,
        ),
        [40, own[0], 57],
    )

    def rate(level, rule="floor", rotation="search", sectors=3):
        station = fs.Cell(power_dbm=level, sectors=sectors)
        return fs.solve(users, station, allocation=rule, rotation=rotation).rate

    budgets = np.arange(10, 71)
    curves = mean_rates((users, fs.Cell(power_dbm=level)) for level in budgets)
    joint, turning, moving, fixed = curves
    exact = np.array([rate(level, "optimal") for level in budgets])
    # Algorithm 1 is very close to exhaustive search.
    yield Row(
        29,
        judge(
            within(0.01),
            1 - joint / exact,
            "The antennas are shared equally.",
            1 - turning / exact,
        ),
        [100 * np.max(1 - joint / exact)],
    )

    gap = joint - [rate(level, rotation="variance") for level in budgets]
    behind = gap / joint
    # Algorithm 2 falls further behind as the power grows.
    yield Row(
        30,
        judge(
            lambda gaps: np.all(np.diff(gaps) > -1e-4) and gaps[-1] > gaps[0] + 1e-4,
            gap,
            "There are two sectors, so that the variance never misleads.",
            [
                rate(level, sectors=2) - rate(level, rotation="variance", sectors=2)
                for level in budgets[::10]
            ],
        ),
    )

    def loss(rule, rotation):
        return 1 - rate(70, rule, rotation) / rate(70, rule)

    free, stuck = loss("floor", "variance"), loss("equal", "variance")
    # That is because Algorithm 2 turns without regard to the allocation.
    yield Row(
        31,
        judge(
            lambda without_the_cause: without_the_cause < free,
            stuck,
            "The cause is removed by pricing each rotation, not by fixing antennas.",
            loss("floor", "search"),
            failing="reading",
        ),
        [100 * free, 100 * stuck, 70],
    )

    by_variance, by_search = (
        fs.solve(paper_layouts, paper_cell, allocation="floor", rotation=rule).rate
        for rule in ("variance", "search")
    )
    lost = 1 - by_variance / by_search
    # Algorithm 2 is still satisfactory.
    yield Row(
        32,
        judge_along(
            within(0.01),
            {"the example": behind, "all layouts": lost},
            "The rule never turns.",
            1 - moving / joint,
            limit=f"in {{}}, and in {np.sum(lost <= 0.01)} of 1000 layouts",
        ),
        [100 * behind.max()],
    )

    gains = dict(zip(budgets, (curves / fixed - 1).T, strict=True))
    # Moving antennas alone gives a marginal gain.
    yield Row(
        33,
        judge_along(
            within(0.1),
            ((level, gains[level][2]) for level in budgets[::-1]),
            "The scheme is allowed to turn as well.",
            gains[70][0],
            limit="if the budget is {} dBm or more",
            own=40,
        ),
        [100 * gains[40][2], 40],
    )

    mounts = np.array([rate(40, "equal", rotation) for rotation in range(10)])
    average = mean_rates([(paper_layouts, paper_cell)])
    six = mean_rates([(users, fs.Cell(sectors=6))])
    assert six[2] > six[1], "the page says that moving antennas overtakes turning"
    # The joint scheme is best, and turning matters more than moving antennas.
    yield Row(
        34,
        judge_along(
            lambda rates: np.diff(rates, axis=0) < 0,
            {3: np.hstack([curves, average]), 6: six},
            "The fixed boundaries already stand at the best rotation.",
            mean_rates([(np.roll(users, -5), paper_cell)]),
            limit="with {} sectors",
        ),
        [100 * gains[40][0], 100 * (rate(40) / mounts.max() - 1), 6],
    )
