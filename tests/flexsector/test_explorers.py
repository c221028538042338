import numpy as np
import pytest
from matplotlib import pyplot as plt

import flexsector as fs
from booktools.chapters.frames import draw_extremes, static_html
from flexsector.explorers import Choice, Explorer, Slider


def draw(figure, antennas):
    plan = fs.solve(fs.hotspot_users(), fs.Cell(antennas=antennas))
    figure.subplots().bar(range(3), plan.antennas)
    return f"{plan.antennas.sum()} < 1000"


def explorer(start=30):
    return Explorer(
        draw, alt="Bars", antennas=Slider("Antennas", [2, 30, 300], start=start)
    )


def test_a_live_explorer_swaps_one_picture_and_leaks_none():
    slider, picture, sentence = explorer().widget().children
    before = bytes(picture.value)
    slider.value = 300
    assert bytes(picture.value) != before and sentence.value == "300 &lt; 1000"
    assert not plt.get_fignums()


def test_an_impossible_setting_is_a_sentence_and_can_be_left():
    slider, picture, sentence = explorer(start=2).widget().children
    assert "antennas is 2" in sentence.value and picture.layout.visibility == "hidden"
    slider.value = 30
    assert picture.layout.visibility == "visible"


def test_showing_an_explorer_live_draws_one_frame():
    calls = []
    Explorer(
        lambda figure, x: calls.append(x), alt="", x=Slider("x", range(50))
    )._repr_mimebundle_()
    assert calls == [0]


def test_static_frames_hold_the_pictures_and_the_refusal():
    markup = static_html(explorer())
    assert markup.count("data:image/webp") == 3  # two frames and the still
    assert "This setting is impossible. antennas is 2" in markup


@pytest.mark.parametrize("run", [static_html, draw_extremes])
@pytest.mark.parametrize(
    "bug",
    [
        lambda figure, x: np.ones(2) + np.ones(x),
        lambda figure, x: figure.subplots().plot([1, 2], [0] * x) and None,
    ],
)
def test_a_bug_in_a_drawing_is_not_taken_for_a_refusal(run, bug):
    with pytest.raises(ValueError, match="broadcast|dimension"):
        run(Explorer(bug, alt="", x=Slider("x", [3, 4])))


def test_a_dead_control_fails_beside_a_live_one():
    controls = {"x": Slider("x", [1, 2]), "y": Slider("y", [0, 1])}
    draw_extremes(Explorer(lambda figure, x, y: f"{x * y}", alt="", **controls))
    with pytest.raises(AssertionError, match="the control y changes nothing"):
        draw_extremes(Explorer(lambda figure, x, y: f"{x}", alt="", **controls))


def test_bad_controls():
    with pytest.raises(ValueError, match="start is 3: pass one of"):
        Slider("x", [1, 2], start=3)
    with pytest.raises(ValueError, match="values is .*at least one"):
        Choice("x", [])
    with pytest.raises(TypeError, match="x is .*pass a Slider or a Choice"):
        Explorer(draw, alt="", x=(1, 2))
