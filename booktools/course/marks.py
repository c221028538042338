"""Have nbgrader mark a course's submissions afresh, and write marks.csv."""

import argparse
import sys
from pathlib import Path

from .build import DEFAULT
from .grader import nbgrader

_LAYOUT = "submitted/ID/week-1/week-1.ipynb"


def mark(folder: Path, week: str | None = None) -> list[Path]:
    """Mark one week or all, and return the files that could not be marked."""
    weeks = sorted(path.name for path in folder.glob("source/*"))
    if not weeks:
        raise ValueError(f"{folder} holds no course: run make course first.")
    if week and week not in weeks:
        raise ValueError(f"WEEK is {week!r}: pass one of {', '.join(weeks)}.")
    others = [other for other in weeks if week and other != week]
    files = [
        path.relative_to(folder / "submitted")
        for path in sorted(folder.glob("submitted/**/[!.]*"))
        if path.is_file() and path.parent.name not in [*others, ".ipynb_checkpoints"]
    ]
    if not files:
        raise ValueError(f"There is nothing to mark: save work as {folder / _LAYOUT}.")

    # It fails if any one submission does, but only after it has marked the others.
    nbgrader(folder, "autograde", week or "*", "--force", check=False)
    nbgrader(folder, "export", "--to=marks.csv")
    marked = {
        path.parent.relative_to(folder / "autograded")
        for path in folder.glob("autograded/*/*/*.ipynb")
    }
    return [path for path in files if marked.isdisjoint(path.parents)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT)
    parser.add_argument("--week", help="such as week-1; the default is every week")
    arguments = parser.parse_args()
    folder = arguments.folder.expanduser().resolve()
    try:
        unmarked = mark(folder, arguments.week)
    except ValueError as error:
        sys.exit(str(error))
    print(f"The marks are in {folder / 'marks.csv'}", flush=True)
    if unmarked:
        sys.exit(
            "These could not be marked, so disregard their rows:\n"
            + "".join(f"  submitted/{path.as_posix()}\n" for path in unmarked)
            + f"Each must be that week's notebook, saved as {_LAYOUT}, and must not "
            "end its kernel. Mend them, and mark again."
        )


if __name__ == "__main__":
    main()
