"""Keep the address of a section whose heading has changed."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

# The former id of a section, by its present one.
_FORMER = {
    "exercise-3-2-too-steady-a-crowd": "exercise-3-2-nearly-the-right-ring",
    "exercise-3-3-the-crowd-that-you-see": "exercise-3-3-the-vanishing-crowd",
    "exercise-5-2-the-best-of-both": "exercise-5-2-ninety-nine-or-nearly",
    "exercise-10-4-a-quiet-band-for-the-boundaries": (
        "exercise-10-4-leaks-at-a-typical-site"
    ),
}


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _add_former_ids)
    return {"parallel_read_safe": True}


def _add_former_ids(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for section in doctree.findall(nodes.section):
        section["ids"] += [_FORMER[name] for name in section["ids"] if name in _FORMER]
