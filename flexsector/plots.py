"""The book's figure style, and the drawings that several chapters share.

Its colours are ``BLUE``, ``ORANGE``, ``GREEN``, ``RED``, ``PURPLE``, ``SKY``, ``GREY``
and ``INK``.
"""

import base64
import html
import io
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from IPython.display import Markdown, display
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

from . import _checks as check
from ._checks import Ints
from ._saving import ABOVE
from ._saving import save as save
from .users import sector_loads

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#707070", "#222222"

#: Sector 1, 2, 3 and so on take these colours in every figure.
SECTOR_COLORS = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED)

#: Each scheme's colour, marker and line style, as keywords for ``Axes.plot``.
SCHEMES: dict[str, dict[str, Any]] = {
    "upper bound": {"color": INK, "marker": "", "linestyle": (0, (1, 1.5))},
    "joint": {"color": RED, "marker": "o", "linestyle": "-"},
    "rotation only": {"color": BLUE, "marker": "s", "linestyle": "--"},
    "allocation only": {"color": GREEN, "marker": "^", "linestyle": "-."},
    "fixed": {"color": GREY, "marker": "v", "linestyle": (0, (4, 1, 1, 1, 1, 1))},
}

_STYLE: Any = {
    "figure.figsize": (6.4, 3.5),
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.facecolor": "white",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": mpl.rcsetup.cycler(color=SECTOR_COLORS),
    "grid.color": "#E8E8E8",
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "legend.handlelength": 2.6,
    "legend.columnspacing": 1.4,
}


def use_style() -> None:
    """Give every later matplotlib figure the book's style."""
    mpl.rcParams.update(_STYLE)


def show(figure: Figure, *, alt: str) -> None:
    """Display `figure` in a notebook with `alt` as its alt text, and close it."""
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=200, bbox_inches="tight")
    width = round(0.52 * Image.open(image).width)
    plt.close(figure)
    png = base64.b64encode(image.getvalue()).decode()
    # JupyterLab gives a PNG output no alt text, so it gets the picture as HTML.
    display(
        {"image/png": png, "text/html": _img(png, alt, width), "text/plain": alt},
        metadata={"image/png": {"width": width, "alt": alt}},
        raw=True,
    )


def _img(png: str, alt: str, width: int) -> str:
    return (
        f'<img src="data:image/png;base64,{png}" alt="{html.escape(alt)}" '
        f'width="{width}" style="max-width: 100%">'
    )


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Markdown:
    """Lay out `rows` under `header` as a table. An entry may hold Markdown.

    Examples
    --------
    >>> print(table(["Scheme", "Rate"], [["fixed", 0.246]]).data)
    | Scheme | Rate |
    | --- | --- |
    | fixed | 0.246 |
    """
    lines = [header, ["---"] * len(header), *rows]
    for line in lines:
        if len(line) != len(header):
            raise ValueError(
                f"rows holds {list(line)}: give each row {len(header)} entries, "
                "one for each heading."
            )
    return Markdown("\n".join(f"| {' | '.join(map(str, line))} |" for line in lines))


def legend(figure: Figure, columns: int = 3) -> None:
    """Put one legend for all of a figure's axes above them, where it hides no data."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc=ABOVE, ncols=columns)


def plot_scheme(
    axes: Axes, x: ArrayLike, rates: ArrayLike, scheme: str, **style: Any
) -> None:
    """Plot one scheme's curve in the style that it has throughout the book.

    `rates` has one entry for each `x`, or one row of samples for each. Samples are
    drawn as their mean, inside its 95 % confidence band. `scheme` is a key of
    `SCHEMES`, or any other name, which gets a style of its own throughout the figure.
    `style` goes on to ``Axes.plot``.
    """
    if not isinstance(scheme, str):
        raise ValueError(f"scheme is {scheme!r}: pass the curve's name, in quotes.")
    places, values = check.finite("x", x), check.finite("rates", rates)
    if values.ndim > 2 or len(np.atleast_1d(values)) != len(np.atleast_1d(places)):
        raise ValueError(
            f"rates has shape {values.shape}: pass one rate, or one row of samples, "
            f"for each of the {places.size} values of x."
        )
    style, error = {**_style_of(scheme, axes.figure), "label": scheme, **style}, None
    if values.ndim == 2:
        samples = check.count("the samples in a row of rates", values.shape[1], least=2)
        error = 1.96 * values.std(axis=1, ddof=1) / np.sqrt(samples)
        values = values.mean(axis=1)
        low, high = values - error, values + error
        axes.fill_between(places, low, high, color=style["color"], alpha=0.25, lw=0)
    (line,) = axes.plot(places, values, **style)
    if error is not None and np.any(error > 1e-12 * abs(values)):
        vars(line)["_half_widths"] = error  # for `save`


def _style_of(scheme: str, figure: Any) -> dict[str, Any]:
    if scheme in SCHEMES:
        return SCHEMES[scheme]
    guests = vars(figure.figure).setdefault("_guest_schemes", {})
    n = guests.setdefault(scheme, len(guests))
    color, dashes = (PURPLE, ORANGE, SKY)[n % 3], (6, 1.5, *[1, 1.5] * (3 * (n % 2)))
    return {"color": color, "marker": "DXP*<>p"[n % 7], "linestyle": (0, dashes)}


def draw_cell(
    axes: Axes,
    users: ArrayLike,
    *,
    sectors: int = 3,
    rotation: int | None = 0,
    antennas: ArrayLike | None = None,
    boundary_color: str = INK,
) -> None:
    """Draw the cell from above, with east to the right and one bar for each bin.

    Parameters
    ----------
    axes
        Ordinary, not polar, axes.
    users
        Mean users in each bin of one layout. They set the bars' lengths.
    sectors
        Number of sectors.
    rotation
        The bin at which the first sector starts. None draws no sectors and numbers
        the bins instead.
    antennas
        Antennas in each sector. They are drawn as an arc of dots outside it, and
        counted under its load.
    boundary_color
        Colour of the lines between sectors.
    """
    crowd = check.rows("users", users, "bin")
    if crowd.ndim != 1:
        raise ValueError(
            f"users has shape {crowd.shape}: pass one layout, not a batch."
        )
    bins, hub = crowd.size, 0.2
    step = 2 * np.pi / bins
    colors = [GREY] * bins
    if rotation is None:
        for index in range(0, bins, max(1, bins // 10)):
            x, y = _point(1.16, (index + 0.5) * step)
            axes.text(x, y, str(index), ha="center", va="center", fontsize=10)
    else:
        loads = sector_loads(crowd, sectors, rotation)
        labels = [f"{load:.3g} users" for load in loads]
        if antennas is not None:
            shares = check.counts("antennas", antennas)
            if shares.shape != (sectors,):
                raise ValueError(
                    f"antennas is {shares.tolist()}: pass one count for each of the "
                    f"{sectors} sectors."
                )
            labels = [f"{a}\n{n} ant." for a, n in zip(labels, shares, strict=True)]
            _draw_antennas(axes, shares, rotation * step)
        colors = _colors((np.arange(bins) - rotation) % bins * sectors // bins)
        for sector, label in enumerate(labels):
            edge = rotation * step + 2 * np.pi * sector / sectors
            if sectors > 1:
                line = np.transpose([(0, 0), _point(1.08, edge)])
                axes.plot(*line, color=boundary_color, linewidth=2)
            radius = 1.1 if antennas is None else 1.3
            size = 10 if sectors <= 6 else max(4, 75 / sectors)
            _label_outside(axes, label, radius, edge + np.pi / sectors, size)

    tips = hub + (0.97 - hub) * crowd / crowd.max()
    bars = [
        mpl.patches.Wedge(
            (0, 0), tip, 360 * index / bins, 360 * (index + 1) / bins, width=tip - hub
        )
        for index, tip in enumerate(tips)
    ]
    axes.add_patch(mpl.patches.Circle((0, 0), 1, fc="#F4F4F4", ec="#BBBBBB"))
    axes.add_collection(
        mpl.collections.PatchCollection(
            bars, fc=colors, ec="white", lw=min(0.6, 18 / bins)
        )
    )
    axes.plot(0, 0, "o", color=INK)
    reach = (1.9, 1.6) if antennas is None else (2.1, 1.8)
    reach = (1.3, 1.3) if rotation is None else reach
    axes.set(xlim=(-reach[0], reach[0]), ylim=(-reach[1], reach[1]), aspect="equal")
    axes.set_axis_off()


def _label_outside(
    axes: Axes, label: str, radius: float, angle: float, size: float
) -> None:
    """Write `label` just clear of a circle, however large the axes are."""
    lines = label.split("\n")
    half = size * np.array([0.28 * max(map(len, lines)), 0.6 * len(lines)])
    across, up = half * np.clip(_point(1.5, angle), -1, 1)
    style: Any = {"ha": "center", "va": "center", "textcoords": "offset points"}
    axes.annotate(label, _point(radius, angle), (across, up), size=size, **style)


def _draw_antennas(axes: Axes, antennas: Ints, start: float) -> None:
    """Draw arcs as long as the arrays, a dot an antenna while dots can be seen."""
    dots = np.ceil(antennas * min(1, 1200 / antennas.sum())).astype(np.intp)
    width, depth = 2 * np.pi / dots.size, 0.2
    # The scale lets one sector hold every antenna, so it is the same for all plans.
    rows = max(1, round(np.sqrt(dots.sum() * depth / width)))
    pitch = min(0.95 * width / np.ceil(dots.sum() / rows), 0.12)
    gap = min(depth / rows, 1.1 * pitch)
    sector = np.repeat(np.arange(dots.size), dots)
    column, row = np.divmod(np.concatenate([np.arange(n) for n in dots]), rows)
    middle = (np.ceil(dots / rows)[sector] - 1) / 2
    angle = start + (sector + 0.5) * width + (column - middle) * pitch
    places = np.transpose(_point(1.04 + (row + 0.5) * gap, angle))
    circles = mpl.collections.EllipseCollection(
        0.9 * gap, 0.9 * gap, 0, units="xy", offset_transform=axes.transData
    )
    circles.set(offsets=places, facecolor=_colors(sector))
    axes.add_collection(circles)


def _colors(sectors: Iterable[int]) -> list[str]:
    return [SECTOR_COLORS[sector % len(SECTOR_COLORS)] for sector in sectors]


def _point(radius: Any, angle: Any) -> tuple[Any, Any]:
    return radius * np.cos(angle), radius * np.sin(angle)
