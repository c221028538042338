"""The checks that a learner meets: of a function, and of a pencil exercise's numbers.

``answers/ch_NN.py`` lists, for each coding exercise of a chapter, the functions that
its check must accept (``RIGHT``) and refuse (``WRONG``).
"""

import ast
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

from booktools import BOOK
from booktools.chapters import notebooks
from flexsector.exercises import _answer_key, check_answer

KEY = _answer_key()
TABLES = [runpy.run_path(p) for p in sorted(Path(__file__).parent.glob("answers/*.py"))]
RIGHT = {number: row for table in TABLES for number, row in table["RIGHT"].items()}
WRONG = {number: row for table in TABLES for number, row in table["WRONG"].items()}
NO_NUMBER = {"2.3", "6.4", "7.3"}  # pencil exercises that ask for a proof or an example


def read_exercises():
    """Yield each exercise's number, its chapter's imports, its text and its code."""
    for path in sorted(BOOK.glob("*.ipynb")):
        cells = notebooks.read(path).cells
        first = next(cell for cell in cells if cell.cell_type == "code")
        imports = "\n".join(
            ast.unparse(node)
            for node in ast.parse(first.source).body
            if isinstance(node, ast.Import | ast.ImportFrom)
        )
        exercise = {"text": "", "code": []}  # what comes before the first
        for cell in cells:
            if cell.cell_type == "code":
                exercise["code"].append(cell)
                continue
            rest, *parts = re.split(r"^### Exercise ([\d.]+):", cell.source, flags=re.M)
            exercise["text"] += rest
            for number, text in zip(parts[::2], parts[1::2], strict=True):
                exercise = {"imports": imports, "text": text, "code": []}
                yield number, exercise


EXERCISES = dict(read_exercises())


def tagged(tag):
    return {
        number: cell
        for number, exercise in EXERCISES.items()
        for cell in exercise["code"]
        if notebooks.has_tag(cell, tag)
    }


CHECKS, BLANKS = tagged("check"), tagged("answer")


def attempts(table):
    return [
        pytest.param(number, attempt, id=f"{number}-{attempt.__name__}")
        for number, listed in table.items()
        for attempt in listed
    ]


def judge(number, attempt):
    """Run an exercise's check with nothing from its chapter but the imports."""
    names, source = {}, CHECKS[number].source
    exec(f"{EXERCISES[number]['imports']}\n{source}", names)
    return names[re.search(r"@checker\ndef (\w+)", source)[1]](attempt)


@pytest.mark.parametrize(("number", "attempt"), attempts(RIGHT))
def test_a_right_answer_is_accepted(number, attempt):
    assert judge(number, attempt)


@pytest.mark.parametrize(("number", "attempt"), attempts(WRONG))
def test_a_wrong_answer_gets_a_hint(number, attempt):
    verdict = judge(number, attempt)
    assert not verdict
    assert "Trying your function raised" not in verdict.hint, "a crash is no hint"


@pytest.mark.parametrize("number", CHECKS)
def test_a_check_has_both_tables(number):
    assert len(RIGHT.get(number, ())) >= 2 and len(WRONG.get(number, ())) >= 3


@pytest.mark.parametrize("number", CHECKS)
def test_a_check_varies_every_argument(number):
    calls = []

    def spy(*given):
        calls.append([repr(x) for x in given if not isinstance(x, np.random.Generator)])
        return RIGHT[number][0](*given)

    assert judge(number, spy)
    assert all(len(set(values)) > 1 for values in zip(*calls, strict=True))


@pytest.mark.parametrize("number", CHECKS)
@pytest.mark.parametrize("answer", ["seven", np.nan, [[1, 2], [3]], np.ones((2, 2, 2))])
def test_an_answer_of_the_wrong_form_is_told_the_right_one(number, answer):
    assert re.search("should be|Return", judge(number, lambda *given: answer).hint)


def test_every_pencil_exercise_with_a_number_has_an_answer_cell():
    pencil = {n for n, exercise in EXERCISES.items() if "*Pencil" in exercise["text"]}
    assert pencil - set(BLANKS) == NO_NUMBER
    assert set(KEY) == set(BLANKS)


@pytest.mark.parametrize("number", BLANKS)
def test_an_answer_cell_has_a_blank_for_each_stored_value(number):
    [statement] = ast.parse(BLANKS[number].source).body
    blanks = ", ".join(f"{name}=..." for name in KEY[number])
    assert ast.unparse(statement) == f"check_answer('{number}', {blanks})"
    assert not notebooks.is_folded(BLANKS[number])
    assert "check_answer" in EXERCISES[number]["imports"]


@pytest.mark.parametrize("number", BLANKS)
def test_the_solution_computes_the_stored_values(number):
    """The chapter's own run then fails if they drift apart."""
    calls = [
        call
        for cell in EXERCISES[number]["code"]
        if notebooks.is_text_check(cell)
        for node in ast.walk(ast.parse(cell.source))
        if isinstance(node, ast.Assert)
        for call in getattr(node.test, "values", [node.test])  # perhaps "... and ..."
        if ast.unparse(call).startswith(f"check_answer('{number}'")
    ]
    assert calls, f'no text check says: assert check_answer("{number}", ...)'
    for keyword in calls[0].keywords:
        assert not isinstance(keyword.value, ast.Constant), "compute the value"


@pytest.mark.parametrize(
    ("number", "name"), [(number, name) for number in KEY for name in KEY[number]]
)
def test_each_slip_gets_its_own_hint_and_none_shows_the_value(number, name):
    right = {name: part["value"] for name, part in KEY[number].items()}
    part = KEY[number][name]
    assert check_answer(number, **right)
    rounded = np.vectorize(lambda x: float(f"{x:.3g}"))(part["value"])
    assert check_answer(number, **right | {name: rounded}), "three digits must do"
    assert part["slips"], "name the likely slip"
    for slip, hint in part["slips"]:
        assert check_answer(number, **right | {name: slip}).hint.endswith(hint)
        assert "?" in hint, "answer a slip with a question"
        plain = re.sub(r"(Chapter|Exercise|Figure|Theorem) [\d.]+|\([\d.]+\)", "", hint)
        for shown in re.findall(r"\d+(?:\.\d+)?", plain.replace(",", "")):
            distance = np.abs(np.abs(part["value"]) - float(shown))
            assert np.all(distance > part["within"]), hint
