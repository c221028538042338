"""Drive the notebooks of the JupyterLite site."""

import gzip
import json
from pathlib import Path
from urllib.parse import urlsplit

PANEL = "window.jupyterapp?.shell.currentWidget"


def open_notebook(page, site, name):
    page.goto(f"{site}lite/lab/index.html?path={name}.ipynb")
    wait_for_notebook(page, name)


def wait_for_notebook(page, name):
    page.wait_for_function(
        f"{PANEL}?.context?.path === '{name}.ipynb' && {PANEL}.isRevealed"
    )


def press(page, button):
    page.locator(".jp-NotebookPanel-toolbar:visible").get_by_text(button).click()


def answer(page, notice, button):
    alert = page.get_by_role("alert").filter(has_text=notice)
    alert.get_by_role("button", name=button).click()


def stored(page, path):
    """Return what the browser has stored of a file."""
    read = "path => jupyterapp.serviceManager.contents.get(path, {content: true})"
    return page.evaluate(read, path)["content"]


def storage_of_0_2_0(site):
    """Return all that the site of version 0.2.0 stored in a reader's browser.

    The reader had dragged in mine.csv, and answered an exercise of Chapter 1 with
    ``my_answer = 6`` and a line that prints that file.
    """
    packed = Path(__file__).with_name("storage-0.2.0.json.gz").read_bytes()
    origin = f"http://{urlsplit(site).netloc}"
    return json.loads(gzip.decompress(packed).decode().replace("ORIGIN", origin))


def cell_with(page, text):
    return page.locator(".jp-CodeCell:visible").filter(
        has=page.locator(".cm-content", has_text=text)
    )


def retype(cell, code):
    cell.locator(".cm-content").click()
    cell.page.keyboard.press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(code)


def type_on(editor, text):
    """Add to an editor's text key by key, so that a dialog would get some keys."""
    editor.locator(".cm-line").last.click()
    editor.page.keyboard.press("ControlOrMeta+End")
    editor.page.keyboard.type(text, delay=10)


def save(page):
    page.evaluate(f"{PANEL}.context.save()")


def wait_until_saved(page):
    page.wait_for_function(f"!{PANEL}.context.model.dirty")


def drag_in(page, name, data):
    """Drop a file on the file list, as from the desktop."""
    page.locator(".jp-DirListing-content").first.evaluate(
        """(list, [name, bytes]) => {
            const file = new File([new Uint8Array(bytes)], name);
            const entry = {name, isFile: true, file: (take) => take(file)};
            const items = [{kind: "file", webkitGetAsEntry: () => entry}];
            const drop = new Event("drop", {bubbles: true, cancelable: true});
            drop.dataTransfer = {items, files: [file]};
            list.dispatchEvent(drop);
        }""",
        [name, list(data)],
    )
    page.locator(".jp-DirListing-itemText", has_text=name).wait_for()
