"""The JupyterLite site and the links to it, as far as they go without Pyodide."""

import json
import shutil
from base64 import b64decode

import pytest
from built import SITE, url
from lite_site import (
    cell_with,
    drag_in,
    open_notebook,
    press,
    retype,
    wait_for_notebook,
    wait_until_saved,
)
from playwright.sync_api import expect
from server import serving

from booktools import BOOK
from booktools.chapters import notebooks

CHAPTERS = sorted(path.stem for path in BOOK.glob("*.ipynb"))
FIRST = CHAPTERS[0]
NOWHERE = "/no-pyodide/"
STARTER = "def calmest_rotation(users)"


@pytest.fixture
def page(browser):
    expect.set_options(timeout=60_000)
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(120_000)
        yield context.new_page()


@pytest.fixture
def site():
    with serving(SITE, NOWHERE) as address:
        yield address


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_and_each_coding_exercise_link_to_the_notebook(name):
    cells = notebooks.read(BOOK / f"{name}.ipynb").cells
    starters = sum(notebooks.has_tag(cell, "starter") for cell in cells)
    html = (SITE / "book" / f"{name}.html").read_text(encoding="utf-8")
    assert html.count(f'href="../lite/lab/index.html?path={name}.ipynb') == 1 + starters
    assert html.count("Python from cdn.jsdelivr.net") == 1 + starters
    assert (SITE / "lite" / "files" / f"{name}.ipynb").exists()


def test_from_a_folder_the_link_says_what_to_do(open_page):
    page, faults = open_page(url(FIRST))
    page.get_by_role("link", name="Run in your browser").first.click()
    expect(page.locator(".run-in-browser").first).to_contain_text("make serve")
    assert page.url == url(FIRST) and faults == []
    page.goto((SITE / "lite" / "index.html").as_uri())
    expect(page.locator("body")).to_contain_text("make serve")


def test_an_exercise_opens_at_its_cell_and_a_failed_download_is_told(page, site):
    page.goto(f"{site}book/{FIRST}.html")
    page.get_by_role("link", name="Run in your browser").nth(1).click()
    wait_for_notebook(page, FIRST)
    expect(page.get_by_role("alert")).to_contain_text("Python could not be fetched")
    expect(cell_with(page, STARTER)).to_be_in_viewport()


def test_on_a_phone_the_notebook_fills_the_screen(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    open_notebook(page, site, FIRST)
    expect(page.get_by_role("alert")).to_be_visible()  # all has loaded that can
    expect(page.locator(".jp-FileBrowser")).to_be_hidden()
    expect(page.locator(".jp-Toolbar").get_by_text("Run all")).to_be_in_viewport()


def test_links_lead_to_chapters_and_to_rendered_appendices(page, site):
    open_notebook(page, site, FIRST)
    page.get_by_role("link", name="Chapter 4").first.click()
    wait_for_notebook(page, "04-theorem-1")
    page.locator(".jp-DirListing-item", has_text="api.md").dblclick()
    page.locator(".jp-MarkdownViewer a[href*='notation.md']").first.click()
    expect(page.locator(".jp-MarkdownViewer h1:visible")).to_contain_text("Notation")


def test_edits_survive_a_release_and_can_be_kept_or_dropped(page, tmp_path):
    shutil.copytree(SITE / "lite", tmp_path / "lite")
    with serving(tmp_path, NOWHERE) as site:
        open_notebook(page, site, FIRST)
        retype(cell_with(page, STARTER), "my_answer = 6")
        wait_until_saved(page)

        released = tmp_path / "lite" / "files" / f"{FIRST}.ipynb"
        newer = notebooks.read(released)
        newer.cells[0].source = "The second edition"
        newer.metadata.flexsector_edition = "second"
        notebooks.write(newer, released)
        page.reload()
        expect(cell_with(page, "my_answer = 6")).to_have_count(1)
        expect(page.get_by_text(f"The book has a newer {FIRST}")).to_be_visible()

        with page.expect_download() as download:
            press(page, "Download")
        kept = notebooks.read(download.value.path())
        assert "my_answer = 6" in [cell.source for cell in kept.cells]

        page.once("dialog", lambda question: question.dismiss())
        with page.expect_event("dialog"):
            press(page, "Start again")
        expect(cell_with(page, "my_answer = 6")).to_have_count(1)
        page.once("dialog", lambda question: question.accept())
        press(page, "Start again")
        expect(page.locator(".jp-Notebook")).to_contain_text("The second edition")
        open_notebook(page, site, FIRST)
        expect(cell_with(page, STARTER)).to_have_count(1)


def test_an_uploaded_table_keeps_its_encoding(page, site):
    open_notebook(page, site, FIRST)
    read = "path => jupyterapp.serviceManager.contents.get(path, {content: true})"
    drag_in(page, "plain.csv", "Café".encode())
    assert page.evaluate(read, "plain.csv")["content"] == "Café"
    drag_in(page, "legacy.csv", "Café".encode("cp1252"))
    assert b64decode(page.evaluate(read, "legacy.csv")["content"]) == b"Caf\xe9"


def test_nothing_is_installed_from_pypi():
    config = json.loads((SITE / "lite" / "jupyter-lite.json").read_text("utf-8"))
    (kernel,) = config["jupyter-config-data"]["litePluginSettings"].values()
    assert kernel["disablePyPIFallback"] is True
