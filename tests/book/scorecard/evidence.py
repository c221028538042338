"""The paper's cell, its Algorithm 1 as printed, and a general optimiser."""

import warnings

import numpy as np
from scipy import optimize

import flexsector as fs

paper_cell = fs.Cell()
paper_users = fs.hotspot_users()
even_users = fs.hotspot_users(background_share=1)
paper_layouts = fs.random_hotspot_users(1000, rng=8)


def minimise(cost, total):
    """Share `total` among three sectors with a general optimiser."""
    with warnings.catch_warnings():
        # Some versions of scipy step a hair past a bound, step back, and say so.
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        shares = optimize.minimize(
            lambda x: np.log(cost(total * x)),
            [0.2, 0.5, 0.3],
            bounds=[(1e-9, 1)] * 3,
            constraints={"type": "eq", "fun": lambda x: x.sum() - 1},
            tol=1e-14,
        ).x
    return total * shares


def loads_by_rotation(layouts, sectors=3):
    """Return the loads, indexed by layout, rotation and sector."""
    rotations = range(layouts.shape[-1] // sectors)
    return np.stack([fs.sector_loads(layouts, sectors, r) for r in rotations], axis=1)


def floor_rule(weights, total):
    return fs.allocate(weights, total, method="floor")


def cheapest(loads, rates, cell, rule=floor_rule):
    """Run lines 6 to 22 of Algorithm 1: each layout's power, rotation and antennas."""
    weights = cell.unit_power_w * np.exp((2**rates - 1)[:, None, None] * loads)
    antennas = rule(weights, cell.antennas)
    powers = (weights / antennas).sum(axis=-1)
    chosen = np.arange(len(loads)), powers.argmin(axis=1)
    return powers[chosen], chosen[1], antennas[chosen]


def algorithm_1(loads, cell, rule=floor_rule, tolerance=1e-4):
    """Return the rate and, as printed, the last setting tried."""
    low = np.zeros(len(loads))
    high = low + fs.upper_bound(100, cell)
    while np.max(high - low) > tolerance:
        guess = (low + high) / 2
        power_w, rotation, antennas = cheapest(loads, guess, cell, rule)
        fits = power_w <= cell.budget_w
        low, high = np.where(fits, guess, low), np.where(fits, high, guess)
    return low, rotation, antennas


def repeating(layouts):
    """Return layouts that repeat every third of a turn, and so are always balanced."""
    return sum(np.roll(layouts, shift, axis=-1) for shift in (0, 10, 20)) / 3


def mean_rates(cases):
    """Return the mean rates of the four schemes, with a column for each case."""
    plans = (fs.compare_schemes(*case, allocation="floor").values() for case in cases)
    return np.transpose([[np.mean(plan.rate) for plan in four] for four in plans])
