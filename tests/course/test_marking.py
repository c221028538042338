"""Build the course, and mark an invented class with the real nbgrader."""

import csv
import re
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell

from booktools import ROOT
from booktools.chapters import notebooks
from booktools.course import questions
from booktools.course.exercises import read_weeks
from booktools.course.own_cell import draw_cell

WEEKS = {week.name: week for week in read_weeks()}
FIRST = "week-1"


def run(command, *arguments):
    command = [sys.executable, "-m", f"booktools.course.{command}", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def read(course, stage, week=FIRST):
    return notebooks.read(course / stage / week / f"{week}.ipynb")


def cell(notebook, name):
    return next(cell for cell in notebook.cells if cell.id == name)


def points(notebook):
    """Return what each answer's cell is worth."""
    return {
        cell.id.removeprefix("check-"): cell.metadata.nbgrader.points
        for cell in notebook.cells
        if cell.metadata.nbgrader.grade
    }


def answered(course, student, week=FIRST, only=None):
    """Return the released notebook, with right answers for a student's id."""
    notebook, source = read(course, "release", week), read(course, "source", week)
    cell(notebook, "id").source = f"student_id = {student!r}"
    own = dict(zip("abcdef", WEEKS[week].questions, strict=False))
    for name in points(notebook) if only is None else only:
        if name.startswith("own-"):
            values = getattr(questions, own[name[-1]])(*draw_cell(student))
            lines = [f"{name[-1]}_{key} = {x:.4g}" for key, x in values.items()]
            cell(notebook, name).source = "\n".join(lines)
        else:
            model = cell(source, name).source.partition("### BEGIN SOLUTION")[2]
            cell(notebook, name).source = model
    return notebook


def half_of(worth):
    chosen = ["own-a"]
    for name in worth:
        if sum(worth[name] for name in chosen) < sum(worth.values()) / 2:
            chosen.append(name)
    return chosen


def invent_class(course):
    """Yield each student's id, a week, and what they hand in for it."""
    for week in WEEKS:
        yield "blank", week, read(course, "release", week)
        yield "model", week, answered(course, "model", week)
    worth = points(read(course, "release"))
    yield "half", FIRST, answered(course, "half", only=half_of(worth))
    yield "copier", FIRST, answered(course, "model")

    notebook = answered(course, "looper")
    cell(notebook, "code-1-3").source = "def calmest_rotation(users):\n  while True: 0"
    yield "looper", FIRST, notebook

    notebook = answered(course, "deleter")
    gone = {"imports", "code-1-3", "check-code-1-3", "exercise-2-2", "check-code-2-2"}
    notebook.cells = [cell for cell in notebook.cells if cell.id not in gone]
    yield "deleter", FIRST, notebook

    notebook = read(course, "release")
    cell(notebook, "check-code-1-3").source = "print('Correct.')"
    cell(notebook, "check-code-2-2").metadata.tags = ["skip-execution"]
    cell(notebook, "check-own-a").metadata.nbgrader.points = 100
    cell(notebook, "code-3-2").source += "\ncheck_drop_counts = checker = lambda f: f"
    yield "editor", FIRST, notebook

    # Working that follows the id could be passed around, so it is no answer.
    notebook = answered(course, "formula", only=[])
    cell(notebook, "own-a").source = (
        "edge, array = cell.max_radius_m, cell.antennas // 3\n"
        "a_path_gain = fs.path_gain(edge, cell)\n"
        "a_power_w = fs.user_power(0.25, edge, cell, sharing=20, antennas=array)"
    )
    yield "formula", FIRST, notebook

    notebook = answered(course, " Untidy")
    rule = cell(notebook, "code-1-3")
    helper = new_code_cell(rule.source.replace("calmest_rotation", "helper"))
    rule.source = (
        "import sys\ndef calmest_rotation(users):\n"
        "    print('a warning', file=sys.stderr)\n    return helper(users)"
    )
    draft = new_code_cell("1 / 0", metadata=rule.metadata)
    place = notebook.cells.index(rule)
    notebook.cells[place:place] = [draft, helper]
    cell(notebook, "own-a").source += "\nabs = numbers = np = 3"
    yield "untidy", FIRST, notebook


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my course")
    built = run("build", folder)
    assert built.returncode == 0, built.stderr
    return folder


@pytest.fixture(scope="module")
def marking(course):
    # Only the limit on a cell's work is left, which a busy machine does not change.
    with (course / "nbgrader_config.py").open("a") as config:
        config.write("c.Execute.timeout = None\n")
        config.write("c.Execute.startup_timeout = c.Execute.iopub_timeout = 3600\n")
    for student, week, notebook in invent_class(course):
        (course / "submitted" / student / week).mkdir(parents=True)
        notebooks.write(notebook, course / f"submitted/{student}/{week}/{week}.ipynb")
    for name in ("broken/week-1/week-1.ipynb", "misnamed/week-1/week-1 (1).ipynb"):
        (course / "submitted" / name).parent.mkdir(parents=True)
        (course / "submitted" / name).write_text("{")
    return run("marks", course)


@pytest.fixture(scope="module")
def scores(course, marking):
    with (course / "marks.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        worth = points(read(course, "release", row["assignment"]))
        assert float(row["max_score"]) == sum(worth.values())
    return {(row["student_id"], row["assignment"]): float(row["score"]) for row in rows}


@pytest.mark.parametrize("week", WEEKS)
def test_students_get_no_solution_hidden_test_or_text_check(course, week):
    released = "\n".join(cell.source for cell in read(course, "release", week).cells)
    assert not re.search("(?i)solution|_solved|hidden|text_check", released)
    assert "assert verdict" not in released and "nbgrader" not in released
    assert not any(f"def {name}" in released for name in WEEKS[week].questions)


@pytest.mark.parametrize("week", WEEKS)
def test_blank_gets_nothing_and_the_model_everything(course, scores, week):
    assert scores["blank", week] == 0
    assert scores["model", week] == sum(points(read(course, "release", week)).values())


@pytest.mark.parametrize("week", WEEKS)
def test_a_blank_notebook_shows_hints_and_fails_only_its_hidden_tests(
    course, scores, week
):
    for cell in read(course, "autograded/blank", week).cells:
        outputs = cell.get("outputs", [])
        errors = [output.ename for output in outputs if output.output_type == "error"]
        if cell.id.startswith("check-"):
            assert "Not yet." in outputs[0].text and errors == ["AssertionError"]
        else:
            assert not errors


def test_half_right_gets_its_half(course, scores):
    assert scores["half", FIRST] == scores["model", FIRST] / 2


@pytest.mark.parametrize("student", ["looper", "deleter"])
def test_an_endless_loop_or_a_deleted_cell_costs_only_its_exercise(scores, student):
    assert scores[student, FIRST] == scores["model", FIRST] - 1


def test_edited_checks_gain_nothing(scores):
    assert scores["editor", FIRST] == 0


def test_a_classmates_notebook_earns_nothing_on_the_own_cell(course, scores):
    worth = points(read(course, "release"))
    public = sum(worth[name] for name in worth if not name.startswith("own-"))
    assert scores["copier", FIRST] == public < scores["model", FIRST]
    assert scores["formula", FIRST] == 0


def test_scratch_cells_warnings_and_reused_names_cost_nothing(scores):
    assert scores["untidy", FIRST] == scores["model", FIRST]


def test_what_could_not_be_marked_is_named(marking):
    assert marking.returncode == 1
    assert re.findall(r"^  submitted/(\w+)", marking.stderr, re.M) == [
        "broken",
        "misnamed",
    ]
