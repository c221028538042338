"""Run the notebooks side by side, and hand each to Sphinx as it finishes.

Nothing is cached, so a build never shows a stale result.
"""

import base64
import io
import os
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellExecutionError
from PIL import Image
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

from ..chapters import notebooks
from ..chapters.execute import previewed, run
from ..chapters.notebooks import Notebook
from ..numbering import claims
from . import myst

_running: dict[str, Future[Notebook]] = {}


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _configure)
    app.connect("env-before-read-docs", _start)
    app.connect("source-read", _collect)
    app.connect("build-finished", _cancel)
    return {"parallel_read_safe": False}


def _configure(app: Sphinx, config: Config) -> None:
    config.nb_execution_mode = "off"


def _start(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    paths = {name: Path(env.doc2path(name)) for name in sorted(env.found_docs)}
    chapters = {name: path for name, path in paths.items() if path.suffix == ".ipynb"}
    # Sphinx would skip a notebook that is unchanged, though the package may not be.
    # It reads the other pages first, while the kernels work.
    docnames[:] = [name for name in paths if name not in chapters] + list(chapters)
    call = "for_website()" if app.builder.format == "html" else "for_print()"
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    for name, path in chapters.items():
        _running[name] = pool.submit(_prepare, path, call, Path(app.outdir, "figures"))
    pool.shutdown(wait=False)


def _prepare(path: Path, call: str, figures: Path) -> Notebook:
    notebook = notebooks.read(path)
    if previewed() and path.stem not in previewed():
        return _leave_blank(notebook)
    first = notebooks.prelude(call), notebooks.saving_prelude(notebook, figures)
    notebook.cells = [*first, *notebook.cells, claims.last_cell(path)]
    try:
        run(notebook, path.parent)
    except CellExecutionError as error:
        raise ExtensionError(f"{path.name} failed. {error}") from None
    del notebook.cells[:2], notebook.cells[-1]
    return notebook


def _leave_blank(notebook: Notebook) -> Notebook:
    """Give every figure an empty picture, so that links to it still lead somewhere."""
    png = io.BytesIO()
    Image.new("RGB", (640, 60), "lightgrey").save(png, "PNG")
    blank = {"image/png": base64.b64encode(png.getvalue()).decode()}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            shows_figure = "plots.show(" in cell.source
            cell.outputs = [
                nbformat.v4.new_output("display_data", blank)
            ] * shows_figure
    notebook.cells[0].source += "\n\n**This preview did not run this chapter.**"
    return notebook


def _collect(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname in _running:
        notebook = _running.pop(docname).result()
        myst.upgrade(notebook, can_fold=app.builder.format == "html")
        source[0] = nbformat.writes(notebook)


def _cancel(app: Sphinx, error: Exception | None) -> None:
    """After a failure, do not wait for the chapters that have yet to start."""
    while _running:
        _running.popitem()[1].cancel()
