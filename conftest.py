"""Make nbval strict about the text's numbers, and have it draw every explorer."""

from booktools.chapters import notebooks


def pytest_collection_modifyitems(items):
    prepared = set()
    for item in items:
        if hasattr(item, "cell") and item.path not in prepared:
            prepared.add(item.path)
            call = notebooks.kernel_call("for_tests()")
            item.cell.source = f"{call}\n{item.cell.source}"
