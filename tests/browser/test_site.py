"""The built site, opened from disk in Chromium."""

import html
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from built import PAGES, pages_with, url, wait_for_maths

EXPLORING = pages_with('"Explorer(')
# axe-core leaves this rule off unless asked. Two buttons of the theme break it.
HIDDEN_LABEL = "label-content-name-mismatch"
THEMES_OWN = re.compile("theme-switch-button|search-button__button")
# Code has thousands of tokens in a few colours, so axe need see only one of each.
ONE_OF_EACH_TOKEN = """() => {
    const seen = new Set();
    for (const block of document.querySelectorAll("article .highlight pre")) {
        const place = block.closest("[class*=highlight-]").className
            + getComputedStyle(block).backgroundColor + !block.closest("details");
        for (const token of block.querySelectorAll("span[class]")) {
            if (seen.has(place + token.className)) token.replaceWith(token.textContent);
            seen.add(place + token.className);
        }
        block.normalize();
    }
}"""
# Most of a page's elements are the insides of formulas, which are all built alike.
# Past the first few, each keeps only its size, its spoken text and any link.
FEW_FORMULAS = """() => {
    const formulas = [...document.querySelectorAll("mjx-math")].slice(5);
    const sizes = formulas.map((formula) => formula.getBoundingClientRect());
    formulas.forEach((formula, i) => {
        if (formula.querySelector("a")) return;
        formula.replaceChildren();
        formula.style.width = `${sizes[i].width}px`;
        formula.style.height = `${sizes[i].height}px`;
        formula.nextSibling.replaceChildren(formula.nextSibling.textContent);
    });
}"""


@cache
def anchors(path):
    return {
        html.unescape(name)
        for name in re.findall(r'\bid="([^"]+)"', path.read_text(encoding="utf-8"))
    }


def is_broken(link):
    parts = urlsplit(link)
    path = Path(url2pathname(parts.path))
    return not path.exists() or (
        bool(parts.fragment) and unquote(parts.fragment) not in anchors(path)
    )


def settle(page):
    """Unfold everything, and wait for the maths."""
    page.evaluate(
        "document.querySelectorAll('article details').forEach(d => d.open = true)"
    )
    wait_for_maths(page)
    page.wait_for_function(
        "document.getAnimations().every(a => a.playState !== 'running')"
    )


def assert_whole(page):
    links = page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")
    assert [
        link for link in links if link.startswith("file:") and is_broken(link)
    ] == []
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator("article .stderr, article .traceback").count() == 0
    for image in page.locator("article img").all():
        assert image.evaluate("image => image.naturalWidth") > 0
        assert len((image.get_attribute("alt") or "").split()) > 3  # not a file name
    assert not re.search(
        r"\$|```|Dropping users:|<Figure|object at 0x",
        "".join(page.locator("article :is(p, td, .cell_output pre)").all_inner_texts()),
    )


def serious_findings(page, options):
    options = {"resultTypes": ["violations"], **options}
    found = Axe().run(page, options=options).response["violations"]
    return [
        (rule["id"], node["html"][:150], node["failureSummary"])
        for rule in found
        for node in rule["nodes"]
        if rule["impact"] in ("serious", "critical")
        and not (rule["id"] == HIDDEN_LABEL and THEMES_OWN.search(node["html"]))
    ]


@pytest.mark.parametrize(
    ("name", "width"),
    [
        *((name, 320) for name in [*PAGES, "../search", "../genindex"]),
        ("01-crowded-cell", 1280),  # with the side bars
    ],
)
def test_a_page_is_whole_fits_the_screen_and_is_accessible(open_page, name, width):
    page, faults = open_page(url(name), width=width)
    settle(page)
    if name in PAGES:
        assert_whole(page)
        assert faults == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    # The theme hides what overflows the article, so look there too.
    excess = "all => Math.max(0, ...all.map(a => a.scrollWidth - a.clientWidth))"
    assert page.eval_on_selector_all("article", excess) <= 1
    page.evaluate(ONE_OF_EACH_TOKEN)
    page.evaluate(FEW_FORMULAS)
    assert serious_findings(page, {"rules": {HIDDEN_LABEL: {"enabled": True}}}) == []
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme === 'dark'")
    settle(page)
    by_colour = ["color-contrast", "link-in-text-block"]
    assert serious_findings(page, {"runOnly": by_colour}) == []


def test_a_formula_wider_than_a_phone_breaks(open_page):
    page, _ = open_page(url("refresher"), width=320)
    wait_for_maths(page)
    terms = " + ".join(f"x_{{{n}}}^2" for n in range(20))
    formula = page.locator("article p > span.math").first
    formula.evaluate(
        """(span, tex) => {
            span.replaceChildren(MathJax.tex2chtml(tex, {display: false}));
            MathJax.startup.document.clear().updateDocument();
        }""",
        terms,
    )
    assert formula.locator("mjx-mi").count() == 20
    assert page.eval_on_selector("article", "a => a.scrollWidth - a.clientWidth") <= 1


def test_a_screen_reader_hears_what_a_folded_cell_does(open_page):
    page, _ = open_page(url("01-crowded-cell"))
    session = page.context.new_cdp_session(page)
    tree = session.send("Accessibility.getFullAXTree")["nodes"]
    folds = [
        n for n in tree if "DisclosureTriangle" in n.get("role", {}).get("value", "")
    ]
    heard = {fold["name"]["value"].strip() for fold in folds}
    shown = page.locator("details.hide .collapsed:visible").all_inner_texts()
    assert shown and set(shown) <= heard


def test_the_phone_menu_opens(open_page):
    page, _ = open_page(url("welcome"), width=375)
    page.locator(".primary-toggle:visible").click()
    page.locator(".bd-sidenav a:visible", has_text="A crowded cell").click()
    page.wait_for_url(url("01-crowded-cell"))


def test_there_are_at_least_eight_explorers():
    assert len(EXPLORING) >= 8


@pytest.mark.parametrize("name", EXPLORING)
def test_every_control_changes_the_picture(open_page, name):
    page, faults = open_page(url(name), maths=False)
    controls = page.locator(".explorer label :is(input, select)").all()
    assert controls
    for control in controls:
        picture = control.locator("xpath=../../../img")
        label, start = control.locator("xpath=.."), int(control.input_value())
        before, text = picture.screenshot(), label.inner_text()
        is_slider = control.get_attribute("type") == "range"
        back, forth = (
            ("ArrowLeft", "ArrowRight") if is_slider else ("ArrowUp", "ArrowDown")
        )
        control.press(back if start else forth)
        picture.evaluate("image => image.decode()")
        assert picture.screenshot() != before
        assert not is_slider or label.inner_text() != text
        control.press(forth if start else back)
    assert faults == []


def test_a_slider_follows_a_tap(open_page):
    page, _ = open_page(url("01-crowded-cell"), width=375, maths=False, has_touch=True)
    slider = page.locator(".explorer input").first
    slider.tap(position={"x": slider.bounding_box()["width"] * 6 / 9, "y": 15})
    assert "holds 40 users" in page.locator(".explorer-sentence").inner_text()


@pytest.mark.parametrize("name", EXPLORING)
def test_without_javascript_an_explorer_is_a_still(open_page, name):
    page, _ = open_page(url(name), java_script_enabled=False)
    assert page.locator(".explorer img").first.is_visible()
    assert page.locator(".explorer input:visible").count() == 0
