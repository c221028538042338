import numpy as np
import pandas as pd

import flexsector as fs


def test_hotspots_wrap_and_overlap():
    users = fs.hotspot_users(
        [5, 0], spans=[3, 1], weights=[1, 2], total_users=5, background_share=0, bins=6
    )
    assert users.tolist() == [3, 1, 0, 0, 0, 1]


def test_no_hotspots():
    assert (
        fs.hotspot_users([], spans=1, weights=1, background_share=1, bins=4).tolist()
        == [25] * 4
    )


def test_random_layouts_follow_their_seed_and_favour_no_bin():
    users = fs.random_hotspot_users(20_000, rng=4)
    assert np.array_equal(
        users, fs.random_hotspot_users(20_000, rng=np.random.default_rng(4))
    )
    assert np.allclose(users.sum(axis=1), 100)
    assert np.allclose(users.mean(axis=0), 100 / 30, atol=0.1)


def test_a_position_on_an_edge_belongs_to_the_bin_that_starts_there():
    angles = 2 * np.pi * np.arange(30) / 30
    users = fs.users_from_positions(np.cos(angles), np.sin(angles), np.arange(30))
    assert users.tolist() == list(range(30))


def test_weights_may_be_a_batch():
    users = fs.users_from_positions(
        [1, -1, 2], [1, -1, 1], [[1, 2, 3], [4, 5, 6]], bins=2
    )
    assert users.tolist() == [[4, 2], [10, 5]]


def test_lists_and_pandas_columns_work_as_arrays_do():
    users, cell = fs.hotspot_users(), fs.Cell()
    for form in (
        users.tolist(),
        pd.Series(users, index=range(30, 0, -1)),
        pd.Series(users, dtype="Int64"),
    ):
        assert fs.solve(form, cell).rate == fs.solve(users, cell).rate


def test_a_drop_with_nobody_in_it_has_loads_of_zero():
    assert fs.sector_loads([[0, 0, 0, 0], [1, 2, 3, 4]], 2).tolist() == [[0, 0], [3, 7]]
