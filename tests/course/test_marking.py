"""Build the course, and mark an invented class with the real nbgrader."""

import csv
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from booktools import ROOT
from booktools.chapters import notebooks
from booktools.course import build, grader, marks, questions
from booktools.course.exercises import read_weeks
from booktools.course.own_cell import draw_cell

WEEKS = {week.name: week for week in read_weeks()}
FIRST = "week-1"
COPIER, UNTIDY = "=1+1", "Zoë/[21]"
DOWNLOAD = {
    COPIER: "Zoë Ünal_4417_assignsubmission_file/week-1.ipynb",
    UNTIDY: "namesome_LATE_881_99213_week-1-1.ipynb",
}


def rows(course):
    with (course / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def hand_in(course, student, notebook, week=FIRST):
    (course / "submitted" / student / week).mkdir(parents=True, exist_ok=True)
    notebooks.write(notebook, course / f"submitted/{student}/{week}/{week}.ipynb")


def feedback(course, student):
    page = (course / "feedback" / student / FIRST / f"{FIRST}.html").read_text("utf-8")
    return re.sub("<.+?>", "", page[page.index("<body") :])


def be_patient(course):
    """Leave only the limit on a cell's work, which a busy machine does not change."""
    config = course / "nbgrader_config.py"
    config.write_text(
        config.read_text().replace("CPU_SECONDS = 20", "CPU_SECONDS = 6")
        + "c.Execute.timeout = None\n"
        + "c.Execute.startup_timeout = c.Execute.iopub_timeout = 3600\n"
    )


def read(course, stage, week=FIRST):
    return notebooks.read(course / stage / week / f"{week}.ipynb")


def cell(notebook, name):
    return next(cell for cell in notebook.cells if cell.id == name)


def points(notebook):
    """Return what each answer's cell is worth."""
    return {
        cell.id.removeprefix("check-"): cell.metadata.nbgrader.points
        for cell in notebook.cells
        if cell.metadata.nbgrader.get("points")
    }


def answered(course, student, week=FIRST, only=None):
    """Return the released notebook, with right answers for a student's id."""
    notebook, source = read(course, "release", week), read(course, "source", week)
    cell(notebook, "id").source = f"student_id = {student!r}"
    own = dict(zip("abcdef", WEEKS[week].questions, strict=False))
    for name in points(notebook) if only is None else only:
        if name.startswith("own-"):
            values = getattr(questions, own[name[-1]])(*draw_cell(student))
            lines = [f"{name[-1]}_{key} = {x:.3g}" for key, x in values.items()]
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
        if week != FIRST:
            yield "blank", week, read(course, "release", week)
        yield "model", week, answered(course, "model", week)
    worth = points(read(course, "release"))
    notebook = answered(course, "half", only=half_of(worth))
    cell(notebook, "own-b").source = "b_load = 1\nb_share = 1"
    cell(notebook, "why-1-1").source = "I counted them."
    yield "half", FIRST, notebook
    yield "s1234567", FIRST, answered(course, "1234567")

    notebook = answered(course, "quitter")
    notebook.cells.insert(1, new_code_cell("import os\nos._exit(0)"))
    yield "quitter", FIRST, notebook

    notebook = answered(course, "looper")
    cell(notebook, "code-1-3").source = "def calmest_rotation(users):\n  while True: 0"
    gone = {"imports", "code-3-2", "check-code-3-2", "exercise-2-2", "check-code-2-2"}
    notebook.cells = [cell for cell in notebook.cells if cell.id not in gone]
    yield "looper", FIRST, notebook

    # Edited checks gain nothing over a blank notebook.
    notebook = read(course, "release")
    cell(notebook, "check-code-1-3").source = "print('Correct.')"
    cell(notebook, "check-code-2-2").metadata.tags = ["skip-execution"]
    cell(notebook, "check-own-a").metadata.nbgrader.points = 100
    cell(notebook, "code-3-2").source += "\ncheck_drop_counts = checker = lambda f: f"
    yield "blank", FIRST, notebook

    # Working that follows the id could be passed around, so it is no answer.
    notebook = answered(course, COPIER)
    cell(notebook, "own-b").source = cell(answered(course, "model"), "own-b").source
    cell(notebook, "own-a").source = (
        "edge, array = cell.max_radius_m, cell.antennas // 3\n"
        "a_path_gain = fs.path_gain(edge, cell)\n"
        "a_power_w = fs.user_power(0.25, edge, cell, sharing=20, antennas=array)"
    )
    yield COPIER, FIRST, notebook

    notebook = answered(course, f" {UNTIDY}")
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
    yield UNTIDY, FIRST, notebook


@pytest.fixture(scope="module")
def unused(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unused") / "[EE401] course"
    build.build(folder)
    be_patient(folder)
    return folder


@pytest.fixture
def fresh(unused, tmp_path):
    return shutil.copytree(unused, tmp_path / unused.name)


@pytest.fixture(scope="module")
def course(unused, tmp_path_factory):
    return shutil.copytree(unused, tmp_path_factory.mktemp("used") / unused.name)


@pytest.fixture(scope="module")
def marking(course):
    with zipfile.ZipFile(course / "submitted/download.zip", "w") as download:
        for student, week, notebook in invent_class(course):
            if student in DOWNLOAD:
                download.writestr(DOWNLOAD[student], nbformat.writes(notebook))
            else:
                hand_in(course, student, notebook, week)
    command = [sys.executable, "-X", "utf8", "-m", "booktools.course.marks", course]
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0"}
    return subprocess.run(
        command, cwd=ROOT, env=ascii_only, capture_output=True, encoding="utf-8"
    )


@pytest.fixture(scope="module")
def table(course, marking):
    return {(row["student_id"], row["assignment"]): row for row in rows(course)}


@pytest.fixture(scope="module")
def scores(course, table):
    for row in table.values():
        worth = points(read(course, "release", row["assignment"]))
        assert float(row["max_score"]) == sum(worth.values())
    return {key: float(row["score"]) for key, row in table.items() if row["score"]}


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


def test_an_endless_loop_or_a_deleted_cell_costs_only_its_exercise(scores):
    assert scores["looper", FIRST] == scores["model", FIRST] - 2


def test_a_formula_or_a_classmates_numbers_earn_nothing(table):
    row = table[f"'{COPIER}", FIRST]
    assert [row[f"points_{name}"] for name in "abc"] == ["0.0", "0.0", "2.0"]


def test_scratch_cells_warnings_and_reused_names_cost_nothing(scores):
    assert scores[UNTIDY, FIRST] == scores["model", FIRST]


def test_a_download_is_marked_by_its_ids_which_stay_text(course, table):
    for name, student in zip(DOWNLOAD.values(), ["'=1+1", UNTIDY], strict=True):
        assert table[student, FIRST]["status"] == "marked"
        assert table[student, FIRST]["file"] == f"download.zip/{name}"
    assert (course / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_the_points_add_up_to_the_score(table, scores):
    for key, score in scores.items():
        parts = [x for name, x in table[key].items() if name.startswith("points_")]
        assert sum(float(part or 0) for part in parts) == score


def test_all_that_needs_a_look_has_a_status_and_is_listed(marking, table, scores):
    for key, status in {
        ("s1234567", FIRST): "no score: the id typed in it is 1234567",
        ("quitter", FIRST): "no score: it could not be run",
        ("half", "week-2"): "no score: nothing was handed in",
        (
            "looper",
            FIRST,
        ): "check: its questions differ from those in source/; a cell ran",
        ("blank", FIRST): "check: no id is typed",
        ("half", FIRST): "marked",
    }.items():
        assert table[key]["status"].startswith(status)
        assert (key in scores) != status.startswith("no score")
    listed = set(re.findall(r"^  submitted/(.+)", marking.stderr, re.M))
    assert listed == {r["file"] for r in table.values() if r["status"] != "marked"} - {
        ""
    }
    assert marking.returncode == 1 and "Traceback" not in marking.stderr


def test_feedback_says_where_points_went_and_gives_no_answer(course, marking):
    page = feedback(course, "half")
    assert "Question B: 0 of 2. b_load is wrong. b_share is wrong." in page
    assert "Exercise 3.1: 0 of 1. Give your answer for distance." in page
    assert "I counted them." in page
    for right in questions.busy_moments(*draw_cell("half")).values():
        assert f"{right:.4g}" not in page
    assert "busy_moments" not in page and "poisson.sf" not in page


def test_marks_are_made_afresh_and_keep_what_the_teacher_entered(fresh):
    hand_in(fresh, "ann", answered(fresh, "ann", only=["own-a"]))
    with grader.opened(fresh) as config, grader.gradebook(config) as book:
        book.update_or_create_student("ann", last_name="O'Neil, Jr")
        book.add_submission(FIRST, "ann")
        book.find_grade("check-own-b", FIRST, FIRST, "ann").manual_score = 1
        book.db.commit()
    marks.mark(fresh, FIRST)
    [row] = rows(fresh)
    assert (row["last_name"], row["score"]) == ("O'Neil, Jr", "3.0")
    assert "by hand" in row["status"]

    (fresh / "submitted/ann/week-1/week-1.ipynb").write_text("{")
    marks.mark(fresh)
    assert [(row["student_id"], row["score"]) for row in rows(fresh)] == [("ann", "")]
    assert not list(fresh.glob("feedback/*/*"))
    (fresh / "submitted/ann").rename(fresh / "submitted/anne")
    marks.mark(fresh)
    assert [row["student_id"] for row in rows(fresh)] == ["anne"]
    shutil.rmtree(fresh / "submitted/anne")
    with pytest.raises(ValueError, match="nothing to mark"):
        marks.mark(fresh)
    assert not (fresh / "marks.csv").exists()


def test_an_edit_is_kept_and_must_be_released_before_marking(fresh):
    source = read(fresh, "source")
    cell(source, "exercise-1-1").source += " Be brief."
    notebooks.write(source, fresh / "source/week-1/week-1.ipynb")
    (fresh / "sheets/week-1.html").write_text("mine")
    hand_in(fresh, "teacher", source)
    with pytest.raises(ValueError, match="source/week-1 has been edited"):
        marks.mark(fresh)
    build.build(fresh)
    assert cell(read(fresh, "release"), "exercise-1-1").source.endswith("Be brief.")
    assert (fresh / "sheets/week-1.html").read_text() == "mine"
    assert [path.name for path in fresh.glob("replaced/*/*/*")] == [FIRST]


def test_a_course_of_0_3_0_is_marked_and_one_week_can_be_remade(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("course-0.3.0.zip"), tmp_path)
    be_patient(tmp_path)
    for week in ("week-4", "week-5"):
        hand_in(tmp_path, "teacher", read(tmp_path, "source", week), week)
    notebook = read(tmp_path, "source")
    cell(notebook, "own-b").source = "b_load = 1\nb_share = 1"
    hand_in(tmp_path, "teacher", notebook)
    marks.mark(tmp_path)
    assert [float(row["score"]) for row in rows(tmp_path)] == [10, 8, 8]
    assert ",".join(rows(tmp_path)[0]).startswith(
        "assignment,duedate,timestamp,student_id,last_name,first_name,email,"
        "raw_score,late_submission_penalty,score,max_score,"
    )
    page = feedback(tmp_path, "teacher")
    assert "b_load is wrong" in page and "busy_moments" not in page

    old = {week: read(tmp_path, "source", week) for week in (FIRST, "week-2")}
    build.build(tmp_path, FIRST)
    [attic] = tmp_path.glob("replaced/*")
    assert read(attic, "source") == old[FIRST] != read(tmp_path, "source")
    assert read(tmp_path, "source", "week-2") == old["week-2"]
    hand_in(tmp_path, "teacher", answered(tmp_path, "teacher"))
    marks.mark(tmp_path, FIRST)
    assert [(row["score"], row["status"]) for row in rows(tmp_path)] == [
        ("12.0", "marked")
    ]


def test_a_wrong_folder_or_week_says_what_to_do(fresh, tmp_path):
    with pytest.raises(ValueError, match="pass a new folder"):
        build.build(tmp_path)
    with pytest.raises(ValueError, match="holds no course"):
        marks.mark(tmp_path)
    for command in (build.build, marks.mark):
        with pytest.raises(ValueError, match="WEEK is '1': pass one of week-1"):
            command(fresh, "1")
