"""Run nbgrader in a course's folder."""

import argparse
import logging
import os
import re
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import chdir, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters.base import NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.utils import compute_checksum, is_locked
from traitlets.config.loader import Config, PyFileConfigLoader

from .. import ROOT
from ..chapters import notebooks

CONFIG = Path(__file__).with_name("nbgrader_config.py")
LOG = "nbgrader.log"


class _Here(CourseDirectory):  # type: ignore[misc]
    """Relative paths, since nbgrader takes a folder such as [EE401] for a pattern."""

    def format_path(self, *parts: str, escape: bool = False) -> str:
        return (re.escape(os.sep) if escape else os.sep).join(parts)


def run(command: Callable[[Path, str | None], None]) -> None:
    """Call a command with the folder and the week that the command line gives."""
    parser = argparse.ArgumentParser(description=command.__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "_build/course")
    parser.add_argument("--week", help="such as week-1")
    arguments = parser.parse_args()
    try:
        command(arguments.folder.expanduser().resolve(), arguments.week)
    except (ValueError, OSError) as error:
        sys.exit(str(error))


@contextmanager
def opened(folder: Path) -> Iterator[Config]:
    """Work in a course, with nbgrader's log going to a file. Yield its settings."""
    # nbgrader looks on the path for alembic, which makes its gradebook.
    os.environ["PATH"] = os.pathsep.join(
        [sysconfig.get_path("scripts"), *os.get_exec_path()]
    )
    # More threads would only use up a cell's allowance of work sooner.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    config = Config(CourseDirectory=Config(db_url="sqlite:///gradebook.db"))
    for path in (CONFIG, folder / CONFIG.name):  # an older course lacks some settings
        config.merge(PyFileConfigLoader(str(path)).load_config())
    log = logging.FileHandler(folder / LOG, "w", "utf-8", errors="replace")
    logging.basicConfig(handlers=[log], level=logging.INFO, force=True)
    with chdir(folder), closing(log):
        yield config


def gradebook(config: Config) -> Any:
    return Gradebook(config.CourseDirectory.db_url, config.CourseDirectory.course_id)


def convert(step: Any, config: Config, week: str, **places: str) -> None:
    """Run a step. It leaves nothing for a notebook that fails, and logs the reason."""
    course = _Here(config=config, assignment_id=week, **places)
    with suppress(NbGraderException):
        step(coursedir=course, config=config, force=True).start()


def is_released(config: Config, week: str) -> bool:
    """Say whether the gradebook has the questions and checks that source/ has now."""
    cells = notebooks.read(Path("source", week, f"{week}.ipynb")).cells
    now = {compute_checksum(cell) for cell in cells if is_locked(cell)}
    with gradebook(config) as book, suppress(MissingEntry):
        saved = book.find_notebook(week, week).source_cells
        return now <= {cell.checksum for cell in saved}
    return False
