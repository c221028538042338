import os
import re
import shutil
from contextlib import ExitStack

import pytest
from built import SITE
from playwright.sync_api import sync_playwright
from server import CLASSROOM, serving

ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1:)http")


@pytest.fixture(scope="session")
def browser():
    lighter = shutil.which("chromium-headless-shell")  # it opens a page much sooner
    name = os.environ.get("CHROMIUM", lighter or "chromium")
    if not (path := shutil.which(name)):
        message = f"{name} was not found: install it, or set CHROMIUM to its path."
        pytest.fail(message, pytrace=False)
    with sync_playwright() as playwright:
        # Under any name but localhost, plain http gets no service worker.
        rules = f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1"
        yield playwright.chromium.launch(executable_path=path, args=[rules])


@pytest.fixture
def open_page(browser):
    """Open a page that can reach only files and this machine, and list its faults.

    Setting the maths is most of a chapter's loading, so a test may go without.
    """
    contexts = []

    def open_page(url, width=1280, maths=True, **options):
        contexts.append(
            browser.new_context(viewport={"width": width, "height": 900}, **options)
        )
        page, faults = contexts[-1].new_page(), []
        page.route(ELSEWHERE, lambda route: route.abort())
        if not maths:
            page.route("**/tex-chtml.js", lambda route: route.fulfill(body=""))
        page.on(
            "requestfailed", lambda request: faults.append(f"request: {request.url}")
        )
        page.on("pageerror", lambda error: faults.append(f"script: {error.message}"))
        page.goto(url)
        return page, faults

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def serve():
    """Serve the site under a path as GitHub Pages does, and return its address."""
    with ExitStack() as servers:
        yield lambda prefix="/": servers.enter_context(serving(SITE, prefix=prefix))
