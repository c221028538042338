"""Fit the book to paper."""

from docutils import nodes


def fit_to_page(doctree: nodes.document) -> None:
    """Wrap wide tables, let long ones break, and size the figures."""
    for table in doctree.findall(nodes.table):
        rows = [
            [entry.astext() for entry in row.children]
            for row in table.findall(nodes.row)
        ]
        for column, texts in zip(
            table.findall(nodes.colspec), zip(*rows, strict=True), strict=True
        ):
            word = max(len(word) for text in texts for word in [*text.split(), ""])
            column["colwidth"] = (
                max(min(word * 3 // 2, 28), min(max(map(len, texts)), 36)) + 4
            )
        is_long = len(rows) > 12 or len(table.astext()) > 1000
        table["classes"] = ["colwidths-given", *["longtable"] * is_long]
    for image in list(doctree.findall(nodes.image)):
        image["width"], image["align"] = "80%", "center"
        if isinstance(image.parent, nodes.paragraph) and len(image.parent) == 1:
            image.parent.replace_self(image)  # inside a paragraph it cannot be centred


def gather_welcome(doctree: nodes.document) -> None:
    """Make the welcome page one chapter, not a chapter for each of its sections."""
    root = next(doctree.findall(nodes.section))
    parts = [
        n for n in root.findall(nodes.compound) if "toctree-wrapper" in n["classes"]
    ]
    for part in parts:
        part.parent.remove(part)
    title, *body = root.children
    root[:] = [title, nodes.section("", nodes.title(text="Welcome"), *body), *parts]
