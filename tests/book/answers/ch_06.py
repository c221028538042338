"""Answers to the coding exercises of Chapter 6."""

import numpy as np

import flexsector as fs

CELL = fs.Cell()


def fits(loads, antennas, rate):
    return fs.sector_power(loads, antennas, rate, CELL).sum() <= CELL.budget_w


def bracket(loads, antennas, high=None, tolerance=1e-4):
    low, high = 0.0, high or fs.upper_bound(np.sum(loads), CELL)
    while high - low > tolerance:
        rate = (low + high) / 2
        low, high = (rate, high) if fits(loads, antennas, rate) else (low, rate)
    return low, high, rate


def starts_at_the_bound(loads, antennas):
    return bracket(loads, antennas)[0]


def widens_the_bracket(loads, antennas):
    high = 1.0
    while fits(loads, antennas, high):
        high += 1
    return bracket(loads, antennas, high, 1e-12)[0]


def rescales_its_input(loads, antennas):
    scale = loads.sum() / 100
    loads /= scale
    snr = 2 ** bracket(loads, antennas, tolerance=1e-9)[0] - 1
    return np.log2(1 + snr / scale)


def keeps_the_bracket_of_one(loads, antennas):
    return bracket(loads, antennas, 1.0)[0]


def returns_the_last_guess(loads, antennas):
    return bracket(loads, antennas)[2]


def returns_the_middle(loads, antennas):
    return np.mean(bracket(loads, antennas)[:2])


def backs_off(loads, antennas):
    return starts_at_the_bound(loads, antennas) - 1e-4


def ignores_the_antennas(loads, antennas):
    return starts_at_the_bound(loads, [150, 50, 100])


def ignores_the_loads(loads, antennas):
    return starts_at_the_bound([42, 26, 32], antennas)


def asks_the_package(loads, antennas):
    return fs.evaluate(loads, CELL, rotation=0, antennas=antennas).rate


RIGHT = {"6.2": [starts_at_the_bound, widens_the_bracket, rescales_its_input]}
WRONG = {
    "6.2": [
        bracket,
        keeps_the_bracket_of_one,
        returns_the_last_guess,
        returns_the_middle,
        backs_off,
        ignores_the_antennas,
        ignores_the_loads,
        asks_the_package,
    ]
}
