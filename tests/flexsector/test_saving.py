"""A figure leaves the notebook ready for a journal, with its numbers."""

import csv
import re

import numpy as np
import pytest
from matplotlib import pyplot as plt

from flexsector import plots


@pytest.fixture
def figure():
    with plt.rc_context():
        plots.use_style()
        figure, axes = plt.subplots()
        for name in [*plots.SCHEMES, "mine", "Müller's, improved"]:
            plots.plot_scheme(axes, [1, 2], [[1, 3], [4, 4]], name)
        plots.legend(figure)
        yield figure
    plt.close(figure)


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_every_name_gets_a_style_of_its_own_and_keeps_it(figure):
    def style(line):
        return line.get_color(), line.get_marker()

    lines = figure.axes[0].lines
    assert len({color for color, _ in map(style, lines)}) == len(lines)
    assert len({marker for _, marker in map(style, lines)}) == len(lines)
    other = figure.add_subplot()
    plots.plot_scheme(other, [1], [1], "Müller's, improved")
    assert style(other.lines[0]) == style(lines[-1])


def test_the_csv_holds_the_points_and_their_intervals(figure, tmp_path):
    axes = figure.add_subplot()
    axes.errorbar([5], [6], [0.5], capsize=3, label="simulated")
    axes.axhline(1)
    plots.plot_scheme(axes, [7], [[8, 8]], "upper bound")
    plots.save(figure, tmp_path / "new" / "a.pdf")
    *_, first, second, bar, bound = rows(tmp_path / "new" / "a.csv")
    assert list(bar.items()) == [
        ("panel", "2"),
        ("curve", "simulated"),
        ("x", "5.0"),
        ("y", "6.0"),
        ("half_width", "0.5"),
    ]
    assert (first["curve"], first["y"], second["y"]) == (
        "Müller's, improved",
        "2.0",
        "4.0",
    )
    assert float(first["half_width"]) == pytest.approx(1.96)
    assert bound["half_width"] == ""


def test_a_column_is_as_wide_as_asked_and_the_figure_is_untouched(figure, tmp_path):
    before = figure.get_size_inches().copy(), list(figure.legends)
    plots.save(figure, tmp_path / "a.pdf", width_in=3.5)
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 252 ", pdf)
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    assert np.all(figure.get_size_inches() == before[0]) and figure.legends == before[1]


def test_a_label_that_cannot_fit_is_an_error_and_not_clipped(figure, tmp_path):
    figure.axes[0].set_xlabel("very long " * 20)
    with pytest.raises(ValueError, match="width_in is 3.5"):
        plots.save(figure, tmp_path / "a.pdf", width_in=3.5)


def test_a_readers_own_csv_is_spared(figure, tmp_path):
    (tmp_path / "a.csv").write_text("x,y\n")
    with pytest.raises(FileExistsError, match="rename"):
        plots.save(figure, tmp_path / "a.pdf")
    assert (tmp_path / "a.csv").read_text() == "x,y\n"


def test_slips_are_named(figure, tmp_path):
    with pytest.raises(TypeError, match="figure is"):
        plots.save(figure.axes[0], tmp_path / "a.pdf")
    with pytest.raises(ValueError, match="path"):
        plots.save(figure, tmp_path / "a")
    with pytest.raises(ValueError, match=r"rates has shape \(5, 2\)"):
        plots.plot_scheme(figure.axes[0], [1, 2], np.ones((5, 2)), "mine")
