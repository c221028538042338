"""The paper's cell, against values from a separate implementation."""

import numpy as np
import pytest

import flexsector as fs

CELL, USERS = fs.Cell(), fs.hotspot_users()


@pytest.mark.parametrize(
    ("options", "rate", "rotation", "antennas"),
    [
        ({}, 0.3745596, 5, [227, 21, 52]),
        ({"allocation": "exhaustive"}, 0.3745596, 5, [227, 21, 52]),
        ({"allocation": "floor"}, 0.3744606, 5, [225, 22, 52]),
        ({"allocation": "floor", "rotation": "variance"}, 0.3744606, 5, [225, 22, 52]),
        ({"allocation": "equal"}, 0.3633714, 6, [100, 100, 100]),
        ({"allocation": "floor", "rotation": 0}, 0.2658757, 0, [290, 7, 2]),
        ({"allocation": "equal", "rotation": 0}, 0.2461633, 0, [100, 100, 100]),
    ],
)
def test_schemes(options, rate, rotation, antennas):
    plan = fs.solve(USERS, CELL, **options)
    assert plan.rate == pytest.approx(rate, abs=5e-8)
    assert (plan.rotation, plan.antennas.tolist()) == (rotation, antennas)
    assert (type(plan.rate), type(plan.rotation), type(plan.power_w)) == (
        float,
        int,
        float,
    )


def test_constants():
    assert CELL.mean_path_loss == pytest.approx(5.1017197692e10, rel=1e-10)
    assert fs.upper_bound(100, CELL) == pytest.approx(0.4052105, abs=5e-8)


def test_loads():
    assert fs.sector_loads(USERS, 3).tolist() == [64, 26, 10]
    assert fs.sector_loads(USERS, 3, 5).tolist() == [42, 26, 32]
    assert fs.sector_loads(fs.hotspot_users([0, 3, 15]), 3).tolist() == [32, 50, 18]


@pytest.mark.parametrize(
    "change", [{"power_dbm": 57}, {"carrier_hz": 3.5e9 * 299792458 / 3e8}]
)
def test_where_the_printed_answer_appears(change):
    plan = fs.solve(USERS, fs.Cell(**change), allocation="floor")
    assert (plan.rotation, plan.antennas.tolist()) == (6, [118, 5, 175])


def test_means_over_random_layouts():
    plans = fs.compare_schemes(
        fs.random_hotspot_users(4000, rng=0), CELL, allocation="floor"
    )
    means = [plan.rate.mean() for plan in plans.values()]
    assert means == pytest.approx([0.353, 0.342, 0.288, 0.269], abs=0.004)


def test_the_missing_minus_one():
    loads = [1, 5, 10]
    exact = fs.sector_power(loads, 100, 0.7, CELL, exact_mean=True)
    excess = fs.sector_power(loads, 100, 0.7, CELL) / exact - 1
    assert excess == pytest.approx([1.15, 0.046, 0.0019], rel=0.03)
    low = fs.Cell(power_dbm=0)
    assert fs.upper_bound(100, low) == pytest.approx(0.0676, abs=5e-5)
    assert fs.solve(USERS, low, exact_mean=True).rate == pytest.approx(0.0742, abs=5e-5)


@pytest.mark.parametrize("allocation", ["floor", "optimal"])
@pytest.mark.parametrize("bins", [3, 30, 3000])
def test_equal_loads_meet_the_bound(allocation, bins):
    plan = fs.solve(np.full(bins, 100 / bins), CELL, allocation=allocation)
    assert (plan.rotation, plan.antennas.tolist()) == (0, [100, 100, 100])
    assert plan.rate == pytest.approx(fs.upper_bound(100, CELL), rel=1e-10)
