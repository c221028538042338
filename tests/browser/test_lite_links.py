"""The JupyterLite site and the links to it, as far as they go without Pyodide."""

import json
from base64 import b64decode

import pytest
from built import SITE, url
from lite_site import (
    PANEL,
    answer,
    cell_with,
    drag_in,
    open_notebook,
    press,
    retype,
    storage_of_0_2_0,
    stored,
    wait_for_notebook,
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


def test_work_saved_by_0_2_0_opens_and_is_kept_on_starting_again(browser, site):
    expect.set_options(timeout=60_000)
    with browser.new_context(storage_state=storage_of_0_2_0(site)) as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        open_notebook(page, site, FIRST)
        expect(cell_with(page, "my_answer = 6")).to_have_count(1)
        assert stored(page, "mine.csv") == "people\n42\n"

        page.once("dialog", lambda question: question.accept())
        answer(page, f"The book has a newer {FIRST}", "Start again")
        expect(cell_with(page, STARTER)).to_have_count(1)
        answer(page, f"Your work is kept as {FIRST}-mine-1.ipynb", "Open")
        wait_for_notebook(page, f"{FIRST}-mine-1")
        expect(cell_with(page, "my_answer = 6")).to_have_count(1)
        press(page, "Start again")
        expect(page.get_by_text("so yours stays as it is")).to_be_visible()

        open_notebook(page, site, FIRST)
        expect(cell_with(page, STARTER)).to_have_count(1)


def test_the_latest_edit_is_downloaded_and_no_copy_replaces_another(page, site):
    open_notebook(page, site, FIRST)
    retype(cell_with(page, STARTER), "my_answer = 1")
    with page.expect_download() as download:
        press(page, "Download")
    assert download.value.suggested_filename == f"{FIRST}.ipynb"
    kept = notebooks.read(download.value.path())
    assert "my_answer = 1" in [cell.source for cell in kept.cells]

    page.once("dialog", lambda question: question.dismiss())
    with page.expect_event("dialog"):
        press(page, "Start again")
    page.on("dialog", lambda question: question.accept())
    press(page, "Start again")
    retype(cell_with(page, STARTER), "my_answer = 2")
    press(page, "Start again")
    expect(cell_with(page, STARTER)).to_have_count(1)
    for number in 1, 2:
        copy = stored(page, f"{FIRST}-mine-{number}.ipynb")
        assert f"my_answer = {number}" in json.dumps(copy)


def test_running_saves_without_waiting_for_the_autosave(page, site):
    open_notebook(page, site, FIRST)
    page.wait_for_function(f"{PANEL}.sessionContext.isReady")
    page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
    retype(cell_with(page, STARTER), "my_answer = 3")
    page.evaluate(f"{PANEL}.context.saveState.connect((_, s) => window.save = s)")
    press(page, "Run all")
    page.wait_for_function("window.save === 'completed'")
    assert "my_answer = 3" in json.dumps(stored(page, f"{FIRST}.ipynb"))


def test_an_uploaded_table_keeps_its_encoding(page, site):
    open_notebook(page, site, FIRST)
    drag_in(page, "plain.csv", "Café".encode())
    assert stored(page, "plain.csv") == "Café"
    drag_in(page, "legacy.csv", "Café".encode("cp1252"))
    assert b64decode(stored(page, "legacy.csv")) == b"Caf\xe9"


def test_nothing_is_installed_from_pypi():
    config = json.loads((SITE / "lite" / "jupyter-lite.json").read_text("utf-8"))
    (kernel,) = config["jupyter-config-data"]["litePluginSettings"].values()
    assert kernel["disablePyPIFallback"] is True
