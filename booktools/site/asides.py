"""Fold a section that opens with *Optional aside.*, or on paper set it apart."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_design.shared import create_component


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_post_transform(_Asides)
    app.add_js_file("unfold.js", loading_method="defer")
    return {"parallel_read_safe": True}


class _Asides(SphinxPostTransform):
    default_priority = 190  # before sphinx-design draws its dropdowns

    def run(self, **_: Any) -> None:
        for section in list(self.document.findall(nodes.section)):
            opening = section.first_child_matching_class(nodes.paragraph)
            if opening is None or not _announces_aside(section[opening]):
                continue
            if self.app.builder.format == "latex":
                # The preamble in _config.yml says how this class looks.
                section[1:] = [nodes.container("", *section[1:], classes=["aside"])]
            elif rest := section[opening + 1 :]:
                section[opening + 1 :] = [_fold(rest)]


def _announces_aside(paragraph: nodes.Node) -> bool:
    words = paragraph.next_node(lambda node: bool(node.astext()))
    return isinstance(words, nodes.emphasis) and words.astext() == "Optional aside."


def _fold(content: list[nodes.Node]) -> nodes.container:
    return create_component(
        "dropdown",
        children=[nodes.rubric(text="Read the aside"), *content],
        opened=False,
        has_title=True,
        icon=None,
        chevron=None,
        container_classes=["sd-mb-3", "aside"],
        title_classes=[],
        body_classes=[],
    )
