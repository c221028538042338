"""Write the paper's figures to _build/figures, as PDF, and their curves as CSV."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import BOOK, ROOT
from .chapters import execute, notebooks


def write_figures(chapter: Path, folder: Path) -> None:
    """Run a chapter as far as the last of the paper's figures, if it draws any."""
    notebook = notebooks.read(chapter)
    if drawn := notebooks.paper_figures(notebook):
        print(f"Running {chapter.name} for Fig. {', '.join(drawn)}", flush=True)
        end = max(map(notebook.cells.index, drawn.values())) + 1
        needed = [c for c in notebook.cells[:end] if not notebooks.is_text_check(c)]
        notebook.cells = [notebooks.saving_prelude(notebook, folder), *needed]
        execute.run(notebook, chapter.parent)


def main() -> None:
    folder = ROOT / "_build" / "figures"
    shutil.rmtree(folder, ignore_errors=True)
    with ThreadPoolExecutor(2) as pool:
        chapters = sorted(BOOK.glob("*.ipynb"))
        list(pool.map(lambda chapter: write_figures(chapter, folder), chapters))
    print(f"The figures are in {folder}")


if __name__ == "__main__":
    main()
