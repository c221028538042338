"""Write the student notebooks, and every figure for slides, to _build/handouts."""

import re
import shutil
from pathlib import Path

from . import BOOK, ROOT
from .chapters import execute, notebooks, repository
from .chapters.portable import make_portable, remove_solutions

_LOOK_UP_PAGES = ("glossary.md", "notation.md", "references.md")
_NUMBER = re.compile(r'^<a id="[\w-]+"></a>\*\*Figure (\w+)\.(\d+)', re.M)


def write_student_notebooks(folder: Path) -> None:
    folder.mkdir(parents=True)
    chapters = sorted(BOOK.glob("*.ipynb"))
    beside = {*_LOOK_UP_PAGES, *(path.name for path in chapters)}
    for path in chapters:
        notebook = notebooks.read(path)
        remove_solutions(notebook)
        notebook.cells = [c for c in notebook.cells if not notebooks.is_text_check(c)]
        make_portable(notebook, repository.address(), beside)
        notebooks.write(notebook, folder / path.name)
    for page in _LOOK_UP_PAGES:
        shutil.copy(BOOK / page, folder)


def write_figures(student_notebook: Path, folder: Path) -> None:
    """Run a student notebook, which also shows that it needs no solution to run."""
    folder.mkdir(parents=True, exist_ok=True)
    notebook = notebooks.read(student_notebook)
    text = "\n".join(cell.source for cell in notebook.cells)
    names = [f"figure-{part:0>2}-{count}" for part, count in _NUMBER.findall(text)]
    notebook.cells.insert(0, notebooks.prelude(f"for_slides({str(folder)!r}, {names})"))
    execute.run(notebook, student_notebook.parent)


def main() -> None:
    folder = ROOT / "_build" / "handouts"
    shutil.rmtree(folder, ignore_errors=True)
    write_student_notebooks(folder / "notebooks")
    for path in sorted((folder / "notebooks").glob("*.ipynb")):
        print(f"Running {path.name}", flush=True)
        write_figures(path, folder / "figures")
    print(f"The handouts are in {folder}")


if __name__ == "__main__":
    main()
