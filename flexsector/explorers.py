"""Explorers: a few controls and a function that draws."""

import base64
import html
import io
import json
import reprlib
from collections.abc import Callable, Iterable
from importlib import resources
from typing import Any

import ipywidgets
import matplotlib as mpl
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .plots import _STYLE, _img

_DPI = 140


class Choice:
    """A menu of values.

    Parameters
    ----------
    label
        What the control sets, in words.
    values
        The numbers or strings that it can take.
    start
        The value shown first; the first of `values` by default.
    unit
        Printed after the value.
    """

    def __init__(
        self, label: str, values: Iterable[Any], *, start: Any = None, unit: str = ""
    ) -> None:
        self.label, self.values, self.unit = label, tuple(values), unit
        if not self.values or len(set(self.values)) < len(self.values):
            raise ValueError(
                f"values is {reprlib.repr(self.values)}: "
                "pass at least one value, and none twice."
            )
        self.start = self.values[0] if start is None else start
        if self.start not in self.values:
            raise ValueError(f"start is {start!r}: pass one of {self.values}.")

    def text(self, value: Any) -> str:
        """Return `value` as the reader sees it, with its unit."""
        shown = f"{value:g}" if isinstance(value, float) else str(value)
        return f"{shown} {self.unit}".strip()


class Slider(Choice):
    """A slider that steps through values. It takes the parameters of `Choice`."""


class Explorer:
    """A figure that follows its controls. End a cell with one to show it.

    With a kernel it is a live widget. The book's website draws every combination of
    the controls in advance, and anything else shows a still of the start.

    Parameters
    ----------
    draw
        Called as ``draw(figure, **values)`` with an empty matplotlib figure. It may
        return a sentence to print below. If it raises an error, as the package does
        for an impossible setting, the message takes the figure's place.
    alt
        What the figure shows, for readers who cannot see it.
    **controls
        A `Slider` or a `Choice` for each of `draw`'s other arguments.

    Examples
    --------
    >>> def draw(figure, power):
    ...     figure.subplots().plot([x**power for x in range(5)])
    ...     return f"The curve ends at {4**power}."
    >>> curve = Explorer(draw, alt="A power law", power=Slider("Power", [1, 2, 3]))
    >>> picture, sentence = curve.render(power=2)
    >>> sentence
    'The curve ends at 16.'
    """

    def __init__(
        self, draw: Callable[..., str | None], /, *, alt: str, **controls: Choice
    ) -> None:
        for name, control in controls.items():
            if not isinstance(control, Choice):
                raise TypeError(f"{name} is {control!r}: pass a Slider or a Choice.")
        self.draw, self.alt, self.controls = draw, alt, controls

    def __repr__(self) -> str:
        return f"Explorer: {self.alt}"

    def render(self, /, **values: Any) -> tuple[bytes, str]:
        """Return one setting's PNG and sentence. A control left out is at its start."""
        starts = {name: control.start for name, control in self.controls.items()}
        image = io.BytesIO()
        with mpl.rc_context(_STYLE):
            figure = Figure()  # unknown to pyplot, so there is nothing to leak
            sentence = self.draw(figure, **(starts | values))
            figure.set_dpi(_DPI)  # savefig would go through the drawing twice
            canvas: Any = FigureCanvasAgg(figure)
            canvas.print_png(image, pil_kwargs={"compress_level": 1})
        return image.getvalue(), sentence or ""

    def widget(self) -> Any:
        """Return the live explorer as an ``ipywidgets.VBox``."""
        inputs = {name: _input(control) for name, control in self.controls.items()}
        # One image whose bytes are swapped never blinks, as a cleared output does.
        picture = ipywidgets.Image(layout={"width": "672px", "max_width": "100%"})
        caption = ipywidgets.HTML()

        def redraw(_change: object = None) -> None:
            values = {name: widget.value for name, widget in inputs.items()}
            try:
                picture.value, sentence = self.render(**values)
                picture.layout.visibility = "visible"
            except Exception as error:  # a callback's traceback would go unseen
                picture.layout.visibility = "hidden"
                sentence = _refusal(error)
            caption.value = html.escape(sentence)

        for widget in inputs.values():
            widget.observe(redraw, names="value")
        redraw()
        return ipywidgets.VBox([*inputs.values(), picture, caption])

    def _repr_mimebundle_(self, **_options: object) -> dict[str, Any]:
        box = self.widget()
        view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
        bundle: dict[str, Any] = {"application/vnd.jupyter.widget-view+json": view}
        if still := box.children[-2].value:
            bundle["image/png"] = base64.b64encode(still).decode()
        return bundle

    def _ipython_display_(self) -> None:
        bundle = self._repr_mimebundle_()
        display(bundle, raw=True)
        display({"text/html": self._spare(bundle.get("image/png", ""))}, raw=True)

    def _spare(self, still: str) -> str:
        """Return the hidden still that a script shows once the widget has died."""
        script = (resources.files("flexsector") / "_explorer.js").read_text("utf-8")
        controls = [
            {"label": control.label, "texts": list(map(control.text, control.values))}
            for control in self.controls.values()
        ]
        data = json.dumps(controls).replace("<", "\\u003c")
        return (
            f"<div hidden>{_img(still, self.alt, 672)}"
            "<p>This is a still. Run the chapter to bring its controls back.</p>"
            f"<script>(\n{script})(document.currentScript.parentElement, {data})"
            "</script></div>"
        )


def _input(control: Choice) -> Any:
    common = {
        "description": control.label,
        "options": [(control.text(value), value) for value in control.values],
        "value": control.start,
        "style": {"description_width": "14em"},
        "layout": {"width": "600px", "max_width": "98%"},
    }
    if isinstance(control, Slider):
        return ipywidgets.SelectionSlider(continuous_update=False, **common)
    return ipywidgets.Dropdown(**common)


def _refusal(error: Exception) -> str:
    if isinstance(error, ValueError):
        return f"This setting is impossible. {error}"
    return f"The drawing function failed with {type(error).__name__}: {error}"
