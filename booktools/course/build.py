"""Write a course for nbgrader: assignments, problem sheets and their keys."""

import argparse
import shutil
import sys
from pathlib import Path

from .. import ROOT
from ..chapters import notebooks
from .assignments import make_assignment
from .exercises import read_exercises, read_weeks
from .grader import nbgrader
from .sheets import make_sheet

DEFAULT = ROOT / "_build" / "course"


def write_sources(folder: Path) -> None:
    """Write all that needs no nbgrader."""
    if any(folder.glob("submitted/*")):
        raise ValueError(
            f"{folder} holds students' work, so it is left as it is: "
            "pass a new folder, as in make course COURSE=../next-term."
        )
    if (
        folder != DEFAULT
        and folder.exists()
        and (folder.is_file() or any(folder.iterdir()))
    ):
        raise ValueError(
            f"{folder} is in use: delete it, or pass a new folder as COURSE."
        )
    exercises = read_exercises()
    weeks = [(week, make_assignment(week, exercises)) for week in read_weeks()]
    shutil.rmtree(folder, ignore_errors=True)
    for name in ("submitted", "sheets", "keys"):
        (folder / name).mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("nbgrader_config.py"), folder)
    for week, notebook in weeks:
        source = folder / "source" / week.name
        source.mkdir(parents=True)
        notebooks.write(notebook, source / f"{week.name}.ipynb")
        for name in ("sheets", "keys"):
            page = make_sheet(week, exercises.values(), key=name == "keys")
            (folder / name / f"{week.name}.html").write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT)
    folder = parser.parse_args().folder.expanduser().resolve()
    try:
        write_sources(folder)
    except ValueError as error:
        sys.exit(str(error))
    nbgrader(folder, "generate_assignment", "*", "--log-level=WARN")
    print(f"The course is in {folder}. Give students only release/ and sheets/.")


if __name__ == "__main__":
    main()
