"""Link the paper's figures to their files, and make their index a gallery."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..chapters.notebooks import PAPER_FIGURE
from ..numbering.links import Catalogue


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _offer_figures)
    return {"parallel_read_safe": True}


def _offer_figures(app: Sphinx, doctree: Any, docname: str) -> None:
    if app.builder.format != "html":
        return
    for caption in doctree.findall(nodes.caption):
        if match := PAPER_FIGURE.match(caption.astext()):
            caption.parent += nodes.legend("", _downloads(app, match[1]))
    if docname == "book/figures":
        table = doctree.next_node(nodes.table)
        cards = [_card(app, row) for row in table.next_node(nodes.tbody)]
        table.replace_self(nodes.bullet_list("", *cards, classes=["gallery"]))


def _card(app: Sphinx, row: Any) -> nodes.list_item:
    """Lay out a row of the index under the picture that its chapter shows."""
    theirs, ours, about = (entry[0] for entry in row)
    number = theirs.astext().split()[-1]
    found = Catalogue.of(app.env).find("figure", number)
    assert found, f"no caption names the paper's Fig. {number}"
    image = app.env.get_doctree(found.docname).ids[found.anchor].next_node(nodes.image)
    assert image, f"the paper's Fig. {number} has no picture"
    link, name = (
        nodes.reference("", "", part, refuri=ours[0]["refuri"])
        for part in (image, nodes.strong(text=theirs.astext()))
    )
    title = [name, nodes.Text(", our "), *ours]
    texts = nodes.paragraph("", "", link), nodes.paragraph("", "", *title), about
    return nodes.list_item("", *texts, _downloads(app, number))


def _downloads(app: Sphinx, number: str) -> nodes.raw:
    links = ""
    for kind in ("PDF", "CSV"):
        path, label = f"figures/paper-fig-{number}.{kind.lower()}", f"Fig. {number}"
        if Path(app.outdir, path).exists():
            links += f'<a href="../{path}" aria-label="{label} as {kind}">{kind}</a> '
    return nodes.raw("", f'<p class="downloads">{links}</p>', format="html")
