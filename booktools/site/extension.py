"""The Sphinx extension that ties the other modules into Jupyter Book's build."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ExtensionError

from ..chapters import notebooks, repository
from ..chapters.portable import make_portable
from ..pdf import latex
from . import myst

_EXPLORER_BYTES = 3_000_000  # the most that explorers may add to a page


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("booktools.site.api")
    app.setup_extension("booktools.site.running")
    app.setup_extension("booktools.site.gallery")
    app.setup_extension("booktools.site.hero")
    app.setup_extension("booktools.lite.publish")
    app.connect("config-inited", _configure, priority=400)
    app.connect("source-read", _read_page)
    app.connect("doctree-read", _link_figures)
    app.connect("doctree-read", _allow_tags)
    app.connect("doctree-read", _weigh_explorers)
    app.connect("doctree-resolved", _fit_to_page)
    app.connect("html-page-context", _point_colab_at_download, priority=600)
    app.connect("html-page-context", _drop_thebe)
    app.connect("html-page-context", _let_folds_name_themselves)
    app.connect("build-finished", _write_downloads)
    app.add_css_file("book.css")
    app.add_js_file("answers.js", loading_method="defer")
    app.add_js_file("explorer.js", loading_method="defer")
    app.add_js_file("wide.js", loading_method="defer")
    return {"parallel_read_safe": True}


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(Path(__file__).parent / "static"))
    url = repository.address()
    launch = {
        "binderhub_url": "https://mybinder.org",
        "colab_url": "https://colab.research.google.com",
        "notebook_interface": "jupyterlab",
    }
    config.html_theme_options.update(
        repository_url=url or "",
        repository_branch=repository.BRANCH,
        use_repository_button=bool(url),
        launch_buttons=launch if url else {},
    )


def _read_page(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".md"):
        source[0] = myst.bind_units(source[0])


def _link_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Send ``chapter.ipynb#paper-fig-3`` to the figure, since it is no heading."""
    for link in doctree.findall(addnodes.pending_xref):
        name = link.get("reftargetid") or ""
        if re.match(r"(paper-)?fig-", name):
            link.attributes.update(refdomain=None, reftarget=name, reftargetid=None)


def _allow_tags(app: Sphinx, doctree: nodes.document) -> None:
    """Keep Sphinx from wrapping equations in "split", where a tag is an error."""
    for equation in doctree.findall(nodes.math_block):
        body = equation.astext().strip()
        equation["nowrap"] = True
        equation[:] = [nodes.Text(f"\\begin{{equation*}}\n{body}\n\\end{{equation*}}")]


def _weigh_explorers(app: Sphinx, doctree: nodes.document) -> None:
    markup = (node.astext() for node in doctree.findall(nodes.raw))
    size = sum(len(text) for text in markup if text.startswith('<div class="explorer'))
    if size > _EXPLORER_BYTES:
        raise ExtensionError(
            f"the explorers of {app.env.docname} add {size / 1e6:.1f} MB: give their "
            f"controls fewer values, to stay under {_EXPLORER_BYTES / 1e6:g} MB."
        )


def _fit_to_page(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format == "latex":
        latex.fit_to_page(doctree)
        latex.gather_welcome(doctree)


def _point_colab_at_download(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Colab needs the published copy, which says how to install the package."""
    published = f"/blob/{repository.PAGES_BRANCH}/_sources/"
    for group in context.get("header_buttons", ()):
        for button in group.get("buttons", ()):
            if button.get("text") == "Colab":
                source = f"/blob/{repository.BRANCH}/"
                button["url"] = button["url"].replace(source, published)


def _drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Jupyter Book adds Thebe's script twice, unasked, and the second copy throws."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}"]


def _let_folds_name_themselves(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """MyST-NB gives all folds one label, which hides ours from screen readers."""
    if "body" in context:
        label = ' aria-label="Toggle hidden content"'
        context["body"] = context["body"].replace(label, "")


def _write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        downloads = Path(app.outdir, "_sources")
        for path in downloads.rglob("*.ipynb"):
            notebook = notebooks.read(Path(app.srcdir, path.relative_to(downloads)))
            make_portable(notebook, repository.address())
            notebooks.write(notebook, path)
