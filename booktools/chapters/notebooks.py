"""The conventions of a chapter, which is otherwise a plain Jupyter notebook."""

import ast
import itertools
import re
from pathlib import Path
from typing import Any, TypeAlias

import nbformat

from .. import BOOK, ROOT

Notebook: TypeAlias = Any
Cell: TypeAlias = Any

# A figure's caption is the paragraph that opens the cell after it.
CAPTION = re.compile(r'\A<a id="(?P<name>[\w-]+)"></a>(?P<text>.+?)(?:\n\n|\Z)', re.S)
PAPER_FIGURE = re.compile(r"Figure \S+ \(the paper['’]s Fig\.\s(\w+)\)\.")
SOLUTION = re.compile(
    r"<details>\s*<summary>(?P<title>.+?)</summary>(?P<body>.+?)</details>", re.S
)
LINK = re.compile(
    r"\[(?P<text>[^\[\]]+)\]\((?P<page>[\w-]+\.(?:ipynb|md))(?:#[^)]*)?\)"
)


def read(path: Path) -> Notebook:
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def write(notebook: Notebook, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8")


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def add_tag(cell: Cell, tag: str) -> None:
    cell.metadata["tags"] = [*cell.metadata.get("tags", ()), tag]


def is_folded(cell: Cell) -> bool:
    """Say whether the cell's code is collapsed in JupyterLab."""
    return bool(cell.metadata.get("jupyter", {}).get("source_hidden"))


def is_text_check(cell: Cell) -> bool:
    return cell.cell_type == "code" and "\n@text_check\n" in cell.source


def alt_text(cell: Cell) -> str | None:
    """Return the literal ``alt=`` of a cell that shows a figure or an explorer."""
    if cell.cell_type == "code" and "alt=" in cell.source:
        for node in ast.walk(ast.parse(cell.source)):
            if isinstance(node, ast.keyword) and node.arg == "alt":
                return str(ast.literal_eval(node.value))
    return None


def figure_names(notebook: Notebook) -> list[str]:
    matches = (CAPTION.match(cell.source) for cell in notebook.cells)
    return [match["name"] for match in matches if match]


def paper_figures(notebook: Notebook) -> dict[str, Cell]:
    """Return the cells that draw the paper's figures, by its numbers, such as 5a."""
    pairs = itertools.pairwise(notebook.cells)
    found = ((PAPER_FIGURE.search(caption.source), cell) for cell, caption in pairs)
    return {match[1]: cell for match, cell in found if match and alt_text(cell)}


def kernel_call(call: str, module: str = "chapters.kernel") -> str:
    """Return code that runs one function of a module here, and binds no name."""
    return (
        f"__import__('sys').path.append({str(ROOT)!r})\n"
        f"__import__('booktools.{module}').{module}.{call}"
    )


def prelude(call: str, module: str = "chapters.kernel") -> Cell:
    """Return a hidden cell that makes a `kernel_call`."""
    tags = {"tags": ["remove-cell"]}
    return nbformat.v4.new_code_cell(kernel_call(call, module), metadata=tags)


def saving_prelude(notebook: Notebook, folder: Path) -> Cell:
    """Return a hidden cell that has the paper's figures saved as they are shown."""
    cells = paper_figures(notebook).items()
    paths = {alt_text(cell): str(folder / f"paper-fig-{n}.pdf") for n, cell in cells}
    return prelude(f"save_figures({paths})")


def find(prefix: str) -> Path:
    """Return the notebook whose name starts with `prefix`, such as 05 or 5."""
    paths = sorted(BOOK.glob("*.ipynb"))
    found = [path for path in paths if path.name.startswith(Path(prefix).name.zfill(2))]
    if len(found) != 1:
        names = ", ".join(path.stem for path in paths)
        raise ValueError(f"the page is {prefix!r}: pass the start of one of {names}.")
    return found[0]
