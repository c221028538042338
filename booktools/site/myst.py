"""Rewrite a plain notebook in MyST, so that Sphinx sees figures and dropdowns."""

import itertools
import re

import nbformat

from ..chapters.notebooks import (
    CAPTION,
    SOLUTION,
    Cell,
    Notebook,
    add_tag,
    alt_text,
    has_tag,
    is_folded,
    is_text_check,
)
from . import answers


def jupyter_slug(heading: str) -> str:
    """Name a heading's anchor as Jupyter does, so that one link works in both."""
    return heading.replace(" ", "-")


def bind_units(text: str) -> str:
    """Keep "52 %" on one line."""
    return re.sub(r"(?<=\d) (?=%|dBm?\b|[mW]\b)", "\u00a0", text)


def upgrade(notebook: Notebook, *, can_fold: bool) -> None:
    """Change an executed `notebook` in place. Code that cannot fold is left out."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = bind_units(cell.source)
    for before, cell in itertools.pairwise(notebook.cells):
        if cell.cell_type == "markdown":
            _take_caption(before, cell)
        elif is_text_check(cell):
            add_tag(cell, "remove-cell")
        elif has_tag(cell, "solution"):
            _fold_into_solution(cell, before)
        else:
            _describe(cell, "hide-input" if can_fold else "remove-input")
    for place, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            cell.source = SOLUTION.sub(_dropdown, cell.source)
        elif has_tag(cell, "answer"):
            form = answers.form(cell.source) if can_fold else ""
            notebook.cells[place] = nbformat.v4.new_markdown_cell(form, id=cell.id)


def _fold_into_solution(cell: Cell, solution: Cell) -> None:
    """Show a cell's code and its result at the end of the solution before it."""
    head, end, tail = solution.source.rpartition("</details>")
    if not end:
        raise ValueError(f"no <details> comes before this cell:\n{cell.source}")
    code = re.sub(r"\A# Solution to .*\n", "", cell.source)
    printed, tables = "", []
    for output in cell.outputs:
        if output.output_type == "stream":
            printed += output.text
        elif "text/markdown" in output.data:
            tables.append(output.data["text/markdown"])
        elif "image/png" in output.data:
            raise ValueError(f"a solution can show only text:\n{cell.source}")
        else:
            printed += output.data["text/plain"] + "\n"
    result = f"```{{code-block}} none\n:class: result\n\n{printed.rstrip()}\n```"
    blocks = [head, f"```python\n{code}\n```", *[result] * bool(printed), *tables]
    solution.source = "\n\n".join([*blocks, end + tail])
    add_tag(cell, "remove-cell")


def _take_caption(figure: Cell, text: Cell) -> None:
    if caption := CAPTION.match(text.source):
        if alt_text(figure) is None:
            raise ValueError(f"the caption {caption['name']} follows no figure")
        figure.metadata["mystnb"]["figure"] = {
            "name": caption["name"],
            "caption": caption["text"],
        }
        text.source = text.source[caption.end() :]


def _describe(cell: Cell, folded_tag: str) -> None:
    options = cell.metadata.setdefault("mystnb", {})
    if alt := alt_text(cell):
        options["image"] = {"alt": alt}
    for output in cell.outputs:
        if "image/png" in output.get("data", ()):
            output.data.pop("text/html", None)  # the same picture, for JupyterLab
    if is_folded(cell):
        add_tag(cell, folded_tag)
        # A folded cell shows its opening comment, as it does in JupyterLab.
        if comment := re.match(r"# (.+?)\.?\n", cell.source):
            options["code_prompt_show"] = options["code_prompt_hide"] = (
                f"Code: {comment[1]}"
            )


def _dropdown(solution: re.Match[str]) -> str:
    return f"`````{{dropdown}} {solution['title']}\n{solution['body']}\n`````"
