"""Save a figure for a journal, and its curves as CSV."""

import copy
import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from . import _checks as check

ABOVE: Any = "outside upper center"  # where the book's legends go
_COLUMNS = ("panel", "curve", "x", "y", "half_width")


def save(figure: Figure, path: str | Path, *, width_in: float | None = None) -> None:
    """Save `figure` with its fonts embedded, and its curves beside it as a CSV file.

    `path` ends in ``.pdf``, ``.eps``, ``.svg`` or ``.png``. With `width_in`, the page
    is that many inches wide, such as a journal's 3.5, and its text is at most 8 points.

    The CSV has a row for each point of ``plot_scheme``, ``Axes.plot`` and
    ``Axes.errorbar``; a figure with none gets no CSV. Its columns are ``panel`` (from
    1), ``curve`` (the label), ``x``, ``y`` and ``half_width`` (of any band or bar).
    """
    if not isinstance(figure, Figure):
        raise TypeError(f"figure is {figure!r}: pass a figure, such as axes.figure.")
    path = Path(path)
    check.option("the end of path", path.suffix, (".pdf", ".eps", ".svg", ".png"))
    data, rows = path.with_suffix(".csv"), list(_points(figure))
    if rows and data.exists() and not data.read_bytes().startswith(b"panel,curve,"):
        raise FileExistsError(f"path is {path}: rename it, to spare your own {data}.")
    page = figure if width_in is None else _fitted(figure, width_in)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Journals refuse matplotlib's usual Type 3 fonts.
    settings: Any = {"pdf.fonttype": 42, "ps.fonttype": 42}
    with mpl.rc_context(settings | {"savefig.bbox": None if width_in else "tight"}):
        page.savefig(path, dpi=300)
    if rows:
        with data.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([_COLUMNS, *rows])


def _points(figure: Any) -> Iterator[tuple[object, ...]]:
    for panel, axes in enumerate(figure.axes, start=1):
        bars = [c for c in axes.containers if hasattr(c, "has_yerr")]
        owners = {part: bar for bar in bars for part in bar.get_children()}
        for line in axes.lines if axes.axison else ():
            bar, half = owners.get(line), getattr(line, "_half_widths", None)
            if line.get_transform() != axes.transData or (bar and line is not bar[0]):
                continue  # a rule across the panel, or the cap of a bar
            if bar and bar.has_yerr:
                ends = bar[2][-1].get_segments()
                half = [np.ptp(e[:, 1]) / 2 if len(e) else np.nan for e in ends]
            name = (bar or line).get_label().lstrip("_")
            for index, (x, y) in enumerate(line.get_xydata()):
                yield panel, name, x, y, "" if half is None else half[index]


def _fitted(figure: Figure, width_in: float) -> Figure:
    """Return a copy of `figure`, laid out afresh for a page of the given width."""
    width, page = check.number("width_in", width_in, 1, 100), copy.deepcopy(figure)
    plt.close(page)
    ratio = max(width / page.get_figwidth(), 8 / 11)  # the height follows the text
    page.set_size_inches(width, ratio * page.get_figheight())
    page.set_layout_engine(page.get_layout_engine() or "constrained")
    for text in page.findobj(mpl.text.Text):
        text.set_fontsize(min(8, float(text.get_fontsize())))
    for line in page.findobj(mpl.lines.Line2D):
        line.set(lw=min(1.1, line.get_linewidth()), ms=min(3.5, line.get_markersize()))
    for old in list(page.legends):
        entries: Any = old.legend_handles, [text.get_text() for text in old.texts]
        for columns in (4, 3, 2, 1):
            page.legends.remove(old)
            old = page.legend(*entries, loc=ABOVE, ncols=columns, fontsize=8)
            if old.get_window_extent().width < 0.97 * page.bbox.width:
                break
    page.draw_without_rendering()
    fits = page.get_tightbbox().width < width + 0.01
    check.require(fits, "width_in", width, "widen the page, or shorten its labels")
    return page
