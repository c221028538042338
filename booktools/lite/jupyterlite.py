"""Build the JupyterLite site, in which the chapters run in the reader's browser.

The build downloads nothing. A reader's browser fetches Pyodide from `PYODIDE`, and the
wheels that Pyodide lacks from the site.
"""

import argparse
import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat

from .. import BOOK
from ..chapters import notebooks, repository
from ..chapters.notebooks import Notebook
from ..chapters.portable import install_cell
from . import wheels

PYODIDE = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/"
FILES = Path(__file__).parent / "files"

_NOTE = (
    "> **Running in your browser.** Press **Run all**, above; Python takes "
    "a little while to start. **Stop** ends a cell that runs for too long. Your "
    "changes are saved in this browser alone, and a file that you drag into the file "
    "list never leaves your machine. **Download** gives you your notebook to keep. "
    "**Start again** goes back to the book's copy, and keeps yours under a new name."
)
_BUTTONS = {
    "Run all": "flexsector:run-all",
    "Stop": "notebook:interrupt-kernel",
    "Download": "flexsector:download",
    "Start again": "flexsector:start-again",
}
_NO_SQUARE = {"name": "interrupt", "disabled": True}  # a phone has no room for it
# What the kernel reports. A notebook that differed would count as changed on opening,
# and the reader would keep that copy in place of the next release's.
_METADATA = {
    "kernelspec": {
        "display_name": "Python (Pyodide)",
        "language": "python",
        "name": "python",
    },
    "language_info": {
        "codemirror_mode": {"name": "python", "version": 3},
        "file_extension": ".py",
        "mimetype": "text/x-python",
        "name": "python",
        "nbconvert_exporter": "python",
        "pygments_lexer": "ipython3",
        "version": "3.8",
    },
}
_FROM_A_FOLDER = """<script>
if (location.protocol === "file:") addEventListener("DOMContentLoaded", () => {
  document.body.textContent = "A browser cannot run the notebooks from a folder. Run " +
    "'make serve' in your copy of the book, and open the address that it prints.";
});
</script></head>"""


def build(output: Path, book: Path = BOOK) -> None:
    """Replace the folder `output` with a site that holds the pages of `book`."""
    if output.exists() and any(output.iterdir()):
        if not (output / "jupyter-lite.json").exists():
            raise ValueError(
                f"output is {output}, which holds other files: pass a new folder."
            )
        shutil.rmtree(output)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        _write_pages(book, source / "files")
        _write_json(source / "overrides.json", _settings())
        _write_json(source / "jupyter-lite.json", {"jupyter-config-data": _config()})
        command = [
            *(sys.executable, "-m", "jupyterlite_core", "build", "--apps=lab"),
            *("--no-sourcemaps", "--no-unused-shared-packages"),
            f"--output-dir={output.resolve()}",
        ]
        result = subprocess.run(
            command, cwd=source, capture_output=True, text=True, errors="replace"
        )
    if result.returncode:
        raise RuntimeError(f"JupyterLite failed.\n{result.stdout}{result.stderr}")
    ours = output / "extensions" / "flexsector"
    shutil.copytree(FILES / "app", ours, ignore=shutil.ignore_patterns("__pycache__"))
    _write_json(ours / "wheels.json", wheels.write(ours))
    for page in output / "index.html", output / "lab" / "index.html":
        text = page.read_text(encoding="utf-8").replace("</head>", _FROM_A_FOLDER)
        page.write_text(text, encoding="utf-8")


def for_browser(notebook: Notebook) -> None:
    """Say how the page works, and mark the edition, so that a newer one is noticed."""
    edition = hashlib.sha256(nbformat.writes(notebook).encode()).hexdigest()[:12]
    notebook.metadata.update(_METADATA, flexsector_edition=edition)
    # The install cell does nothing here. It is for the copy that the reader downloads.
    notebook.cells[:0] = [
        nbformat.v4.new_markdown_cell(_NOTE, id="in-the-browser"),
        install_cell(notebook, repository.address()),
    ]


def _write_pages(book: Path, folder: Path) -> None:
    strays = shutil.ignore_patterns(".*", "__pycache__", "my-figures")
    shutil.copytree(book, folder, ignore=strays)
    for path in folder.glob("*.ipynb"):
        notebook = notebooks.read(path)
        for_browser(notebook)
        notebooks.write(notebook, path)


def _config() -> dict[str, Any]:
    kernel = {
        "pyodideUrl": "./extensions/flexsector/runtime.js",
        # A package called flexsector on PyPI would be a stranger's.
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "indexURL": PYODIDE,
            "wheelsURL": "./extensions/flexsector/wheels.json",
            # These download together, while Python starts; but see runtime.js.
            "packages": ["micropip", "ssl", "sqlite3", "comm", "jedi", "flexsector"],
        },
    }
    return {
        "appName": "Flexible-Sector 6DMA",
        "exposeAppInBrowser": True,
        "federated_extensions": [
            {"name": "flexsector", "load": "plugin.js", "extension": "./extension"}
        ],
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }


def _settings() -> dict[str, Any]:
    """Return the settings of `make lab`, with what only the browser needs."""
    shared = Path(__file__).parents[1] / "lab" / "overrides.json"
    settings: dict[str, Any] = json.loads(shared.read_text(encoding="utf-8"))
    buttons = [
        {"name": command, "command": command, "label": label, "icon": "", "rank": 1}
        for label, command in _BUTTONS.items()
    ]
    more: dict[str, dict[str, Any]] = {
        "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 3},
        "@jupyterlab/notebook-extension:panel": {"toolbar": [*buttons, _NO_SQUARE]},
        "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    }
    return settings | {name: settings.get(name, {}) | more[name] for name in more}


def _write_json(path: Path, data: object) -> None:
    path.write_text(json.dumps(data, indent=1), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="the folder to build it in")
    try:
        build(parser.parse_args().output)
    except ValueError as error:
        parser.error(str(error))
