"""What must hold for any cell, over the whole supported range."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flexsector as fs

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)
RULES = ["optimal", "floor", "equal"]


@st.composite
def problems(draw):
    sectors, width = draw(st.integers(1, 60)), draw(st.integers(1, 5))
    antennas = draw(st.integers(sectors, 3 * sectors) | st.integers(sectors, 10**6))
    cell = fs.Cell(
        sectors=sectors, antennas=antennas, power_dbm=draw(st.floats(14, 100))
    )
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    users = rng.integers(0, 9, sectors * width) * (
        rng.random(sectors * width) < draw(st.floats(0, 1))
    )
    users[rng.integers(users.size)] += 1
    return users * 10 ** draw(st.floats(-2, 6)) / users.sum(), cell


def assert_feasible(plan, users, cell, exact_mean):
    assert 0 < plan.rate < np.inf
    assert plan.antennas.min() >= 1 and plan.antennas.sum() <= cell.antennas
    loads = fs.sector_loads(users, cell.sectors, plan.rotation)
    assert plan.loads == pytest.approx(loads, rel=1e-12)
    needed = fs.sector_power(
        loads, plan.antennas, plan.rate, cell, exact_mean=exact_mean
    ).sum()
    assert max(needed, plan.power_w) <= cell.budget_w
    assert plan.power_w == pytest.approx(needed)


@quick
@given(
    problems(),
    st.sampled_from(RULES),
    st.sampled_from(["search", "variance", 0]),
    st.booleans(),
)
def test_a_plan_is_feasible(problem, allocation, rotation, exact_mean):
    plan = fs.solve(
        *problem, allocation=allocation, rotation=rotation, exact_mean=exact_mean
    )
    assert_feasible(plan, *problem, exact_mean)


@quick
@given(problems())
def test_bound_then_optimum_then_the_rest(problem):
    users, cell = problem
    best = fs.solve(users, cell).rate
    assert fs.upper_bound(users.sum(), cell) >= best
    for allocation, rotation in itertools.product(RULES, ["search", "variance", 0]):
        rate = fs.solve(users, cell, allocation=allocation, rotation=rotation).rate
        assert rate <= best * (1 + 1e-10)


@quick
@given(problems(), st.integers(1, 300))
def test_rolling_the_bins_changes_nothing(problem, shift):
    users, cell = problem
    rolled = fs.solve(np.roll(users, shift), cell)
    assert rolled.rate == pytest.approx(fs.solve(users, cell).rate, rel=1e-9)


@quick
@given(problems(), st.sampled_from(RULES))
def test_a_batch_equals_its_single_solves(problem, allocation):
    users, cell = problem
    batch = np.array([[users, users[::-1]], [3 * users, np.sort(users)]])
    plans = fs.solve(batch, cell, allocation=allocation)
    for index in np.ndindex(2, 2):
        plan = fs.solve(batch[index], cell, allocation=allocation)
        assert plans.rate[index] == pytest.approx(plan.rate, rel=1e-12)
        assert plans.rotation[index] == plan.rotation
        assert plans.antennas[index].tolist() == plan.antennas.tolist()


@pytest.mark.parametrize("allocation", RULES)
@pytest.mark.parametrize("sectors", [1, 60])
def test_corners_of_the_range(sectors, allocation):
    shapes = [np.eye(120)[7], np.full(120, 1 / 120)]
    powers = [(100, False), (14, False), (100, True), (-100, True)]
    for shape, total, antennas, (power_dbm, exact_mean) in itertools.product(
        shapes, [0.01, 1e6], [sectors, 10**6], powers
    ):
        cell = fs.Cell(sectors=sectors, antennas=antennas, power_dbm=power_dbm)
        plan = fs.solve(
            total * shape, cell, allocation=allocation, exact_mean=exact_mean
        )
        assert_feasible(plan, total * shape, cell, exact_mean)


def test_a_batch_of_many_blocks_keeps_its_order():
    users = fs.random_hotspot_users(3000, rng=0)
    plans = fs.solve(users, fs.Cell())
    assert plans.rate[::500] == pytest.approx(fs.solve(users[::500], fs.Cell()).rate)
    assert "shape (3000,)" in repr(plans)


@pytest.mark.parametrize("rotation", ["search", "variance"])
@pytest.mark.parametrize("allocation", RULES)
def test_ties_go_to_the_smallest_rotation(allocation, rotation):
    users = np.tile([0.1, 0.7, 2.3, 0.9, 1 / 3], 6)
    assert (
        fs.solve(users, fs.Cell(), allocation=allocation, rotation=rotation).rotation
        == 0
    )
