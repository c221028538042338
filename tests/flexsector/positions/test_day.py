"""The step from a table to hourly layouts."""

import numpy as np
import pytest

import flexsector as fs

pd = pytest.importorskip("pandas")

from flexsector.positions import hourly_layouts  # noqa: E402

METRES_PER_DEGREE = 6_371_000 * np.pi / 180


def table_of(rows, mast=(60, 10)):
    """Make a table from rows of metres east, metres north, hour and people."""
    east, north, hour, people = np.transpose(rows)
    across = east / METRES_PER_DEGREE / np.cos(np.radians(mast[0]))
    return pd.DataFrame(
        {
            "latitude": mast[0] + north / METRES_PER_DEGREE,
            "longitude": (mast[1] + across + 180) % 360 - 180,
            "hour": hour,
            "people": people,
        }
    )


@pytest.mark.parametrize("mast", [(60, 10), (-17, 179.9999), (40, 286)])
def test_layouts_and_losses_by_hand(mast):
    cell = fs.Cell(sectors=2)
    rows = [(30, 40, 14, 1), (48, 64, 14, 3), (-24, -7, 14, 2), (24, -7, 9, 5)]
    day = hourly_layouts(table_of(rows, mast), cell, mast=mast, bins=4)
    assert day.hours.tolist() == [9, 14]
    assert day.people.tolist() == [[0, 0, 0, 5], [4, 0, 2, 0]]
    near, middle, far = 1 / fs.path_gain([25, 50, 80], cell)
    ring = cell.mean_path_loss
    expected = [[ring, ring, ring, near], [(middle + 3 * far) / 4, ring, near, ring]]
    np.testing.assert_allclose(day.path_loss, expected, rtol=1e-6)
    places = day.rows[["east_m", "north_m"]]
    np.testing.assert_allclose(places, np.array(rows)[:, :2], rtol=1e-6)


def test_a_crowd_spread_over_the_ring_has_the_rings_loss():
    cell, rng = fs.Cell(), np.random.default_rng(1)
    spots = fs.drop_distances(50_000, cell, rng=rng) * np.exp(7j * rng.random(50_000))
    ones = np.ones(spots.size)
    table = table_of(np.transpose([spots.real, spots.imag, ones, ones]))
    day = hourly_layouts(table, cell, mast=(60, 10), bins=3)
    np.testing.assert_allclose(day.path_loss, cell.mean_path_loss, rtol=0.03)


def test_what_is_left_out_is_counted_aloud(capsys):
    table = table_of([(50, 9, 8, 5), (0, 0, 8, 1), (150, 0, 8, 1), (0, 900, 9, 3)])
    day = hourly_layouts(table, fs.Cell(), mast=(60, 10))
    assert day.people.sum() == 5 and day.rows.index.tolist() == [0]
    assert capsys.readouterr().out.splitlines() == [
        "Left out 2 rows of 4 (40% of the people) beyond the reach of 100 m.",
        "Left out 1 row of 4 (10% of the people) exactly at the mast, where there is "
        "no direction.",
        "Left out the hours [9], when nobody is within reach.",
    ]
    assert (
        hourly_layouts(table, fs.Cell(), mast=(60, 10), reach_m=999).people.sum() == 9
    )


def test_swapped_coordinates_are_pointed_out(capsys):
    table = table_of([(20, 9, 8, 1), (9, 20, 8, 1)])
    with pytest.raises(ValueError, match="nobody.*swapped, 2 rows"):
        hourly_layouts(table, fs.Cell(), mast=(10, 60))
    table.iloc[1, :2] = table.iloc[1, [1, 0]].tolist()
    hourly_layouts(table, fs.Cell(), mast=(60, 10))
    assert "swapped, 1 row" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"mast": (144, -37)}, r"mast is \(144, -37\)"),
        ({"mast": 60}, "mast is 60"),
        ({"reach_m": 0}, "reach_m is 0"),
        ({"reach_m": 1e6}, "reach_m is 1000000"),
        ({"reach_m": 10}, "nearest person is 50 m away"),
        ({"bins": 31}, "bins is 31"),
        ({"table": pd.DataFrame({"lat": [1]})}, "one called 'latitude'"),
        ({"table": table_of([(30, 40, 8.5, 1)])}, r"\['hour'\].iloc\[0\] is 8.5"),
        ({"table": table_of([(30, 40, 8, np.nan)])}, r"\['people'\].iloc\[0\] is nan"),
        ({"table": table_of([(30, 40, 8, 0)])}, "add up to 0"),
    ],
)
def test_bad_layout_arguments(change, said):
    good = {"table": table_of([(30, 40, 8, 1)]), "cell": fs.Cell(), "mast": (60, 10)}
    with pytest.raises(ValueError, match=said):
        hourly_layouts(**good | change)


def test_the_rows_keep_their_dates_and_nothing_else():
    table = table_of([(30, 40, 8, 1), (900, 0, 8, 1), (9, 40, 8, 1)])
    table = table.assign(date=["Mon", "Tue", "Wed"], note="x")
    rows = hourly_layouts(table, fs.Cell(), mast=(60, 10)).rows
    assert rows["date"].tolist() == ["Mon", "Wed"] and "note" not in rows
