"""The settings of this course, which nbgrader reads when it is run in this folder."""

import html
import re
import warnings
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.converters import Autograde, GenerateFeedback

# A cell is stopped after this much work. Waiting for a busy machine does not count, so
# it costs no marks. Windows has no such timer, and uses Execute.timeout alone.
CPU_SECONDS = 20

_LIMIT = """\
# Added for marking: stop a cell that runs for too long
def _limit_cells(seconds):
    import signal

    def stop(*_):
        raise KeyboardInterrupt(f"The cell was stopped after {seconds} s of work.")

    def timer(seconds):
        return lambda _: signal.setitimer(signal.ITIMER_PROF, seconds, seconds)

    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGPROF, stop)
        get_ipython().events.register("pre_run_cell", timer(seconds))
        get_ipython().events.register("post_run_cell", timer(0))

"""


def restore(submitted: Any, resources: Any) -> tuple[Any, Any]:
    """Put the student's answers and added cells into a fresh copy of the source.

    nbgrader alone trusts the submitted cells' order and metadata. It would give full
    marks to a check that is tagged to be skipped, and leave out deleted imports.
    """
    about = resources["nbgrader"]
    path = Path("source", about["assignment"], f"{about['notebook']}.ipynb")
    source = nbformat.read(path, as_version=4)
    ours = {_name(cell): cell for cell in source.cells}
    # Copying a cell copies its name. The last one counts, and the others are scratch.
    places = {_name(cell): place for place, cell in enumerate(submitted.cells)}
    if not any(_is(ours[name], "grade") for name in ours.keys() & places.keys()):
        raise ValueError(f"This notebook has none of the checks of {path.name}.")

    answers: dict[str, str] = {}
    before: dict[str, list[Any]] = {}
    added: list[Any] = []
    for place, cell in enumerate(submitted.cells):
        name = _name(cell)
        if name in ours and places[name] == place:
            answers[name], before[name], added = cell.source, added, []
        elif cell.cell_type == "code":
            added.append(nbformat.v4.new_code_cell(cell.source))
        else:
            added.append(nbformat.v4.new_markdown_cell(cell.source))
    source.cells = []
    for name, cell in ours.items():
        if _is(cell, "solution"):
            cell.source = answers.get(name, "")
        source.cells += [*before.get(name, []), cell]
    source.cells += added
    return source, resources


def prepare(notebook: Any, resources: Any) -> tuple[Any, Any]:
    """Limit the cells' work, and give each check the id that names the folder."""
    for cell in notebook.cells:
        if _is(cell, "grade") and cell.cell_type == "code":
            student_id = resources["nbgrader"]["student"]
            cell.source = f"student_id = {student_id!r}\n{cell.source}"
    limit = nbformat.v4.new_code_cell(f"{_LIMIT}_limit_cells({CPU_SECONDS})")
    notebook.cells.insert(0, limit)
    return notebook, resources


def explain(notebook: Any, resources: Any) -> tuple[Any, Any]:
    """Say where points were lost, in place of the checks, which hold the answers."""
    losses = []
    for cell in notebook.cells:
        if _is(cell, "grade") and not _is(cell, "solution"):
            about = cell.metadata.nbgrader
            title = re.search("^#.* Check (.+)", cell.source, re.M)
            line = f"{title[1] if title else _name(cell)}: "
            line += f"{about.score:g} of {about.points:g}."
            if about.score < about.points:
                line += f" {_hint(cell.outputs) or 'Its check did not run to the end.'}"
                losses.append(f"- {html.escape(line, quote=False)}")
            cell.source, cell.outputs = f"# {line}", []
    summary = "\n".join(["## Where points were lost", *(losses or ["Nowhere."])])
    _limit, *cells = notebook.cells
    cells = [c for c in cells if _name(c) not in ("install", "draw")]
    notebook.cells = [nbformat.v4.new_markdown_cell(summary), *cells]
    return notebook, resources


def _hint(outputs: list[Any]) -> str:
    """Return a check's own hint, or else name the wrong numbers."""
    shown = "".join(output.get("text", "") for output in outputs)
    failure = "".join(output.get("evalue", "") for output in outputs)
    wrong = re.findall(r"(?:,|and) ([a-z]_\w+) is [-\d]", failure)
    hints = re.findall("^Not yet. (.+)", shown, re.M)[-1:]
    return " ".join(hints or [f"{name} is wrong." for name in wrong])


def _name(cell: Any) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id")))


def _is(cell: Any, role: str) -> bool:
    return bool(cell.metadata.get("nbgrader", {}).get(role))


c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.CourseDirectory.course_id = "flexsector"
c.ClearSolutions.code_stub = {"python": ""}  # each answer's cell has its own starter
c.ClearSolutions.text_stub = ""
c.Autograde.sanitize_preprocessors = [
    restore,
    *Autograde.sanitize_preprocessors.default(),
]
c.Autograde.autograde_preprocessors = [
    prepare,
    *Autograde.autograde_preprocessors.default(),
]
c.GenerateFeedback.preprocessors = [*GenerateFeedback.preprocessors.default(), explain]
c.Execute.timeout = 180  # by the clock, for a cell that sleeps or will not be stopped
c.Execute.startup_timeout = c.Execute.iopub_timeout = 180
# nbgrader would give nothing to a right answer that prints a warning.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = "(?s)."
# Notices from the kernel and from SQLAlchemy, which a teacher can do nothing about.
c.Execute.extra_arguments = ["--log-level=ERROR"]
warnings.filterwarnings("ignore", "Object of type <Submitted")
