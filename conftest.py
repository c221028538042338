"""Make nbval read each notebook's text, and have it draw every explorer."""

import re

from booktools import ROOT
from booktools.chapters import notebooks
from booktools.numbering import claims


def pytest_configure(config):
    """Have a notebook that is named bring along the modules that check its tables."""
    for path in [config.invocation_params.dir / arg for arg in config.args]:
        if path.suffix == ".ipynb" and path.is_file():
            names = re.findall(r"<!-- checked by (\S+) -->", path.read_text("utf-8"))
            config.args += sorted({str(ROOT / n) for n in names} - set(config.args))


def pytest_collection_modifyitems(items):
    cells = {}
    for item in items:
        if hasattr(item, "cell"):
            cells.setdefault(item.path, []).append(item.cell)
    for path, found in cells.items():
        found[0].source = f"{notebooks.kernel_call('for_tests()')}\n{found[0].source}"
        found[-1].source += f"\n{claims.last_cell(path).source}"
