"""Sectors that interfere, against quadrature and brute force."""

import itertools
import tracemalloc
from dataclasses import dataclass, fields

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import flexsector as fs
from benchmarks.baselines import leaky_rates
from flexsector import leakage
from flexsector.leakage import FlatBeam
from flexsector.leakage._model import Model

CELL, USERS = fs.Cell(), fs.hotspot_users()
FADINGS = ["shared", "independent"]


def lopsided(angle_deg):
    """A smooth beam that tells one neighbour from the other."""
    angle = np.radians(angle_deg)
    return 14 * np.cos(angle) + 5 * np.sin(angle) + 3 * np.sin(2 * angle)


def random_site(seed, sectors, width=3):
    rng = np.random.default_rng(seed)
    users = rng.uniform(0, 9, width * sectors) * (rng.random(width * sectors) < 0.6)
    users[rng.integers(users.size)] += 1
    losses = CELL.mean_path_loss * 10 ** rng.uniform(-1, 1, users.size)
    return users, np.where(users > 0, losses, np.nan)


def splits_of(total, sectors):
    cuts = list(itertools.combinations(range(1, total), sectors - 1))
    return np.diff(cuts, prepend=0, append=total)


def rate_by_eigenvalue(users, cell, losses, rotation, antennas, fading, null_db):
    """With the budget spent, P = (A + u 1' / budget) P: an eigenvalue of 1."""
    sectors, step = cell.sectors, 360 / len(users)
    mean = integrate.quad(lambda x: 10 ** (lopsided(x) / 10), 0, 360)[0] / 360
    centres = step * rotation + (np.arange(sectors) + 0.5) * 360 / sectors
    matrix, loads = np.zeros((sectors, sectors)), np.zeros(sectors)
    for m, bins in enumerate(fs.sector_bins(len(users), sectors, rotation)):
        loads[m] = users[bins].sum()
        for b in bins[users[bins] > 0]:
            directions = step * (b + (np.polynomial.legendre.leggauss(30)[0] + 1) / 2)
            weights = np.polynomial.legendre.leggauss(30)[1] / 2 * users[b] / loads[m]
            gains = 10 ** (lopsided(directions - centres[:, None]) / 10) / mean
            heard = gains * (np.arange(sectors) != m)[:, None] / 10 ** (null_db / 10)
            heard += losses[b] * cell.noise_w / cell.budget_w
            matrix[m] += heard / gains[m] @ weights
    law = stats.expon(scale=antennas) if fading == "shared" else stats.gamma(antennas)
    matrix /= law.ppf(cell.outage)[:, None]

    def excess(rate):
        growth = np.expm1((2**rate - 1) * loads)
        return np.abs(np.linalg.eigvals(growth[:, None] * matrix)).max() - 1

    return optimize.brentq(excess, 0, np.log2(1 + 40 / loads.max()), xtol=1e-18)


@pytest.mark.parametrize("fading", FADINGS)
@pytest.mark.parametrize("seed", range(12))
def test_evaluate_against_quadrature_and_eigenvalues(seed, fading):
    rng = np.random.default_rng(seed)
    cell = fs.Cell(sectors=1 + seed % 6, power_dbm=rng.uniform(-10, 70))
    users, losses = random_site(seed, cell.sectors)
    antennas, null_db = rng.integers(1, 50, cell.sectors), [0, 20, 0, np.inf][seed % 4]
    options = {"fading": fading, "path_loss": losses, "null_db": null_db}
    plans = leakage.evaluate(
        users, cell, lopsided, rotation=range(3), antennas=antennas, **options
    )
    rates = [
        rate_by_eigenvalue(users, cell, losses, r, antennas, fading, null_db)
        for r in range(3)
    ]
    assert plans.rate == pytest.approx(rates, rel=1e-6, abs=0)
    assert plans.power_w == pytest.approx(cell.budget_w, rel=1e-3)
    assert plans.power_w.max() <= cell.budget_w


@pytest.mark.parametrize("fading", FADINGS)
@pytest.mark.parametrize("beam", ["ideal", "3gpp", FlatBeam(30, 5), lopsided])
@pytest.mark.parametrize(("sectors", "total"), [(2, 301), (3, 40), (4, 14)])
def test_solve_against_every_setting(sectors, total, beam, fading):
    cell = fs.Cell(sectors=sectors, antennas=total, power_dbm=30)
    users, losses = np.stack([random_site(seed, sectors) for seed in range(3)], axis=1)
    options = {"fading": fading, "path_loss": losses}
    splits = splits_of(total, sectors)[:, None, None]
    rates = leakage.evaluate(
        users, cell, beam, rotation=[[0], [1], [2]], antennas=splits, **options
    ).rate
    best = leakage.solve(users, cell, beam, **options)
    assert best.rate == pytest.approx(rates.max(axis=(0, 1)), rel=1e-9)
    fixed = leakage.solve(users, cell, beam, rotation=1, **options)
    assert fixed.rate == pytest.approx(rates[:, 1].max(axis=0), rel=1e-9)


@pytest.mark.parametrize("fading", FADINGS)
@pytest.mark.parametrize(("sectors", "total"), [(6, 9), (6, 3000), (12, 300)])
def test_no_single_move_raises_the_rate(sectors, total, fading):
    cell = fs.Cell(sectors=sectors, antennas=total)
    users = fs.random_hotspot_users(4, bins=24, rng=0)
    best = leakage.solve(users, cell, "3gpp", fading=fading)
    assert (best.antennas.sum(axis=-1) == total).all()
    one = np.eye(sectors, dtype=int)
    moved = best.antennas + (one[:, None] - one).reshape(-1, 1, sectors)
    moved = np.where(moved.min(axis=-1, keepdims=True) > 0, moved, best.antennas)
    rates = leakage.evaluate(
        users, cell, "3gpp", rotation=best.rotation, antennas=moved, fading=fading
    ).rate
    assert rates.max(axis=0) == pytest.approx(best.rate, rel=1e-10)


@pytest.mark.parametrize("rotation", ["search", "variance", 3])
@pytest.mark.parametrize("allocation", ["optimal", "equal"])
@pytest.mark.parametrize("beam", ["ideal", FlatBeam(300)])
def test_without_a_leak_it_is_the_papers_model(beam, allocation, rotation):
    users = fs.random_hotspot_users(40, rng=2).reshape(2, 20, 30)
    losses = CELL.mean_path_loss * np.random.default_rng(0).uniform(0.1, 9, 30)
    options = {"allocation": allocation, "rotation": rotation, "path_loss": losses}
    plan = leakage.solve(users, CELL, beam, **options)
    for field, value in vars(fs.solve(users, CELL, exact_mean=True, **options)).items():
        assert getattr(plan, field) == pytest.approx(value, rel=1e-9)


def test_a_null_acts_as_isolation():
    setting = {"rotation": 5, "antennas": [98, 98, 98]}
    nulled = leakage.evaluate(USERS, CELL, FlatBeam(30), null_db=10, **setting)
    sealed = leakage.evaluate(USERS, CELL, FlatBeam(40), **setting)
    # What little differs is the power that the higher floor wastes.
    assert 0.9999 * sealed.rate < nulled.rate < sealed.rate


def test_two_equal_sectors_meet_their_ceiling():
    cell = fs.Cell(sectors=2, power_dbm=200)
    plan = leakage.solve([50, 50], cell, FlatBeam(30))
    ceiling = np.log1p(cell.fade_threshold * 150 / 0.001) / 50
    assert 2**plan.rate - 1 == pytest.approx(ceiling, rel=1e-10)


@pytest.mark.parametrize("fading", FADINGS)
@pytest.mark.parametrize("sectors", [1, 5])
def test_corners_of_the_range(sectors, fading):
    shapes = np.array([np.eye(10)[7], np.full(10, 0.1), np.arange(10) / 45])
    users = shapes * np.array([0.01, 1e6])[:, None, None]
    for antennas, power_dbm in itertools.product([sectors, 10**6], [-100, 40, 150]):
        cell = fs.Cell(sectors=sectors, antennas=antennas, power_dbm=power_dbm)
        plans = leakage.solve(users, cell, "3gpp", fading=fading)
        equal = leakage.solve(users, cell, "3gpp", fading=fading, allocation="equal")
        assert np.all((equal.rate > 0) & (plans.rate >= equal.rate * (1 - 1e-10)))
        assert plans.sector_power_w.min() >= 0 and plans.power_w.max() <= cell.budget_w
        assert plans.antennas.min() >= 1


def test_a_batch_of_many_blocks_equals_its_single_solves():
    users = fs.random_hotspot_users(1000, rng=0)
    plans = leakage.solve(users, CELL, "3gpp", allocation="equal")
    in_loops = leaky_rates(users[::100].tolist(), CELL)
    assert plans.rate[::100] == pytest.approx(in_loops, rel=1e-4)
    for index in (0, 500, 999):
        one = leakage.solve(users[index].tolist(), CELL, "3gpp", allocation="equal")
        assert type(one.rate) is float and type(one.rotation) is int
        assert one.rate == pytest.approx(plans.rate[index], rel=1e-10)
        assert one.rotation == plans.rotation[index]


@pytest.mark.parametrize("allocation", ["optimal", "equal"])
def test_ties_go_to_the_smallest_rotation(allocation):
    plan = leakage.solve(np.full(30, 10 / 3), CELL, "3gpp", allocation=allocation)
    assert plan.rotation == 0 and plan.antennas.tolist() == [100, 100, 100]


@pytest.mark.parametrize("sectors", [1, 3, 7])
@pytest.mark.parametrize("beam", ["ideal", "3gpp", FlatBeam(20, 15), lopsided])
def test_a_beam_averages_one(beam, sectors):
    angles = np.linspace(0, 360, 99_991, endpoint=False)
    assert leakage.beam_gain(beam, angles, sectors).mean() == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(("sectors", "width_deg"), [(3, 65), (6, 32.5)])
def test_the_standard_beam_is_3_db_down_at_half_its_width(sectors, width_deg):
    gains = leakage.beam_gain("3gpp", [0, width_deg / 2, 180], sectors)
    assert 10 * np.log10(gains / gains[0]) == pytest.approx([0, -3, -30])


@pytest.mark.parametrize(
    ("null_db", "fixed", "turned"),
    [(10, 0.119, 0.159), (15, 0.119, 0.179), (40, 0.119, 0.179)],
)
def test_nulls_and_a_ceiling_together(null_db, fixed, turned):
    cell, model = fs.Cell(antennas=294), {"null_db": null_db, "ceiling": 10}
    plans = leakage.evaluate(
        USERS, cell, "3gpp", rotation=range(10), antennas=[98] * 3, **model
    )
    assert (plans.rate[0].round(3), plans.rate.max().round(3)) == (fixed, turned)
    best = leakage.solve(USERS, cell, "3gpp", allocation="equal", **model)
    assert (best.rate, best.rotation) == (plans.rate.max(), plans.rate.argmax())


@pytest.mark.parametrize("beam", ["ideal", "3gpp"])
@pytest.mark.parametrize("ceiling", [2, 6, 10, 50])
def test_the_rate_is_the_lower_of_two_limits(beam, ceiling):
    users = fs.random_hotspot_users(5, rng=3)[:, None]
    setting = {"rotation": range(10), "antennas": [150, 50, 100]}
    free = leakage.evaluate(users, CELL, beam, **setting)
    capped = leakage.evaluate(users, CELL, beam, ceiling=ceiling, **setting)
    others = np.arange(200)
    exceeded = stats.poisson.sf(others, free.loads.max(axis=-1)[..., None])
    limit = ceiling / (1 + np.argmax(exceeded <= CELL.outage, axis=-1))
    assert capped.rate == pytest.approx(np.minimum(free.rate, limit), rel=1e-8)
    assert np.all(capped.rate < limit) and capped.power_w.max() <= CELL.budget_w
    assert np.all(capped.power_w[limit < 0.9 * free.rate] < 0.9 * CELL.budget_w)


@pytest.mark.parametrize("fading", FADINGS)
def test_without_a_leak_a_margin_is_a_smaller_budget(fading):
    users = np.stack([USERS, USERS])
    plans = leakage.solve(users, CELL, "ideal", fading=fading, margin_db=[3, 10])
    poorer = [
        leakage.solve(USERS, fs.Cell(power_dbm=dbm), "ideal", fading=fading).rate
        for dbm in (37, 30)
    ]
    assert plans.rate == pytest.approx(poorer, rel=1e-8)


def test_a_leak_that_fades_too_is_planned_as_a_null_of_the_fade_margin():
    margin_db = -10 * np.log10(CELL.fade_threshold)
    fading = leakage.solve(USERS, CELL, "3gpp", fading="shared with leak", null_db=3)
    nulled = leakage.solve(USERS, CELL, "3gpp", null_db=3 + margin_db)
    assert fading.rate == pytest.approx(nulled.rate, rel=1e-9)


def test_memory_does_not_grow_with_the_square_of_the_bins():
    fine = np.repeat(USERS, 300) / 300
    tracemalloc.start()
    plan = leakage.solve(fine, CELL, "3gpp", allocation="equal", rotation="search")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6
    coarse = leakage.evaluate(USERS, CELL, "3gpp", rotation=0, antennas=plan.antennas)
    assert coarse.rate * (1 - 1e-9) <= plan.rate < 1.02 * coarse.rate


@pytest.mark.parametrize(
    "function", [leakage.solve, leakage.evaluate, leakage.simulate_outage]
)
def test_every_assumption_is_the_models(function):
    others = {"allocation", "rotation", "path_loss", "trials", "rng"}
    keywords = {k: v for k, v in function.__kwdefaults__.items() if k not in others}
    assert keywords == {field.name: field.default for field in fields(Model)[2:]}


def test_a_new_assumption_is_not_taken_for_the_papers_model():
    @dataclass
    class Tilted(Model):
        tilt_deg: float = 0.0

    assert Tilted(CELL).is_the_papers()
    assert not Tilted(CELL, tilt_deg=6).is_the_papers()
