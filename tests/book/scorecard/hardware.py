"""The experiments on antennas, users and sectors."""

import numpy as np

import flexsector as fs

from .evidence import (
    mean_rates,
    paper_cell,
    paper_layouts,
    repeating,
)
from .verdicts import DERIVED, Row, judge, judge_along, within


def check_hardware():
    cell, layouts = paper_cell, paper_layouts
    totals = [960, 480, 300, 240, 120, 60, *range(30, 2, -1)]
    curves = mean_rates((layouts, fs.Cell(antennas=total)) for total in totals)
    by_total = dict(zip(totals, curves.T, strict=True))
    # On average the joint scheme beats every benchmark.
    yield Row(
        35,
        judge_along(
            lambda rates: rates[0] > rates[1:] + 1e-9,
            by_total,
            "Every layout repeats after a third of a turn.",
            mean_rates([(repeating(layouts), cell)])[:, 0],
            limit="if there are {} antennas or more",
            own=300,
        ),
    )

    bound = fs.upper_bound(100, cell)
    # Cutting each antenna into 10,000 pieces is the same as taking 40 dB off the power.
    relaxed = fs.solve(layouts, fs.Cell(antennas=3_000_000, power_dbm=0)).rate.mean()
    rounding = (relaxed - by_total[300][0]) / (bound - by_total[300][0])
    # The gap to the bound comes from leftover imbalance and from whole antennas.
    yield Row(36, DERIVED, [100 * rounding])

    def logarithmic(rates):
        """Each antenna adds less than the last, and each doubling about the same."""
        rises = np.diff(rates)
        slowing = np.all(np.diff(rises / np.diff(doubling)) < 0)
        return slowing and np.allclose(rises, rises.mean(), rtol=0.15)

    doubling = [15, 30, 60, 120, 240, 480, 960]
    joint = np.array([by_total[total][0] for total in doubling])
    faint = [fs.Cell(antennas=total, power_dbm=-30) for total in doubling]
    # Further antennas help less and less, like a logarithm.
    yield Row(
        37,
        judge(
            logarithmic,
            joint,
            "The budget is −30 dBm, where the exact mean makes the rate almost linear.",
            [fs.solve(layouts, low, exact_mean=True).rate.mean() for low in faint],
        ),
    )

    few, many = mean_rates((layouts * scale, cell) for scale in (0.4, 2))[0]
    # Every scheme's rate falls as users are added.
    yield Row(38, DERIVED)

    def by_sectors(tried):
        return mean_rates((tried, station) for station in stations)

    counts = np.array([2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60])
    stations = [fs.Cell(sectors=count) for count in counts]
    bounds = np.array([fs.upper_bound(100, station) for station in stations])
    readings = [
        fs.random_hotspot_users(1000, bins=60, background_share=0.6, rng=8),
        fs.random_hotspot_users(1000, bins=60, spans=[6, 8, 12], rng=8),
    ]
    joint, turning, *_ = np.stack(list(map(by_sectors, readings)), axis=1)
    flat_joint, flat_turning, *_ = by_sectors(np.full(60, 100 / 60))
    short = 1 - np.minimum(joint, turning) / bounds
    # With two sectors, both schemes that turn are very close to the bound.
    yield Row(
        39,
        judge(
            within(0.01),
            short[:, 0],
            "The one motor has three sectors to balance.",
            short[:, 1],
        ),
    )

    def widens(gaps):
        return np.diff(gaps) > 1e-9

    gap, lead = bounds - joint, joint - turning
    # The gap to the bound grows with the sectors.
    yield Row(40, judge(widens, gap, "The layout is even.", bounds - flat_joint))
    # The joint scheme's lead over the rotation-only scheme grows with the sectors.
    yield Row(41, judge(widens, lead, "The layout is even.", flat_joint - flat_turning))
