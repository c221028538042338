"""Answers to the coding exercises of Chapter 7."""

import numpy as np
from scipy import optimize

import flexsector as fs


def beds_of(antennas, rate):
    return np.log(antennas.max() / antennas) / (2**rate - 1)


def after_rounds(total_users, beds, rounds):
    wet = np.full(len(beds), True)
    for _ in range(rounds):
        level = (total_users + beds[wet].sum()) / wet.sum()
        wet = beds < level
    return np.maximum(level - beds, 0)


def takes_the_lowest_level(total_users, antennas, rate):
    beds = beds_of(antennas, rate)
    levels = (total_users + np.cumsum(np.sort(beds))) / np.arange(1, len(beds) + 1)
    return [max(levels.min() - bed, 0) for bed in beds]


def strikes_out_dry_arrays(total_users, antennas, rate):
    while True:
        wet, loads = antennas > 0, np.zeros(len(antennas))
        beds = beds_of(antennas[wet], rate)
        loads[wet] = (total_users + beds.sum()) / len(beds) - beds
        if loads.min() >= 0:
            return loads
        antennas[loads.argmin()] = 0


def only_clips(total_users, antennas, rate):
    return after_rounds(total_users, beds_of(antennas, rate), 1)


def clips_and_rescales(total_users, antennas, rate):
    loads = only_clips(total_users, antennas, rate)
    return loads * total_users / loads.sum()


def levels_twice(total_users, antennas, rate):
    return after_rounds(total_users, beds_of(antennas, rate), 2)


def levels_three_times(total_users, antennas, rate):
    return after_rounds(total_users, beds_of(antennas, rate), 3)


def ignores_the_total(total_users, antennas, rate):
    return takes_the_lowest_level(500, antennas, rate)


def ignores_the_antennas(total_users, antennas, rate):
    return np.full(len(antennas), total_users / len(antennas))


def ignores_the_rate(total_users, antennas, rate):
    return takes_the_lowest_level(total_users, antennas, 0.3)


def sorts_the_sectors(total_users, antennas, rate):
    return takes_the_lowest_level(total_users, np.sort(antennas), rate)


def leaves_out_dry_sectors(total_users, antennas, rate):
    return [x for x in takes_the_lowest_level(total_users, antennas, rate) if x]


def copies_the_chapter(total_users, antennas, rate):
    beds = beds_of(antennas, rate)
    level = optimize.brentq(
        lambda w: np.maximum(w - beds, 0).sum() - total_users, 0, total_users + 1
    )
    return np.maximum(level - beds, 0)


RIGHT = {"7.2": [takes_the_lowest_level, strikes_out_dry_arrays]}
WRONG = {
    "7.2": [
        fs.water_filling,
        copies_the_chapter,
        only_clips,
        clips_and_rescales,
        levels_twice,
        levels_three_times,
        ignores_the_total,
        ignores_the_antennas,
        ignores_the_rate,
        sorts_the_sectors,
        leaves_out_dry_sectors,
    ]
}
