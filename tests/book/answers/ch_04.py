"""Answers to the coding exercises of Chapter 4."""

import numpy as np
from scipy.optimize import brentq

import flexsector as fs


def the_snr(load, antennas, budget_w, cell):
    return np.log(budget_w * antennas / cell.unit_power_w) / load


def by_algebra(*given):
    return np.log2(1 + the_snr(*given))


def by_a_rough_search(load, antennas, budget_w, cell):
    def excess_w(rate):
        return fs.sector_power(load, antennas, rate, cell) - budget_w

    return brentq(excess_w, 0, 3, xtol=1e-4)


def in_nats(*given):
    return np.log1p(the_snr(*given))


def with_the_minus_one(load, antennas, budget_w, cell):
    return np.log2(1 + np.log1p(budget_w * antennas / cell.unit_power_w) / load)


def without_the_one(*given):
    return np.log2(the_snr(*given))


def the_cells_budget(load, antennas, budget_w, cell):
    return by_algebra(load, antennas, cell.budget_w, cell)


def rate_and_snr(*given):
    return by_algebra(*given), the_snr(*given)


def ignoring(place, value):
    def attempt(*given):
        return by_algebra(*given[:place], value, *given[place + 1 :])

    attempt.__name__ = f"ignores_argument_{place}"
    return attempt


RIGHT = {"4.3": [by_algebra, by_a_rough_search]}
WRONG = {
    "4.3": [
        the_snr,
        in_nats,
        with_the_minus_one,
        without_the_one,
        the_cells_budget,
        rate_and_snr,
        *map(ignoring, range(4), [40, 100, 10, fs.Cell()]),
    ]
}
