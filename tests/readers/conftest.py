"""Each worker keeps one kernel, since importing scipy is much of a short run."""

import os

import pytest
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbformat import v4

from booktools.chapters import execute

# Only the libraries stay. The notebook's names and the book's modules are made anew.
FORGET = """\
import gc, os, sys, matplotlib.pyplot
gc.set_threshold(20_000)  # each figure makes thousands of objects
matplotlib.pyplot.close("all")
matplotlib.rc_file_defaults()
for name in list(sys.modules):
    if name.startswith(("flexsector", "booktools")):
        del sys.modules[name]
vars(get_ipython().display_formatter).pop("format", None)
os.environ.pop("FLEXSECTOR_PROGRESS", None)
os.environ["FLEXSECTOR_STRICT"] = {strict!r}
os.chdir({folder!r})
get_ipython().reset()
__import__("gc").freeze()  # or each reset searches all the libraries for garbage"""


@pytest.fixture(scope="session")
def kernel():
    manager = AsyncKernelManager()
    yield manager
    if manager.has_kernel:
        run_sync(manager.shutdown_kernel)(now=True)


@pytest.fixture(autouse=True)
def _warm_kernel(kernel, monkeypatch, tmp_path):
    run = execute.run

    def run_warm(notebook, folder, **options):
        strict = os.environ.get("FLEXSECTOR_STRICT", "0")
        first, last = (
            v4.new_code_cell(FORGET.format(strict=strict, folder=str(place)))
            for place in (folder, tmp_path)  # Windows cannot delete a folder in use
        )
        notebook.cells = [first, *notebook.cells, last]
        try:
            run(notebook, folder, km=kernel, **options)
        finally:
            del notebook.cells[0], notebook.cells[-1]
        assert not first.outputs, "the kernel could not be cleared"
        return notebook

    monkeypatch.setattr(execute, "run", run_warm)
