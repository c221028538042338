"""Zero-forcing, against plain sums and a plain simulation."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import flexsector as fs
from flexsector import leakage, mimo

# Small and lopsided, with noise, errors and interference all of a size.
CELL = fs.Cell(antennas=36, outage=0.1, power_dbm=8)
USERS = np.array([0.2, 3, 1.5, 0, 0.5, 0.3, 2, 0.1, 0.9])
SETTING = {"rotation": 1, "antennas": [16, 9, 11]}


def skewed(degrees):
    return -abs(degrees - 15) / 7


def sure_gain(spare):
    return stats.gamma(spare).ppf(CELL.outage / 2)


def gains(pattern, bearings):
    """Return each array's gain (a row) towards each bearing, and who serves it."""
    turned = (bearings - 40 * SETTING["rotation"]) % 360
    off = turned - np.array([[60], [180], [300]])
    return leakage.beam_gain(pattern, (off + 180) % 360 - 180, 3), turned // 120


def powers_needed(plan, pattern, error):
    """Return the right-hand side of (13.5), at the plan's rate and powers."""
    bearings = np.arange(0.01, 360, 0.02)
    density = USERS[(bearings // 40).astype(int)] / 2000
    gain, owner = gains(pattern, bearings)
    for m, size in enumerate(SETTING["antennas"]):
        mine, power_w = owner == m, plan.sector_power_w
        load = density[mine].sum()
        counts = np.arange(1, size + 1)
        cost = stats.poisson.pmf(counts, load) @ (counts / sure_gain(size - counts + 1))
        heard_w = np.delete(power_w, m) @ np.delete(gain, m, axis=0)
        heard_w += CELL.mean_path_loss * CELL.noise_w
        mean_w = np.average(heard_w[mine] / gain[m, mine], weights=density[mine])
        yield (2**plan.rate - 1) * cost * (error * power_w[m] + (1 + error) * mean_w)


def plain_rates(plan, pattern, error, rng):
    """Yield the users' rates in one drop."""
    bearings = 40 * np.repeat(np.arange(9.0), rng.poisson(USERS))
    bearings += rng.uniform(0, 40, len(bearings))
    gain, owner = gains(pattern, bearings)
    noise_w = CELL.noise_w / fs.path_gain(
        fs.drop_distances(len(owner), CELL, rng=rng), CELL
    )
    received_w = np.zeros((len(owner), len(owner)))  # by listener and by beam
    for m, size in enumerate(SETTING["antennas"]):
        mine = np.flatnonzero(owner == m)
        if not 0 < len(mine) <= size:
            continue
        true, wrong = rng.normal(size=(2, len(owner), size, 2)) @ [1, 1j] / np.sqrt(2)
        beams = np.linalg.pinv((true + np.sqrt(error) * wrong)[mine].conj())
        foreign_w = np.delete(plan.sector_power_w, m) @ np.delete(gain, m, axis=0)
        for k, beam in zip(mine, beams.T, strict=True):
            mean_w = (1 + error) * (noise_w[k] + foreign_w[k]) / gain[m, k]
            mean_w += error * plan.sector_power_w[m]
            sent_w = (2**plan.rate - 1) * mean_w / SURE[size - len(mine)]
            heard = abs(true.conj() @ beam / np.linalg.norm(beam)) ** 2
            received_w[:, k] = sent_w * gain[m] * heard
    for k, row in enumerate(received_w):
        yield np.log2(1 + row[k] / (noise_w[k] + np.delete(row, k).sum()))


SURE = sure_gain(np.arange(1, 17))
CASES = [("ideal", np.inf), ("ideal", 3), (skewed, np.inf), (skewed, 8)]


@pytest.mark.parametrize(("pattern", "accuracy_db"), CASES)
def test_a_plan_solves_the_coupled_equations_within_the_budget(pattern, accuracy_db):
    plan = mimo.evaluate(USERS, CELL, pattern, accuracy_db=accuracy_db, **SETTING)
    needed = list(powers_needed(plan, pattern, 10 ** (-accuracy_db / 10)))
    assert plan.sector_power_w == pytest.approx(needed, rel=1e-4)
    assert CELL.budget_w * (1 - 1e-9) < plan.power_w <= CELL.budget_w
    assert plan.loads == pytest.approx([4.5, 2.8, 1.2])


@pytest.mark.parametrize(("pattern", "accuracy_db"), CASES[1::2])
def test_simulated_rates_are_those_of_a_plain_loop(pattern, accuracy_db):
    options = {"accuracy_db": accuracy_db, **SETTING}
    plan = mimo.evaluate(USERS, CELL, pattern, **options)
    found = mimo.simulate(USERS, CELL, pattern, drops=1000, rng=1, **options)
    error, rng = 10 ** (-accuracy_db / 10), np.random.default_rng(2)
    plain = [r for _ in range(1000) for r in plain_rates(plan, pattern, error, rng)]
    assert stats.ks_2samp(found.rates, plain).statistic < 0.03
    assert found.rate == pytest.approx(np.quantile(plain, CELL.outage), rel=0.05)


def test_the_budget_is_spent():
    roomy = replace(CELL, antennas=90)  # where no rare drop carries the mean
    options = {"rotation": 1, "antennas": [40, 30, 20], "accuracy_db": 8, "rng": 1}
    found = mimo.simulate(2 * USERS, roomy, skewed, **options)
    assert found.power_w == pytest.approx(CELL.budget_w, rel=0.06)


def test_perfect_estimates_lose_half_the_outage_to_fades_and_the_rest_to_overloads():
    setting = {"rotation": 1, "antennas": [9, 7, 4]}
    found = mimo.simulate(USERS, CELL, "ideal", drops=2500, rng=3, **setting)
    loads = np.array([4.5, 2.8, 1.2])
    overloaded = np.average(stats.poisson.sf([8, 6, 3], loads), weights=loads)
    assert np.mean(found.rates == 0) == pytest.approx(overloaded, abs=0.012)
    assert found.outage - np.mean(found.rates == 0) == pytest.approx(0.048, abs=0.005)
    assert np.mean(found.rates < found.rate) == pytest.approx(0.1, abs=1e-4)


def test_an_array_that_is_overloaded_too_often_promises_nothing():
    site = [4], fs.Cell(sectors=1, antennas=11), "ideal"
    short, enough = mimo.evaluate(*site, rotation=0, antennas=[[10], [11]]).rate
    assert short == 0 < enough
    found = mimo.simulate(*site, rotation=0, antennas=[10])
    assert (found.rate, found.outage, found.power_w) == (0, 1, 0)


@pytest.mark.parametrize(("pattern", "accuracy_db"), CASES[::3])
def test_the_search_finds_the_best_of_all_settings(pattern, accuracy_db):
    site = USERS, replace(CELL, antennas=27), pattern
    cuts = list(itertools.combinations(range(9, 25), 2))
    splits = np.diff([[9, 18], *cuts], prepend=0, append=27)[:, None]
    every = mimo.evaluate(
        *site, rotation=range(3), antennas=splits, accuracy_db=accuracy_db
    ).rate
    for options, best in [
        ({}, every.max()),
        ({"rotation": 1}, every[:, 1].max()),
        ({"allocation": "equal"}, every[0].max()),
    ]:
        plan = mimo.solve(*site, accuracy_db=accuracy_db, **options)
        assert plan.rate == pytest.approx(best) and best > 0


def test_a_batch_is_its_layouts_one_by_one_and_a_sector_may_be_empty():
    layouts = np.array([[USERS, [5] + [0] * 8]])
    plans = mimo.solve(layouts, CELL, "3gpp", accuracy_db=20)
    alone = [mimo.solve(x, CELL, "3gpp", accuracy_db=20).rate for x in layouts[0]]
    assert plans.rate.tolist() == [alone]
    assert sorted(plans.antennas[0, 1]) == [1, 1, 34]


def simulate(users=USERS, cell=CELL, **options):
    return mimo.simulate(users, cell, "ideal", **SETTING | {"drops": 40} | options)


def test_a_channel_is_told_each_users_angle_from_the_centre_of_the_sector():
    seen = []

    def channel(antennas, degrees, rng):
        seen.extend(degrees)
        assert antennas == 16
        return np.exp(2j * np.pi * rng.random((len(degrees), antennas)))

    simulate([0, 5] + [0] * 7, channel=channel, rng=4)
    assert stats.kstest(seen, stats.uniform(-60, 40).cdf).pvalue > 0.01


@pytest.mark.parametrize("row", [np.ones, lambda n: np.sqrt(n) * np.eye(n)[0]])
def test_users_with_one_channel_get_nothing(row):
    found = simulate(channel=lambda n, at, _: np.tile(row(n), (len(at), 1)), rng=5)
    assert np.isfinite(found.rates).all() and found.outage > 0.85


def test_a_seed_repeats_and_drops_the_same_users_on_any_channel():
    assert np.array_equal(simulate(rng=6).rates, simulate(rng=6).rates)
    other = simulate(rng=6, channel=lambda n, at, rng: rng.normal(size=(len(at), n)))
    assert other.power_w == simulate(rng=6).power_w


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"accuracy_db": -20}, "accuracy_db is -20"),
        ({"accuracy_db": np.nan}, "accuracy_db is nan"),
        ({"drops": 3}, "drops is 3: it takes 100 users"),
        ({"drops": 10**8}, "drops is 100000000: pass 1000000 or fewer"),
        ({"cell": fs.Cell(antennas=10**6)}, "cell.antennas is 1000000"),
        ({"users": [USERS, USERS]}, "a batch of shape (2,)"),
        ({"channel": "rayleigh"}, "channel is 'rayleigh': pass a function"),
        ({"channel": lambda n, at, _: np.ones(n)}, "channel returned"),
        ({"channel": lambda n, at, _: np.full((len(at), n), np.nan)}, "finite"),
        ({"channel": lambda n, at, rng: 1e-5 * rng.random((len(at), n))}, "path loss"),
        ({"channel": lambda n, at, _: np.zeros((len(at), n))}, "channel is 0"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises((TypeError, ValueError), match=re.escape(message)):
        simulate(rng=7, **options)
