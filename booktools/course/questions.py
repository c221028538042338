"""The questions on a student's own cell, which end each assignment.

A function's docstring is its title and its question, and its body goes into a hidden
test. It returns two numbers or more, so that no two students share a whole answer.
"""

import numpy as np
from scipy import stats

import flexsector as fs
from flexsector import leakage


def edge_user(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """A user at the edge

    A user stands on the outer edge of your ring. Their sector has a third of your
    antennas, and holds 20 users in all. What is their path gain, and how many watts
    does it take to promise them 0.25 bit/s/Hz?
    """
    edge_m, array = cell.max_radius_m, cell.antennas // 3
    return {
        "path_gain": fs.path_gain(edge_m, cell).item(),
        "power_w": fs.user_power(0.25, edge_m, cell, sharing=20, antennas=array).item(),
    }


def busy_moments(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """Busy moments

    Turn your sectors to rotation 4. What is the largest of the three loads? In what
    share of drops, from 0 to 1, does the sector with the *smallest* load hold more
    than 30 users? Compute it from the distribution, since a simulation is too rough.
    """
    loads = fs.sector_loads(users, 3, 4)
    return {"load": loads.max(), "share": float(stats.poisson.sf(30, loads.min()))}


def far_users(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """Far from the mast

    Within how many metres of the mast's foot do nine in ten of your users stand? How
    many users of the whole cell, on average, stand more than 70 m from it?
    """
    inner, outer = cell.min_radius_m**2, cell.max_radius_m**2
    return {
        "distance_m": np.sqrt(inner + 0.9 * (outer - inner)),
        "users": users.sum() * (outer - 70**2) / (outer - inner),
    }


def price_of_a_crowd(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """The price of a sector

    Take your busiest sector at rotation 0, with a third of your antennas, at a rate
    of 0.2 bit/s/Hz. What is its *exact* mean power, in watts? What would it need if it
    always held exactly its load, rounded down to a whole number of users?
    """
    load, array = fs.sector_loads(users, 3, 0).max(), cell.antennas // 3
    return {
        "mean_w": fs.sector_power(load, array, 0.2, cell, exact_mean=True).item(),
        "steady_w": cell.unit_power_w / array * (2 ** (0.2 * np.floor(load)) - 1),
    }


def square_root_law(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """The square-root law

    Stay at rotation 0 and 0.2 bit/s/Hz, but use Theorem 1 as the paper prints it, and
    let antennas be fractions. How many does the quietest sector get in the best
    allocation? How many watts do the three sectors then need in all?
    """
    weights = fs.sector_power(fs.sector_loads(users, 3, 0), 1, 0.2, cell)
    antennas = fs.relaxed_allocation(weights, cell.antennas)
    return {"antennas": antennas.min(), "power_w": np.sum(weights / antennas)}


def short_track(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """A short track

    Keep the last question's rotation, rate and formula, but let antennas be whole. How
    many watts do the three sectors need with equal shares? What is the least that they
    can need if each has room for only ten antennas more than an equal share?
    """
    weights = fs.sector_power(fs.sector_loads(users, 3, 0), 1, 0.2, cell)
    equal, antennas = cell.antennas // 3, np.ones(3)
    while antennas.sum() < cell.antennas:
        savings = weights / (antennas * (antennas + 1))
        antennas[np.argmax(savings * (antennas < equal + 10))] += 1
    return {"equal_w": weights.sum() / equal, "least_w": np.sum(weights / antennas)}


def one_setting(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """One setting, and the worst rotation

    At rotation 2, give half of your antennas to the first sector, a third to the
    second and a sixth to the third. What rate does your budget then allow, by the
    printed Theorem 1? And what rate does the *worst* rotation allow, if its antennas
    are shared out as well as they can be?
    """
    antennas = cell.antennas // np.array([2, 3, 6])
    return {
        "rate": float(fs.evaluate(users, cell, rotation=2, antennas=antennas).rate),
        "worst_rate": min(
            float(fs.solve(users, cell, rotation=turn).rate) for turn in range(10)
        ),
    }


def perfect_balance(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """Perfect balance

    What rate would your cell reach if its users were spread perfectly evenly? Now fix
    the antennas at a half, a third and a sixth, and let the users be poured into the
    sectors so as to need the least power at that rate. What is the largest load?
    """
    rate = float(fs.upper_bound(users.sum(), cell))
    antennas = cell.antennas // np.array([2, 3, 6])
    return {"rate": rate, "load": fs.water_filling(users.sum(), antennas, rate).max()}


def paired_margin(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """A paired experiment

    Treat `np.roll(users, shift)`, for shifts of 0 to 9, as a sample of ten layouts.
    At rotation 0, by how many bit/s/Hz does exact allocation beat equal shares, on
    average? What is the half-width of that difference's confidence interval? Take it
    to be 1.96 standard errors, with `ddof=1`.
    """
    layouts = [np.roll(users, shift) for shift in range(10)]
    exact = fs.solve(layouts, cell, rotation=0).rate
    equal = fs.solve(layouts, cell, rotation=0, allocation="equal").rate
    gains = np.subtract(exact, equal)
    return {"gain": gains.mean(), "half_width": 1.96 * gains.std(ddof=1) / np.sqrt(10)}


def leaky_boundaries(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """Sectors that interfere

    Keep the antennas equal. Find the best rotation for ideal sectors, with `fs.solve`.
    What rate does that setting give with the `"3gpp"` pattern, and what rate does
    that pattern's best rotation give? Leave `leakage`'s other keywords as they are.
    """
    ideal = fs.solve(users, cell, allocation="equal")
    kept = leakage.evaluate(
        users, cell, "3gpp", rotation=ideal.rotation, antennas=ideal.antennas
    )
    best = leakage.solve(users, cell, "3gpp", allocation="equal")
    return {"kept_rate": float(kept.rate), "best_rate": float(best.rate)}


def evening_crowd(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """The evening's users

    Go back to ideal sectors. By evening half of your users have left, and the rest
    have moved on: the layout is `np.roll(users, 4) / 2`. What is the evening's rate if
    the base station keeps the rotation and antennas that were best by day? What is it
    if the base station plans afresh?
    """
    day, evening = fs.solve(users, cell), np.roll(users, 4) / 2
    kept = fs.evaluate(evening, cell, rotation=day.rotation, antennas=day.antennas)
    fresh = fs.solve(evening, cell)
    return {"kept_rate": float(kept.rate), "fresh_rate": float(fresh.rate)}


def close_null(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """A null close by

    An array holds a third of your antennas, half a wavelength apart. Its user is
    straight ahead, on the outer edge of your ring, and a foreign user stands 0.3 m to
    one side. Ignore the mast's height. With what gain does the plain beam hit the
    foreign user? What gain does your own user keep if you put a perfect null there?
    """
    array, angle = cell.antennas // 3, np.arctan(0.3 / cell.max_radius_m)
    overlap = np.exp(1j * np.pi * np.arange(array) * np.sin(angle)).sum()
    foreign = abs(overlap) ** 2 / array
    return {"foreign_gain": foreign, "gain": array - foreign}


def everyone_at_once(cell: fs.Cell, users: np.ndarray) -> dict[str, float]:
    """Everyone at once

    Take the uplink of Exercise 12.3 at rotation 0, with an SNR of 10 at each antenna.
    How many fractional antennas does your busiest sector get when the sum of all rates
    is highest? What is that sum, in bit/s/Hz?
    """
    loads = fs.sector_loads(users, 3, 0)
    antennas = cell.antennas * loads / loads.sum()
    rates = np.log2(10 * (antennas - loads))
    return {"antennas": antennas.max(), "sum_rate": np.sum(loads * rates)}
