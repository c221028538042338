"""Link each mention of an equation, figure, exercise or chapter to what it names.

Sphinx resolves the links, and warns of any that leads nowhere.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from .mentions import Mention, find_in_column, find_mentions, tag_numbers

_LOGGER = logging.getLogger(__name__)
_REMEDIES = {
    "equation": r"display it with \tag{%(target)s}, or reword what only looks like one",
    "figure": "no caption has that number",
    "exercise": "no heading has that number",
    "chapter": "no title has that number",
}
_NOT_PROSE = (
    nodes.FixedTextElement,  # code, displayed maths, raw markup and comments
    nodes.literal,
    nodes.math,
    nodes.Titular,
    nodes.reference,
    nodes.system_message,
    addnodes.pending_xref,
    addnodes.desc_signature,
)


class Target(NamedTuple):
    """A numbered thing, and where it is."""

    kind: str
    number: str
    docname: str
    anchor: str  # empty for a whole page
    about: str  # its caption, its title, or the heading above an equation
    tex: str = ""


class Catalogue(Domain):
    """Every numbered thing in the book."""

    name = "book"
    label = "Book"
    initial_data = {"pages": {}}
    dangling_warnings = {
        kind: f"the mention of {kind} %(target)s leads nowhere: {remedy}"
        for kind, remedy in _REMEDIES.items()
    }

    @classmethod
    def of(cls, env: BuildEnvironment) -> "Catalogue":
        return cast(Catalogue, env.get_domain(cls.name))

    def targets(self) -> list[Target]:
        """List them in reading order, which the chapters' file names follow."""
        pages = self.data["pages"]
        return [target for docname in sorted(pages) for target in pages[docname]]

    def find(self, kind: str, number: str, docname: str = "") -> Target | None:
        """Prefer the copy on the page `docname` of an equation that is shown again."""
        # A part, such as 3b, falls back on its whole, and a whole on its first part.
        for name in (number, re.sub("[a-z]$", "", number), f"{number}a"):
            if found := [t for t in self.targets() if t[:2] == (kind, name)]:
                return min(found, key=lambda target: target.docname != docname)
        return None

    def process_doc(
        self, env: BuildEnvironment, docname: str, document: nodes.document
    ) -> None:
        self.data["pages"][docname] = [
            *_headings(document, docname),
            *_figures(document, docname),
            *_equations(document, docname),
        ]
        _link_mentions(document, docname)

    def clear_doc(self, docname: str) -> None:
        self.data["pages"].pop(docname, None)

    def merge_domaindata(self, docnames: list[str], otherdata: dict[str, Any]) -> None:
        self.data["pages"].update({name: otherdata["pages"][name] for name in docnames})

    def check_consistency(self) -> None:
        """Only an equation may have its number twice, and then on different pages."""
        seen: dict[tuple[str, str, str], str] = {}
        for kind, number, docname, *_ in self.targets():
            key = kind, number, docname if kind == "equation" else ""
            if key in seen:
                message = f"{kind} {number} is already in {seen[key]}: renumber one"
                _LOGGER.warning(message, location=docname)
            seen[key] = docname

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: addnodes.pending_xref,
        contnode: nodes.Element,
    ) -> nodes.reference | None:
        if not (found := self.find(typ, target, fromdocname)):
            return None
        link = make_refnode(builder, fromdocname, found.docname, found.anchor, contnode)
        link["classes"] += [f"mention-{typ}"]
        link["mentions"] = found
        return link

    def resolve_any_xref(self, *_: Any, **__: Any) -> list[Any]:
        return []


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_domain(Catalogue)
    return {"parallel_read_safe": True}


def link_to(kind: str, number: str, text: str, docname: str) -> addnodes.pending_xref:
    """Return a link, to be resolved, for the page `docname`."""
    return addnodes.pending_xref(
        text,
        nodes.inline(text, text),
        refdomain=Catalogue.name,
        reftype=kind,
        reftarget=number,
        refdoc=docname,
        refwarn=True,
    )


def heading_above(node: nodes.Element) -> nodes.title:
    """Return the title of the section that holds `node`."""
    while not isinstance(node, nodes.section):
        node = node.parent
    return cast(nodes.title, node[0])


def _headings(document: nodes.document, docname: str) -> Iterator[Target]:
    for section in document.findall(nodes.section):
        title = section[0].astext()
        if match := re.match(r"Exercise (\w+\.\d+)\W*(.*)", title):
            yield Target("exercise", match[1], docname, section["ids"][0], match[2])
        elif section.parent is document and (match := re.match(r"(\d+)\. (.*)", title)):
            yield Target("chapter", match[1], docname, "", match[2])


def _figures(document: nodes.document, docname: str) -> Iterator[Target]:
    """Read labels such as "Figure 6.3 (the paper's Fig. 5a)", which give two names."""
    for label in filter(_is_label, document.findall(nodes.strong)):
        caption = label.parent
        about = "".join(map(readable, caption[caption.index(label) + 1 :])).strip()
        for _, _, kind, number in find_mentions(label.astext()):
            if kind == "figure":
                yield Target(kind, number, docname, caption.parent["ids"][0], about)


def _equations(document: nodes.document, docname: str) -> Iterator[Target]:
    for block in document.findall(nodes.math_block):
        if numbers := tag_numbers(tex := block.astext().strip()):
            block["anchor"] = anchor = nodes.make_id(f"eq-{numbers[0]}")
            block["ids"].append(anchor)
            about = readable(heading_above(block))
            for number in dict.fromkeys(numbers):
                yield Target("equation", number, docname, anchor, about, tex)


def readable(node: nodes.Node) -> str:
    """Return a node's text on one line, with dots for maths that needs typesetting."""
    if isinstance(node, nodes.math) and re.search(r"[\\^_{]", node.astext()):
        return "…"
    if isinstance(node, nodes.Text):
        return node.astext().replace("\n", " ")
    return "".join(map(readable, node.children))


def _is_label(node: nodes.Node) -> bool:
    """Say whether `node` is the bold number that opens a figure's caption."""
    return (
        isinstance(node, nodes.strong)
        and isinstance(node.parent, nodes.caption)
        and isinstance(node.parent.parent, nodes.figure)
        and node.parent.astext().startswith(node.astext())
    )


def _link_mentions(element: nodes.Element, docname: str) -> None:
    if isinstance(element, _NOT_PROSE) or _is_label(element):
        return
    children: list[nodes.Node] = []
    # A line break splits the text, and may fall between a word and its number.
    for is_text, run in itertools.groupby(
        element.children, lambda child: isinstance(child, nodes.Text)
    ):
        if is_text:
            text = "".join(map(str, run))
            children += linked(text, find_in_column(text, _column(element)), docname)
        else:
            for child in run:
                _link_mentions(cast(nodes.Element, child), docname)
                children.append(child)
    element[:] = children


def linked(text: str, mentions: list[Mention], docname: str) -> Iterator[nodes.Node]:
    """Yield `text` in pieces, with a link for each of its `mentions`."""
    done = 0
    for start, end, kind, number in mentions:
        if start > done:
            yield nodes.Text(text[done:start])
        yield link_to(kind, number, text[start:end], docname)
        done = end
    if text[done:]:
        yield nodes.Text(text[done:])


def _column(paragraph: nodes.Element) -> str:
    """Return the heading of the table's column that holds `paragraph`, if any."""
    entry = paragraph.parent
    if not isinstance(entry, nodes.entry):
        return ""
    row = entry.parent
    headings = next(row.parent.parent.findall(nodes.row))
    return headings[row.index(entry)].astext() if len(headings) == len(row) else ""
