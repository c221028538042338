"""Chapter 9's table says what the tests in `scorecard/` find, and they can fail."""

import re
from functools import cache

import numpy as np
import pytest
from scorecard.algorithms import check_algorithms
from scorecard.analysis import check_analysis
from scorecard.evidence import (
    algorithm_1,
    cheapest,
    loads_by_rotation,
    mean_rates,
    paper_cell,
    paper_layouts,
)
from scorecard.example import check_example
from scorecard.hardware import check_hardware
from scorecard.shapes import check_shapes, hotspot_rates
from scorecard.theorem import check_theorem, power_moments
from scorecard.verdicts import judge, judge_along, within

import flexsector as fs
from booktools import BOOK
from booktools.chapters import notebooks
from booktools.numbering.quoted import find_numbers

PAGE = "\n".join(c.source for c in notebooks.read(BOOK / "09-scorecard.ipynb").cells)
PRINTED = re.findall(
    r"^\| (\d+)\\\. (.+) \| \[\*\*(.+)\.\*\*\]\(\S+\)(.*)\|$", PAGE, re.M
)
KINDS = {
    "holds": "Holds",
    "limited": "Holds within a limit",
    "derived": "Derived",
    "reading": "Open to reading",
    "misprint": "Misprint",
    "differs": "Differs",
}


@cache
def rows():
    parts = check_theorem, check_algorithms, check_analysis, check_example
    return {
        row.number: row
        for part in (*parts, check_hardware, check_shapes)
        for row in part()
    }


@pytest.mark.parametrize(
    ("number", "claim", "verdict", "finding"), PRINTED, ids=[row[0] for row in PRINTED]
)
def test_a_row_gives_the_verdict_and_numbers_that_we_find(
    number, claim, verdict, finding
):
    row = rows()[int(number)]
    kind, _, limit = row.verdict
    assert verdict == (f"Holds {limit}" if limit else KINDS[kind])
    assert not find_numbers(claim), "put numbers after the verdict, to be checked"
    printed, found = find_numbers(finding), np.hstack([[], *row.quoted])
    assert len(printed) == len(found), found
    for value, quoted in zip(found, printed, strict=True):
        assert value == pytest.approx(quoted.value, abs=quoted.step / 2), finding


def test_the_summary_counts_every_row():
    numbers = list(range(1, len(rows()) + 1))
    assert [int(row[0]) for row in PRINTED] == list(rows()) == numbers
    assert f"the paper's {len(numbers)} claims" in PAGE
    for kind, name in KINDS.items():
        these = [str(n) for n, row in rows().items() if row.verdict.kind == kind]
        listed = "All but those below" if kind == "holds" else ", ".join(these)
        assert f"| {name} | {len(these)} | {listed} |" in PAGE


@pytest.mark.parametrize(
    ("load", "antennas"), [(1, 100), (5, 25), (10, 100), (40, 100)]
)
def test_the_summed_power_agrees_with_simulated_users(load, antennas):
    run = fs.simulate_sector_power(
        load, antennas, 0.7, paper_cell, method="importance", drops=20_000, rng=9
    )
    summed_w = power_moments(load)[0] * 100 / antennas
    assert abs(run.mean_w - summed_w) < 4 * run.standard_error_w


@pytest.mark.parametrize(
    ("evidence", "changed", "kind"),
    [
        ([0, 1], [0, 2], "holds"),
        ([0, 2], [0, 1], "differs"),
        ([0, 1], [1, 0], "undecided"),
        ([0, 2], [2, 0], "undecided"),
    ],
)
def test_a_verdict_needs_a_control_that_reverses_it(evidence, changed, kind):
    assert judge(within(1), evidence, "", changed).kind == kind


def test_an_excuse_counts_only_if_it_mends_a_failure():
    def kind(evidence, mended):
        return judge(within(1), evidence, "", mended, failing="misprint").kind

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
    errors, own, kind, limit
):
    verdict = judge_along(
        within(1), enumerate(errors), "", 2, limit="up to {}", own=own
    )
    assert (verdict.kind, verdict.limit) == (kind, limit)


def test_the_printed_algorithm_converges_to_the_packages():
    layouts, cell = paper_layouts[:50], fs.Cell(antennas=50)
    loads = loads_by_rotation(layouts)
    rate = algorithm_1(loads, cell, tolerance=1e-11)[0]
    antennas = cheapest(loads, rate, cell)[2]
    plans = fs.solve(layouts, cell, allocation="floor")
    assert rate == pytest.approx(plans.rate, abs=1e-10)
    assert np.array_equal(np.sort(antennas), np.sort(plans.antennas))


def test_counting_hotspots_gives_the_rates_of_whole_layouts():
    starts = np.indices((40, 40)).reshape(2, -1).T  # every layout of two hotspots
    layouts = fs.hotspot_users(
        starts, spans=1, weights=1, bins=40, background_share=40 / 44
    )
    solved = mean_rates([(layouts, fs.Cell(sectors=2))])[:, 0]
    assert hotspot_rates(starts)[:, 1] == pytest.approx(solved, rel=1e-9)


@pytest.mark.parametrize(
    ("function", "part", "number"),
    [
        ("path_gain", check_theorem, 2),
        ("sector_power", check_theorem, 1),
        ("relaxed_allocation", check_algorithms, 9),
        ("upper_bound", check_analysis, 21),
        ("water_filling", check_analysis, 22),
    ],
)
def test_a_formula_that_is_two_percent_off_loses_its_verdict(
    monkeypatch, function, part, number
):
    def kind():
        rows = part()
        return next(row for row in rows if row.number == number).verdict.kind

    assert kind() in ("holds", "limited")
    right = getattr(fs, function)
    monkeypatch.setattr(fs, function, lambda *a, **k: 1.02 * right(*a, **k))
    assert kind() in ("differs", "undecided")
