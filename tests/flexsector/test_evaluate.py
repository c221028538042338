"""`evaluate` and `path_loss`, against brute force and against simulated users."""

import itertools

import numpy as np
import pytest
from scipy import optimize

import flexsector as fs

CELL, USERS = fs.Cell(), fs.hotspot_users()


def random_site(seed, exact_mean):
    """Return a small cell, and users with empty bins and far from even losses."""
    rng = np.random.default_rng(seed)
    sectors = 1 + seed % 4
    cell = fs.Cell(
        sectors=sectors,
        antennas=sectors + rng.integers(7),
        power_dbm=rng.uniform(-20 if exact_mean else 35, 60),
    )
    users = rng.uniform(0, 12, 3 * sectors) * (rng.random(3 * sectors) < 0.5)
    users[rng.integers(users.size)] += 1
    losses = cell.mean_path_loss * 10 ** rng.uniform(-2, 2, users.size)
    return users, cell, np.where(users > 0, losses, np.nan)


def needed_w(rate, users, cell, losses, rotation, antennas, exact_mean):
    total = 0
    sectors = fs.sector_bins(len(users), cell.sectors, rotation)
    for bins, share in zip(sectors, antennas, strict=True):
        busy = [b for b in bins if users[b]]
        loss = cell.mean_path_loss
        if busy:
            loss = np.average(losses[busy], weights=users[busy])
        growth = np.expm1((2**rate - 1) * users[bins].sum()) + (not exact_mean)
        total += loss * growth / share
    return total * cell.noise_w / (cell.fade_threshold * cell.sectors)


def rate_by_root(users, cell, *setting):
    def excess(rate):
        return needed_w(rate, users, cell, *setting) - cell.budget_w

    top = np.log2(1 + 300 / users.sum())
    return optimize.brentq(excess, 0, top, xtol=1e-20) if excess(0) < 0 else 0


@pytest.mark.parametrize("exact_mean", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_every_rule_against_brute_force(seed, exact_mean):
    users, cell, losses = random_site(seed, exact_mean)
    options = {"path_loss": losses, "exact_mean": exact_mean}
    splits = itertools.product(range(1, cell.antennas + 1), repeat=cell.sectors)
    splits = [split for split in splits if sum(split) == cell.antennas]
    splits.append((cell.antennas // cell.sectors,) * cell.sectors)
    rates = np.array(
        [
            [rate_by_root(users, cell, losses, r, n, exact_mean) for n in splits]
            for r in range(3)
        ]
    )
    plans = fs.evaluate(
        users, cell, rotation=[[0], [1], [2]], antennas=splits, **options
    )
    assert plans.rate == pytest.approx(rates, rel=1e-9, abs=0)

    even = fs.solve(users, cell, rotation="variance", exact_mean=True).rotation
    for rotation, turns in {"search": [0, 1, 2], "variance": [even], 1: [1]}.items():
        best, equal = rates[turns].max(), rates[turns, -1].max()
        for rule, rate in {"optimal": best, "exhaustive": best, "equal": equal}.items():
            plan = fs.solve(users, cell, allocation=rule, rotation=rotation, **options)
            assert plan.rate == pytest.approx(rate, rel=1e-9, abs=0)
        floor = fs.solve(users, cell, allocation="floor", rotation=rotation, **options)
        setting = losses, floor.rotation, floor.antennas, exact_mean
        assert 0 < floor.rate <= best * (1 + 1e-9)
        assert floor.power_w <= cell.budget_w
        assert floor.power_w == pytest.approx(
            needed_w(floor.rate, users, cell, *setting)
        )


def test_against_simulated_users_at_their_true_positions():
    rng, cell, drops = np.random.default_rng(0), fs.Cell(power_dbm=5), 40_000
    x, y = rng.normal([[60], [20]], 90, (2, 25))
    people, distance = rng.uniform(0, 2, 25), np.hypot(x, y)
    users = fs.users_from_positions(x, y, people)
    summed = fs.users_from_positions(x, y, people / fs.path_gain(distance, cell))
    losses = summed / np.where(users > 0, users, np.nan)
    plan = fs.solve(users, cell, path_loss=losses, exact_mean=True)

    present = rng.poisson(people, (drops, 25))
    sector = ((np.degrees(np.arctan2(y, x)) - 12 * plan.rotation) // 120).astype(int)
    for m in range(3):
        here = present[:, sector % 3 == m]
        sharing = np.maximum(here.sum(axis=1, keepdims=True), 1)
        link = {"sharing": sharing, "antennas": plan.antennas[m]}
        each_w = fs.user_power(plan.rate, distance[sector % 3 == m], cell, **link)
        sent_w = (here * each_w).sum(axis=1)
        error_w = sent_w.std() / np.sqrt(drops)
        assert error_w < 0.01 * sent_w.mean()
        assert plan.sector_power_w[m] == pytest.approx(sent_w.mean(), abs=4 * error_w)


@pytest.mark.parametrize("allocation", ["optimal", "floor", "equal"])
@pytest.mark.parametrize("gain_db", [0, 30])
def test_one_loss_everywhere_acts_as_a_change_of_budget(allocation, gain_db):
    users = fs.random_hotspot_users(1200, rng=1).reshape(2, 600, 30)
    losses = np.full(30, CELL.mean_path_loss / 10 ** (gain_db / 10))
    near = fs.solve(users, CELL, allocation=allocation, path_loss=losses)
    loud = fs.solve(users, fs.Cell(power_dbm=40 + gain_db), allocation=allocation)
    assert near.rate == pytest.approx(loud.rate, rel=1e-9)
    assert np.array_equal(near.rotation, loud.rotation)


@pytest.mark.parametrize("ignored", [np.nan, np.inf, -1, 0, None])
def test_an_empty_bin_is_ignored_and_an_empty_sector_takes_the_ring(ignored):
    setting = {"rotation": 0, "antennas": [200, 99, 1]}
    plan = fs.evaluate([5, 5, 0], CELL, path_loss=[1e9, 1e11, ignored], **setting)
    assert plan.sector_power_w[2] == pytest.approx(CELL.unit_power_w)


@pytest.mark.parametrize("allocation", ["optimal", "floor"])
def test_a_budget_that_only_a_lopsided_setting_can_meet(allocation):
    cell = fs.Cell(power_dbm=20)
    site = {"users": [5, 5, 5], "cell": cell, "path_loss": [1e14, 1e9, 1e9]}
    with pytest.raises(ValueError, match=r"power_dbm is 20: .*at least 21\.2"):
        fs.solve(**site, allocation="equal")
    plan = fs.solve(**site, allocation=allocation)
    assert plan.rate > 0 and plan.power_w <= cell.budget_w


def test_evaluate_returns_the_plan_that_solve_chose():
    users = fs.random_hotspot_users(6, rng=0).reshape(2, 3, 30)
    losses = CELL.mean_path_loss * np.random.default_rng(0).uniform(0.1, 9, users.shape)
    for plan in fs.compare_schemes(users, CELL, path_loss=losses).values():
        setting = {"rotation": plan.rotation, "antennas": plan.antennas}
        again = fs.evaluate(users, CELL, path_loss=losses, **setting)
        for field, value in vars(plan).items():
            assert getattr(again, field) == pytest.approx(value, rel=1e-9)
        assert again.power_w.max() <= CELL.budget_w


def test_settings_broadcast_with_the_batch():
    users = fs.random_hotspot_users(4, rng=0)
    splits = np.array([[[[100, 100, 100]]], [[[200, 30, 1]]]])
    plans = fs.evaluate(users[:, None], CELL, rotation=range(10), antennas=splits)
    assert plans.rotation.shape == (2, 4, 10) and plans.loads.shape == (2, 4, 10, 3)
    one = fs.evaluate(users[2].tolist(), CELL, rotation=7, antennas=[200, 30, 1])
    assert type(one.rate) is float and type(one.rotation) is int
    assert plans.rate[1, 2, 7] == pytest.approx(one.rate)
    assert not np.shares_memory(plans.antennas, splits)
