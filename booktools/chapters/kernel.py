"""Set up a chapter's kernel for a build or a test. A reader never runs this."""

import base64
import gc
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure

from flexsector import plots
from flexsector.explorers import Explorer

from .frames import draw_extremes, static_html


def for_tests(*, strict: bool = True) -> None:
    """Draw each explorer at the extremes of its controls, and show a still."""
    os.environ["FLEXSECTOR_STRICT"] = str(int(strict))

    def still(explorer: Explorer) -> dict[str, str]:
        png, sentence = draw_extremes(explorer, must_change=strict).render()
        return {"image/png": base64.b64encode(png).decode(), "text/plain": sentence}

    _show_explorers_as(still)


def for_website() -> None:
    """Show each explorer as precomputed frames."""
    os.environ["FLEXSECTOR_STRICT"] = "1"
    _show_explorers_as(lambda explorer: {"text/html": static_html(explorer)})


def for_print() -> None:
    """Show each explorer as a still, with its setting and its sentence."""
    os.environ["FLEXSECTOR_STRICT"] = "1"

    def still(explorer: Explorer) -> dict[str, str]:
        png, sentence = explorer.render()
        setting = "; ".join(
            f"{control.label}: {control.text(control.start)}"
            for control in explorer.controls.values()
        )
        note = f"*A still of the explorer. {setting}.* {sentence}"
        publisher: Any = InteractiveShell.instance().display_pub
        publisher.publish({"image/png": base64.b64encode(png).decode()})
        return {"text/markdown": note}

    _show_explorers_as(still)


def save_figures(paths: dict[str, str]) -> None:
    """Save, with its data, each figure whose alt text has one of the `paths`."""
    _after_showing(lambda f, alt: plots.save(f, paths[alt]) if alt in paths else None)


def for_slides(folder: str, names: list[str]) -> None:
    """Save each figure under the next of `names`, as SVG and as PNG."""

    def save(figure: Figure, alt: str) -> None:
        path = Path(folder, names.pop(0))
        for suffix in (".svg", ".png"):
            figure.savefig(path.with_suffix(suffix), dpi=300, bbox_inches="tight")

    _after_showing(save)
    _show_explorers_as(lambda explorer: {})


def _after_showing(save: Callable[[Figure, str], object]) -> None:
    def show_and_save(figure: Figure, *, alt: str) -> None:
        show(figure, alt=alt)
        save(figure, alt)

    show, plots.show = plots.show, show_and_save


def _show_explorers_as(bundle: Callable[[Explorer], dict[str, str]]) -> None:
    os.environ["FLEXSECTOR_PROGRESS"] = "0"
    gc.set_threshold(20_000)  # each figure makes thousands of objects
    formatter: Any = InteractiveShell.instance().display_formatter
    # By default IPython prints a formatter's error and carries on. A build must stop.
    original = formatter.format

    def format_object(value: object, *args: Any, **keywords: Any) -> Any:
        if isinstance(value, Explorer):
            return bundle(value), {}
        return original(value, *args, **keywords)

    formatter.format = format_object
