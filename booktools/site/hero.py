"""Replace the welcome page's still, on the site, with an animation of real plans.

The markup is an SVG of the first step. An element that moves lists its style, or its
text, at every step, and ``static/hero.js`` plays the lists.
"""

import html
import json
from collections.abc import Iterable
from typing import Any

import numpy as np
from docutils import nodes
from sphinx.application import Sphinx

import flexsector as fs
from flexsector import plots
from flexsector._checks import Floats, Ints

CELL = fs.Cell(antennas=60)  # few enough to watch one by one
_RING, _HUB = 100, 16
_ALT = (
    "Two maps of one cell, in which a large hotspot drifts round the mast. On the left "
    "the boundaries and the antennas stay put, and the rate sags whenever it "
    "falls into one sector. On the right the boundaries turn to split the hotspot, "
    "antennas slide to the busiest sector, and the rate stays high."
)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", _animate)
    app.add_css_file("hero.css")
    app.add_js_file("hero.js", loading_method="defer")
    return {"parallel_read_safe": True}


def _animate(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format == "html":
        for image in list(doctree.findall(nodes.image)):
            if image["uri"].endswith("cover.png"):
                image.parent.replace_self(nodes.raw("", markup(), format="html"))


def drifting_layouts() -> Floats:
    """Return the paper's layout, with its largest hotspot moving a bin a step."""
    return fs.hotspot_users([[0, 15, start] for start in range(3, 28)])


def follow(plans: fs.Plan, bins: int) -> tuple[Floats, Floats, Ints]:
    """Move one machine through the plans by the shortest way.

    Returns, for each step, the track's angle, and each antenna's angle and array.
    Angles are in degrees, and do not wrap.
    """
    sectors, total = plans.antennas.shape[1], plans.antennas[0].sum()
    width = 360 / sectors
    turned = plans.rotation * 360 / bins
    track = np.unwrap(turned, period=width)
    angles: list[Floats] = []
    arrays = []
    for start, shift, counts in zip(track, track - turned, plans.antennas, strict=True):
        counts = np.roll(counts, -round(shift / width))
        array = np.repeat(np.arange(sectors), counts)
        place = np.concatenate([np.arange(n) - (n - 1) / 2 for n in counts])
        angle = start + (array + 0.5) * width + place * width / total
        # Antennas cannot pass each other, so only the first one's place is free.
        laps = np.concatenate([angle - 360, angle, angle + 360])
        orders = np.lib.stride_tricks.sliding_window_view(laps, total)
        first = np.abs(orders - (angles[-1] if angles else angle)).sum(axis=1).argmin()
        angles.append(orders[first])
        arrays.append(np.roll(array, -first))
    return track, np.array(angles), np.array(arrays)


def markup() -> str:
    layouts = drifting_layouts()
    plans = fs.compare_schemes(layouts, CELL)
    fixed, joint = plans["fixed"], plans["joint"]
    gains = [f" ({gain:+.0%})" for gain in joint.rate / fixed.rate - 1]
    top = joint.rate.max()
    return (
        '<figure class="hero">'
        f'<svg viewBox="0 0 540 340" role="img" aria-label="{_ALT}">'
        f'<g transform="translate(135 160)">'
        f"{_panel('Fixed sectors', layouts, fixed, top, [''] * len(gains))}</g>"
        f'<g transform="translate(405 160)">'
        f"{_panel('Flexible sectors', layouts, joint, top, gains)}</g></svg>"
        '<figcaption><button type="button" hidden>Pause</button><p>Bars are users, and '
        f"the {CELL.antennas} ticks round the rim are antennas. Each step on the "
        "right is the best plan in the paper's model. Beneath each map is the rate "
        "that every user gets.</p></figcaption></figure>"
    )


def _panel(
    title: str, layouts: Floats, plans: fs.Plan, top: float, notes: list[str]
) -> str:
    bins, colors = layouts.shape[1], np.array(plots.SECTOR_COLORS)
    track, angles, arrays = follow(plans, bins)
    step, width = 360 / bins, 360 / CELL.sectors
    parts = [f'<text y="-138">{title}</text><circle class="ground" r="{_RING}"/>']
    x, y = 96 * np.cos(np.radians(step)), -96 * np.sin(np.radians(step))
    for index, users in enumerate(layouts.T):
        sizes = (_HUB + (_RING - _HUB) * users / layouts.max()) / _RING
        owners = (((index + 0.5) * step - track) % 360 // width).astype(int)
        styles = (
            f"transform:rotate({-index * step:g}deg) scale({size:.2f});fill:{color}"
            for size, color in zip(sizes, colors[owners], strict=True)
        )
        parts.append(_moving(f'path d="M0 0H96A96 96 0 0 0 {x:.1f} {y:.1f}Z"', styles))
    parts.append(f'<circle class="ground" r="{_HUB - 1}"/>')
    for sector in range(CELL.sectors):
        styles = (f"transform:rotate({-a - sector * width:g}deg)" for a in track)
        parts.append(_moving(f'line class="boundary" x2="{_RING + 4}"', styles))
    for angle, array in zip(angles.T, arrays.T, strict=True):
        styles = (
            f"transform:rotate({-a:g}deg);stroke:{color}"
            for a, color in zip(angle, colors[array], strict=True)
        )
        parts.append(_moving(f'line x1="{_RING + 7}" x2="{_RING + 22}"', styles))
    styles = (f"transform:translateX(-115px) scaleX({r / top:.3f})" for r in plans.rate)
    parts.append(_moving('rect class="rate" y="134" width="230" height="12"', styles))
    rates = [f"{r:.2f} bit/s/Hz{n}" for r, n in zip(plans.rate, notes, strict=True)]
    parts.append(f'<text y="170" data-texts="{_listed(rates)}">{rates[0]}</text>')
    return "".join(parts)


def _moving(element: str, styles: Iterable[str]) -> str:
    steps = list(styles)
    moves = f' data-styles="{_listed(steps)}"' * (len(set(steps)) > 1)
    return f'<{element} style="{steps[0]}"{moves}/>'


def _listed(steps: list[str]) -> str:
    return html.escape(json.dumps(steps))
