"""What the book adds to the Pyodide kernel. runtime.js runs it once that has started.

It fetches large packages when they are first wanted, lets Stop interrupt a cell, limits
a cell's output, and copies the reader's files in and out where the kernel has no drive.
"""

import base64
import json
import logging
import os
import re
import signal
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

import pyodide_js
from pyodide import ffi
from pyodide_kernel import ipython_shell as shell
from runtime_js import ask, is_revoked

# Pyodide fetches what a cell itself imports, but not what that leads to.
WANTED_BY = {"scipy": "scipy|leakage|mimo|positions", "pandas": "pandas|positions"}
# Far more would keep the page too busy to answer Stop.
MOST_WRITES, MOST_LETTERS = 2_000, 1_000_000
DRIVE = Path("/drive")


def request() -> dict[str, str]:
    """Return what running.js sent with the cell that is running."""
    message = shell.kernel.get_parent() or {}
    return dict(message.get("metadata", {}).get("flexsector", {}))


class LateImports:
    """Fetch a package whose import no cell shows, as in a reader's own module."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        late = name in (*WANTED_BY, "openpyxl")
        waiting = late and not hasattr(pyodide_js.loadedPackages, name)
        return ModuleSpec(name, self) if waiting else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        fetching = pyodide_js.loadPackage(spec.name)
        if ffi.can_run_sync():
            ffi.run_sync(fetching)
        if not hasattr(pyodide_js.loadedPackages, spec.name):
            raise ModuleNotFoundError(
                f"{spec.name} has not been downloaded yet. Check your connection, "
                "and run this cell again."
            )

    def exec_module(self, module: ModuleType) -> None:
        del sys.modules[module.__name__]
        __import__(module.__name__)


class OutputLimit:
    """Pass on a cell's output until there is too much, and then say so once."""

    def __init__(self) -> None:
        self.warn = sys.stderr.write
        self.message: object = None
        self.writes = self.letters = 0
        self.full = False

    def around(self, send: Callable[..., object]) -> Callable[..., None]:
        def limited(data: Any, *more: Any, **options: Any) -> None:
            if self.message is not (message := shell.kernel.get_parent()):
                self.message, self.writes, self.letters = message, 0, 0
                self.full = False
            if self.full:
                return
            if isinstance(data, str):
                data = data[: MOST_LETTERS - self.letters]
                self.letters += len(data)
            self.writes += 1
            send(data, *more, **options)
            self.full = self.writes >= MOST_WRITES or self.letters >= MOST_LETTERS
            if self.full:
                self.warn(
                    "\nThe rest of this cell's output is left out. If the cell is "
                    "caught in a loop, press Stop in the toolbar.\n"
                )

        return limited


class Mirror:
    """Copy the file list, which Python cannot see without a service worker."""

    def __init__(self) -> None:
        self.stamps: dict[str, str] = {}  # as the page gives them
        self.copied: dict[str, int] = {}  # when each copy was made

    def on_disk(self) -> dict[str, int]:
        files = (path for path in DRIVE.rglob("*") if path.is_file())
        return {str(path.relative_to(DRIVE)): path.stat().st_mtime_ns for path in files}

    async def exchange(self, channel: str) -> None:
        now = self.on_disk()
        written = {
            name: base64.b64encode((DRIVE / name).read_bytes()).decode()
            for name in now
            if now[name] != self.copied.get(name)
        }
        removed = list(self.copied.keys() - now.keys())
        news = {"stamps": self.stamps, "written": written, "removed": removed}
        answer = json.loads(await ask(channel, json.dumps(news)))
        if "error" in answer:
            print(f"Python cannot reach your files: {answer['error']}", file=sys.stderr)
            return
        for name in now.keys() - answer["stamps"].keys():
            (DRIVE / name).unlink()
        for file in answer["changed"]:
            path, content = DRIVE / file["path"], file["content"]
            path.parent.mkdir(parents=True, exist_ok=True)
            is_text = file["format"] != "base64"
            path.write_bytes(content.encode() if is_text else base64.b64decode(content))
        self.stamps, self.copied = answer["stamps"], self.on_disk()


def stop_if_asked(number: int, frame: FrameType | None) -> None:
    """Interrupt the reader's own code only, since the kernel's would not recover."""
    while frame and frame.f_globals is not shell.user_ns:
        frame = frame.f_back
    if frame and (token := request().get("stop")) and is_revoked(token):
        raise KeyboardInterrupt("you pressed Stop")


async def run(code: str) -> Any:
    sent = request()
    for package, names in WANTED_BY.items():
        pattern = rf"^[^#\n]*\b(from|import) (\([^)]*|[\w., ]*)\b({names})\b"
        if re.search(pattern, code, re.M):
            await pyodide_js.loadPackage(package)
    if "stop" in sent and is_revoked(sent["stop"]):  # while it waited its turn
        code = "raise KeyboardInterrupt('you pressed Stop')"
    if mirror is None or not sent:
        return await run_cell(code)
    if not DRIVE.exists():
        (DRIVE / sent["folder"]).mkdir(parents=True)
        os.chdir(DRIVE / sent["folder"])
    await mirror.exchange(sent["files"])
    result = await run_cell(code)
    if mirror.on_disk() != mirror.copied:
        await mirror.exchange(sent["files"])
    return result


mirror = None if DRIVE.exists() else Mirror()
run_cell, shell.kernel.run = shell.kernel.run, run
signal.signal(signal.SIGINT, stop_if_asked)
sys.meta_path.insert(0, LateImports())
limit = OutputLimit()
for stream in sys.stdout, sys.stderr:
    stream.write = limit.around(stream.write)  # type: ignore[method-assign]
shell.display_pub.publish = limit.around(shell.display_pub.publish)
shell.Completer.use_jedi = False  # IPython's own completer knows every live object
# Every start builds matplotlib's font cache, which is no news to a reader.
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "building the font cache" not in record.getMessage()
)
