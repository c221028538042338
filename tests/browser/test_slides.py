"""The slides, opened from disk at the size of a projector."""

import re
import shutil
from pathlib import Path

import pytest
from built import SITE, url
from playwright.sync_api import expect

from booktools.course.slides.publish import SOURCE, build, deck_paths
from booktools.course.slides.source import read_deck

DECKS = [path.stem for path in deck_paths()]
# The titles of the slides that do not fit, with all of their steps shown.
OVERFLOWING = """() => Reveal.getSlides().filter((slide, index) => {
    Reveal.slide(index, 0, 99);
    const box = element => element.getBoundingClientRect();
    const room = box(slide.querySelector(".body"));
    const spills = element => {
        const { left, right, top, bottom, width } = box(element);
        return width > 0 && (left < room.left - 1 || right > room.right + 1
            || top < room.top - 1 || bottom > Math.min(room.bottom + 1, 720));
    };
    const parts = [...slide.querySelectorAll(".body :not(mjx-container *)")];
    const lines = [...slide.querySelectorAll("h1, h2, p, pre, .math.block")];
    // A picture gives way to the text, so too much text shows as a small picture.
    const pictures = [...slide.querySelectorAll("img")];
    return parts.some(spills)
        || lines.some(line => line.scrollWidth > line.clientWidth + 1)
        || pictures.some(picture => box(picture).height < 400);
}).map(slide => slide.querySelector("h1, h2").textContent)"""


@pytest.fixture
def open_deck(open_page):
    def open_deck(name, query="", folder=SITE / "slides"):
        page, faults = open_page("about:blank")
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto((folder / f"{name}.html").as_uri() + query)
        page.wait_for_selector(".reveal.ready", state="attached")
        page.evaluate("document.fonts.ready")
        return page, faults

    return open_deck


def go_to(page, selector):
    """Show the first slide that holds `selector`, and return its place."""
    slides = page.locator(f"section:has({selector})")
    place = slides.first.evaluate("slide => Reveal.getIndices(slide).h")
    page.evaluate("place => Reveal.slide(place)", place)
    return place


def count_pages(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))


def test_our_own_decks_quote_only_what_the_book_says(tmp_path):
    assert build(SITE, tmp_path / "out") == []


def test_a_teachers_decks_of_an_earlier_release_still_build(tmp_path):
    """One teacher has kept all of the decks. Another borrows their slides from ours."""
    shutil.unpack_archive(
        Path(__file__).with_name("slides-0.3.0.zip"), tmp_path / "old"
    )
    kept = {path.stem: read_deck(path) for path in deck_paths(tmp_path / "old")}
    warnings = build(SITE, tmp_path / "out", tmp_path / "old")
    assert any("lecture.md" in text and "no 28 %" in text for text in warnings)
    for name, slides in kept.items():
        page = (tmp_path / "out" / f"{name}.html").read_text("utf-8")
        assert page.count("<section") == len(slides)
        assert page.count("<img") == sum(bool(slide.picture) for slide in slides)

    mine = shutil.copytree(SOURCE, tmp_path / "new") / "mine.md"
    weeks = [name for name in kept if name != "lecture"]
    borrowed = [f"## {s.title}\nFrom: {name}" for name in weeks for s in kept[name][1:]]
    mine.write_text("\n".join(borrowed), encoding="utf-8")
    slides = read_deck(mine)
    assert all(slide.body or slide.picture for slide in slides)
    assert any("has replaced it" in text for s in slides for text in s.warnings)


@pytest.mark.parametrize("name", DECKS)
def test_every_slide_fits_and_is_whole(open_deck, name):
    page, faults = open_deck(name)
    assert page.evaluate(OVERFLOWING) == []
    assert page.locator(".math:not(:has(svg))").count() == 0
    assert page.locator("[data-mml-node=merror], [fill=red]").count() == 0
    text = page.locator(".text, h1, h2, aside").all_text_contents()
    assert not re.findall(r".*(?:\$|\\|\*\*|\. \. \.).*", "\n".join(text))
    pictures = "all => all.every(image => image.naturalWidth && image.alt)"
    assert page.locator("img").evaluate_all(pictures)
    assert faults == []


def test_a_slide_that_overflows_is_caught(open_deck):
    page, _ = open_deck("lecture")
    spoil = "(text, more) => text.insertAdjacentHTML('beforeend', more)"
    spoiled = []
    for shape, place, more in [
        ("words", 1, "<div class=fragment>" + "<p>More</p>" * 12 + "</div>"),
        ("words", 2, f"<p>{'m' * 60}</p>"),
        ("wide", 0, "<p>More</p>" * 4),
    ]:
        sheet = page.locator(f".sheet.{shape}").nth(place)
        sheet.locator(".text").evaluate(spoil, more)
        spoiled.append(sheet.locator("h2").text_content())
    assert sorted(page.evaluate(OVERFLOWING)) == sorted(spoiled)


def test_a_clicker_shows_a_derivation_step_by_step(open_deck):
    page, _ = open_deck("lecture")
    place = go_to(page, ".fragment .math.block")
    for step in page.locator("section.present .fragment").all():
        expect(step).to_be_hidden()
        page.keyboard.press("PageDown")
        expect(step).to_be_visible()
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == place + 1


def test_an_explorer_follows_the_clicker_the_keys_and_the_mouse(open_deck, tmp_path):
    folder = shutil.copytree(SITE / "slides", tmp_path / "away from the site")
    page, faults = open_deck("lecture", folder=folder)
    place = go_to(page, ".explorer")
    slide = page.locator("section.present")
    slider, picture = slide.locator("input").first, slide.locator("img")
    start = picture.get_attribute("src")
    page.keyboard.press("PageDown")
    expect(slider).to_have_value("2")
    assert picture.get_attribute("src") != start
    page.keyboard.press("PageUp")
    assert picture.get_attribute("src") == start

    slider.press("ArrowRight")
    expect(slider).to_have_value("1")
    page.keyboard.press("PageDown")  # the slider has the focus, and must give way
    expect(slider).to_have_value("2")

    slider.click(position={"x": slider.bounding_box()["width"] - 5, "y": 15})
    expect(slider).to_have_value("9")
    page.keyboard.press("ArrowRight")  # some clickers send the arrows
    expect(slider).to_have_value("4")
    assert page.evaluate("Reveal.getIndices().h") == place
    assert faults == []


def test_the_speakers_window_keeps_the_slide_and_shares_its_explorer(open_deck):
    page, faults = open_deck("lecture")
    place = go_to(page, ".explorer")
    screen = page.locator("section.present")
    expect(screen.locator("aside")).to_be_hidden()
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    notes = popup.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("Each click turns", timeout=60_000)
    frame = popup.value.frame_locator("#current-slide iframe")
    desk = frame.locator(".ready section.present")
    expect(desk.locator("h2")).to_contain_text("The best boundary", timeout=60_000)

    start = screen.locator("img").get_attribute("src")
    for here, there, value in (desk, screen, "7"), (screen, desk, "3"):
        here.locator("input").first.fill(value)
        expect(there.locator("input").first).to_have_value(value)
        assert there.locator("img").get_attribute("src") != start
    assert page.evaluate("Reveal.getIndices().h") == place
    assert page.url.endswith(f"#/{place + 1}")  # the number that the slide shows
    assert faults == []


@pytest.mark.parametrize("query", ["", "?print-pdf", "?print-pdf&showNotes=true"])
def test_a_slide_prints_on_one_page_with_all_its_steps(open_deck, query):
    page, _ = open_deck("week-2", query)
    slides = len(read_deck(SOURCE / "week-2.md"))
    menu = page.locator(".explorer select").first
    page.evaluate(
        "addEventListener('beforeprint', () => window.printed = "
        "document.querySelector('.explorer select').value)"
    )
    start = menu.input_value()
    assert count_pages(page) == slides
    assert page.evaluate("printed") != start  # an explorer prints at its last stop
    page.emulate_media(media="print")
    assert page.locator("aside.notes:visible").count() == slides * ("Notes" in query)
    assert page.locator("div.fragment:visible").count() > 10
    assert page.locator("div.fragment:not(:visible)").count() == 0


def test_the_guide_and_the_list_lead_to_every_deck(open_page):
    decks = {(SITE / "slides" / f"{name}.html").as_uri() for name in DECKS}
    for address in url("teaching"), (SITE / "slides" / "index.html").as_uri():
        page, _ = open_page(address)
        assert decks <= set(page.locator("a").evaluate_all("a => a.map(a => a.href)"))
