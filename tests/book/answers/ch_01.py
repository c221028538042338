"""Answers to the coding exercises of Chapter 1."""

import numpy as np

import flexsector as fs


def peaks(users, rotations):
    return [fs.sector_loads(users, 3, r).max() for r in range(rotations)]


def by_argmin(users):
    return np.argmin(peaks(users, len(users) // 3))


def by_rolling_in_place(users):
    found = []
    for _ in users:
        found.append(users.reshape(3, -1).sum(axis=1).max())
        users[:] = np.roll(users, -1)
    return float(found.index(min(found)))


def always_ten_rotations(users):
    return np.argmin(peaks(users, 10))


def misses_the_last_rotation(users):
    return np.argmin(peaks(users, len(users) // 3 - 1))


def the_load_itself(users):
    return min(peaks(users, len(users) // 3))


def every_peak(users):
    return peaks(users, len(users) // 3)


def the_worst(users):
    return np.argmax(every_peak(users))


def the_papers_crowd(users):
    return 6


def by_the_variance_rule(users):
    return fs.solve(users, fs.Cell(), rotation="variance").rotation


def by_the_best_rate(users):
    return fs.solve(users, fs.Cell(), allocation="equal").rotation


RIGHT = {"1.3": [by_argmin, by_rolling_in_place]}
WRONG = {
    "1.3": [
        always_ten_rotations,
        misses_the_last_rotation,
        the_load_itself,
        every_peak,
        the_worst,
        the_papers_crowd,
        by_the_variance_rule,
        by_the_best_rate,
    ]
}
