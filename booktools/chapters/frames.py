"""Draw an explorer's frames in advance, as HTML that needs no kernel."""

import base64
import html
import io
import itertools
import json
import traceback
from typing import Any

from PIL import Image

from flexsector.explorers import Choice, Explorer, Slider, _refusal


def frame(explorer: Explorer, values: tuple[Any, ...]) -> tuple[bytes | None, str]:
    """Draw one setting. An impossible one has no picture; a bug is raised."""
    try:
        return explorer.render(**dict(zip(explorer.controls, values, strict=True)))
    except ValueError as error:
        # numpy and matplotlib raise ValueError too. Only our own is a refusal.
        *_, (origin, _line) = traceback.walk_tb(error.__traceback__)
        module = origin.f_globals["__name__"].partition(".")[0]
        statement = traceback.extract_tb(error.__traceback__)[-1].line or ""
        if module in ("flexsector", "__main__") and statement.startswith("raise "):
            return None, _refusal(error)
        raise


def draw_extremes(explorer: Explorer, *, must_change: bool = True) -> Explorer:
    """Draw both ends of every slider, in every combination with the menus."""
    ends = [
        (c.values[0], c.values[-1]) if isinstance(c, Slider) else c.values
        for c in explorer.controls.values()
    ]
    frames = {values: frame(explorer, values) for values in itertools.product(*ends)}
    for index, name in enumerate(explorer.controls if must_change else ()):
        seen = {(v[:index] + v[index + 1 :], shown) for v, shown in frames.items()}
        if len(seen) == len({others for others, _ in seen}):
            raise AssertionError(f"the control {name} changes nothing in {explorer!r}")
    return explorer


def static_html(explorer: Explorer) -> str:
    """Return the markup that ``static/explorer.js`` brings to life."""
    controls = list(explorer.controls.values())
    settings = list(itertools.product(*(control.values for control in controls)))
    frames = []
    for values in settings:
        png, sentence = frame(explorer, values)
        frames.append((png and _data_url(png), sentence))
    still, sentence = frames[settings.index(tuple(c.start for c in controls))]
    if not still:
        raise ValueError(f"{explorer!r} starts on an impossible setting: {sentence}")
    data = json.dumps(frames).replace("<", "\\u003c")
    return (
        '<div class="explorer tex2jax_ignore mathjax_ignore">'
        f'<div class="explorer-controls" hidden>{"".join(map(_input, controls))}</div>'
        f'<img src="{still}" alt="{html.escape(explorer.alt)}">'
        f'<p class="explorer-sentence" role="status">{html.escape(sentence)}</p>'
        f'<script type="application/json">{data}</script></div>'
    )


def _input(control: Choice) -> str:
    texts = [control.text(value) for value in control.values]
    start = control.values.index(control.start)
    shared = f'autocomplete="off" data-texts="{html.escape(json.dumps(texts))}"'
    if isinstance(control, Slider):
        field = (
            f'<input type="range" min="0" max="{len(texts) - 1}" '
            f'value="{start}" {shared}>'
            '<span class="explorer-value" aria-hidden="true"></span>'
        )
    else:
        options = "".join(
            f'<option value="{index}"{" selected" * (index == start)}>'
            f"{html.escape(text)}</option>"
            for index, text in enumerate(texts)
        )
        field = f"<select {shared}>{options}</select>"
    return f"<label><span>{html.escape(control.label)}</span>{field}</label>"


def _data_url(png: bytes) -> str:
    """Shrink a plot, which has few colours, to a fraction of its size as a PNG."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    small = picture.quantize(96, Image.Quantize.FASTOCTREE)
    # Quantising averages the paper with the palest ink. Make it white again.
    palette = small.getpalette() or []
    small.putpalette([255 if level > 250 else level for level in palette])
    webp = io.BytesIO()
    small.save(webp, "WEBP", lossless=True, method=2, quality=50)
    return "data:image/webp;base64," + base64.b64encode(webp.getvalue()).decode()
