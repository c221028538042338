"""Copies of a chapter that stand alone: the site's download and the handout."""

import re
from collections.abc import Collection

import nbformat

from .notebooks import LINK, SOLUTION, Notebook, has_tag, is_folded
from .repository import BRANCH


def make_portable(
    notebook: Notebook, repository: str | None, beside: Collection[str] = ()
) -> None:
    """Say how to install the package, and mend links to pages not `beside` this one."""

    def relink(link: re.Match[str]) -> str:
        if link["page"] in beside:
            return link[0]
        if repository is None:
            return link["text"]
        return f"[{link['text']}]({repository}/blob/{BRANCH}/book/{link['page']})"

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK.sub(relink, cell.source)
        elif is_folded(cell):
            cell.metadata["cellView"] = "form"  # Colab's way to fold a cell
    extra = " pandas" * any("import pandas" in cell.source for cell in notebook.cells)
    source = f"git+{repository}" if repository else "path/to/flexsector"
    origin = "" if repository else ", giving the path of your copy of its repository"
    note = (
        "> **Before you run this.** The notebook needs Python 3.11 or later and the "
        f"book's package, `flexsector`. Install it once from a new cell{origin}:\n"
        f">\n> `%pip install {source}{extra}`"
    )
    notebook.cells.insert(1, nbformat.v4.new_markdown_cell(note, id="install"))


def remove_solutions(notebook: Notebook) -> None:
    """Keep the exercises and their checks, and drop the worked solutions."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = SOLUTION.sub("", cell.source).strip()
    notebook.cells = [
        cell for cell in notebook.cells if cell.source and not has_tag(cell, "solution")
    ]
