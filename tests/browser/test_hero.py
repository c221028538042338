"""The welcome page's animation."""

import pytest

from booktools import ROOT

WELCOME = (ROOT / "_build" / "html" / "book" / "welcome.html").as_uri()


def moves(page):
    before = page.locator(".hero svg").inner_html()
    page.clock.run_for(5000)
    return page.locator(".hero svg").inner_html() != before


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_it_plays_unless_motion_is_unwelcome_and_its_button_decides(open_page, motion):
    page, faults = open_page(WELCOME, reduced_motion=motion)
    page.clock.install()
    page.reload()
    playing = motion == "no-preference"
    assert moves(page) == playing
    page.get_by_role("button", name="Pause" if playing else "Play").click()
    assert moves(page) != playing
    assert faults == []


@pytest.mark.parametrize("width", [375, 1280])
def test_it_is_on_the_first_screen_even_without_javascript(open_page, width):
    page, _ = open_page(WELCOME, width=width, java_script_enabled=False)
    box = page.get_by_role("img", name="hotspot drifts").bounding_box()
    assert box["y"] + box["height"] < 700
    assert not page.locator(".hero button").is_visible()
