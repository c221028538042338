"""Make nbval read each notebook's text, and have it draw every explorer."""

from booktools.chapters import notebooks
from booktools.numbering import claims


def pytest_collection_modifyitems(items):
    cells = {}
    for item in items:
        if hasattr(item, "cell"):
            cells.setdefault(item.path, []).append(item.cell)
    for path, found in cells.items():
        found[0].source = f"{notebooks.kernel_call('for_tests()')}\n{found[0].source}"
        found[-1].source += f"\n{claims.last_cell(path).source}"
