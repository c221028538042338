"""What the checks of exercises are made from."""

import sys

import numpy as np
import pandas as pd
import pytest

import flexsector as fs
from flexsector import exercises
from flexsector.exercises import check_answer, checker, numbers, without


@pytest.mark.parametrize(
    ("attempt", "hint"),
    [
        (lambda: None, "returns nothing"),
        (lambda: ..., "returns nothing"),
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda extra: 1, "TypeError"),
        (7, "TypeError"),
    ],
)
def test_an_unfinished_or_crashing_attempt_gets_a_hint(attempt, hint):
    verdict = checker(lambda attempt: attempt())(attempt)
    assert not verdict and hint in repr(verdict)


def test_an_attempt_may_change_its_arguments():
    loads, antennas = np.array([3.0, 1.0]), [[5, 5]]

    def spoil(loads, antennas):
        loads[:] = 0
        antennas[0].clear()
        return loads

    assert not checker(lambda f: f"{f(loads, antennas=antennas)}")(spoil)
    assert loads.tolist() == [3, 1] and antennas == [[5, 5]]


def test_a_generator_moves_on_from_call_to_call():
    rng, drawn = np.random.default_rng(0), []
    check = checker(lambda attempt: drawn.extend([attempt(rng), attempt(rng=rng)]))
    assert check(lambda rng: rng.random())
    assert drawn == np.random.default_rng(0).random(2).tolist()


@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series])
def test_numbers_come_as_floats_from_any_container(kind):
    values = numbers(kind([2, 3]), (2,))
    assert values.dtype == float and values.tolist() == [2, 3]


def test_a_single_number_comes_as_a_float():
    assert isinstance(numbers(np.array(2)), float)


@pytest.mark.parametrize(
    ("answer", "shape", "hint"),
    [
        ([1, 2], (), "a single number, but it has shape (2,)."),
        (7, (2,), "a list or array of 2 numbers, but it is 7."),
        ([1, 2, 3], (2,), "of 2 numbers, but it has shape (3,)."),
        ([1, 2], (2, 1), "of shape (2, 1), but it has shape (2,)."),
        ([1, [2, 3]], (2,), "but it is [1, [2, 3]]."),
        ([1, np.nan], (2,), "but it is [1, nan]."),
        (np.inf, (), "but it is inf."),
        ("7", (), "but it is '7'."),
        (2j, (), "but it is 2j."),
    ],
)
def test_a_hint_names_the_shape_that_was_expected(answer, shape, hint):
    verdict = checker(lambda attempt: numbers(attempt(), shape))(lambda: answer)
    assert verdict.hint.startswith("The answer should be")
    assert verdict.hint.endswith(hint)


def test_a_shortcut_is_refused_under_any_name():
    @checker
    def check(attempt):
        without(attempt, fs.allocate)([9, 1], 10)

    def allocate(weights, total):
        return fs.relaxed_allocation(weights, total).round()

    alias, profiler = fs.allocate, sys.getprofile()
    assert check(allocate)
    for attempt in (fs.allocate, lambda *given: alias(*given)):
        assert check(attempt).hint == "Can you do it without calling allocate?"
    assert "ZeroDivisionError" in check(lambda *given: 1 / 0).hint
    assert sys.getprofile() is profiler


@pytest.fixture
def key(monkeypatch):
    parts = {
        "rate": {"value": 0.3, "within": 0.01, "slips": [[0.23, "An SNR?"]]},
        "loads": {"value": [4, 2], "within": 0, "slips": [[[2, 4], "In order?"]]},
    }
    monkeypatch.setattr(exercises, "_answer_key", lambda: {"0.1": parts})


@pytest.mark.parametrize(
    ("answers", "sentence"),
    [
        ({"rate": 0.3, "loads": [4, 2]}, "Correct."),
        ({"rate": 0.31, "loads": (4.0, 2.0)}, "Correct."),
        ({"rate": 0.29, "loads": np.array([4, 2])}, "Correct."),
        ({"rate": ..., "loads": ...}, "Give your answer for rate."),
        ({"rate": 0.3}, "Give your answer for loads."),
        ({"rate": 0.231, "loads": [4, 2]}, "For rate: An SNR?"),
        ({"rate": 0.3, "loads": [2, 4]}, "For loads: In order?"),
        ({"rate": 0.311, "loads": [4, 2]}, "For rate: Go over your steps"),
        ({"rate": np.nan, "loads": [4, 2]}, "For rate: The answer should be a single"),
        ({"rate": 0.3, "loads": 4}, "For loads: The answer should be a list"),
    ],
)
def test_a_pencil_answer_gets_its_verdict(key, answers, sentence):
    verdict = check_answer("0.1", **answers)
    assert sentence in repr(verdict) and bool(verdict) == (sentence == "Correct.")


@pytest.mark.parametrize(
    ("given", "start"),
    [
        (13.1, "Correct."),
        (13, "For saving: That is close. Give three significant digits."),
        (10, "Not yet."),
        (13.2, "Not yet."),
        ("13.1 dB", "For saving: The answer should be a single number, but it is '13"),
        ((13, 1), "For saving: The answer should be a single number"),
    ],
)
def test_what_cannot_be_judged_is_not_called_wrong(monkeypatch, given, start):
    part = {"value": 13.11, "within": 0.06, "slips": []}
    monkeypatch.setattr(exercises, "_answer_key", lambda: {"0.1": {"saving": part}})
    verdict = check_answer("0.1", saving=given)
    assert repr(verdict).startswith(start) and bool(verdict) == (start == "Correct.")


def test_order_counts_unless_the_key_says_otherwise(monkeypatch):
    part = {"value": [30, 150], "within": 0, "slips": []}
    monkeypatch.setattr(exercises, "_answer_key", lambda: {"0.1": {"edges": part}})
    assert not check_answer("0.1", edges=[150, 30])
    part["any_order"] = True
    assert check_answer("0.1", edges=[150, 30])


def test_a_solution_is_not_mistaken_for_the_readers_answer():
    def double_solved(x):
        return 2 * x

    verdict = checker(lambda double: None if double(4) == 8 else "Try 4.")(
        double_solved
    )
    assert verdict and repr(verdict) == "The book's own solution passes its check."
    assert not checker(lambda double: "Try 4.")(double_solved)


def test_an_unknown_exercise_or_name_is_refused(key):
    with pytest.raises(ValueError, match="exercise is 0.1: choose from '0.1'"):
        check_answer(0.1, rate=0.3)
    with pytest.raises(ValueError, match="'speed': choose from 'rate', 'loads'"):
        check_answer("0.1", speed=0.3)
