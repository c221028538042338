"""Large jobs are worked through in blocks, and the blocks change no result."""

import tracemalloc

import numpy as np
import pytest

import flexsector as fs
from flexsector import allocation

CELL = fs.Cell()


def within(megabytes, function, *args, **kwargs):
    tracemalloc.start()
    try:
        result = function(*args, **kwargs)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < megabytes * 1e6
    return result


@pytest.mark.parametrize("uneven", [False, True])
def test_every_rotation_of_a_thousand_fine_layouts(uneven):
    users = fs.random_hotspot_users(1000, bins=300, rng=1)
    losses = CELL.mean_path_loss * np.random.default_rng(2).uniform(0.2, 3, users.shape)
    model = {"path_loss": losses if uneven else None}
    setting = {"rotation": np.arange(100)[:, None], "antennas": [100] * 3}
    plans = within(40, fs.evaluate, users, CELL, **setting, **model)
    best = within(40, fs.solve, users, CELL, allocation="equal", **model)
    assert plans.rate.max(axis=0) == pytest.approx(best.rate, rel=1e-8)
    assert plans.loads[7] == pytest.approx(fs.sector_loads(users, 3, 7))


def test_exhaustive_allocation_of_a_million_choices():
    weights = [[1, 2, 30, 4], [90, 1, 3, 2]]
    found = within(40, fs.allocate, weights, 200, method="exhaustive")
    assert found.tolist() == fs.allocate(weights, 200).tolist()


def test_a_tie_between_blocks_goes_to_the_first(monkeypatch):
    whole = fs.allocate([1, 1], 9, method="exhaustive")
    monkeypatch.setattr(allocation, "_TABLE_BLOCK", 1)
    assert fs.allocate([1, 1], 9, method="exhaustive").tolist() == whole.tolist()


def test_many_hotspots():
    users = within(
        20, fs.random_hotspot_users, 1000, spans=[5] * 60, weights=1, bins=300, rng=1
    )
    assert users.sum(axis=-1) == pytest.approx(100)


def test_ten_million_drops():
    run = within(50, fs.simulate_sector_power, 2, 100, 0.7, CELL, drops=10**7, rng=0)
    truth = fs.sector_power(2, 100, 0.7, CELL, exact_mean=True)
    assert run.mean_w == pytest.approx(truth, abs=4 * run.standard_error_w)
