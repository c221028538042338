"""The simulation keeps its seeded results, and works at its limits and in a browser."""

import sys
import types

import numpy as np
import pytest

import flexsector as fs
from flexsector import simulation

CELL = fs.Cell()
DISC = fs.Cell(sectors=6, height_m=0, min_radius_m=0, path_loss_exponent=4)

# Version 0.1.0 gave these means and standard errors with a seed of 7.
SEEDED = [
    ((0.5, 100, 0.7, CELL), 100_000, "plain", 2.4729907213994e-5, 1.4917066519572e-7),
    ((4, 25, 0.7, CELL), 50_000, "plain", 2.9910330944815e-3, 2.5710173339213e-5),
    ((40, 100, 0.7, CELL), 5000, "importance", 4759040.2469934, 4857.8060332808),
    ((0.01, 1, 2, DISC), 70_000, "importance", 0.065493815543053, 1.6710209406599e-3),
    ((70_000, 100, 1e-4, CELL), 5, "plain", 8.5343056236221e-3, 2.5686041243654e-5),
]


@pytest.mark.parametrize(("sector", "drops", "method", "mean_w", "error_w"), SEEDED)
def test_a_seed_keeps_its_estimate(sector, drops, method, mean_w, error_w):
    run = fs.simulate_sector_power(*sector, drops=drops, method=method, rng=7)
    assert run.mean_w == pytest.approx(mean_w, rel=1e-11, abs=0)
    assert run.standard_error_w == pytest.approx(error_w, rel=1e-10, abs=0)


def test_a_seed_keeps_its_distances():
    assert fs.drop_distances(3, CELL, rng=7) == pytest.approx(
        [80.00572779123256, 94.93815086311679, 88.58093827880724], rel=1e-14
    )


def test_a_shared_generator_is_left_in_the_same_state():
    rng = np.random.default_rng(7)
    fs.simulate_sector_power(2, 100, 0.7, CELL, drops=30_000, rng=rng)
    assert rng.random() == 0.3515166762460171


@pytest.mark.parametrize("cell", [CELL, DISC])
def test_it_adds_up_the_powers_of_the_users_that_it_drops(cell):
    rng = np.random.default_rng(1)
    costs_w = [
        fs.user_power(
            0.7,
            fs.drop_distances(crowd, cell, rng=rng),
            cell,
            sharing=max(crowd, 1),
            antennas=8,
        ).sum()
        for crowd in rng.poisson(1.5, 200)
    ]
    run = fs.simulate_sector_power(1.5, 8, 0.7, cell, drops=200, rng=1)
    assert run.mean_w == pytest.approx(np.mean(costs_w), rel=1e-12, abs=0)
    error_w = np.std(costs_w, ddof=1) / np.sqrt(200)
    assert run.standard_error_w == pytest.approx(error_w, rel=1e-12, abs=0)


@pytest.mark.parametrize(("load", "rate"), [(0, 0.7), (5, 0)])
def test_no_users_or_no_rate_costs_nothing(load, rate):
    run = fs.simulate_sector_power(load, 100, rate, CELL, drops=100, rng=0)
    assert (run.mean_w, run.standard_error_w) == (0, 0)


@pytest.mark.parametrize(("load", "rate"), [(40, 3), (2.8e-4, 20)])
def test_importance_sampling_survives_an_snr_too_large_for_a_float(load, rate):
    run = fs.simulate_sector_power(
        load, 100, rate, CELL, drops=2000, method="importance", rng=0
    )
    truth_w = fs.sector_power(load, 100, rate, CELL, exact_mean=True)
    assert run.mean_w == pytest.approx(truth_w, rel=0.005)


def test_progress_shows_in_the_browser(monkeypatch, capsys):
    monkeypatch.setattr(simulation, "_PATIENCE_S", 0)
    monkeypatch.delenv("FLEXSECTOR_PROGRESS", raising=False)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.setitem(sys.modules, "pyodide_kernel", types.ModuleType("kernel"))
    fs.simulate_sector_power(5, 100, 0.7, CELL, drops=20_000, rng=0)
    assert capsys.readouterr().err.endswith("\rDropping users: done\n")
