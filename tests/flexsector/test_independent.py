"""Each result against a method that shares no code with it."""

import itertools

import numpy as np
import pytest
from scipy import integrate, optimize

import flexsector as fs
from benchmarks.baselines import algorithm_1, allocate_by_milp
from flexsector import power, simulation

CELL = fs.Cell()


def brute_force_rate(users, cell, exact_mean):
    def excess(rate, loads, antennas):
        growth = np.expm1((2**rate - 1) * loads) + (not exact_mean)
        return cell.unit_power_w * np.sum(growth / antennas) - cell.budget_w

    best = 0
    for rotation in range(len(users) // cell.sectors):
        loads = np.roll(users, -rotation).reshape(cell.sectors, -1).sum(axis=1)
        for antennas in itertools.product(
            range(1, cell.antennas + 1), repeat=cell.sectors
        ):
            if sum(antennas) <= cell.antennas and excess(best, loads, antennas) < 0:
                best = optimize.brentq(excess, best, 2, (loads, antennas), xtol=1e-16)
    return best


@pytest.mark.parametrize("exact_mean", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_solve_against_brute_force(seed, exact_mean):
    rng = np.random.default_rng(seed)
    sectors = 1 + seed % 4
    cell = fs.Cell(
        sectors=sectors,
        antennas=sectors + rng.integers(8),
        power_dbm=rng.uniform(-20 if exact_mean else 14, 60),
    )
    users = rng.dirichlet(np.full(4 * sectors, 0.4)) * 60
    rate = fs.solve(users, cell, exact_mean=exact_mean).rate
    assert rate == pytest.approx(brute_force_rate(users, cell, exact_mean), rel=1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_allocate_against_milp(seed):
    rng = np.random.default_rng(seed)
    weights, total = np.exp(rng.uniform(0, 8, 2 + seed)), 15 + 9 * seed
    assert fs.allocate(weights, total).tolist() == allocate_by_milp(weights, total)


@pytest.mark.parametrize("total", [60, 61, 97, 10**6])
def test_no_single_move_improves_an_allocation(total):
    weights = np.exp(np.random.default_rng(0).normal(0, 3, (200, 60)).round())
    antennas = fs.allocate(weights, total)
    assert (antennas.sum(axis=1) == total).all() and antennas.min() >= 1
    gain = weights / (antennas * (antennas + 1.0))
    loss = np.where(
        antennas > 1, weights / np.maximum(antennas * (antennas - 1.0), 1), np.inf
    )
    assert (gain.max(axis=1) <= loss.min(axis=1) * (1 + 1e-12)).all()


def test_allocation_ties_and_extreme_weights():
    assert fs.allocate([1, 1, 1], 5).tolist() == [2, 2, 1]
    assert fs.allocate([0, 1], 5).tolist() == [1, 4]
    assert fs.allocate([1.62e308, 1.8e307], 10).tolist() == [7, 3]


def test_floor_rule_against_the_algorithm_as_printed():
    users = fs.random_hotspot_users(200, rng=3)
    printed = np.array([algorithm_1(layout, CELL)[0] for layout in users.tolist()])
    gap = fs.solve(users, CELL, allocation="floor").rate - printed
    assert gap.min() >= -1e-12 and gap.max() <= 1e-4


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"path_loss_exponent": 4},
        {"min_radius_m": 0, "height_m": 0},
        {"min_radius_m": 100 - 1e-9},
    ],
)
def test_mean_path_loss_against_quadrature(change):
    cell = fs.Cell(**change)
    ring = cell.min_radius_m, cell.max_radius_m
    loss = integrate.quad(lambda d: d / fs.path_gain(d, cell), *ring)[0]
    area = integrate.quad(lambda d: d, *ring)[0]
    assert cell.mean_path_loss == pytest.approx(loss / area, rel=1e-9)


@pytest.mark.parametrize("outage", [0.01, 0.3])
def test_outage_against_simulated_fading(outage):
    cell, link = fs.Cell(outage=outage), {"sharing": 7, "antennas": 40}
    power_w = fs.user_power(0.6, 80, cell, **link)
    fading = np.random.default_rng(0).exponential(size=10**6)
    missed = np.mean(fs.user_rate(power_w, 80, cell, fading=fading, **link) < 0.6)
    assert missed == pytest.approx(outage, abs=4e-3 * np.sqrt(outage))
    assert fs.outage_probability(power_w, 0.6, 80, cell, **link) == pytest.approx(
        outage
    )


@pytest.mark.parametrize("total", [0.5, 10, 60])
def test_water_filling_against_a_general_optimiser(total):
    antennas, snr = np.array([200, 3, 70, 27]), 2**0.4 - 1
    best = optimize.minimize(
        lambda loads: np.log(np.sum(np.exp(snr * loads) / antennas)),
        np.full(4, total / 4),
        bounds=[(0, total)] * 4,
        constraints={"type": "eq", "fun": lambda loads: loads.sum() - total},
        options={"ftol": 1e-14},
    )
    assert fs.water_filling(total, antennas, 0.4) == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize(
    ("load", "method"),
    [(0.2, "plain"), (4, "plain"), (1, "importance"), (40, "importance")],
)
def test_simulation_and_its_standard_error(load, method, monkeypatch):
    truth = fs.sector_power(load, 100, 0.7, CELL, exact_mean=True)
    monkeypatch.delattr(power, "_growth")
    monkeypatch.delattr(fs.Cell, "mean_path_loss")
    runs = [
        fs.simulate_sector_power(
            load, 100, 0.7, CELL, drops=20_000, method=method, rng=seed
        )
        for seed in range(30)
    ]
    scores = np.array([(run.mean_w - truth) / run.standard_error_w for run in runs])
    assert abs(scores.mean()) < 0.7 and 0.6 < scores.std() < 1.5


@pytest.mark.parametrize(
    ("terminal", "setting", "shown"),
    [(True, "", True), (True, "0", False), (False, "", False)],
)
def test_progress_is_for_someone_watching(
    terminal, setting, shown, monkeypatch, capsys
):
    monkeypatch.setattr(simulation, "_PATIENCE_S", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    monkeypatch.delitem(simulation.sys.modules, "ipykernel", raising=False)
    monkeypatch.setenv("FLEXSECTOR_PROGRESS", setting)
    fs.simulate_sector_power(5, 100, 0.7, CELL, rng=0)
    assert ("Dropping users" in capsys.readouterr().err) == shown
