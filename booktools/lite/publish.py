"""Publish the chapters as a JupyterLite site, and link each page to its notebook."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.osutil import relative_uri

from ..chapters.execute import previewed
from . import jupyterlite

MEGABYTES = 25  # before Chapter 1's first figure; make test-lite checks it
_COST = (
    f"downloads {MEGABYTES} to 50\u00a0MB the first time: Python from "
    f"{urlsplit(jupyterlite.PYODIDE).hostname}, and the notebook from this site"
)
_AT_THE_TOP = (
    f"Change any line, with nothing to install. It {_COST}. "
    "Your work and your files never leave your machine."
)
_AT_AN_EXERCISE = f"Press Run all there, then write your answer. It {_COST}."


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _start)
    app.connect("doctree-resolved", _add_links)
    app.add_css_file("lite.css")
    app.add_js_file("lite.js", loading_method="defer")
    return {"parallel_read_safe": True}


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(jupyterlite.FILES / "page"))


def _start(app: Sphinx) -> None:
    """Build the site while the chapters run."""
    if app.builder.format != "html" or previewed():
        return
    pool = ThreadPoolExecutor(1)
    site = pool.submit(
        jupyterlite.build, Path(app.outdir, "lite"), Path(app.srcdir, "book")
    )
    pool.shutdown(wait=False)
    app.connect("build-finished", lambda app, error: error or site.result())


def _add_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    path = Path(app.env.doc2path(docname))
    if app.builder.format != "html" or path.suffix != ".ipynb":
        return
    lab = relative_uri(app.builder.get_target_uri(docname), "lite/lab/index.html")
    address = f"{lab}?path={path.name}"
    title = next(doctree.findall(nodes.title))
    _put_after(title, _link(address, _AT_THE_TOP))
    cells = doctree.findall(nodes.container)
    starters = [cell for cell in cells if "tag_starter" in cell["classes"]]
    for number, cell in enumerate(starters, start=1):
        _put_after(cell, _link(f"{address}&amp;starter={number}", _AT_AN_EXERCISE))


def _link(address: str, note: str) -> nodes.raw:
    markup = (
        f'<div class="run-in-browser"><a href="{address}">Run in your browser</a> '
        f'<span role="status">{note}</span></div>'
    )
    return nodes.raw("", markup, format="html")


def _put_after(node: nodes.Element, new: nodes.Node) -> None:
    node.parent.insert(node.parent.index(node) + 1, new)
