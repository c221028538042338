"""Theorem 1 and its proof, against (7) summed over the Poisson counts."""

import numpy as np
from scipy import integrate, stats

import flexsector as fs

from .evidence import (
    paper_cell,
)
from .verdicts import DERIVED, Row, judge, judge_along, within


def power_moments(loads, rate=0.7, shared=True):
    """Return the mean and variance of the power that 100 antennas need, from (7)."""
    counts = np.arange(1, 200)
    rings = np.sqrt(400 + 9600 * (np.arange(500) + 0.5) / 500)  # of equal area
    sharing = counts if shared else np.ones_like(counts)
    each = fs.user_power(
        rate, rings[:, None], paper_cell, sharing=sharing, antennas=100
    )
    chances = stats.poisson.pmf(counts, np.asarray(loads)[..., None])
    totals, spreads = counts * each.mean(axis=0), counts * each.var(axis=0)
    mean = chances @ totals
    return mean, chances @ (totals**2 + spreads) - mean**2


def check_theorem():
    snr, loads = 2**0.7 - 1, np.arange(400, 0, -1) / 10
    truth, _ = power_moments(loads)
    excess = fs.sector_power(loads, 100, 0.7, paper_cell) / truth - 1
    at_the_mean = paper_cell.unit_power_w * 2 ** (0.7 * loads) / 100
    # The formula (11) gives a sector's mean power, and matches a simulation.
    yield Row(
        1,
        judge_along(
            within(0.01),
            zip(loads, excess, strict=True),
            "The formula prices the mean number of users, not a random one.",
            (at_the_mean / truth - 1)[0],
            limit="if the load is {:g} or more, at a rate of 0.7",
        ),
        [-1, 100 * excess[loads == 1], 1],
    )

    def mean_loss(density):
        def weighted(d):
            return density(d) / fs.path_gain(d, paper_cell)

        return integrate.quad(weighted, 20, 100)[0]

    integral, formula = mean_loss(lambda d: 2 * d / 9600), paper_cell.mean_path_loss
    # The mean path loss has the closed form (13).
    yield Row(
        2,
        judge(
            within(1e-9),
            integral / formula - 1,
            "Users are spread evenly in distance, and not over the area.",
            mean_loss(lambda d: 1 / 80) / formula - 1,
        ),
    )

    rng, radii = np.random.default_rng(9), np.arange(20, 111)
    thrown = np.hypot(*rng.uniform(-100, 100, (2, 400_000)))
    landed = thrown[(thrown >= 20) & (thrown <= 100)]
    shares = np.searchsorted(np.sort(landed), radii) / len(landed)
    printed, mended = (
        np.where(radii <= 100, (radii**2 - 400) / 9600, beyond) for beyond in (0, 1)
    )
    # A user's distance has the distribution (41).
    yield Row(
        3,
        judge(
            within(0.005),
            shares - printed,
            "The formula reads 1 beyond the ring.",
            shares - mended,
            failing="misprint",
        ),
        [1, 0],
    )

    counts, means = np.arange(400), np.array([[1], [5], [10], [40]])
    series, binomial = (
        chances @ 2 ** (0.7 * counts) / np.exp(snr * means[:, 0]) - 1
        for chances in (
            stats.poisson.pmf(counts, means),
            stats.binom.pmf(counts, 100, means / 100),
        )
    )
    # The Poisson generating function is the exponential (45).
    yield Row(
        4,
        judge(
            within(1e-9), series, "The counts are binomial, of the same mean.", binomial
        ),
    )

    def growth(shared):
        """Divide the cost of each further unit of load by that of the one before."""
        costs = np.diff(power_moments(np.arange(41), shared=shared)[0])
        return costs[1:] / costs[:-1]

    factors = growth(shared=True)
    # Power grows exponentially with the load.
    yield Row(
        5,
        judge(
            within(1e-9),
            factors / np.exp(snr) - 1,
            "Every user has a whole band, with no sharing.",
            growth(shared=False) / np.exp(snr) - 1,
        ),
    )

    # Power is inversely proportional to the antennas.
    yield Row(6, DERIVED)
