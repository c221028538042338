"""Write what a course for nbgrader lacks: assignments, problem sheets and keys."""

import shutil
from datetime import datetime
from pathlib import Path

from nbgrader.converters import GenerateAssignment
from traitlets.config import Config

from ..chapters import notebooks
from . import grader
from .assignments import make_assignment
from .exercises import read_exercises, read_weeks
from .sheets import make_sheet


def build(folder: Path, again: str | None = None) -> None:
    """Add what is missing, remake the week `again`, and release what has changed."""
    weeks, exercises = {week.name: week for week in read_weeks()}, read_exercises()
    if again and again not in weeks:
        raise ValueError(f"WEEK is {again!r}: pass one of {', '.join(weeks)}.")
    if not (folder / grader.CONFIG.name).exists() and any(folder.glob("[!.]*")):
        raise ValueError(f"{folder} is in use: pass a new folder as COURSE.")
    chosen = [weeks[again]] if again else weeks.values()
    sources = [(week, make_assignment(week, exercises)) for week in chosen]
    for name in ("submitted", "sheets", "keys"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    if not (folder / grader.CONFIG.name).exists():
        shutil.copy(grader.CONFIG, folder)
    attic = Path("replaced", datetime.now().strftime("%Y-%m-%d-%H%M%S.%f"))
    with grader.opened(folder) as config:
        for week, notebook in sources:
            source = Path("source", week.name, f"{week.name}.ipynb")
            pages = [Path(kind, f"{week.name}.html") for kind in ("sheets", "keys")]
            if again:
                _set_aside(attic, source, *pages)
            if source.exists():
                print(f"Kept {source}. To remake it, pass WEEK={week.name}.")
            else:
                source.parent.mkdir(parents=True, exist_ok=True)
                notebooks.write(notebook, source)
            for page, key in zip(pages, (False, True), strict=True):
                if not page.exists():
                    text = make_sheet(week, exercises.values(), key=key)
                    page.write_text(text, encoding="utf-8")
            _release(config, week.name, attic)
    print(f"The course is in {folder}. Give students only release/ and sheets/.")


def _release(config: Config, week: str, attic: Path) -> None:
    source, release = (Path(s, week, f"{week}.ipynb") for s in ("source", "release"))
    newer = not release.exists() or source.stat().st_mtime > release.stat().st_mtime
    if not newer and grader.is_released(config, week):
        return
    _set_aside(attic, release.parent)
    cells = notebooks.read(source).cells
    names = {c.metadata.get("nbgrader", {}).get("grade_id") for c in cells} - {None}
    with grader.gradebook(config) as book:
        for work in book.assignment_submissions(week):
            # nbgrader cannot add or remove a cell while it holds marks for the week.
            if {c.name for c in work.notebooks[0].notebook.source_cells} != names:
                if not (attic / "gradebook.db").exists():
                    attic.mkdir(parents=True, exist_ok=True)
                    shutil.copy("gradebook.db", attic)
                    print(f"Mark {week} again: its marks, even by hand, are cleared.")
                book.remove_submission(week, work.student.id)
    grader.convert(GenerateAssignment, config, week)
    if not release.exists():
        raise ValueError(f"nbgrader refused {source}: see {Path(grader.LOG).resolve()}")


def _set_aside(attic: Path, *paths: Path) -> None:
    for path in filter(Path.exists, paths):
        (attic / path).parent.mkdir(parents=True, exist_ok=True)
        print(f"Moved {path} to {path.rename(attic / path)}")


if __name__ == "__main__":
    grader.run(build)
