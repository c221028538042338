"""Chapter 11's verdict finds no gain in noise, and finds the gain that is there.

Run this file as a script for the table in book/api.md.
"""

import contextlib
import io
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import flexsector as fs
from flexsector import leakage, positions
from flexsector.positions._verdict import _weigh

HOURS = [8, 12, 16, 20]
# Days, people in each hour, and pings. With one ping, fewer people get no verdict.
NOISE = [(1, 30, 1), (2, 15, 1), (5, 6, 1), (1, 3, 60), (2, 3, 60), (5, 3, 60)]


def invent(seed, days, people, pings=1, hotspot=None):
    """Scatter `people` evenly in each hour, and log each of them `pings` times.

    As many again stand in a hotspot, whose place is drawn for each hour of the
    ``"timetable"``, or afresh on each day if it is a ``"whim"``.
    """
    rng, shape = np.random.default_rng(seed), (days, len(HOURS), people)
    radius = np.sqrt(rng.uniform(20**2, 90**2, shape))
    spots = radius * np.exp(2j * np.pi * rng.random(shape))
    if hotspot:
        turns = rng.random((days if hotspot == "whim" else 1, len(HOURS), 1))
        crowd = 60 * np.exp(2j * np.pi * turns) + rng.normal(0, 10, (*shape, 2)) @ [
            1,
            1j,
        ]
        spots = np.concatenate([spots, crowd], axis=-1)
    day, hour, _ = np.indices(spots.shape).reshape(3, -1).repeat(pings, axis=1)
    spots = spots.repeat(pings) + rng.normal(0, 1, (len(day), 2)) @ [1, 1j]
    return pd.DataFrame(
        {
            "latitude": spots.imag / 111_195,
            "longitude": spots.real / 111_195,
            "hour": np.take(HOURS, hour),
            "people": 1,
            "date": pd.date_range("2025-05-12", periods=days)[day],
        }
    )


def judge(table, beam="ideal", antennas=300):
    cell = fs.Cell(antennas=antennas)
    with contextlib.redirect_stdout(io.StringIO()):
        day = positions.hourly_layouts(table, cell, mast=(0, 0))
    return positions.judge_motor(day, cell, beam, peak_users=100, worthwhile=0.1)


@pytest.mark.parametrize("case", NOISE, ids=str)
def test_noise_does_not_pay(case):
    verdicts = [judge(invent(seed, *case), antennas=30) for seed in range(4)]
    assert {v.answer for v in verdicts} <= {"cannot tell", "does not pay"}
    assert max(v.gain for v in verdicts) > 0.03, "the table should flatter the motor"


@pytest.mark.parametrize("pings", [1, 60])
def test_users_who_keep_a_timetable_pay(pings):
    assert judge(invent(0, 5, 100, pings, "timetable")).answer == "pays"


def test_hotspots_that_differ_by_the_day_are_found_out():
    """Held-out people would confirm the gain, since each hotspot is large."""
    verdict = judge(invent(0, 3, 100, hotspot="whim"))
    assert verdict.gain > 0.1 and verdict.held_out.mean() < 0
    assert verdict.answer == "cannot tell"


def test_independent_fading_leaves_the_campus_a_smaller_gain():
    """As the chapter says under "Where it breaks"."""
    cell, table = (
        fs.Cell(),
        positions.read_positions(positions.synthetic_campus(rng=11)),
    )
    day = positions.hourly_layouts(table, cell, mast=(48, 11))
    users = 100 * day.people / day.people.sum(axis=1).max()
    site = {"users": users, "cell": cell, "beam": "3gpp", "path_loss": day.path_loss}
    shared, independent = [], []
    for plan in leakage.solve(**site), positions.best_single_setting(**site):
        model = {"rotation": plan.rotation, "antennas": plan.antennas, **site}
        model["fading"] = "independent"
        margin_db = leakage.find_margin(**model, trials=4000, rng=11)
        rates = leakage.evaluate(**model, margin_db=margin_db).rate
        shared.append(plan.rate @ users.sum(axis=1))
        independent.append(rates @ users.sum(axis=1))
    assert 1.05 < np.divide(*independent) < np.divide(*shared) - 0.02


if __name__ == "__main__":
    cases = [*NOISE, (2, 100, 1, "timetable"), (5, 100, 1, "timetable")]
    for beam, chosen in ("ideal", cases), ("3gpp", [c for c in cases if c[0] == 2]):
        for case in chosen:
            verdicts = [judge(invent(seed, *case), beam) for seed in range(100)]
            counts = Counter(v.answer for v in verdicts)
            counts["10 % in sample"] = sum(v.gain >= 0.1 for v in verdicts)
            free = [_weigh(v.gain, v.held_out, worthwhile=0)[0] for v in verdicts]
            counts["pays if free"] = free.count("pays")
            print(beam, case, dict(counts), flush=True)
