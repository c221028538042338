"""The best single setting, the folds, and the verdict on a motor."""

import itertools

import numpy as np
import pytest

import flexsector as fs
from flexsector import leakage

pd = pytest.importorskip("pandas")

from flexsector import positions  # noqa: E402
from flexsector.positions._verdict import _weigh  # noqa: E402

CELL = fs.Cell(antennas=12)
MAY = [f"2025-05-{day}" for day in range(12, 19)]


@pytest.mark.parametrize("beam", ["ideal", "3gpp"])
@pytest.mark.parametrize("seed", range(4))
def test_the_search_against_trying_everything(beam, seed):
    rng = np.random.default_rng(seed)
    users = rng.gamma(0.7, 5, (3, 9)) * [[1], [0.2], [2]]
    losses = CELL.mean_path_loss * rng.uniform(0.2, 5, users.shape)
    site = {"users": users, "cell": CELL, "beam": beam, "path_loss": losses}
    cuts = list(itertools.combinations(range(1, 12), 2))
    splits = np.diff(cuts, prepend=0, append=12)[:, None]
    every = [leakage.evaluate(rotation=r, antennas=splits, **site) for r in range(3)]
    best = max((plans.rate @ users.sum(axis=1)).max() for plans in every)
    plan = positions.best_single_setting(**site)
    assert plan.rate @ users.sum(axis=1) == pytest.approx(best)
    assert len(set(plan.rotation)) == len(np.unique(plan.antennas, axis=0)) == 1


@pytest.mark.parametrize(("sectors", "antennas"), [(1, 5), (3, 3), (3, 300), (6, 64)])
def test_for_one_hour_it_is_the_exact_plan(sectors, antennas):
    cell, users = fs.Cell(sectors=sectors, antennas=antennas), fs.hotspot_users()
    plan = positions.best_single_setting([users], cell, "ideal")
    assert plan.rate[0] == pytest.approx(fs.solve(users, cell, exact_mean=True).rate)


def test_the_search_wants_a_layout_for_each_hour():
    with pytest.raises(ValueError, match=r"users has shape \(30,\): pass hours by"):
        positions.best_single_setting(fs.hotspot_users(), CELL, "ideal")


def table_of(dates, hours=(8, 17), people=40):
    """A hotspot that is east in the first hour and west in the others, every day."""
    rng = np.random.default_rng(1)
    rows = [(d, h) for d in dates for h in hours for _ in range(people + h)]
    table = pd.DataFrame(rows, columns=["date", "hour"])
    east = np.where(table["hour"] == hours[0], 4e-4, -4e-4)
    return table.assign(
        latitude=rng.normal(0, 2e-4, len(table)),
        longitude=rng.normal(east, 2e-4),
        people=1,
    )


def layouts(table, bins=6):
    return positions.hourly_layouts(table, CELL, mast=(0, 0), reach_m=999, bins=bins)


def judge(table, bins=6, **changes):
    arguments = {"peak_users": 60, "worthwhile": 0.02} | changes
    return positions.judge_motor(layouts(table, bins), CELL, "ideal", **arguments)


def by_hand(seen, unseen, active):
    """Plan on some rows and judge on others, hour by hour, with the core's solver."""
    old, new = layouts(seen), layouts(unseen)
    scaled = [
        [active[h] * row / row.sum() for h, row in zip(d.hours, d.people, strict=True)]
        for d in (old, new)
    ]
    still = positions.best_single_setting(
        scaled[0], CELL, "ideal", path_loss=old.path_loss
    )
    bolted = {"rotation": still.rotation[0], "antennas": still.antennas[0]}
    timetable = {}
    for hour, users, loss in zip(old.hours, scaled[0], old.path_loss, strict=True):
        plan = fs.solve(users, CELL, path_loss=loss, exact_mean=True)
        timetable[hour] = {"rotation": plan.rotation, "antennas": plan.antennas}
    totals = np.zeros(2)
    for hour, users, loss in zip(new.hours, scaled[1], new.path_loss, strict=True):
        for n, setting in enumerate([timetable.get(hour, bolted), bolted]):
            plan = fs.evaluate(users, CELL, path_loss=loss, exact_mean=True, **setting)
            totals[n] += active[hour] * plan.rate
    return totals[0] / totals[1] - 1


def test_the_folds_by_hand():
    """With more days than folds, an hour seen only once, and rows with no date."""
    table = pd.concat([table_of([*MAY[::-1], ""]), table_of(MAY[:1], hours=[12])])
    counts = table.groupby("hour").size()
    active, dated = 60 * counts / counts.max(), table[table["date"] != ""]
    folds = [dated["date"].isin(MAY[first::5]) for first in range(5)]
    verdict = judge(table)
    assert verdict.gain == pytest.approx(by_hand(table, table, active))
    expected = [by_hand(dated[~fold], dated[fold], active) for fold in folds]
    assert verdict.held_out == pytest.approx(expected)
    assert verdict.answer == "pays"


@pytest.mark.parametrize(
    ("gain", "held_out", "answer"),
    [  # folds of 0.02 either side of their mean give 4.303 * 0.02 / sqrt(3) = 0.0497
        (0.2, [0.13, 0.15, 0.17], "pays"),
        (0.2, [0.129, 0.149, 0.169], "cannot tell"),
        (0.09, [0.03, 0.05, 0.07], "does not pay"),
        (0.09, [0.031, 0.051, 0.071], "cannot tell"),
        (0.11, [0.03, 0.05, 0.07], "cannot tell"),
        (0.5, [], "cannot tell"),
        (0.09, [], "does not pay"),
    ],
)
def test_the_rule(gain, held_out, answer):
    assert _weigh(gain, np.array(held_out), 0.1)[0] == answer


def test_no_gain_is_not_worth_a_motor_that_is_free():
    assert _weigh(0.0, np.zeros(3), 0.0)[0] == "cannot tell"


@pytest.mark.parametrize(
    "dates",
    [
        ["2025-05-14"],
        ["2025-05-14", "14/05/2025", "14 May 2025", "20250514"],
        ["2025-05-14 08:00", "2025-05-14T09:00:00", pd.Timestamp("2025-05-14 10:00")],
        ["Mon", "Tue", "Wed"],
        ["day 1", "day 2", "week 3"],
        ["6 May", "n/a", "", None],
        [None],
    ],
)
def test_only_days_of_the_calendar_are_held_out(dates):
    verdict = judge(table_of(dates))
    assert verdict.answer == "cannot tell" and verdict.held_out.size == 0
    assert verdict.gain > 0.02 and "two or more days" in verdict.reason


def test_a_table_with_no_column_of_dates():
    assert "date=True" in judge(table_of(MAY).drop(columns="date")).reason


def test_copies_of_one_day_are_not_days_held_out():
    table = pd.concat([table_of(MAY[:1]).assign(date=date) for date in MAY])
    assert judge(table).answer == "cannot tell"


def test_days_that_share_no_hour_show_no_gain():
    table = table_of(MAY[:1])
    table["date"] = np.where(table["hour"] == 8, *MAY[:2])
    verdict = judge(table)
    assert verdict.held_out.tolist() == [0, 0] and verdict.answer == "cannot tell"


def test_a_few_sensors_are_told_what_to_do():
    angles = np.linspace(0.1, 6, 16)
    rows = itertools.product(MAY, [8, 17], angles)
    table = pd.DataFrame(rows, columns=["date", "hour", "angle"])
    mean = 100 + 90 * np.cos(table["angle"]) * np.where(table["hour"] == 8, 1, -1)
    table["people"] = np.random.default_rng(0).poisson(mean)
    table["latitude"] = 5e-4 * np.sin(table["angle"])
    table["longitude"] = 5e-4 * np.cos(table["angle"])
    verdict = judge(table, bins=30)
    assert verdict.answer == "no verdict"
    assert "places within reach (16)" in verdict.reason and "bins=15" in verdict.reason
    assert judge(table, bins=15).answer == "pays"


def test_other_tables_that_get_no_verdict():
    minutes = np.arange(360)
    walk = (
        pd.DataFrame({"lat": np.sin(minutes / 60), "lon": np.cos(minutes / 60)}) / 2e3
    )
    walk["time"] = pd.Timestamp("2025-05-12") + pd.to_timedelta(minutes, "min")
    for table, said in [
        (positions.read_positions(walk, date=True), "one device's track"),
        (table_of(MAY, hours=[8]), "A single hour"),
        (table_of(MAY[:2]).assign(people=0.025), "people in the busiest hour (2.85)"),
    ]:
        verdict = judge(table)
        assert verdict.answer == "no verdict" and said in verdict.reason
        assert "bins=" not in verdict.reason


@pytest.mark.parametrize(
    "bad",
    [{"worthwhile": 10}, {"worthwhile": -1}, {"peak_users": 0}, {"peak_users": np.nan}],
)
def test_bad_arguments(bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} is "):
        judge(table_of(MAY), **bad)


def test_a_table_is_not_a_day():
    with pytest.raises(TypeError, match="hourly_layouts"):
        positions.judge_motor(table_of(MAY), CELL, "ideal", peak_users=1, worthwhile=0)


def test_the_campus_follows_its_seed():
    campus = positions.synthetic_campus(rng=11)
    assert len(campus) == 29_480 and campus["Time"].dt.date.nunique() == 5
    assert not campus.equals(positions.synthetic_campus(rng=12))
