"""Keep the address of a section or figure that has been renamed or removed."""

import tomllib
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

_MOVED = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _add_former_ids)
    return {"parallel_read_safe": True}


def _add_former_ids(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "html":
        return
    sections = {name: s for s in doctree.findall(nodes.section) for name in s["ids"]}
    for former, present in _MOVED.get(Path(docname).name, {}).items():
        if present not in sections:
            raise ExtensionError(
                f"anchors.toml sends {former} to {present}, which is no section of "
                f"{docname}: choose from {', '.join(sections)}."
            )
        sections[present]["ids"].append(former)
