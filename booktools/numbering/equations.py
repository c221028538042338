"""Preview each equation from its links, and list them all on the notation page."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any, cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.domains.math import MathDomain
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from .links import Catalogue, Target, link_to, linked
from .mentions import find_mentions

_SUBJECTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("booktools.numbering.links")
    app.add_post_transform(_Index)
    app.connect("doctree-read", _reserve_index)
    app.connect("doctree-resolved", _anchor_on_paper)
    app.connect("html-page-context", _add_previews, priority=400)
    return {"parallel_read_safe": True}


def subject(target: Target, number: str) -> str:
    """Say in a few words what the thing of this number, at `target`, is about."""
    if target.kind != "equation":
        return target.about
    named = _SUBJECTS["paper"] | _SUBJECTS["book"].get(target.about, {})
    beside = f": not displayed, but see ({target.number})" * (number != target.number)
    return f"{named.get(number, target.about)}{beside}"


def listed(env: BuildEnvironment) -> dict[tuple[str, str], Target]:
    """Give each numbered thing its first place, or the place of its stand-in."""
    firsts = {t[:2]: t for t in reversed(Catalogue.of(env).targets())}
    for number, beside in _SUBJECTS["stand_ins"].items():
        if place := firsts.get(("equation", beside)):
            firsts.setdefault(("equation", number), place)
    return firsts


def add_script(app: Sphinx, page: str, filename: str, **data: object) -> None:
    """Give one page a script, its data, and MathJax even if it shows no maths."""
    for name, value in data.items():
        literal = json.dumps(value).replace("<", "\\u003c")
        app.builder.add_js_file("", body=f"const {name} = {literal};")  # type: ignore[attr-defined]
    app.builder.add_js_file(filename, defer="defer")  # type: ignore[attr-defined]
    cast(MathDomain, app.env.get_domain("math")).data["has_equations"][page] = True


def _add_previews(
    app: Sphinx,
    page: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    previews = {}
    for link in doctree.findall(nodes.reference) if doctree else ():
        if (target := link.get("mentions")) and target.kind == "equation":
            previews[target.anchor] = {
                "about": subject(target, target.number),
                "where": _place(app.env, target.docname),
                "tex": target.tex,
            }
    if previews:
        add_script(app, page, "preview.js", EQUATIONS=previews)


def _place(env: BuildEnvironment, docname: str) -> str:
    chapters = (t for t in Catalogue.of(env).targets() if t.kind == "chapter")
    number = next((t.number for t in chapters if t.docname == docname), None)
    return f"Chapter {number}" if number else env.titles[docname].astext()


def _reserve_index(app: Sphinx, doctree: nodes.document) -> None:
    for section in doctree.findall(nodes.section):
        if section[0].astext() == "Index of equations":
            section += nodes.table(equation_index=app.env.docname)


class _Index(SphinxPostTransform):
    """Fill the index, once every page has been read."""

    default_priority = 8  # before links are resolved

    def run(self, **_: Any) -> None:
        for table in self.document.findall(nodes.table):
            if docname := table.get("equation_index"):
                headings = map(nodes.Text, ["Equation", "What it is about", "Where"])
                table += nodes.tgroup(
                    "",
                    *(nodes.colspec(colwidth=1) for _ in range(3)),
                    nodes.thead("", _row(*headings)),
                    nodes.tbody("", *self._rows(docname)),
                    cols=3,
                )
                table["classes"].append("colwidths-auto")

    def _rows(self, docname: str) -> list[nodes.row]:
        firsts = {n: t for (k, n), t in listed(self.env).items() if k == "equation"}
        rows = []
        for number in sorted(firsts, key=_in_order):
            target = firsts[number]
            place = addnodes.pending_xref(
                "",
                nodes.inline(text=_place(self.env, target.docname)),
                refdomain="std",
                reftype="doc",
                reftarget=f"/{target.docname}",
                refdoc=docname,
                refexplicit=True,
            )
            link = link_to("equation", target.number, f"({number})", docname)
            text = subject(target, number)
            about = nodes.inline("", "", *linked(text, find_mentions(text), docname))
            rows.append(_row(link, about, place))
        return rows


def _in_order(number: str) -> tuple[bool, str]:
    """Put the paper's equations before the book's own, and 9 before 10."""
    return "." in number, re.sub(r"\d+", lambda digits: digits[0].zfill(2), number)


def _row(*cells: nodes.Node) -> nodes.row:
    return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", c)) for c in cells))


def _anchor_on_paper(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """LaTeX's writer drops an equation's id, so put it on the line that leads in."""
    if app.builder.format != "latex":
        return
    for block in list(doctree.findall(nodes.math_block)):
        if "anchor" in block:
            anchor = nodes.target(ids=[block["anchor"]])
            if isinstance(before := block.previous_sibling(), nodes.paragraph):
                before += anchor
            else:
                block.parent.insert(block.parent.index(block), anchor)
