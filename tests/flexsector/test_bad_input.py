"""A refusal names the argument, the value and the remedy."""

import re

import numpy as np
import pytest

import flexsector as fs
from flexsector import leakage

CELL, USERS = fs.Cell(), fs.hotspot_users()
LINK = {"sharing": 10, "antennas": 100}


def evaluate(users=USERS, cell=CELL, rotation=0, antennas=(100, 100, 100), **options):
    return fs.evaluate(users, cell, rotation=rotation, antennas=antennas, **options)


def leaky(beam="3gpp", **options):
    return leakage.solve(USERS, CELL, beam, **options)


def tried(plan=None, users=USERS, **options):
    return leakage.simulate_outage(users, CELL, "3gpp", plan or leaky(), **options)


def margin(**options):
    setting = {"rotation": 0, "antennas": [100] * 3}
    return leakage.find_margin(USERS, CELL, "3gpp", **setting, **options)


REFUSALS = {
    "bins in users is 31: .*multiple of 3": lambda: fs.solve(np.ones(31), CELL),
    "antennas is 2: pass at least 3": lambda: fs.Cell(antennas=2),
    "antennas is 30.5: pass a whole": lambda: fs.Cell(antennas=30.5),
    "sectors is True: pass a single number": lambda: fs.Cell(sectors=True),
    "sectors is 0: pass a whole number from 1": lambda: fs.Cell(sectors=0),
    "power_dbm is '40': pass a single number": lambda: fs.Cell(power_dbm="40"),
    "power_dbm is 10000: pass 300 or less": lambda: fs.Cell(power_dbm=1e4),
    "height_m is nan: replace": lambda: fs.Cell(height_m=np.nan),
    "outage is 0: .*between 0 and 1": lambda: fs.Cell(outage=0),
    "outage is 1: .*between 0 and 1": lambda: fs.Cell(outage=1),
    "min_radius_m is 200: pass less than max_radius_m": lambda: fs.Cell(
        min_radius_m=200
    ),
    r"users\[1\] is -2: pass zero or more": lambda: fs.solve([1, -2, 3], CELL),
    r"users\[2\] is nan: replace": lambda: fs.solve([1, 2, None], CELL),
    r"users\[0\] is nan: replace": lambda: fs.solve(
        np.ma.masked_less([1, 2, 3], 2), CELL
    ),
    r"users\[0, 1\] is inf: replace": lambda: fs.solve([[1, np.inf, 3]], CELL),
    r"users is \[\]: pass a list": lambda: fs.solve([], CELL),
    "users is 100.0: pass a list": lambda: fs.solve(100, CELL),
    r"users\[1\] is 0: give at least one bin": lambda: fs.solve(
        [[1, 1, 1], [0, 0, 0]], CELL
    ),
    "users is .*rows of equal length": lambda: fs.solve([[1, 2, 3], [1]], CELL),
    "users is .*pass real numbers": lambda: fs.solve([1j, 2, 3], CELL),
    "cell is 3: pass a Cell": lambda: fs.solve(USERS, 3),
    "rotation is 10: .*from 0 to 9": lambda: fs.solve(USERS, CELL, rotation=10),
    "rotation is -1: .*from 0 to 9": lambda: fs.sector_loads(USERS, 3, -1),
    "rotation is 1.5: pass a whole": lambda: fs.solve(USERS, CELL, rotation=1.5),
    "rotation is 'best': choose from 'search'": lambda: fs.solve(
        USERS, CELL, rotation="best"
    ),
    "allocation is 'x': choose from 'optimal'": lambda: fs.solve(
        USERS, CELL, allocation="x"
    ),
    "exact_mean is 'no': pass True or False": lambda: fs.solve(
        USERS, CELL, exact_mean="no"
    ),
    "power_dbm is -10: .*at least -6.94 dBm": lambda: fs.upper_bound(
        9, fs.Cell(power_dbm=-10)
    ),
    "allocation is 'exhaustive'.* 19,256,456,934 allocations.*'optimal'": lambda: (
        fs.solve(USERS, fs.Cell(sectors=6), allocation="exhaustive")
    ),
    r"method is 'exhaustive'.* 7.20e\+273 allocations": lambda: fs.allocate(
        np.ones(60), 10**6, method="exhaustive"
    ),
    "total is 2: pass at least 3": lambda: fs.allocate([1, 2, 3], 2),
    "total is 7.5: pass a whole": lambda: fs.allocate([1, 2, 3], 7.5),
    "total_users is 0: pass a number above": lambda: fs.upper_bound(0, CELL),
    r"antennas\[1\] is 0: pass a number above": lambda: fs.water_filling(
        9, [1, 0], 0.5
    ),
    r"starts\[2\] is 30: .*0 to 29": lambda: fs.hotspot_users([0, 1, 30]),
    "spans is .* 2 hotspots: pass one value": lambda: fs.hotspot_users([0, 1]),
    "background_share is 2: pass 1 or less": lambda: fs.hotspot_users(
        background_share=2
    ),
    "rng is 'a': pass a whole-number seed": lambda: fs.random_hotspot_users(2, rng="a"),
    r"x\[1\] is nan: replace": lambda: fs.users_from_positions([1, np.nan], [1, 1]),
    r"x has shape \(2,\).*same length": lambda: fs.users_from_positions([1, 2], [1]),
    r"weights\[0\] is -1: pass zero": lambda: fs.users_from_positions([1], [1], [-1]),
    "weights has shape.*one weight for each": lambda: fs.users_from_positions(
        [1], [1], [1, 2]
    ),
    r"x\[1\] and y\[1\] are both 0.*leave it out": lambda: fs.users_from_positions(
        [1, 0], [0, 0]
    ),
    "sharing is 2.5: pass a whole": lambda: fs.user_power(
        1, 50, CELL, sharing=2.5, antennas=1
    ),
    "rate is 500.*milder": lambda: fs.user_power(500, 50, CELL, **LINK),
    "loads is 1e\\+06.*milder": lambda: fs.sector_power(1e6, 1, 1, CELL),
    "loads has shape.*matching shape": lambda: fs.sector_power(
        [1, 2], [1, 2, 3], 1, CELL
    ),
    "power_w is 0: pass a number above": lambda: fs.watts_to_dbm(0),
    "drops is 1000000000: .*at most": lambda: fs.simulate_sector_power(
        50, 1, 0.1, CELL, drops=10**9
    ),
    "rate is 5: .*Lower": lambda: fs.simulate_sector_power(50, 1, 5, CELL),
    r"rotation\[1\] is 10: .*from 0 to 9": lambda: evaluate(rotation=[0, 10]),
    "rotation is 'search': pass real numbers": lambda: evaluate(rotation="search"),
    "antennas is 100: .*each of the 3 sectors": lambda: evaluate(antennas=100),
    r"antennas\[2\] is 0: pass a whole": lambda: evaluate(antennas=[1, 1, 0]),
    "sum of antennas is 301: .*only 300": lambda: evaluate(antennas=[299, 1, 1]),
    r"shape \(2,\), rotation of shape \(3,\).*broadcast": lambda: evaluate(
        [USERS, USERS], rotation=[0, 1, 2]
    ),
    r"rotation of shape \(0,\).*not empty": lambda: evaluate(rotation=[]),
    "power_dbm is 0: .*at least 11.32 dBm": lambda: evaluate(
        cell=fs.Cell(power_dbm=0), antennas=[1, 1, 100]
    ),
    r"path_loss has shape \(3,\).*each bin": lambda: evaluate(path_loss=[1e9] * 3),
    r"path_loss\[1\] is nan: that bin has users": lambda: fs.solve(
        [0, 1, 1], CELL, path_loss=[None, None, 1e9]
    ),
    r"path_loss\[0\] is 0: .*positive ratio": lambda: evaluate(path_loss=0 * USERS),
    "path_loss is 110: .*not a gain or decibels": lambda: evaluate(path_loss=110),
    "path_loss is 1e-11: .*not a gain": lambda: leaky(path_loss=1e-11),
    "beam is '3GPP': choose from 'ideal', '3gpp', a FlatBeam": lambda: leaky("3GPP"),
    "beam is 30: choose from": lambda: leaky(30),
    "beam is .*failed on an array.*vectorize": lambda: leaky(lambda x: min(x, 0)),
    "beam is .*one gain for each angle": lambda: leaky(lambda x: [0, -30]),
    "beam is nan at 90 degrees: return decibels": lambda: leaky(
        lambda x: np.where(x > 90, np.nan, 0)
    ),
    "beam inside its own sector is -inf: .*-60 to 60": lambda: leaky(
        lambda x: 10 * np.log10(abs(x) < 50)
    ),
    "beam runs from 0 to 1, like a ratio: return decibels": lambda: leaky(
        lambda x: 1.0 * (abs(x) < 60)
    ),
    "isolation_db is -30: pass 0 or more": lambda: leakage.FlatBeam(-30),
    "shoulder_deg is nan: replace": lambda: leakage.FlatBeam(30, np.nan),
    "fading is True: choose from 'shared'": lambda: leaky(fading=True),
    "null_db is -20: pass 0 or more": lambda: leaky("ideal", null_db=-20),
    "ceiling is 1024: pass bit/s/Hz": lambda: leaky(ceiling=1024),
    "ceiling is 0: pass bit/s/Hz": lambda: tried(ceiling=0),
    "ceiling is '256-QAM': pass a single number": lambda: leaky(ceiling="256-QAM"),
    "outage is 1e-20: a ceiling needs": lambda: leakage.solve(
        USERS, fs.Cell(outage=1e-20), "ideal", ceiling=8
    ),
    "margin_db is -3: pass 0 to 100": lambda: leaky("ideal", margin_db=-3),
    "margin_db is nan: replace": lambda: tried(margin_db=np.nan),
    "margin_db has shape .2,., and the batch": lambda: leaky(margin_db=[1, 2]),
    "plan is 0.3: pass what solve": lambda: tried(0.3),
    "rotation is 5: pass a whole number from 0 to 1": lambda: tried(
        fs.solve(USERS, CELL), users=USERS[:6]
    ),
    "trials is 0: pass a whole number": lambda: tried(trials=0),
    "trials is 100: pass 1000 or more": lambda: margin(trials=100),
    "a keyword is 'nulls': choose from": lambda: margin(nulls=20),
    "allocation is 'floor': choose from 'optimal', 'equal'": lambda: leaky(
        allocation="floor"
    ),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusal(message):
    with pytest.raises((ValueError, TypeError), match=message):
        REFUSALS[message]()


@pytest.mark.parametrize("allocation", ["optimal", "floor", "equal", "exhaustive"])
@pytest.mark.parametrize("antennas", [3, 5, 300])
def test_the_least_power_in_the_message_is_the_least_that_works(allocation, antennas):
    def solve(power_dbm):
        cell = fs.Cell(antennas=antennas, power_dbm=power_dbm)
        return fs.solve(USERS, cell, allocation=allocation)

    with pytest.raises(ValueError, match="power_dbm is -20") as refusal:
        solve(-20)
    least = float(re.search(r"at least (\S+) dBm", str(refusal.value))[1])
    assert solve(least).rate > 0
    with pytest.raises(ValueError, match="power_dbm"):
        solve(least - 0.01)


def test_inputs_are_never_written_to():
    users = fs.hotspot_users()
    users.flags.writeable = False
    fs.compare_schemes(users, CELL, allocation="floor")
    leakage.solve(users, CELL, "3gpp")
    fs.allocate(users, 100)
    fs.water_filling(10, users, 0.5)
    fs.users_from_positions(users, users, users)
    assert not np.shares_memory(fs.solve(users, fs.Cell(sectors=30)).loads, users)
    assert np.array_equal(users, USERS)
