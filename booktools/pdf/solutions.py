"""Move the solutions to the back of the PDF, with links both ways."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx_design.shared import is_component

from ..numbering.links import heading_above


def setup(app: Sphinx) -> dict[str, Any]:
    # After `latex.gather_welcome`, which would take the new chapter for the welcome's.
    app.connect("doctree-resolved", _move_to_back, priority=600)
    return {"parallel_read_safe": True}


def _move_to_back(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    back = nodes.section("", nodes.title(text="Solutions"))
    for page in list(doctree.findall(addnodes.start_of_file)):
        if solutions := list(page.findall(_is_solution)):
            chapter = nodes.section("", next(page.findall(nodes.title)).deepcopy())
            for count, solution in enumerate(solutions, 1):
                chapter += _take(solution, page["docname"], f"solution-{count}")
            # Labels and links are relative to their page, so the solutions keep theirs.
            back += addnodes.start_of_file("", chapter, docname=page["docname"])
    if len(back) > 1:
        next(doctree.findall(nodes.section)).append(back)


def _is_solution(node: nodes.Node) -> bool:
    return (
        isinstance(node, nodes.Element)
        and is_component(node, "dropdown")
        and node[0].astext() == "Solution"
        and heading_above(node).astext().startswith("Exercise ")
    )


def _take(solution: Any, docname: str, anchor: str) -> list[nodes.Node]:
    """Leave a link in the solution's place, and return it under a link back."""
    title = heading_above(solution)
    there = _link(docname, anchor, nodes.emphasis(text="Solution"))
    solution.replace_self(nodes.paragraph("", "", *there))
    name = nodes.strong("", "", *title.deepcopy().children)
    home = _link(docname, title.parent["ids"][0], name)
    return [
        _tex(r"\par\medskip\Needspace{4\baselineskip}"),
        nodes.paragraph("", "", nodes.target(ids=[anchor]), *home),
        *solution[1:],
    ]


def _link(docname: str, anchor: str, text: nodes.Node) -> list[nodes.Node]:
    """Link to `anchor`, and give its page for those who read on paper."""
    page = _tex(rf" (page~\pageref{{\detokenize{{{docname}:{anchor}}}}})")
    return [nodes.reference("", "", text, refid=anchor), page]


def _tex(source: str) -> nodes.raw:
    return nodes.raw("", source, format="latex")
