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
    save,
    storage_of_0_2_0,
    stored,
    type_on,
    wait_for_notebook,
    wait_until_saved,
)
from playwright.sync_api import expect
from server import CLASSROOM, serving

from booktools import BOOK
from booktools.chapters import notebooks

CHAPTERS = sorted(path.stem for path in BOOK.glob("*.ipynb"))
FIRST = CHAPTERS[0]
NOWHERE = "/no-pyodide/"
STARTER = "def calmest_rotation(users)"
SETTINGS = "use_style"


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
    toolbar = page.locator(".jp-NotebookPanel-toolbar:visible")
    for button in "Run all", "Stop", "Download", "Start again":  # as in the note
        expect(toolbar.get_by_text(button)).to_be_in_viewport(ratio=1)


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
        answer(page, f"Your work is kept as mine-1-{FIRST}.ipynb", "Open")
        wait_for_notebook(page, f"mine-1-{FIRST}")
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
    mine = notebooks.read(download.value.path())
    assert "my_answer = 1" in [cell.source for cell in mine.cells]

    page.once("dialog", lambda question: question.dismiss())
    with page.expect_event("dialog"):
        press(page, "Start again")
    page.on("dialog", lambda question: question.accept())
    press(page, "Start again")
    retype(cell_with(page, STARTER), "my_answer = 2")
    press(page, "Start again")
    expect(cell_with(page, STARTER)).to_have_count(1)
    for number in 1, 2:
        copy = stored(page, f"mine-{number}-{FIRST}.ipynb")
        assert f"my_answer = {number}" in json.dumps(copy)


def test_an_upload_keeps_its_encoding_and_running_saves_at_once(page, site):
    open_notebook(page, site, FIRST)
    drag_in(page, "plain.csv", "Café".encode())
    assert stored(page, "plain.csv") == "Café"
    drag_in(page, "legacy.csv", "Café".encode("cp1252"))
    assert b64decode(stored(page, "legacy.csv")) == b"Caf\xe9"

    page.wait_for_function(f"{PANEL}.sessionContext.isReady")
    page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
    retype(cell_with(page, STARTER), "my_answer = 3")
    page.evaluate(f"{PANEL}.context.saveState.connect((_, s) => window.save = s)")
    press(page, "Run all")
    page.wait_for_function("window.save === 'completed'")
    assert "my_answer = 3" in json.dumps(stored(page, f"{FIRST}.ipynb"))


def two_tabs(page, site):
    tabs = page, page.context.new_page()
    for tab in tabs:
        open_notebook(tab, site, FIRST)
    for tab in tabs:
        tab.wait_for_function(f"{PANEL}.sessionContext.isReady")
    return tabs


def kept(page):
    """Return the text of the first chapter, and then of each copy of it."""
    names = sorted(file["name"] for file in stored(page, "") if FIRST in file["name"])
    return [json.dumps(stored(page, name)) for name in names]


def put_to_sleep(tab):
    """Keep a tab from saving of itself, and from hearing what the others do."""
    tab.add_init_script("""
        Object.defineProperty(BroadcastChannel.prototype, "onmessage", {set() {}});
        const later = setTimeout, autosave = /_isConnectedCallback/;
        setTimeout = (task, ...rest) => autosave.test(task) ? 0 : later(task, ...rest);
    """)


def test_two_tabs_follow_one_another(page, site):
    one, other = two_tabs(page, site)
    type_on(cell_with(other, SETTINGS), "  # begun")
    wait_until_saved(other)
    expect(cell_with(one, "# begun")).to_have_count(1)
    assert not one.evaluate(f"{PANEL}.context.model.dirty")

    # The other's cursor stays in its cell, while cells come, move and go around it.
    type_on(cell_with(one, STARTER), "  # my first answer")
    one.keyboard.press("Escape")
    for key in "b", "Enter", *"# new", "Escape", "ControlOrMeta+Shift+ArrowUp":
        one.keyboard.press(key)
    one.evaluate(f"{PANEL}.context.model.sharedModel.deleteCell(0)")
    save(one)
    expect(cell_with(other, "# my first answer")).to_have_count(1)
    other.keyboard.type(" and went on")
    save(other)
    expect(cell_with(one, "# begun and went on")).to_have_count(1)
    cells = f"{PANEL}.context.model.toJSON().cells.map(cell => cell.source)"
    assert one.evaluate(cells) == other.evaluate(cells)
    assert "# new" in other.evaluate(cells) and len(kept(one)) == 1

    other.once("dialog", lambda question: question.accept())
    press(other, "Start again")
    expect(one.get_by_text(f"Your work is kept as mine-1-{FIRST}")).to_be_visible()
    expect(cell_with(one, "# begun")).to_have_count(0)
    books = json.loads((SITE / "lite" / "files" / f"{FIRST}.ipynb").read_bytes())
    assert one.evaluate(cells) == ["".join(cell["source"]) for cell in books["cells"]]
    assert stored(one, f"{FIRST}.ipynb") == books  # so that a new release shows


def test_tabs_that_are_out_of_step_lose_nothing(page, site):
    put_to_sleep(page.context)
    # Over plain http, where the browser offers the least.
    one, other = two_tabs(page, site.replace("127.0.0.1", CLASSROOM))

    type_on(cell_with(one, STARTER), "  # my answer")
    type_on(cell_with(other, SETTINGS), "  # my setting")
    save(one)
    save(other)
    (text,) = kept(one)
    assert "# my answer" in text and "# my setting" in text

    # Both change one cell, and save at the same instant, in the middle of a word.
    type_on(cell_with(one, STARTER), " is one thing")
    type_on(cell_with(other, STARTER), " is ano")
    on_cue = f"() => {PANEL}.context.save().then(() => window.saved = true)"
    for tab in one, other:
        tab.evaluate(
            f"new BroadcastChannel('cue').addEventListener('message', {on_cue})"
        )
    one.evaluate("new BroadcastChannel('cue').postMessage(0)")
    other.keyboard.type("ther, typed on and on", delay=10)
    for tab in one, other:
        tab.wait_for_function("window.saved")
    notice = f"One version is kept as mine-1-{FIRST}.ipynb"
    assert sum(tab.get_by_text(notice).count() for tab in (one, other)) == 1
    other.keyboard.type(" to the end")
    save(other)
    assert other.get_by_role("dialog").count() == 0
    assert "is another, typed on and on to the end" in kept(one)[0]
    assert any("is one thing" in copy for copy in kept(one)[1:])

    # The older tab starts again, unaware of the newer work.
    type_on(cell_with(other, SETTINGS), " is the newest")
    save(other)
    one.once("dialog", lambda question: question.accept())
    press(one, "Start again")
    expect(one.get_by_text("Your work is kept")).to_be_visible()
    expect(cell_with(one, "# my")).to_have_count(0)
    assert "is the newest" in kept(one)[-1] and "to the end" in kept(one)[-1]

    # A text file is kept too, even if another tab has deleted it meanwhile.
    drag_in(one, "mine.py", b"a = 1\r\nb = 2")
    for tab, words in (one, " + one"), (other, " + other"):
        tab.evaluate(
            "void jupyterapp.commands.execute('docmanager:open', {path: 'mine.py'})"
        )
        type_on(tab.locator(".jp-FileEditor"), words)
    save(one)
    save(other)
    assert stored(one, "mine-1-mine.py").endswith("b = 2 + one")
    one.evaluate("jupyterapp.serviceManager.contents.delete('mine.py')")
    save(other)
    assert stored(one, "mine.py") == "a = 1\r\nb = 2 + other"


def test_nothing_is_replaced_if_no_copy_can_be_stored(page, site):
    open_notebook(page, site, FIRST)
    type_on(cell_with(page, STARTER), "  # my answer")
    page.evaluate("""() => {
        const {put} = IDBObjectStore.prototype;
        IDBObjectStore.prototype.put = function (value, key) {
            if (/^mine-/.test(key)) throw new DOMException("", "QuotaExceededError");
            return put.call(this, value, key);
        };
    }""")
    page.once("dialog", lambda question: question.accept())
    press(page, "Start again")
    expect(page.get_by_text("could not store a copy")).to_be_visible()
    save(page)
    (text,) = kept(page)
    assert "# my answer" in text


def test_nothing_is_installed_from_pypi():
    config = json.loads((SITE / "lite" / "jupyter-lite.json").read_text("utf-8"))
    (kernel,) = config["jupyter-config-data"]["litePluginSettings"].values()
    assert kernel["disablePyPIFallback"] is True
