"""What the course is made from. tests/course has nbgrader release and mark it."""

import dataclasses
import itertools
import re

import numpy as np
import pytest
from scipy import optimize

import flexsector as fs
from booktools.course import questions
from booktools.course.assignments import make_assignment
from booktools.course.exercises import read_exercises, read_weeks
from booktools.course.own_cell import draw_cell, is_close
from booktools.course.sheets import make_sheet

WEEKS, EXERCISES = read_weeks(), read_exercises()
CLASS = [draw_cell(f"s{number}") for number in range(2026001, 2026041)]
CELL, USERS = CLASS[0]
LOADS = fs.sector_loads(USERS, 3, 0)


def test_an_id_draws_the_same_cell_in_every_release():
    """Otherwise an upgrade between setting and marking would cost a class its marks."""
    cell, users = draw_cell(" S2026001 ")
    assert (cell.antennas, cell.power_dbm, cell.max_radius_m) == (354, 39.0, 146.0)
    assert users[[0, 29]].tolist() == [4.04, 4.4]


@pytest.mark.parametrize("name", [name for week in WEEKS for name in week.questions])
def test_no_answer_serves_two_students(name):
    answers = np.array([list(getattr(questions, name)(*own).values()) for own in CLASS])
    assert np.all(np.isfinite(answers) & (answers > 0))
    for mine, theirs in itertools.permutations(answers, 2):
        assert not all(map(is_close, theirs, mine))


def test_the_far_users_agree_with_a_drop():
    answer = questions.far_users(CELL, USERS)
    distances = fs.drop_distances(10**6, CELL, rng=0)
    assert np.mean(distances < answer["distance_m"]) == pytest.approx(0.9, abs=0.002)
    assert np.mean(distances > 70) * USERS.sum() == pytest.approx(answer["users"], 0.01)


def test_a_steady_crowd_costs_the_sum_of_its_links():
    crowd, distances = int(LOADS.max()), fs.drop_distances(10**6, CELL, rng=0)
    each = fs.user_power(
        0.2, distances, CELL, sharing=crowd, antennas=CELL.antennas // 3
    )
    answer = questions.price_of_a_crowd(CELL, USERS)["steady_w"]
    assert crowd * each.mean() == pytest.approx(answer, 0.005)


def test_the_short_track_agrees_with_trying_everything():
    weights, room = fs.sector_power(LOADS, 1, 0.2, CELL), CELL.antennas // 3 + 10
    tries = itertools.product(range(room - 30, room + 1), repeat=3)
    least = min(np.sum(weights / n) for n in tries if sum(n) == CELL.antennas)
    assert questions.short_track(CELL, USERS)["least_w"] == pytest.approx(least)


def test_the_close_null_agrees_with_a_projection():
    count, sine = CELL.antennas // 3, 0.3 / np.hypot(0.3, CELL.max_radius_m)
    own, foreign = np.ones(count), np.exp(-1j * np.pi * np.arange(count) * sine)
    weights = own - foreign * np.vdot(foreign, own) / count
    gain = abs(np.vdot(own, weights / np.linalg.norm(weights))) ** 2
    assert questions.close_null(CELL, USERS)["gain"] == pytest.approx(gain)


def test_the_uplink_agrees_with_a_search():
    def loss(two):
        antennas = np.append(two, CELL.antennas - two.sum())
        return -np.sum(LOADS * np.log2(10 * np.maximum(antennas - LOADS, 1e-9)))

    best = optimize.minimize(loss, LOADS[:2] + 5, method="Nelder-Mead")
    assert questions.everyone_at_once(CELL, USERS)["sum_rate"] == pytest.approx(
        -best.fun
    )


def test_each_pencil_problem_is_on_one_sheet_and_its_solution_only_in_the_key():
    def body(week, key):
        page = make_sheet(week, EXERCISES.values(), key=key)
        return page[page.index("<main>") : page.index("</main>")]

    sheets, keys = ("".join(body(week, key) for week in WEEKS) for key in (False, True))
    pencil = [one for one in EXERCISES.values() if "*Pencil," in one.text]
    assert re.findall(r"<h2>Exercise ([\d.]+):", sheets) == [p.number for p in pencil]
    assert r"\tag{31}" in body(WEEKS[2], False), "Exercise 7.1 needs it"
    assert r"\tag{11}" in body(WEEKS[1], False), "Exercise 4.1 needs Theorem 1"
    assert "$" not in keys and ".ipynb" not in keys
    for one in pencil:
        words = max(re.findall(r"[A-Za-z ,]+", one.solution), key=len)
        assert words.strip() in keys and words.strip() not in sheets


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"exercises": ["8.4"]}, "exercise '8.4': choose from .* 1.3"),
        ({"exercises": [1.3]}, "exercise 1.3: choose from"),
        ({"questions": ["np"]}, "question 'np': name a function"),
    ],
)
def test_a_week_that_cannot_be_set_says_why(change, message):
    with pytest.raises(ValueError, match=message):
        make_assignment(dataclasses.replace(WEEKS[0], **change), EXERCISES)


def test_three_figures_are_enough():
    for right in [*np.geomspace(1e-12, 1e3, 5000), 1.004999, 9.996, -1.004999]:
        assert is_close(float(f"{right:.3g}"), right)
        assert not is_close(1.008 * right, right)


@pytest.mark.parametrize(
    ("repository", "link"),
    [
        ("", "(05-allocation.ipynb)"),
        ("https://github.com/a/b", "(https://a.github.io/b/book/05-allocation.html)"),
    ],
)
def test_an_assignment_links_to_its_chapters(repository, link, monkeypatch):
    monkeypatch.setenv("FLEXSECTOR_REPOSITORY", repository)
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    assert link in make_assignment(WEEKS[1], EXERCISES).cells[0].source


@pytest.mark.parametrize("week", WEEKS, ids=lambda week: week.name)
def test_reasoning_that_is_asked_for_has_a_place(week):
    names = {cell.id for cell in make_assignment(week, EXERCISES).cells}
    for number in week.exercises:
        if re.search(r"(?i)\b(show|why|explain|prove)\b", EXERCISES[number].question):
            assert f"why-{number.replace('.', '-')}" in names
