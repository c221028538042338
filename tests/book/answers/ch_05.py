"""Answers to the coding exercises of Chapter 5."""

import heapq
import itertools

import numpy as np

import flexsector as fs


def floor_rule(weights, total):
    shares = fs.relaxed_allocation(weights, total - len(weights))
    return 1 + np.floor(shares + 1e-9).astype(int)


def add_greedily(weights, antennas, total, room=np.inf):
    while antennas.sum() < total:
        savings = weights / (antennas * (antennas + 1))
        antennas[np.where(antennas < room, savings, -1).argmax()] += 1
    return antennas


def swapped(weights, total, swaps):
    antennas = add_greedily(weights, floor_rule(weights, total), total)
    one = np.eye(len(weights), dtype=int)
    for _ in range(swaps):
        moved = (antennas + one[:, None] - one).reshape(-1, len(weights))
        moved = moved[moved.min(axis=1) > 0]
        antennas = moved[np.sum(weights / moved, axis=1).argmin()]
    return antennas


def takes_one_back(weights, total):
    return add_greedily(weights, np.maximum(1, floor_rule(weights, total) - 1), total)


def swaps_and_rescales_its_input(weights, total):
    weights /= weights.sum()
    return swapped(weights, total, len(weights)).tolist()


def never_swaps(weights, total):
    return swapped(weights, total, 0)


def swaps_once(weights, total):
    return swapped(weights, total, 1)


def starts_from_nothing(weights, total):
    return add_greedily(weights, np.ones(len(weights), dtype=int), total)


def ignores_the_weights(weights, total):
    return takes_one_back(np.ones(len(weights)), total)


def ignores_the_total(weights, total):
    return takes_one_back(weights, 20)


def returns_the_cost(weights, total):
    return np.sum(weights / takes_one_back(weights, total))


def zeroes_a_full_sectors_weight(weights, total, room):
    antennas = np.ones(len(weights))
    for _ in range(total - len(weights)):
        weights[antennas == room] = 0
        antennas[np.argmax(weights / (antennas * (antennas + 1)))] += 1
    return antennas


def takes_the_largest_savings(weights, total, room):
    savings = [
        (weight / (n * (n + 1)), sector)
        for sector, weight in enumerate(weights)
        for n in range(1, room)
    ]
    taken = [sector for _, sector in heapq.nlargest(total - len(weights), savings)]
    return tuple(1 + taken.count(sector) for sector in range(len(weights)))


def tries_everything(weights, total, room):
    every = itertools.product(range(1, room + 1), repeat=len(weights))
    return min((n for n in every if sum(n) == total), key=lambda n: sum(weights / n))


def ignores_the_room(weights, total, room):
    return fs.allocate(weights, total)


def clips(weights, total, room):
    return fs.allocate(weights, total).clip(1, room)


def gives_the_excess_to_the_smallest(weights, total, room):
    antennas = clips(weights, total, room)
    while antennas.sum() < total:
        antennas[antennas.argmin()] += 1
    return antennas


def always_room_for_six(weights, total, room):
    return takes_the_largest_savings(weights, total, 6)


def always_fourteen_antennas(weights, total, room):
    return takes_the_largest_savings(weights, 14, room)


def shares_equally(weights, total, room):
    return fs.allocate(np.ones(len(weights)), total)


def returns_a_column(weights, total, room):
    return zeroes_a_full_sectors_weight(weights, total, room)[:, None]


RIGHT = {
    "5.2": [takes_one_back, swaps_and_rescales_its_input],
    "5.3": [zeroes_a_full_sectors_weight, takes_the_largest_savings, tries_everything],
}
WRONG = {
    "5.2": [
        fs.allocate,
        fs.relaxed_allocation,
        floor_rule,
        never_swaps,
        swaps_once,
        starts_from_nothing,
        ignores_the_weights,
        ignores_the_total,
        returns_the_cost,
    ],
    "5.3": [
        ignores_the_room,
        clips,
        gives_the_excess_to_the_smallest,
        always_room_for_six,
        always_fourteen_antennas,
        shares_equally,
        returns_a_column,
    ],
}
