"""Run nbgrader in a course's folder."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path


def nbgrader(folder: Path, *arguments: str, check: bool = True) -> None:
    settings = {
        # nbgrader looks on the path for alembic, which makes its gradebook.
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]),
        # More threads would only use up a cell's allowance of work sooner.
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
    command = [sys.executable, "-m", "nbgrader", *arguments]
    subprocess.run(command, cwd=folder, env=os.environ | settings, check=check)
