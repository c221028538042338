"""Let the search find "Exercise 5.3" and its kind, and keep its snippets readable."""

import html
import textwrap
from typing import Any

from sphinx.application import Sphinx

from ..numbering.equations import add_script, listed, subject


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("booktools.numbering.links")
    app.connect("html-page-context", _add_catalogue, priority=400)
    return {"parallel_read_safe": True}


def _add_catalogue(app: Sphinx, page: str, *_: object) -> None:
    """Sphinx's own index leaves out numbers, so the search page gets a list of them."""
    if page != "search":
        return
    results: dict[str, list[str]] = {}
    for (kind, number), target in listed(app.env).items():
        docname, anchor = target.docname, target.anchor
        title = app.env.titles[docname].astext()
        if kind == "equation":
            title += f" > Equation ({number})"
        elif kind == "figure" and "." not in number:
            title += f" > The paper's Fig. {number}"
        elif kind != "chapter":
            title += f" > {kind.title()} {number}"
        about = textwrap.shorten(subject(target, number), 160, placeholder=" …")
        about = html.escape(about.rstrip(".")) if anchor else ""
        result = [docname, html.escape(title), anchor and f"#{anchor}", about]
        results[f"{kind} {number}".lower()] = result
    add_script(app, page, "search.js", NUMBERED=results)
