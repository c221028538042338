"""Copies of a chapter that stand alone: the site's download and the handout."""

import re
from collections.abc import Collection

import nbformat

from .notebooks import LINK, SOLUTION, Cell, Notebook, has_tag, is_folded
from .repository import BRANCH

_INSTALL = """\
# Install the book's package, if it is missing
from importlib.util import find_spec

if not find_spec("flexsector"):
    {remedy}"""
_NO_ADDRESS = """raise ModuleNotFoundError(
        "This notebook needs Python 3.11 or later and the book's package. In a new "
        "cell, run  %pip install {packages}  with the path of your copy of the "
        "book's repository. Then run all cells again."
    )"""


def make_portable(
    notebook: Notebook, repository: str | None, beside: Collection[str] = ()
) -> None:
    """Add a cell that installs the package, and mend links to pages not `beside`."""

    def relink(link: re.Match[str]) -> str:
        if link["page"] in beside:
            return link[0]
        if repository is None:
            return link["text"]
        return f"[{link['text']}]({repository}/blob/{BRANCH}/book/{link['page']})"

    notebook.cells.insert(1, install_cell(notebook, repository))
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK.sub(relink, cell.source)
        elif is_folded(cell):
            # Colab folds a cell as a form, and shows only the form's title.
            cell.metadata["cellView"] = "form"
            titled = (
                cell.source
                if cell.source.startswith("# ")
                else f"# Code\n{cell.source}"
            )
            cell.source = f"#@title {titled.removeprefix('# ')}"


def install_cell(notebook: Notebook, repository: str | None) -> Cell:
    """Return a folded cell that installs what is missing, or says how to."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    reads_tables = re.search(r"^(import|from) .*\b(pandas|positions)\b", code, re.M)
    extras = " pandas openpyxl" * bool(reads_tables)
    if repository:
        # The archive needs no git, and the bare name would fetch a stranger's package.
        archive = f"{repository}/archive/refs/heads/{BRANCH}.zip"
        remedy = f"%pip install --quiet {archive}{extras}"
    else:
        remedy = _NO_ADDRESS.format(packages=f"path/to/flexsector{extras}")
    text = _INSTALL.format(remedy=remedy)
    folded = {"jupyter": {"source_hidden": True}}
    return nbformat.v4.new_code_cell(text, id="install", metadata=folded)


def remove_solutions(notebook: Notebook) -> None:
    """Keep the exercises and their checks, and drop the worked solutions."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = SOLUTION.sub("", cell.source).strip()
    notebook.cells = [
        cell for cell in notebook.cells if cell.source and not has_tag(cell, "solution")
    ]
