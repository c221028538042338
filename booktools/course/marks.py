"""Have nbgrader mark a course's hand-ins afresh, and write marks.csv and feedback."""

import csv
import re
import shutil
import sys
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nbformat import v4
from nbgrader.converters import Autograde, GenerateFeedback
from nbgrader.utils import is_grade, rmtree
from traitlets.config import Config

from ..chapters import notebooks
from ..chapters.notebooks import Notebook
from . import grader
from .hand_ins import HandIn, collect, plain

# Those of `nbgrader export`, and then ours.
_COLUMNS = """assignment duedate timestamp student_id last_name first_name email
raw_score late_submission_penalty score max_score status file""".split()  # noqa: SIM905
_STOPPED = re.compile('"ename": "(KeyboardInterrupt|CellTimeout|Memory|ModuleNotFound)')
_ABSENT = "nothing was handed in"


def mark(folder: Path, week: str | None = None) -> list[HandIn]:
    """Mark one week or all, and return what each row of marks.csv is about."""
    paths = [p for p in folder.glob("source/*/*.ipynb") if p.stem == p.parent.name]
    sources = {path.stem: notebooks.read(path) for path in sorted(paths)}
    if not sources:
        raise ValueError(f"{folder} holds no course: run make course first.")
    if week and week not in sources:
        raise ValueError(f"WEEK is {week!r}: pass one of {', '.join(sources)}.")
    (folder / "marks.csv").unlink(missing_ok=True)
    everything = collect(folder / "submitted", sources)
    hand_ins = [one for one in everything if not week or one.week in (week, "")]
    if not hand_ins:
        raise ValueError(f"There is nothing to mark: put it in {folder / 'submitted'}.")

    with grader.opened(folder) as config, grader.gradebook(config) as book:
        # A student has one spelling: a folder's, the gradebook's, or one as typed.
        ids = [one.student for one in everything if one.student]
        filed = [one.student for one in everything if one.folder]
        known = [student.id for student in book.students]
        spelling = {plain(student): student for student in [*ids, *known, *filed]}
        for one in hand_ins:
            one.student = spelling.get(plain(one.student), "")
        for name in [week] if week else sources:
            work = [one for one in hand_ins if one.week == name]
            _mark_week(config, name, [one for one in work if not one.fault])
            absent = {spelling[plain(s)] for s in ids} - {one.student for one in work}
            hand_ins += [HandIn("", name, s, fault=_ABSENT) for s in absent if work]
        hand_ins.sort(key=lambda one: (one.week, plain(one.student), one.file))
        _write([_row(one, book) for one in hand_ins], folder / "marks.csv")
    return hand_ins


def _mark_week(config: Config, week: str, hand_ins: list[HandIn]) -> None:
    for step in ("autograded", "feedback"):
        for old in Path(step).glob(f"*/{week}"):
            rmtree(old)
    if not hand_ins:
        return
    if not grader.is_released(config, week):
        raise ValueError(f"source/{week} has been edited: run make course first.")
    print(f"Marking {len(hand_ins)} for {week}", flush=True)
    ids = {_folder(one): one.typed_id or one.student for one in hand_ins}

    def give_id(notebook: Notebook, resources: Any) -> tuple[Notebook, Any]:
        student = ids[resources["nbgrader"]["student"]]
        for cell in filter(is_grade, notebook.cells):
            if cell.cell_type == "code":
                cell.source = f"student_id = {student!r}\n{cell.source}"
        return notebook, resources

    config = deepcopy(config)
    config.Autograde.autograde_preprocessors.insert(0, give_id)
    with TemporaryDirectory(dir=".") as tray:
        for one in hand_ins:
            place = Path(tray, _folder(one), week)
            place.mkdir(parents=True)
            if one.folder:
                others = shutil.ignore_patterns("*.ipynb")
                shutil.copytree(one.folder, place, ignore=others, dirs_exist_ok=True)
            notebooks.write(v4.new_notebook(cells=one.cells), place / f"{week}.ipynb")
        grader.convert(Autograde, config, week, submitted_directory=Path(tray).name)
    grader.convert(GenerateFeedback, config, week)
    for one in hand_ins:
        marked = Path("autograded", _folder(one), week, f"{week}.ipynb")
        if not Path("feedback", _folder(one), week, f"{week}.html").exists():
            one.fault = f"it could not be run to its end; see {grader.LOG}"
        elif _STOPPED.search(marked.read_text("utf-8")):
            one.doubts.append("a cell ran out of time or memory, or lacked a package")


def _folder(one: HandIn) -> str:
    """Return an id as the name of a folder, which is how nbgrader knows a student."""
    unsafe = r'^\.|[][/\\:*?"<>|%]'
    return re.sub(unsafe, lambda found: f"%{ord(found[0]):X}", one.student)


def _row(one: HandIn, book: Any) -> dict[str, object]:
    row: dict[str, object] = {"assignment": one.week, "student_id": one.student}
    for student in book.students:
        if student.id == _folder(one):
            row |= {key: getattr(student, key) for key in _COLUMNS[4:7]}
    for week in book.assignments:
        if week.name == one.week:
            row |= {"duedate": week.duedate, "max_score": week.max_score}
    if one.fault:
        return row | {"status": f"no score: {one.fault}", "file": one.file}
    work = book.find_submission(one.week, _folder(one))
    grades = [grade for grade in work.notebooks[0].grades if grade.max_score]
    if any(grade.needs_manual_grade for grade in grades):
        one.doubts.append("it has points that were, or must be, given by hand")
    if not work.score:
        one.doubts.append("it earned nothing")
    points: dict[str, float] = {}
    for grade in sorted(grades, key=_column):
        points[_column(grade)] = points.get(_column(grade), 0) + grade.score
    return row | {
        "timestamp": work.timestamp,
        "raw_score": work.score,
        "late_submission_penalty": work.late_submission_penalty,
        "score": max(0.0, work.score - work.late_submission_penalty),
        "status": f"check: {'; '.join(one.doubts)}" if one.doubts else "marked",
        "file": one.file,
        **points,
    }


def _column(grade: Any) -> str:
    return "points_" + re.sub(r"^check-\w+-", "", grade.name).replace("-", ".")


def _write(rows: list[dict[str, object]], path: Path) -> None:
    columns = dict.fromkeys([*_COLUMNS, *(key for row in rows for key in row)])
    # Excel needs the byte-order mark to read accents, and some programs trip on it.
    encoding = "utf-8" if str(rows).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        table = csv.DictWriter(file, columns)
        table.writeheader()
        for row in rows:
            formulas = [key for key in row if re.match(r"\s*[-+=@]", str(row[key]))]
            table.writerow(row | {key: f"'{row[key]}" for key in formulas})


def mark_and_report(folder: Path, week: str | None) -> None:
    """Mark one week or all, and list what needs the teacher's eye."""
    hand_ins = mark(folder, week)
    marked = sum(not one.fault for one in hand_ins)
    print(f"{marked} marked. See marks.csv and feedback/ in {folder}")
    lists: dict[str, list[str]] = {}
    for one in hand_ins:
        name = f"submitted/{one.file}" if one.file else f"{one.student}, {one.week}"
        heads = [f"Check: {doubt}" for doubt in one.doubts]
        for head in [f"No score: {one.fault}"] if one.fault else heads:
            lists.setdefault(head, []).append(name)
    for head, names in sorted(lists.items()):
        for line in [head, *(f"  {name}" for name in names)]:
            print(re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", line), file=sys.stderr)
    sys.exit(any(one.file and one.fault for one in hand_ins))


if __name__ == "__main__":
    grader.run(mark_and_report)
