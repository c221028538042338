"""The outage simulator, against known laws and a network of whole drops."""

import tracemalloc
import warnings

import numpy as np
import pytest
from scipy import stats

import flexsector as fs
from flexsector import leakage

CELL, USERS = fs.Cell(), fs.hotspot_users()
FADINGS = ["shared", "independent", "shared with leak"]
EQUAL = [100, 100, 100]


def lopsided(angle_deg):
    return 14 * np.cos(np.radians(angle_deg)) + 5 * np.sin(np.radians(angle_deg))


@pytest.mark.parametrize("fading", FADINGS)
@pytest.mark.parametrize(
    "cell", [CELL, fs.Cell(sectors=1, outage=0.2), fs.Cell(sectors=6, antennas=9)]
)
def test_ideal_sectors_keep_their_promise(cell, fading):
    users = USERS * (np.arange(30) < 14)  # some sectors are empty
    plan = leakage.solve(users, cell, "ideal", fading=fading)
    found = leakage.simulate_outage(
        users, cell, "ideal", plan, fading=fading, trials=50_000, rng=0
    )
    assert abs(found.outage - cell.outage) < 4 * found.standard_error < cell.outage / 4


@pytest.mark.parametrize(
    ("fading", "outages"),
    [("shared", [0.0095, 0.010]), ("independent", [0.098, 0.182])],
)
def test_the_papers_cell(fading, outages):
    site = USERS, CELL, "3gpp"
    plans = leakage.evaluate(*site, rotation=[0, 5], antennas=EQUAL, fading=fading)
    found = leakage.simulate_outage(*site, plans, fading=fading, rng=0)
    assert found.outage == pytest.approx(outages, rel=0.04)
    assert found.standard_error.max() < 0.0005


@pytest.mark.parametrize("fading", FADINGS)
def test_against_a_network_of_whole_drops(fading):
    """Cut each sector's band into resource blocks, and rate each user by Shannon."""
    rng, drops, margin, left, ceiling = np.random.default_rng(0), 30_000, 1.5, 0.5, 3
    cell = fs.Cell(antennas=40, power_dbm=10, outage=0.05)
    users = rng.uniform(0.2, 2, 6)
    losses = 1 / fs.path_gain(rng.uniform(30, 150, 6), cell)
    model = {
        "fading": fading,
        "path_loss": losses,
        "null_db": -10 * np.log10(left),
        "margin_db": 10 * np.log10(margin),
        "ceiling": ceiling * (1 if fading == "shared" else 3),
    }
    plan = leakage.solve(users, cell, lopsided, rotation=1, **model)

    counts = rng.poisson(users, (drops, 6)).astype(np.intp)
    drop, place = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), 6)
    own, each = (place - 1) % 6 // 2, np.arange(len(place))
    off = 60 * (place + rng.random(len(place)) - 1) - [[60], [180], [300]]
    gains = leakage.beam_gain(lopsided, off, 3) / losses[place]
    foreign = left * gains * (np.arange(3)[:, None] != own)
    group, size = 3 * drop + own, plan.antennas[own]
    crowds = np.bincount(group, minlength=3 * drops)
    law = stats.gamma(size) if fading == "independent" else stats.expon(scale=size)
    sure, array = law.ppf(cell.outage), law.rvs(random_state=rng)
    fades_too = fading == "shared with leak"
    expected_w = plan.sector_power_w @ foreign * (sure / size if fades_too else 1)
    sent_w = (2 ** (crowds[group] * plan.rate) - 1) * (cell.noise_w + expected_w)
    sent_w *= margin / (sure * gains[own, each])  # scaled to the whole band

    by_drop = np.bincount(group, sent_w / crowds[group], 3 * drops).reshape(drops, 3)
    error_w = by_drop.std(axis=0) / np.sqrt(drops)
    assert np.all(abs(by_drop.mean(axis=0) - plan.sector_power_w) < 4 * error_w)

    in_groups, starts = np.argsort(group), np.cumsum(crowds) - crowds
    theirs = 3 * drop + np.arange(3)[:, None]
    on_my_block = starts[theirs] + rng.random(theirs.shape) * crowds[theirs]
    rival = in_groups[np.minimum(on_my_block.astype(int), len(each) - 1)]
    leak_w = (sent_w[rival] * (crowds[theirs] > 0) * foreign).sum(axis=0)
    leak_w *= array / size if fades_too else 1
    bits = np.log2(1 + sent_w * gains[own, each] * array / (cell.noise_w + leak_w))
    missed = np.mean(np.minimum(bits, model["ceiling"]) / crowds[group] < plan.rate)
    found = leakage.simulate_outage(users, cell, lopsided, plan, rng=1, **model)
    assert found.outage == pytest.approx(missed, rel=0.05)


def test_a_ceiling_adds_its_own_outage():
    plan = leakage.solve(USERS, CELL, "ideal", rotation=0, ceiling=8)
    found = leakage.simulate_outage(USERS, CELL, "ideal", plan, ceiling=8, rng=0)
    stopped = stats.poisson.sf(np.floor(8 / plan.rate) - 1, plan.loads) @ plan.loads
    either = 1 - 0.99 * (1 - stopped / 100)
    assert either > 0.014 and abs(found.outage - either) < 4 * found.standard_error


def test_the_standard_error_is_the_scatter_of_repeats():
    site, twins = (USERS, CELL, "3gpp"), {"rotation": [5] * 300, "antennas": EQUAL}
    plans = leakage.evaluate(*site, **twins, fading="independent")
    found = leakage.simulate_outage(
        *site, plans, fading="independent", trials=500, rng=0
    )
    assert found.outage.std() == pytest.approx(found.standard_error.mean(), rel=0.15)


@pytest.mark.parametrize(
    "model",
    [{"fading": "independent"}, {"fading": "shared with leak", "ceiling": 8}],
)
def test_a_margin_mends_the_outage_and_no_more(model):
    site, setting = (USERS, CELL, "3gpp"), {"rotation": [0, 5], "antennas": EQUAL}
    margin_db = leakage.find_margin(*site, **setting, **model, rng=0)

    def outage(margin_db):
        plans = leakage.evaluate(*site, **setting, **model, margin_db=margin_db)
        return leakage.simulate_outage(
            *site, plans, **model, margin_db=margin_db, trials=100_000, rng=1
        ).outage

    assert outage(margin_db) == pytest.approx(0.01, abs=0.0015)
    assert np.all(outage(margin_db - 2) > 0.012)


def test_a_seed_repeats_and_memory_is_bounded():
    plan = fs.solve(USERS, CELL)
    tracemalloc.start()
    found = [leakage.simulate_outage(USERS, CELL, "ideal", plan, rng=7) for _ in "12"]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found[0].outage == found[1].outage and type(found[0].outage) is float
    assert peak < 10e6  # one array of all the trials' gains would take 29 MB


def test_plans_that_are_tried_together_get_their_own_results():
    users, model = fs.random_hotspot_users(4, rng=0), {"fading": "independent"}
    model["path_loss"] = CELL.mean_path_loss * 10 ** np.linspace(4, 7, 120).reshape(
        4, 30
    )
    model["margin_db"] = np.array([0, 1, 3, 6])
    setting = {"antennas": [[9, 9, 9], EQUAL, [200, 5, 50], EQUAL]}

    def outage(copies, trials):
        rotation = np.tile([0, 3, 9, 5], (copies, 1))
        site = users, CELL, lopsided
        plans = leakage.evaluate(*site, rotation=rotation, **setting, **model)
        found = leakage.simulate_outage(*site, plans, trials=trials, rng=0, **model)
        return found.outage.mean(axis=0)

    assert outage(500, 100) == pytest.approx(outage(1, 50_000), rel=0.06, abs=0.001)


@pytest.mark.parametrize("fading", FADINGS)
def test_a_plan_spends_what_it_planned(fading):
    site, model = (USERS, CELL, lopsided), {"fading": fading, "null_db": 3}
    model |= {"margin_db": [0, 4], "path_loss": np.linspace(1e9, 1e10, 30)}
    plans = leakage.evaluate(*site, rotation=[0, 5], antennas=[150, 50, 100], **model)
    with warnings.catch_warnings(action="error"):
        found = leakage.simulate_outage(*site, plans, trials=2, rng=0, **model)
    assert found.power_w == pytest.approx(plans.power_w, rel=1e-9)


@pytest.mark.parametrize("times", [1.01, 10])
def test_a_plan_for_fewer_users_keeps_its_outage_by_overspending(times):
    plan = fs.solve(USERS, CELL, exact_mean=True)
    with pytest.warns(UserWarning, match="on a budget of 10 W"):
        found = leakage.simulate_outage(
            times * USERS, CELL, "ideal", plan, trials=20_000, rng=0
        )
    needed_w = fs.sector_power(
        times * plan.loads, plan.antennas, plan.rate, CELL, exact_mean=True
    )
    assert found.power_w == pytest.approx(needed_w.sum(), rel=1e-6)
    assert found.outage == pytest.approx(0.01, abs=0.002)


def test_a_plan_for_ideal_sectors_overspends_on_a_real_pattern():
    with pytest.warns(UserWarning, match="on a budget of 10 W"):
        leakage.simulate_outage(USERS, CELL, "3gpp", fs.solve(USERS, CELL), trials=2)


def test_endless_work_is_refused():
    site, twins = (USERS, CELL, "3gpp"), {"rotation": [5] * 1000, "antennas": EQUAL}
    with pytest.raises(ValueError, match=r"trials is .* at most 1111111,"):
        leakage.simulate_outage(*site, leakage.evaluate(*site, **twins), trials=10**8)
    with pytest.raises(ValueError, match=r"trials is .* at most 123456,"):
        leakage.find_margin(*site, **twins, trials=10**6)


def test_a_load_that_cannot_be_counted_is_refused():
    site = 1e18 * USERS, CELL, "3gpp"
    with pytest.raises(ValueError, match="the sum of users in a sector is"):
        leakage.solve(*site, ceiling=8)
    with pytest.raises(ValueError, match="the sum of users in a sector is"):
        leakage.simulate_outage(*site, leakage.solve(*site))
