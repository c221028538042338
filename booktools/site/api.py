"""Follow each table of names on the API page with those names' docstrings.

The page itself stays plain Markdown, which is of use in JupyterLab too.
"""

import pkgutil
import re
from itertools import groupby
from typing import Any

from sphinx.application import Sphinx

_TABLE = re.compile(r"(?:^\|.*\n)+", re.M)
NAME = re.compile(r"^\| `(\w+\.\w+)` \|", re.M)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _expand)
    return {"parallel_read_safe": True}


def full_name(name: str) -> str:
    return f"flexsector.{name.removeprefix('fs.')}"


def _expand(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname == "book/api":
        source[0] = _TABLE.sub(_document, source[0])


def _document(table: re.Match[str]) -> str:
    names = NAME.findall(table[0])
    if not names:
        return table[0]
    linked = NAME.sub(
        lambda row: f"| {{py:obj}}`{row[1]} <{full_name(row[1])}>` |", table[0]
    )
    entries = []
    for prefix, group in groupby(names, lambda name: name.partition(".")[0]):
        if prefix != "fs":  # a module gets an address, and a line in the module index
            entries.append(f".. py:module:: {full_name(prefix)}")
        entries += [_directive(full_name(name)) for name in group]
    directives = "\n".join(entries)
    return f"{linked}\n```{{eval-rst}}\n{directives}\n```\n"


def _directive(name: str) -> str:
    value = pkgutil.resolve_name(name)
    if isinstance(value, type):
        # A result's fields are described as attributes, and nobody passes them.
        is_result = "Attributes\n" in (value.__doc__ or "")
        return f".. autoclass:: {name}" + ("()" if is_result else "\n   :members:")
    if callable(value):
        return f".. autofunction:: {name}"
    return f".. autodata:: {name}\n   :no-value:"
