"""Answers to the coding exercises of Chapter 2."""

import math
from dataclasses import replace

import flexsector as fs


def in_watts(rate, distance_m, sharing, antennas, cell):
    gain = antennas * cell.sectors * fs.path_gain(distance_m, cell)
    needed_snr = 2 ** (sharing * rate) - 1
    return cell.noise_w * needed_snr / (cell.fade_threshold * gain * sharing)


def in_decibels(rate, distance_m, sharing, antennas, cell):
    gain = antennas * cell.sectors * fs.path_gain(distance_m, cell) * sharing
    costs = (2 ** (sharing * rate) - 1) / -math.log(1 - cell.outage)
    return fs.dbm_to_watts(cell.noise_dbm + 10 * math.log10(costs / gain))


def with_noise(name, noise):
    def attempt(*given):
        return in_watts(*given) * noise(given[-1].noise_dbm) / given[-1].noise_w

    attempt.__name__ = name
    return attempt


def ignoring(place, value):
    def attempt(*given):
        return in_watts(*given[:place], value, *given[place + 1 :])

    attempt.__name__ = f"ignores_argument_{place}"
    return attempt


def the_papers_outage(rate, distance_m, sharing, antennas, cell):
    return in_watts(rate, distance_m, sharing, antennas, replace(cell, outage=0.01))


def one_for_each_user(rate, distance_m, sharing, antennas, cell):
    return [in_watts(rate, distance_m, sharing, antennas, cell)] * sharing


def by_the_package(rate, distance_m, sharing, antennas, cell):
    return fs.user_power(rate, distance_m, cell, sharing=sharing, antennas=antennas)


RIGHT = {"2.2": [in_watts, in_decibels]}
WRONG = {
    "2.2": [
        with_noise("without_the_sign", abs),
        with_noise("in_milliwatts", lambda dbm: 10 ** (dbm / 10)),
        with_noise("as_an_amplitude", lambda dbm: 10 ** (dbm / 20) / 1000),
        with_noise("the_papers_noise", lambda dbm: 10**-14.4),
        *map(ignoring, range(5), [0.5, 80, 10, 50, fs.Cell()]),
        the_papers_outage,
        one_for_each_user,
        by_the_package,
    ]
}
