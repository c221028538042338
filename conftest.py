"""Have nbval draw every explorer at the extremes of its controls."""

import re

from booktools import ROOT


def pytest_collection_modifyitems(items):
    for item in items:
        cell = getattr(item, "cell", None)
        if cell and (call := re.search(r"^Explorer\(", cell.source, re.MULTILINE)):
            cell.source = (
                f"{cell.source[: call.start()]}\n"
                f"import sys; sys.path.append({str(ROOT)!r})\n"
                "from booktools.frames import draw_extremes\n"
                f"draw_extremes({cell.source[call.start() :]}\n)"
            )
