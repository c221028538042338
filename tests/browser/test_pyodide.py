"""The chapters under Pyodide, run as a reader runs them: `make test-lite`."""

import io
import json
import os
import re
import shutil
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from built import SITE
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
    wait_until_saved,
)
from playwright.sync_api import expect
from server import CLASSROOM, megabytes, serving

from booktools import BOOK
from booktools.chapters import notebooks
from booktools.lite import jupyterlite, publish, wheels
from booktools.numbering import claims

CHAPTERS = sorted(path.stem for path in BOOK.glob("*.ipynb"))
SOURCE = os.environ.get("FLEXSECTOR_PYODIDE")
PATIENCE_MS = 300_000

pytestmark = pytest.mark.skipif(
    not SOURCE, reason="FLEXSECTOR_PYODIDE is not set: run make test-lite"
)


@pytest.fixture(scope="module")
def sent():
    return set()


@pytest.fixture(scope="module")
def pyodide(sent):
    if SOURCE == "cdn":
        yield jupyterlite.PYODIDE
    elif Path(SOURCE, "pyodide.js").exists():
        with serving(Path(SOURCE), sent=sent) as address:
            yield address
    else:
        message = f"FLEXSECTOR_PYODIDE is {SOURCE!r}: name a folder with pyodide.js."
        pytest.fail(message, pytrace=False)


@pytest.fixture(scope="module")
def site(pyodide, sent):
    with serving(SITE, pyodide, sent=sent) as address:
        yield address


@pytest.fixture
def page(browser, pyodide):
    """Open a cold profile, which may ask only this machine and Pyodide's CDN."""
    expect.set_options(timeout=60_000)
    asked = []
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", lambda request: asked.append(request.url))
        yield context.new_page()
    allowed = ("http://127.0.0.1:", f"http://{CLASSROOM}:", "blob:", "data:", pyodide)
    assert [address for address in asked if not address.startswith(allowed)] == []


@pytest.fixture
def report(capsys):
    def report(what, start):
        with capsys.disabled():
            print(f"\n{what}: {time.monotonic() - start:.0f} s", end=" ")

    return report


def wait_for_kernel(page):
    page.wait_for_function(
        f"{PANEL}.sessionContext.session?.kernel?.status === 'idle'"
        " || document.body.innerText.includes('Python could not be fetched')",
        polling=500,
    )
    assert page.get_by_text("Python could not be fetched").count() == 0


def run_all(page):
    """Run every cell, and return those of code, once none has complained."""
    run = "jupyterapp.commands.execute('flexsector:run-all')"
    page.evaluate(f"void {run}.finally(() => window.finished = true)")
    page.wait_for_function("window.finished", polling=250)
    cells = page.evaluate(f"{PANEL}.context.model.toJSON().cells")
    cells = [cell for cell in cells if cell["cell_type"] == "code"]
    for cell in cells:
        for output in cell["outputs"]:
            complaint = output.get("evalue", output.get("text"))
            failed = output["output_type"] == "error" or output.get("name") == "stderr"
            assert not failed, f"{complaint}\n\nin\n\n{cell['source']}"
        assert cell["execution_count"], f"this never ran:\n{cell['source']}"
    return cells


def run_code(page, code, ends=True):
    """Run `code` in a new cell, and return its output."""
    page.evaluate("jupyterapp.commands.execute('notebook:insert-cell-below')")
    retype(page.locator(".jp-CodeCell.jp-mod-active"), code)
    run = "jupyterapp.commands.execute('notebook:run-cell')"
    page.evaluate(run if ends else f"void {run}")
    return page.locator(".jp-CodeCell.jp-mod-active .jp-OutputArea")


# A browser's numbers may differ from the build's, so they too are held to the text.
PRINT_CLAIMS = """import json, flexsector.exercises
plain = lambda x: None if x is ... else x.tolist() if hasattr(x, "tolist") else list(x)
print(json.dumps(flexsector.exercises._claims, default=plain))"""


def yielded(page):
    """Return what the text checks have yielded."""
    expect(run_code(page, PRINT_CLAIMS)).to_contain_text("]")
    outputs = page.evaluate(f"{PANEL}.content.activeCell.model.toJSON().outputs")
    printed = "".join("".join(output["text"]) for output in outputs)
    return [
        tuple(... if x is None else x for x in c) if isinstance(c, list) else c
        for c in json.loads(printed)
    ]


def test_a_first_visit(page, site, sent, report):
    sent.clear()
    start = time.monotonic()
    open_notebook(page, site, CHAPTERS[0])
    press(page, "Run all")  # at once, while Python is still starting
    figure = page.locator(".jp-OutputArea img")
    figure.or_(page.get_by_text("Python could not be fetched")).first.wait_for()
    assert figure.count(), "Python could not be fetched"
    size = megabytes(sent)  # without Pyodide's files, if they come from the CDN
    report(f"First figure, on a cold profile, after {size:.1f} MB", start)
    assert size < publish.MEGABYTES
    expect(page.locator(".jp-Notebook h1")).to_be_in_viewport()

    exercise = cell_with(page, "def calmest_rotation(users)")
    verdict = exercise.locator(".jp-OutputArea")
    expect(verdict).to_contain_text("returns nothing", timeout=PATIENCE_MS)
    peak = "lambda r: fs.sector_loads(users, 3, r).max()"
    right = f"min(range(len(users) // 3), key={peak})"
    for attempt, expected in ("0", "Not yet. On a cell"), (right, "Correct."):
        retype(
            exercise,
            f"def calmest_rotation(users):\n    return {attempt}\n"
            "check_calmest_rotation(calmest_rotation)",
        )
        page.keyboard.press("ControlOrMeta+Enter")
        expect(verdict).to_contain_text(expected)

    wait_until_saved(page)
    page.reload()
    expect(verdict).to_contain_text("Correct.")
    expect(page.get_by_text("This is a still")).to_be_visible()


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_runs_and_its_explorers_are_live(page, site, report, name):
    open_notebook(page, site, name)
    wait_for_kernel(page)
    # A reader who only looked must get the next release, and not a saved copy.
    opened = page.evaluate(f"{PANEL}.context.model.metadata")
    assert opened == notebooks.read(SITE / "lite" / "files" / f"{name}.ipynb").metadata
    start = time.monotonic()
    cells = run_all(page)
    report(name, start)

    for cell in cells:
        shown = json.dumps(cell["outputs"])
        assert "Correct." not in shown  # it would be taken for the reader's verdict
        if "@text_check" in cell["source"]:
            assert not cell["outputs"], f"{shown}\n\nin\n\n{cell['source']}"
        elif "starter" in cell["metadata"].get("tags", ()):
            assert "Not yet." in shown
        elif "plots.show(" in cell["source"]:
            assert "image/png" in shown
    explorers = page.locator(".widget-vbox")
    expect(explorers).to_have_count(sum("\nExplorer(" in c["source"] for c in cells))
    for explorer in explorers.all():
        picture = explorer.locator("img")
        before = picture.get_attribute("src")
        control = explorer.locator(".noUi-handle, select").first
        at_start = "c => !(c.selectedIndex ?? Number(c.getAttribute('aria-valuenow')))"
        # One step, since a slider's far end may be an impossible setting.
        control.press("ArrowRight" if control.evaluate(at_start) else "ArrowLeft")
        expect(picture).not_to_have_attribute("src", before)

    text = claims.text_of(notebooks.read(BOOK / f"{name}.ipynb"))
    assert list(claims.faults(text, yielded(page))) == []


def open_scratch(page, site):
    """Open a short notebook, in which nothing has been imported."""
    open_notebook(page, site, "refresher")
    wait_for_kernel(page)


def test_a_notebook_saved_by_0_2_0_runs(browser, site):
    with browser.new_context(storage_state=storage_of_0_2_0(site)) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        open_notebook(page, site, CHAPTERS[0])
        wait_for_kernel(page)
        (mine,) = (cell for cell in run_all(page) if "my_answer" in cell["source"])
        assert "42" in json.dumps(mine["outputs"])


def test_endless_loops_can_be_stopped(page, site):
    open_scratch(page, site)
    output = run_code(page, "i = 7\nwhile i < 10:\n    print(i)", ends=False)
    expect(output).to_contain_text("If the cell is caught in a loop, press Stop")
    # The save that began with the cell must land while the loop still runs.
    assert any(
        "while i < 10" in json.dumps(stored(page, "refresher.ipynb"))
        for _ in range(200)
    )
    press(page, "Stop")
    expect(output).to_contain_text("KeyboardInterrupt")

    output = run_code(page, "while True:\n    i = 8", ends=False)
    answer(page, "Can the loop end?", "Stop")
    expect(output).to_contain_text("KeyboardInterrupt")
    # Names survive, and the next cell outlasts several looks at the Stop button.
    slow = "import time\nfor _ in range(150): time.sleep(0.01)\nprint('kept', i)"
    expect(run_code(page, slow)).to_contain_text("kept 8")

    deaf = "import signal\nsignal.signal(2, signal.SIG_IGN)\nprint('deaf')"
    output = run_code(page, f"{deaf}\nwhile True: pass", ends=False)
    expect(output).to_contain_text("deaf")
    press(page, "Stop")
    answer(page, "The cell has not stopped", "Restart Python")
    wait_for_kernel(page)
    expect(run_code(page, "'i' in globals()")).to_contain_text("False")


# Some browsers cannot make an import wait for a download.
CANNOT_WAIT = "import pyodide.ffi\npyodide.ffi.can_run_sync = lambda: False\n"
UNSEEN = "print('half is', __import__('scipy.special').special.expit(0))"
UNTIL_IT_COMES = """import asyncio, pyodide_js
for _ in range(3000):
    await asyncio.sleep(0 if hasattr(pyodide_js.loadedPackages, "scipy") else 0.1)"""


def test_large_packages_come_when_a_cell_leads_to_them(page, site):
    open_scratch(page, site)
    late = "[name for name in ('scipy', 'pandas') if hasattr(loadedPackages, name)]"
    start = f"{CANNOT_WAIT}from pyodide_js import loadedPackages\nimport flexsector\n"
    expect(run_code(page, start + late)).to_contain_text("[]")
    output = run_code(page, f"from flexsector import leakage, plots\n{late}")
    expect(output).to_contain_text("['scipy']", timeout=PATIENCE_MS)
    output = run_code(page, f"from flexsector import (\npositions)\n{late}")
    expect(output).to_contain_text("['scipy', 'pandas']", timeout=PATIENCE_MS)

    # Completion works without jedi.
    ask = "requestComplete({code: 'flexsector.hotspot_u', cursor_pos: 20})"
    reply = page.evaluate(f"{PANEL}.sessionContext.session.kernel.{ask}")
    (match,) = reply["content"]["matches"]
    assert match.endswith("hotspot_users")


@pytest.mark.parametrize("can_wait", [True, False])
def test_scipy_comes_even_if_no_cell_shows_its_import(page, site, can_wait):
    open_scratch(page, site)
    if not can_wait:
        expect(run_code(page, CANNOT_WAIT + UNSEEN)).to_contain_text("this cell again")
        run_code(page, UNTIL_IT_COMES)
    expect(run_code(page, UNSEEN)).to_contain_text("half is 0.5", timeout=PATIENCE_MS)


def test_over_plain_http_python_shares_the_file_list(page, site):
    open_scratch(page, site.replace("127.0.0.1", CLASSROOM))
    assert page.evaluate("navigator.serviceWorker") is None
    drag_in(page, "first.txt", b"one")
    run_code(
        page,
        "from pathlib import Path\nPath('out').mkdir()\n"
        "Path('out/both.txt').write_text(Path('first.txt').read_text() + ' é')\n"
        "Path('first.txt').unlink()",
    )
    expect(page.locator(".jp-DirListing-item", has_text="first.txt")).to_have_count(0)
    wait_for_kernel(page)
    assert stored(page, "out/both.txt") == "one é"

    page.evaluate(
        "jupyterapp.serviceManager.contents.rename('out/both.txt', 'new.txt')"
    )
    output = run_code(page, "{p.name: p.read_text() for p in Path().rglob('*.txt')}")
    expect(output).to_contain_text("{'new.txt': 'one é'}")


@pytest.mark.parametrize("host", ["127.0.0.1", CLASSROOM])
def test_chapter_11_reads_files_that_are_dragged_in(page, site, host):
    site = site.replace("127.0.0.1", host)
    rng = np.random.default_rng(0)
    rows = 321
    table = pd.DataFrame(
        {
            "Latitude": 48 + rng.normal(2e-4, 2e-4, rows),
            "Longitude": 11 + rng.normal(0, 3e-4, rows),
            "Hour": rng.integers(8, 12, rows),
            "Café": "à côté",
        }
    )
    workbook = io.BytesIO()
    table.to_excel(workbook, index=False)
    name = "11-your-own-cell"
    # The second visit to JupyterLite replaces the worker that shows files to Python.
    for _ in range(2):
        open_notebook(page, site, name)
    drag_in(page, "site.xlsx", workbook.getvalue())
    for encoding in "utf-8", "utf-16", "cp1252":
        drag_in(page, f"{encoding}.csv", table.to_csv(index=False).encode(encoding))
    wait_for_kernel(page)

    cells = notebooks.read(BOOK / f"{name}.ipynb").cells
    panel = next(cell.source for cell in cells if cell.cell_type == "code")
    retype(
        cell_with(page, "use_style"), panel.replace("file = None", 'file = "site.xlsx"')
    )
    run_all(page)
    output = run_code(
        page,
        'names = "utf-8.csv", "utf-16.csv", "cp1252.csv"\n'
        "others = map(positions.read_positions, names)\n"
        "print([len(table), *map(len, others)])",
    )
    expect(output).to_contain_text(str([rows] * 4))
    output = run_code(page, "positions.read_positions('absent.csv')")
    expect(output).to_contain_text(re.compile("FileNotFoundError: [^/]*file list"))


def test_a_new_release_brings_its_own_package(page, pyodide, tmp_path, monkeypatch):
    shutil.copytree(SITE / "lite", tmp_path / "lite")
    with serving(tmp_path, pyodide) as site:
        open_notebook(page, site, "refresher")
        wait_for_kernel(page)

        file_name, old = wheels._build()
        new = io.BytesIO(old)
        with zipfile.ZipFile(new, "a") as archive:
            archive.writestr("flexsector/news.py", "edition = 'The second edition'")
        monkeypatch.setattr(wheels, "_build", lambda: (file_name, new.getvalue()))
        jupyterlite.build(tmp_path / "lite")

        open_notebook(page, site, "refresher")
        wait_for_kernel(page)
        output = run_code(
            page, "import flexsector.positions, flexsector.news as n\nn.edition"
        )
        expect(output).to_contain_text("The second edition")
