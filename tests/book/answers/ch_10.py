"""Answers to the coding exercises of Chapter 10."""

import numpy as np


def solved(noise_w, coupling):
    return np.linalg.solve(np.eye(len(noise_w)) - coupling, noise_w)


def unless(impossible, noise_w, coupling):
    return np.inf if impossible else solved(noise_w, coupling).sum()


def by_the_radius(noise_w, coupling):
    return unless(max(abs(np.linalg.eigvals(coupling))) >= 1, noise_w, coupling)


def by_the_signs_in_place(noise_w, coupling):
    coupling -= np.eye(len(noise_w))
    powers = np.linalg.solve(-coupling, noise_w)
    return float("inf") if min(powers) < 0 else sum(powers.tolist())


def by_high_powers(noise_w, coupling):
    with np.errstate(all="ignore"):
        dies_away = np.linalg.matrix_power(coupling, 2**14).sum() < 1
    return unless(not dies_away, noise_w, coupling)


def by_pairs(noise_w, coupling):
    return unless((coupling * coupling.T).max() >= 1, noise_w, coupling)


def by_the_largest_entry(noise_w, coupling):
    return unless(coupling.max() >= 1, noise_w, coupling)


def by_row_sums(noise_w, coupling):
    return unless(coupling.sum(axis=1).max() >= 1, noise_w, coupling)


def by_the_total(noise_w, coupling):
    return unless(solved(noise_w, coupling).sum() < 0, noise_w, coupling)


def by_the_determinant(noise_w, coupling):
    return unless(np.linalg.det(np.eye(len(noise_w)) - coupling) < 0, noise_w, coupling)


def ignores_the_noise(noise_w, coupling):
    return by_high_powers(np.ones(len(noise_w)), coupling)


RIGHT = {"10.2": [by_high_powers, by_the_signs_in_place]}
WRONG = {
    "10.2": [
        by_the_radius,
        by_pairs,
        by_the_largest_entry,
        by_row_sums,
        by_the_total,
        by_the_determinant,
        ignores_the_noise,
        solved,
    ]
}
