"""Answers to the coding exercises of Chapter 1."""

import numpy as np

import flexsector as fs


def peaks(users, rotations):
    return [fs.sector_loads(users, 3, r).max() for r in range(rotations)]


def by_argmin(users):
    return np.argmin(peaks(users, len(users) // 3))


def always_ten_rotations(users):
    return np.argmin(peaks(users, 10))


RIGHT = {"1.3": [by_argmin]}
WRONG = {"1.3": [always_ten_rotations]}
