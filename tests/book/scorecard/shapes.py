"""The experiments on the layout's shape."""

import numpy as np
from scipy import stats

import flexsector as fs

from .evidence import (
    algorithm_1,
    even_users,
    floor_rule,
    loads_by_rotation,
    mean_rates,
    paper_cell,
)
from .verdicts import Row, judge, judge_along


def hotspot_rates(starts, constant=True):
    """Return the four schemes' mean rates in Fig. 10, for each number of hotspots.

    With two sectors, all that matters is how many hotspots each one holds, so we
    solve each such split once. Without turning, the splits are binomial.
    """
    curves, held = [], np.zeros((len(starts), 20), dtype=np.intp)
    for count, start in enumerate(starts.T, start=1):
        held += (start[:, None] - np.arange(20)) % 40 < 20  # by rotation
        first = np.arange(count + 1)
        loads = 20 + 2 * np.transpose([first, count - first])
        if constant:
            loads = loads * 100 / (40 + 2 * count)
        moved, equal = (
            fs.solve(loads, fs.Cell(sectors=2), allocation=rule).rate
            for rule in ("floor", "equal")
        )
        chances = stats.binom.pmf(first, count, 0.5)
        turned = [rates[held].max(axis=1).mean() for rates in (moved, equal)]
        curves.append([*turned, chances @ moved, chances @ equal])
    return np.transpose(curves)


def turning_in_three_sectors(count):
    """Return rotation only's mean rate over every layout of `count` hotspots."""
    starts = np.indices([1] + [60] * (count - 1)).reshape(count, -1).T
    layouts = fs.hotspot_users(
        starts, spans=1, weights=1, bins=60, background_share=30 / (30 + count)
    )
    return fs.solve(layouts, paper_cell, allocation="equal").rate.mean()


def check_shapes():
    cell, shares = paper_cell, np.linspace(0, 1, 11)
    hotspots = fs.random_hotspot_users(1000, background_share=0, rng=8)
    curves = mean_rates(((1 - s) * hotspots + s * even_users, cell) for s in shares)
    huddle = np.where(np.arange(30) < 10, 10, 0)
    huddled = mean_rates(((1 - s) * hotspots[:100] + s * huddle, cell) for s in shares)
    lopsided = "The background all stands in one third of the cell."
    # Every scheme improves as the layout evens out.
    yield Row(42, judge(lambda rates: np.diff(rates) > 0, curves, lopsided, huddled))

    def printed_gap(station, rule=floor_rule, layout=even_users, rotations=10):
        loads = loads_by_rotation(layout[None])[:, :rotations]
        return fs.upper_bound(100, station) - algorithm_1(loads, station, rule)[0][0]

    def four_gaps(layout):
        rules = floor_rule, lambda *given: fs.allocate(*given, method="equal")
        return [printed_gap(cell, rule, layout, n) for n in (10, 1) for rule in rules]

    bound, gaps = fs.upper_bound(100, cell), four_gaps(even_users)
    # On an even layout the schemes coincide, a negligible gap below the bound.
    yield Row(
        43,
        judge(
            lambda gaps: np.ptp(gaps) < 1e-9 and 0 < min(gaps) < 0.001 * bound,
            gaps,
            lopsided,
            four_gaps(huddle),
        ),
    )

    gaps, odd_gaps = (
        [printed_gap(station, rule) for rule in (floor_rule, fs.relaxed_allocation)]
        for station in (cell, fs.Cell(antennas=299))
    )
    # That negligible gap comes from whole antennas.
    yield Row(
        44,
        judge(
            lambda gap: gap[0] > gap[1] + 1e-9,
            gaps,
            "There are 299 antennas.",
            odd_gaps,
        ),
        [gaps[1]],
    )

    gain = curves[1] / curves[3] - 1
    # Turning gains more, the more uneven the layout.
    yield Row(
        45,
        judge(
            lambda gains: np.diff(gains) < 0,
            gain,
            lopsided,
            huddled[1] / huddled[3] - 1,
        ),
    )

    starts = np.random.default_rng(8).integers(40, size=(10_000, 40))
    curves = hotspot_rates(starts)
    growing = hotspot_rates(starts[:1000, :10], constant=False)

    def towards_even_counts(rates):
        return np.diff(rates[:2]) * (-1) ** np.arange(len(rates.T) - 1)

    towards_three = turning_in_three_sectors(3) - turning_in_three_sectors(2)
    # The schemes that turn peak when the hotspots are a multiple of the sectors.
    yield Row(
        46,
        judge_along(
            lambda rises: rises > 0,
            {2: towards_even_counts(curves), 3: towards_three},
            "Each hotspot brings new users.",
            towards_even_counts(growing),
            limit="with {} sectors",
        ),
        [100],
    )

    # The other two schemes decline as hotspots are added.
    yield Row(
        47,
        judge_along(
            lambda steps: steps < 0,
            enumerate(np.diff(curves[2:]).T, start=2),
            "Chance always deals those schemes the most even split.",
            np.diff(curves[:2, :10]),
            limit="if there are {} hotspots or fewer",
        ),
    )

    def trailing(rates):
        return np.max(1 - rates[3] / rates[0])

    worst = np.argmax(1 - curves[3] / curves[0])
    joint_w, fixed_w = fs.sector_power(50, 1, curves[[0, 3], worst], cell)
    # Their loss of performance is high.
    yield Row(
        48,
        judge(
            lambda loss: loss > 0.1,
            trailing(curves),
            "The loss is counted in power, and not in rate.",
            1 - fixed_w / joint_w,
            failing="reading",
        ),
        [100 * trailing(curves), 10 * np.log10(joint_w / fixed_w)],
    )
