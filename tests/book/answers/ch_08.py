"""Answers to the coding exercises of Chapter 8."""

import numpy as np
from scipy import stats


def margin(samples):
    return 1.96 * samples.std() / np.sqrt(len(samples))


def subtracts_in_place(first, second):
    first -= second
    return margin(first)


def by_students_t(first, second):
    low, high = stats.ttest_rel(first, second).confidence_interval()
    return (high - low) / 2


def by_the_covariance(first, second):
    (a, both), (_, b) = np.cov(first, second)
    return 1.96 * ((a + b - 2 * both) / len(first)) ** 0.5


def root_mean_square(first, second):
    return 1.96 * np.sqrt(np.mean((first - second) ** 2) / len(first))


def as_if_independent(first, second):
    return np.hypot(margin(first), margin(second))


def subtracts_the_margins(first, second):
    return abs(margin(first) - margin(second))


def absolute_differences(first, second):
    return margin(abs(first - second))


def standard_error(first, second):
    return stats.sem(first - second)


def forgets_the_root(first, second):
    return 1.96 * np.std(first - second)


def always_a_thousand_layouts(first, second):
    return forgets_the_root(first, second) / np.sqrt(1000)


def ignores_the_first(first, second):
    return margin(second)


def ignores_the_second(first, second):
    return margin(first)


def returns_the_interval(first, second):
    return tuple(stats.ttest_rel(first, second).confidence_interval())


RIGHT = {"8.2": [subtracts_in_place, by_students_t, by_the_covariance]}
WRONG = {
    "8.2": [
        root_mean_square,
        as_if_independent,
        subtracts_the_margins,
        absolute_differences,
        standard_error,
        forgets_the_root,
        always_a_thousand_layouts,
        ignores_the_first,
        ignores_the_second,
        returns_the_interval,
    ]
}
