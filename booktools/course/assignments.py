"""Make a week's notebook in nbgrader's source form, with solutions and hidden tests.

Each task has a cell for the student's answer, and then a marked cell. That one brings
its own imports and its own check, so that a student who rebinds them changes nothing.
"""

import ast
import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from string import ascii_lowercase
from types import ModuleType

from nbformat import v4

from flexsector.exercises import _answer_key

from ..chapters import notebooks, repository
from ..chapters.notebooks import Cell, Notebook
from ..chapters.portable import make_portable
from ..site.sharing import site_address
from . import own_cell, questions
from .exercises import Exercise, Week, listed, one_name_imports

EXERCISE_POINTS = 1
QUESTION_POINTS = 2
MODEL_ID = "teacher"  # whose cell the source notebook answers for

_OPENING = """\
# {week.heading}

This assignment goes with {chapters} of *Flexible-Sector 6DMA*. The numbers of \
equations and figures are the book's.

You need not install anything. Press "Run in your browser" on {site}, drag this file \
into the list of files, and open it there. **Download** gives you the copy to hand in.

Write each answer in the cell that is given for it, and then run the folded check \
below it. The points are for numbers and code, and your reasoning is for your teacher \
to read. You may add cells of your own. Before you hand in, type your id under "Your \
own cell", restart the kernel and run all cells."""
_REASONING = "**Your reasoning.** *Double-click here to write it.*"
_OWN_CELL = """\
## Your own cell

The last questions are about a base station and a layout that are drawn from your \
student id. Type the id exactly as your teacher has it, and run the next two cells. \
They give you `cell` and `users`, which have three sectors and 30 bins.

Work each answer out however you like, and then **type the number itself**, to three \
significant figures or more. Round only at the end. A name or a formula in its place \
earns nothing, and a question earns its points only if all of its numbers are right."""
_SHOW_CELL = """\
cell, users = draw_cell(student_id)
if student_id.strip():
    print(f"The cell of {student_id}:", cell, users, sep="\\n")
else:
    print("Type your id in the cell above, and run both again.")"""
_BUILTINS = "from builtins import *  # in case the working has a variable called min"
_COMPARE = """\
_missed = [
    f"{prefix}{{_name}} is {{_right:.4g}}"
    for _name, _right in {question}(*draw_cell(student_id)).items()
    if not is_close(typed_number("{prefix}" + _name), _right)
]
assert not _missed, f"For the cell of {{student_id}}, {{' and '.join(_missed)}}."
"""


def make_assignment(week: Week, exercises: dict[str, Exercise]) -> Notebook:
    for number in week.exercises:
        if number not in exercises or not list(_tasks(exercises[number])):
            able = ", ".join(n for n, one in exercises.items() if list(_tasks(one)))
            raise ValueError(
                f"{week.name} in weeks.toml lists the exercise {number!r}: "
                f"choose from those that check themselves, which are {able}."
            )
    chosen = [exercises[number] for number in week.exercises]
    asked = " ".join(inspect.getdoc(_question(week, q)) or "" for q in week.questions)
    imports = [line for one in chosen for line in _used(one.imports, _all_of(one))]
    cells = [
        _text("opening", _opening(week)),
        _code(
            "imports", _sorted([*imports, *_imports(questions, f"np fs stats {asked}")])
        ),
        _text("exercises", "## From the book"),
    ]
    for exercise in chosen:
        tasks = list(_tasks(exercise))
        points = _points(EXERCISE_POINTS * len(tasks) // 2)
        heading = f"### Exercise {exercise.number}: {exercise.title} ({points})"
        name = exercise.number.replace(".", "-")
        cells.append(_text(f"exercise-{name}", f"{heading}\n\n{exercise.question}"))
        if not exercise.question.startswith("*Write the function"):
            cells.append(_answer(f"why-{name}", _REASONING, exercise.solution, _text))
            cells[-1].metadata.nbgrader.update(grade=True, points=0)
        cells += tasks
    notebook = v4.new_notebook(cells=[*cells, *_own_cell(week)])
    notebook.metadata.update(notebooks.read(notebooks.find("01")).metadata)
    beside = [notebooks.find(str(chapter)).name for chapter in week.chapters]
    make_portable(notebook, repository.address(), beside)
    for cell in notebook.cells:
        cell.metadata.setdefault("nbgrader", _role(cell.id))
    return notebook


def _opening(week: Week) -> str:
    """With no website to link to, the links lead to the chapters in the file list."""
    site, links = site_address(repository.address()), []
    for chapter in week.chapters:
        path = notebooks.find(str(chapter))
        page = f"{site}book/{path.stem}.html" if site else path.name
        links.append(f"[Chapter {chapter}]({page})")
    website = f"[the book's website]({site})" if site else "the book's website"
    return _OPENING.format(week=week, chapters=listed(links), site=website)


def _tasks(exercise: Exercise) -> Iterator[Cell]:
    """Yield an answer's cell and a marked cell for each thing that can be checked."""
    name = exercise.number.replace(".", "-")
    if blanks := exercise.source("answer"):
        variable = f"answer_{name.replace('-', '_')}"
        key = _answer_key()
        values = {blank: part["value"] for blank, part in key[exercise.number].items()}
        blanks = re.sub(
            r'check_answer\((\s*)".+?",\s*', rf"{variable} = dict(\1", blanks
        )
        yield _answer(f"numbers-{name}", blanks, f"{variable} = {values}")
        call = f'check_answer("{exercise.number}", **{variable})'
        yield _verdict(f"numbers-{name}", exercise, "", call)
    if starter := exercise.source("starter"):
        starter, call = _split_last(starter)
        model, model_call = _split_last(exercise.source("solution"))
        wanted, solved = (re.findall(r"\w+", one)[-1] for one in (call, model_call))
        model = model.replace(solved, wanted)
        yield _answer(f"code-{name}", starter, model)
        check = re.sub(r"\A#.*\n", "", exercise.source("check"))
        yield _verdict(f"code-{name}", exercise, f"{check}\n\n\n", call)


def _verdict(name: str, exercise: Exercise, check: str, call: str) -> Cell:
    code = f"{check}verdict = {call}\nprint(verdict)"
    imports = _sorted(_used(exercise.imports, code))
    shown = f"# Check Exercise {exercise.number}\n{imports}\n\n{code}"
    return _marked(name, shown, "assert verdict", EXERCISE_POINTS)


def _own_cell(week: Week) -> Iterator[Cell]:
    draw = inspect.getsource(own_cell.draw_cell)
    judge = f"{draw}\n\n{inspect.getsource(own_cell.is_close)}"
    reading = inspect.getsource(own_cell.typed_number)
    reading += f"\n\n{inspect.getsource(own_cell.report)}"
    yield _text("own-cell", _OWN_CELL)
    yield _answer("id", 'student_id = ""', f'student_id = "{MODEL_ID}"')
    code = f"{_sorted(_imports(own_cell, draw))}\n\n\n{draw}\n\n{_SHOW_CELL}"
    yield _code("draw", f"# Draw your cell\n{code}", folded=True)
    for letter, name in zip(ascii_lowercase, week.questions, strict=False):
        question = _question(week, name)
        title, _, text = (inspect.getdoc(question) or name).partition("\n\n")
        label = f"Question {letter.upper()}"
        heading = f"### {label}: {title} ({_points(QUESTION_POINTS)})"
        yield _text(f"question-{letter}", f"{heading}\n\n{' '.join(text.split())}")

        values = question(*own_cell.draw_cell(MODEL_ID))
        typed = {f"{letter}_{blank}": value for blank, value in values.items()}
        blanks = "\n".join(f"{blank} = ..." for blank in typed)
        model = "\n".join(f"{blank} = {value:.4g}" for blank, value in typed.items())
        yield _answer(
            f"own-{letter}", f"# Your working\n\n\n# Your numbers\n{blanks}", model
        )

        shown = f"{_sorted(_imports(own_cell, reading))}\n\n\n{reading}\n\n"
        shown += f"print(report{tuple(typed)})"
        working = re.sub(
            r'    """.+?"""\n', "", inspect.getsource(question), flags=re.S
        )
        imports = _sorted([*_imports(own_cell, judge), *_imports(questions, working)])
        compare = _COMPARE.format(question=name, prefix=f"{letter}_")
        hidden = "\n\n".join([_BUILTINS, imports, judge, working, compare])
        yield _marked(
            f"own-{letter}", f"# Check {label}\n{shown}", hidden, QUESTION_POINTS
        )


def _question(week: Week, name: str) -> Callable[..., dict[str, float]]:
    if not inspect.isfunction(question := getattr(questions, name, None)):
        raise ValueError(
            f"{week.name} in weeks.toml lists the question {name!r}: "
            "name a function of questions.py."
        )
    return question


def _text(name: str, source: str) -> Cell:
    return v4.new_markdown_cell(source, id=name)


def _code(name: str, source: str, *, folded: bool = False) -> Cell:
    metadata = {"jupyter": {"source_hidden": True}} if folded else {}
    return v4.new_code_cell(source, id=name, metadata=metadata)


def _answer(
    name: str, starter: str, model: str, new: Callable[[str, str], Cell] = _code
) -> Cell:
    cell = new(name, f"{starter}\n### BEGIN SOLUTION\n{model}\n### END SOLUTION")
    cell.metadata.nbgrader = _role(name) | {"solution": True, "locked": False}
    return cell


def _marked(name: str, shown: str, hidden: str, points: int) -> Cell:
    source = f"{shown}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    cell = _code(f"check-{name}", source, folded=True)
    cell.metadata.nbgrader = _role(cell.id) | {"grade": True, "points": points}
    return cell


def _role(name: str) -> dict[str, object]:
    """Return nbgrader's metadata for a cell that students may not change."""
    flags = {"locked": True, "grade": False, "solution": False, "task": False}
    return {"schema_version": 3, "grade_id": name, **flags}


def _points(count: int) -> str:
    return f"{count} point{'s' * (count != 1)}"


def _split_last(source: str) -> tuple[str, str]:
    """Part the last statement, which calls the check, from the code before it."""
    last = ast.parse(source).body[-1]
    before = source.splitlines()[: last.lineno - 1]
    return "\n".join(before).strip(), ast.unparse(last)


def _all_of(exercise: Exercise) -> str:
    """Return what may name an import that the student needs."""
    quoted = re.findall(r"`(.+?)`", exercise.question)
    if exercise.source("starter"):
        return " ".join([*quoted, *map(exercise.source, ["starter", "solution"])])
    return " ".join(quoted)


def _imports(module: ModuleType, code: str) -> list[str]:
    return _used(one_name_imports(inspect.getsource(module)), code)


def _used(imports: Iterable[str], code: str) -> list[str]:
    words = set(re.findall(r"\w+", code))
    return [line for line in imports if line.split()[-1].split(".")[0] in words]


def _sorted(imports: Iterable[str]) -> str:
    def place(line: str) -> tuple[bool, bool, str]:
        return "flexsector" in line, line.startswith("from"), line

    return "\n".join(sorted(set(imports), key=place))
