"""For what is not a table of degrees, the few lines that would make it one."""

import os
import re
import textwrap
import tomllib
from pathlib import Path
from string import Template

from ._rows import Reading, Source

DECIMAL = re.compile(r"[-+]?\d{1,3}[.,]\d+[NSEW]?")
_RECIPES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def refuse_known_format(
    sample: str, cells: list[str], source: Source, reading: Reading
) -> None:
    """Raise if a file's first rows, or its likeliest heading, show what it is."""
    for kind, entry in _RECIPES.items():
        if "sign" in entry and re.search(entry["sign"], sample):
            raise ValueError(recipe(kind, source, reading))
    places = [place for place, cell in enumerate(cells) if DECIMAL.fullmatch(cell)]
    if len(places) >= 2:
        raise ValueError(recipe("headless", source, reading, y=places[0], x=places[1]))


def recipe(kind: str, source: Source, reading: Reading, **columns: object) -> str:
    """Return the advice of one kind, with its code filled in for this source."""
    name = str(source) if isinstance(source, str | os.PathLike) else "your file"
    opened = f"pd.read_excel({name!r}, {reading.sheet!r}"
    if reading.separator:
        options = f"sep={reading.separator!r}, encoding={reading.encoding!r}"
        opened = f"pd.read_csv({name!r}, {options}"
    code = Template(_RECIPES[kind]["code"]).substitute(
        {key: repr(column) for key, column in columns.items()},
        name=repr(name),
        read=opened,
        table=f"{opened})" if reading.separator or reading.sheet else "frame.copy()",
    )
    return (
        f"{_RECIPES[kind]['says']} Run these lines, and pass `frame` in its place:\n\n"
        + textwrap.indent(f"import pandas as pd\n{code}", "    ")
    )
