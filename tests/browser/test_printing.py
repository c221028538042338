"""Copying code from the site, and printing its pages."""

import ast

import pytest
from built import url, wait_for_maths

# Runs after the page's own listeners, so it sees what goes to the printer.
WATCH = """() => addEventListener("beforeprint", () => {
    const all = selector => [...document.querySelectorAll(selector)];
    window.printed = {
        theme: document.documentElement.dataset.theme,
        folded: all("details.aside:not([open])").length,
    };
})"""
PALEST_INK = """elements => Math.max(...elements.map(element => {
    const [r, g, b] = getComputedStyle(element).color.match(/[\\d.]+/g);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}))"""


def test_the_copy_button_takes_only_code(open_page, serve):
    page, _ = open_page(
        f"{serve()}book/api.html", permissions=["clipboard-read", "clipboard-write"]
    )
    example = page.locator("div.highlight:has(.gp):has(.go)").first
    example.hover()
    example.locator("button.copybtn").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    lines = example.locator("pre").inner_text().splitlines()
    typed = [line[4:] for line in lines if line.startswith((">>>", "..."))]
    assert len(typed) < len(lines)
    assert ast.dump(ast.parse(copied)) == ast.dump(ast.parse("\n".join(typed)))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_printing_is_light_and_leaves_the_page_as_it_was(open_page, scheme):
    page, faults = open_page(url("05-allocation"), color_scheme=scheme)
    wait_for_maths(page)
    page.evaluate(WATCH)
    assert page.pdf().startswith(b"%PDF")
    assert page.evaluate("printed") == {"theme": "light", "folded": 0}
    assert page.locator(f"html[data-theme={scheme}]").count() == 1
    assert page.locator("details.aside[open]").count() == 0
    assert faults == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_paper_has_dark_ink_no_empty_boxes_and_whole_explorers(open_page, scheme):
    page, _ = open_page(url("06-rotation"), color_scheme=scheme)
    wait_for_maths(page)
    page.emulate_media(media="print")
    page.wait_for_selector("details.aside[open]")
    page.eval_on_selector("details.hide", "fold => fold.open = true")
    code = page.locator("details.hide[open] > .cell_input")
    assert code.evaluate("code => getComputedStyle(code).animationName") == "none"
    ink = page.locator("article :is(p, h2, pre, pre span):visible")
    assert ink.evaluate_all(PALEST_INK) < 130
    assert page.locator("article details:not([open]):visible").count() == 0
    for cell in page.locator("div.cell:visible").all():
        assert cell.locator(":is(pre, img, table):visible").count() > 0
    # A box that may break leaves its empty top on one page, and its code on the next.
    whole = page.locator(".explorer, div.cell_input")
    rules = whole.evaluate_all("all => all.map(e => getComputedStyle(e).breakInside)")
    assert set(rules) == {"avoid"}
    assert page.locator(".explorer :is(input, img):visible").count() >= 2
