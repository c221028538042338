"""The maps of the cell and the welcome page's animation show the real plans."""

import numpy as np
import pytest
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure

import flexsector as fs
from booktools.site import hero
from flexsector import plots


def dots(antennas, rotation):
    axes = Figure().subplots()
    plots.draw_cell(
        axes, np.ones(60), sectors=len(antennas), rotation=rotation, antennas=antennas
    )
    (drawn,) = (c for c in axes.collections if isinstance(c, EllipseCollection))
    users = fs.users_from_positions(*drawn.get_offsets().T, bins=60)
    return fs.sector_loads(users, len(antennas), rotation).tolist()


@pytest.mark.parametrize(
    "antennas", [[227, 21, 52], [298, 1, 1], [1, 1], [7], [9] * 12]
)
def test_a_map_draws_each_antenna_outside_its_own_sector(antennas):
    assert dots(antennas, rotation=4) == antennas


def test_a_million_antennas_are_drawn_in_proportion():
    assert dots([750_000, 249_999, 1], rotation=0) == [900, 300, 1]


def test_the_animation_puts_each_plans_antennas_in_its_sectors():
    plans = fs.solve(hero.drifting_layouts(), hero.CELL)
    track, angles, arrays = hero.follow(plans, 30)
    sectors = (angles - 12 * plans.rotation[:, None]) % 360 // 120
    counted = [np.bincount(step.astype(int)).tolist() for step in sectors]
    assert counted == plans.antennas.tolist()
    assert np.array_equal((angles - track[:, None]) % 360 // 120, arrays)
    assert np.all(np.diff(angles) > 0), "two antennas passed each other"
    assert np.abs(np.diff(track)).max() <= 60, "the track took the long way round"
