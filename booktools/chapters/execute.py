"""Run a notebook in a new kernel."""

import os
from pathlib import Path

from nbclient import NotebookClient

from .notebooks import Notebook

PREVIEW = "FLEXSECTOR_PREVIEW"
# The kernels share the cores, so none may take them all.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def previewed() -> list[str]:
    """Name the only pages to run, if this build is a preview."""
    return os.environ.get(PREVIEW, "").split()


def run(notebook: Notebook, folder: Path, *, allow_errors: bool = False) -> Notebook:
    """Fill in a notebook's outputs, from a new kernel that works in `folder`."""
    client = NotebookClient(
        notebook,
        timeout=600,
        allow_errors=allow_errors,
        store_widget_state=False,
        record_timing=False,
        shutdown_kernel="immediate",
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
    )
    return client.execute(env=os.environ | _ONE_THREAD)
