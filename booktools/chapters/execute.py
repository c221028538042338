"""Run a notebook, in a new kernel unless one is lent."""

import os
from pathlib import Path
from typing import Any

from nbclient import NotebookClient

from .notebooks import Notebook

PREVIEW = "FLEXSECTOR_PREVIEW"
# The kernels share the cores, so none may take them all.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def previewed() -> list[str]:
    """Name the only pages to run, if this build is a preview."""
    return os.environ.get(PREVIEW, "").split()


def run(notebook: Notebook, folder: Path, **options: Any) -> Notebook:
    """Fill in a notebook's outputs, working in `folder`. nbclient takes `options`."""
    client = NotebookClient(
        notebook,
        timeout=600,
        store_widget_state=False,
        record_timing=False,
        shutdown_kernel="immediate",
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
        **options,
    )
    try:
        return client.execute(env=os.environ | _ONE_THREAD)
    finally:
        if client.kc:  # a kernel that was lent lives on
            client.kc.stop_channels()
