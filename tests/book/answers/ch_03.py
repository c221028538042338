"""Answers to the coding exercises of Chapter 3."""

import numpy as np


def share_out(people, loads, rng):
    return rng.multinomial(people, loads / loads.sum())


def a_poisson_total(loads, rng):
    people = rng.poisson(loads.sum())
    loads /= loads.sum()
    return rng.multinomial(people, loads)


def each_sector_alone(loads, rng):
    return tuple(rng.poisson(load) for load in loads)


def a_rounded_normal(loads, rng):
    people = round(rng.normal(loads.sum(), np.sqrt(loads.sum())))
    return share_out(max(0, people), loads, rng)


def one_deviation_either_way(loads, rng):
    people = round(loads.sum() + rng.choice([-1, 1]) * np.sqrt(loads.sum()))
    return share_out(people, loads, rng)


def never_empty(loads, rng):
    return share_out(max(1, rng.poisson(loads.sum())), loads, rng)


def a_rounded_mean(loads, rng):
    return share_out(rng.poisson(round(loads.sum())), loads, rng)


def always_a_hundred(loads, rng):
    return share_out(rng.poisson(100), loads, rng)


def a_binomial_total(loads, rng):
    return share_out(rng.binomial(300, loads.sum() / 300), loads, rng)


def a_generator_of_its_own(loads, rng):
    return np.random.default_rng().poisson(loads)


def the_same_seed_each_time(loads, rng):
    return np.random.default_rng(1).poisson(loads)


def fractions_of_users(loads, rng):
    return rng.gamma(loads)


def only_the_total(loads, rng):
    return rng.poisson(loads.sum())


def by_squares(loads):
    return 1 + np.sum(loads**2) / np.sum(loads)


def by_shares_in_place(loads):
    shares = loads / loads.sum()
    loads += 1
    return float(shares @ loads)


def without_yourself(loads):
    return by_squares(loads) - 1


def the_operators_mean(loads):
    return np.mean(loads)


def sector_by_sector(loads):
    return loads + 1


def the_first_three(loads):
    return by_squares(loads[:3])


def the_papers_loads(loads):
    return 49.7


RIGHT = {
    "3.2": [a_poisson_total, each_sector_alone],
    "3.3": [by_squares, by_shares_in_place],
}
WRONG = {
    "3.2": [
        a_rounded_normal,
        one_deviation_either_way,
        never_empty,
        a_rounded_mean,
        always_a_hundred,
        a_binomial_total,
        a_generator_of_its_own,
        the_same_seed_each_time,
        fractions_of_users,
        only_the_total,
    ],
    "3.3": [
        without_yourself,
        the_operators_mean,
        sector_by_sector,
        the_first_three,
        the_papers_loads,
    ],
}
