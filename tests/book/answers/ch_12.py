"""Answers to the coding exercises of Chapter 12."""

import numpy as np
from numpy.linalg import norm


def by_angles(own, foreign, leak):
    own /= norm(own)
    length = norm(foreign)
    along = foreign / length * np.exp(1j * np.angle(np.vdot(foreign, own)))
    across = own - along * np.vdot(along, own)
    angle = np.arcsin(min(np.sqrt(leak) / length, abs(np.vdot(along, own))))
    return np.sin(angle) * along + np.cos(angle) * across / norm(across)


def by_bisection(own, foreign, leak):
    part, low, high = foreign * np.vdot(foreign, own) / norm(foreign) ** 2, 0, 1
    for _ in range(60):
        removed = (low + high) / 2
        weights = (own - removed * part) / norm(own - removed * part)
        loud = abs(np.vdot(foreign, weights)) ** 2 > leak
        low, high = (removed, high) if loud else (low, removed)
    return list(1j * weights)


def ignores_the_leak(own, foreign, leak):
    return by_angles(own, foreign, 0)


def ignores_the_foreigner(own, foreign, leak):
    return own / norm(own)


def assumes_steering_vectors(own, foreign, leak):
    return by_angles(own, foreign * np.sqrt(len(own)) / norm(foreign), leak)


def out_of_step(own, foreign, leak):
    share = min(1, leak / norm(foreign) ** 2)
    across = by_angles(own, foreign, 0)
    return np.sqrt(share) * foreign / norm(foreign) + np.sqrt(1 - share) * across


def always_at_the_limit(own, foreign, leak):
    share = min(1, leak / norm(foreign) ** 2)
    along = foreign * np.vdot(foreign, own)
    across = by_angles(own, foreign, 0)
    return np.sqrt(share) * along / norm(along) + np.sqrt(1 - share) * across


def only_the_gain(own, foreign, leak):
    return abs(np.vdot(own.copy(), by_angles(own, foreign, leak))) ** 2


RIGHT = {"12.4": [by_angles, by_bisection]}
WRONG = {
    "12.4": [
        ignores_the_leak,
        ignores_the_foreigner,
        assumes_steering_vectors,
        out_of_step,
        always_at_the_limit,
        only_the_gain,
    ]
}
