"""Copies of a chapter that stand alone: the site's download and the handout."""

import json
import re
from collections.abc import Collection

import nbformat

from flexsector import __version__

from .notebooks import LINK, SOLUTION, Cell, Notebook, has_tag, is_folded
from .repository import BRANCH

# It imports the package, since a clone's folder or an old release has the name too.
_INSTALL = """\
# Install the book's package, if it is missing or too old
import importlib.util as _util
import sys as _sys


def _lacking():
    import importlib
    import re

    importlib.invalidate_caches()
    needed = {modules}
    lacking = [name for name in needed if not _util.find_spec(name)]
    try:
        from flexsector import __file__ as place
        from flexsector import __version__ as version
    except ImportError:
        place, version = None, "0"
    if [int(part) for part in re.findall(r"\\d+", version)] < {numbers}:
        found = f" (it found {{version}}, at {{place}})" if place else ""
        lacking.append(f"flexsector {version} or later{{found}}")
        for name in list(_sys.modules):  # so that a new one can take its place
            if name.partition(".")[0] == "flexsector":
                del _sys.modules[name]
    return ", ".join(lacking)


_pip = _util.find_spec("pip")  # an environment that uv made has none
_uv = f'uv pip install --python "{{_sys.executable}}"'
{attempt}if _lacking():
    raise ModuleNotFoundError(
        f"This notebook lacks {{_lacking()}}. With Python 3.11 or later, run  "
        f'{{"%pip install" if _pip else "!" + _uv}} "{source}"'
        "  in a new cell{advice}. "
        "If an old copy of the package lies beside the notebook, move one of them. "
        "Then restart the kernel and run all cells."
    )"""
_ATTEMPT = """if _lacking() and _pip:
    %pip install --quiet "{source}"
elif _lacking():
    !{{_uv}} --quiet "{source}"
"""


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
    modules = ["numpy", "scipy", "matplotlib", "ipywidgets"]
    name = "flexsector"
    if reads_tables:
        modules += ["pandas", "openpyxl"]
        name += "[positions]"
    if repository:
        # The archive needs no git, and the bare name would fetch a stranger's package.
        source = f"{name} @ {repository}/archive/refs/heads/{BRANCH}.zip"
        attempt, advice = _ATTEMPT.format(source=source), " to see what goes wrong"
    else:
        source = f"path/to/{name}"
        attempt, advice = "", ", with the path of your copy of the book"
    text = _INSTALL.format(
        modules=json.dumps(modules),
        version=__version__,
        numbers=[int(part) for part in re.findall(r"\d+", __version__)],
        source=source,
        attempt=attempt,
        advice=advice,
    )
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
