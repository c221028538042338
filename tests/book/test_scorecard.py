"""The scorecard's judge, its shortcuts, and its answer to a broken package."""

import ast
from types import SimpleNamespace

import numpy as np
import pytest

import flexsector as fs
from booktools import BOOK
from booktools.chapters import notebooks


@pytest.fixture(scope="module")
def card():
    """Load the chapter's settings and functions, but score no row."""
    first, *rest = (
        cell
        for cell in notebooks.read(BOOK / "09-scorecard.ipynb").cells
        if cell.cell_type == "code" and not notebooks.is_text_check(cell)
    )
    names = {}
    exec(first.source, names)
    exec(rest[0].source, names)
    for cell in rest[1:]:
        tree = ast.parse(cell.source)
        tree.body = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
        exec(compile(tree, "scorecard", "exec"), names)
    return SimpleNamespace(**names)


@pytest.mark.parametrize(
    ("evidence", "counter_evidence", "kind"),
    [
        ([0, 1], [0, 2], "holds"),
        ([0, 2], [0, 1], "differs"),
        ([0, 1], [1, 0], "undecided"),
        ([0, 2], [2, 0], "undecided"),
    ],
)
def test_a_verdict_needs_a_counter_world_that_reverses_it(
    card, evidence, counter_evidence, kind
):
    assert card.judge(card.within(1), evidence, "", counter_evidence).kind == kind


def test_an_excuse_counts_only_if_it_mends_a_failure(card):
    def kind(evidence, mended):
        return card.judge(card.within(1), evidence, "", mended, failing="misprint").kind

    assert (kind(2, 0), kind(2, 2), kind(0, 2)) == ("misprint", "undecided", "holds")


@pytest.mark.parametrize(
    ("errors", "own", "kind", "limit"),
    [
        ([0, 0, 0, 0], None, "holds", ""),
        ([0, 0, 2, 0], None, "limited", "up to 1"),
        ([0, 0, 2, 0], 1, "limited", "up to 1"),
        ([0, 0, 2, 0], 2, "undecided", ""),
        ([0, 0, 2, 0], 3, "undecided", ""),
        ([2, 0, 0, 0], None, "undecided", ""),
    ],
)
def test_a_limit_is_the_boundary_and_needs_the_papers_own_case_to_pass(
    card, errors, own, kind, limit
):
    verdict = card.judge_along(
        card.within(1), enumerate(errors), "", 2, limit="up to {}", own=own
    )
    assert (verdict.kind, verdict.limit) == (kind, limit)


def test_the_printed_algorithm_converges_to_the_packages(card):
    layouts, cell = card.paper_layouts[:50], fs.Cell(antennas=50)
    loads = card.loads_by_rotation(layouts)
    rate = card.algorithm_1(loads, cell, tolerance=1e-11)[0]
    antennas = card.cheapest(loads, rate, cell)[2]
    plans = fs.solve(layouts, cell, allocation="floor")
    assert rate == pytest.approx(plans.rate, abs=1e-10)
    assert np.array_equal(np.sort(antennas), np.sort(plans.antennas))


def test_counting_hotspots_gives_the_rates_of_whole_layouts(card):
    starts = np.indices((40, 40)).reshape(2, -1).T  # every layout of two hotspots
    layouts = fs.hotspot_users(
        starts, spans=1, weights=1, bins=40, background_share=40 / 44
    )
    solved = card.mean_rates([(layouts, fs.Cell(sectors=2))])[:, 0]
    assert card.hotspot_rates(starts)[:, 1] == pytest.approx(solved, rel=1e-9)


@pytest.mark.parametrize(
    ("function", "part", "number"),
    [
        ("path_gain", "check_theorem", 2),
        ("sector_power", "check_theorem", 1),
        ("relaxed_allocation", "check_algorithms", 10),
        ("upper_bound", "check_analysis", 22),
        ("water_filling", "check_analysis", 23),
    ],
)
def test_a_formula_that_is_two_percent_off_loses_its_verdict(
    card, monkeypatch, function, part, number
):
    def kind():
        rows = getattr(card, part)()
        return next(row for row in rows if row.number == number).verdict.kind

    assert kind() in ("holds", "limited")
    right = getattr(fs, function)
    monkeypatch.setattr(fs, function, lambda *a, **k: 1.02 * right(*a, **k))
    assert kind() in ("differs", "undecided")
