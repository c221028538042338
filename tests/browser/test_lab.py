"""A chapter in real JupyterLab, started with Binder's settings."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from booktools import BOOK, ROOT


@pytest.fixture
def lab(tmp_path):
    shutil.copytree(BOOK, tmp_path / "book")
    shutil.copy(ROOT / ".binder" / "jupyter_server_config.json", tmp_path)
    token = secrets.token_hex()
    folders = dict.fromkeys(
        ["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path)
    )
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser",
        f"--LabApp.app_settings_dir={ROOT / 'booktools' / 'lab'}",
        "--LabApp.news_url=None", "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=tmp_path,
        env=os.environ | folders | {"JUPYTER_TOKEN": token},
    )
    try:
        deadline = time.monotonic() + 60
        while not list(tmp_path.glob("jpserver-*.html")):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)
        port = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())["port"]
        yield f"http://127.0.0.1:{port}/?token={token}"
    finally:
        server.terminate()
        server.wait(30)


def command(page, name, **arguments):
    script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
    page.evaluate(script, [name, arguments])


@pytest.fixture
def page(open_page, lab):
    expect.set_options(timeout=60_000)
    page, _ = open_page(lab)
    page.set_default_timeout(60_000)
    page.set_viewport_size({"width": 1280, "height": 12_000})  # draw every cell
    expect(page.locator(".jp-Notebook h1")).to_contain_text("A crowded cell")
    page.wait_for_function(
        "jupyterapp.shell.currentWidget.sessionContext"
        "?.session?.kernel?.status === 'idle'"
    )
    return page


def test_a_sitting_in_jupyterlab(page):
    """Starting JupyterLab takes longer than any of these, so they share one."""
    command(page, "notebook:run-all-cells")
    the_first_chapter_reads_well_and_its_slider_is_live(page)
    a_saved_explorer_reopens_as_a_still(page)
    page.set_viewport_size({"width": 1280, "height": 900})
    links_lead_on_and_appendices_open_rendered(page)


def the_first_chapter_reads_well_and_its_slider_is_live(page):
    picture = page.locator("img.widget-image")
    expect(page.locator(".widget-html-content")).to_contain_text("holds 64 users")
    before = picture.screenshot()
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(page.locator(".widget-html-content")).to_contain_text("holds 62 users")
    picture.evaluate("image => image.decode()")
    assert picture.count() == 1 and picture.screenshot() != before

    slider = page.get_by_role("slider", name="Southern hotspot moves")
    expect(slider).to_have_attribute("aria-valuetext", "0 bins")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "3 bins")
    images = page.locator(".jp-OutputArea img:visible")
    expect(images).to_have_count(5)
    assert all(len(image.get_attribute("alt").split()) > 9 for image in images.all())

    text = "".join(page.locator(".jp-RenderedMarkdown").all_inner_texts())
    assert "Figure 1.1" in text and "$" not in text and "<" not in text
    assert page.locator(".jp-RenderedMarkdown mjx-container").count() > 0
    assert "It needs about" not in text, "a solution is showing"
    assert (
        "def calmest_rotation_solved" not in page.locator(".jp-Notebook").inner_text()
    )
    assert (
        page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    )


def a_saved_explorer_reopens_as_a_still(page):
    note = page.get_by_text("This is a still")
    expect(note).to_be_hidden()
    command(page, "docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    page.reload()
    expect(note).to_be_visible()
    expect(page.get_by_role("img", name="boundaries that turn")).to_be_visible()
    expect(page.get_by_text("model not found")).to_be_hidden()

    command(page, "notebook:run-all-cells")
    expect(page.locator("img.widget-image")).to_be_visible()
    expect(note).to_be_hidden()


def links_lead_on_and_appendices_open_rendered(page):
    page.get_by_role("link", name="Chapter 4").click()
    expect(page.locator(".jp-Notebook h1:visible")).to_contain_text("Theorem 1")
    for name, words in [("glossary", "Fade margin"), ("api", "highest rate")]:
        command(page, "docmanager:open", path=f"book/{name}.md")
        shown = page.locator(".jp-MarkdownViewer:visible")
        expect(shown.locator("table").first).to_contain_text(words)
        assert "autofunction" not in shown.inner_text()
