"""Use a chapter as a reader would: change its settings, scribble in it, rerun it."""

import argparse
import base64
import copy
import io
import random
import re
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from PIL import Image

from . import ROOT
from .chapters import execute, notebooks
from .chapters.notebooks import Cell, Notebook

#: What a reader writes in the first cell, in place of the book's settings.
SETTINGS: dict[str, dict[str, str]] = {
    "book": {},
    "weak": {
        "cell": "fs.Cell(antennas=150, power_dbm=15, carrier_hz=28e9, outage=0.05)",
        "seed": "101",
    },
    "six": {
        "cell": "fs.Cell(sectors=6, antennas=1024, power_dbm=57)",
        "users": "fs.hotspot_users([5, 40, 22], total_users=240, bins=60)",
        "seed": "102",
    },
    "two": {
        "cell": "fs.Cell(sectors=2, antennas=9, carrier_hz=3.5e9, outage=0.001)",
        "users": "[0, 0, 1, 6, 7, 2, 0, 0, 0, 0, 3, 0]",
        "seed": "103",
    },
    "even": {
        "cell": "fs.Cell(sectors=5, antennas=64, max_radius_m=250, height_m=30)",
        "users": "[1.5] * 40",
        "seed": "104",
    },
}

# A student's scratch cell, at its worst: it rebinds all but imports and checks.
_SCRIBBLE = """\
for _name in set(globals()) - _imported:
    if not _name.startswith(("_", "check_")):
        globals()[_name] = [64, 26, 10]"""
_NOTE_IMPORTS = """\
_imported = {"In", "Out", "get_ipython", "exit", "quit", "open"} | {
    name for name, value in globals().items()
    if type(value) is type(__import__("sys"))
    or callable(value) and getattr(value, "__module__", "__main__") != "__main__"
}"""


def change_settings(notebook: Notebook, settings: dict[str, str]) -> bool:
    """Rewrite the control panel, and say whether it held any of the settings."""
    panel = next(cell for cell in notebook.cells if cell.cell_type == "code")
    before = panel.source
    for name, value in settings.items():
        line = rf"^{name} = .*"
        panel.source = re.sub(line, f"{name} = {value}", panel.source, flags=re.M)
    return bool(panel.source != before)


def try_out(
    path: Path, settings: dict[str, str], *, rerun: bool = False
) -> tuple[list[str], list[bytes]]:
    """Run a chapter in a reader's kernel, and return its faults and its pictures.

    After Run All, and perhaps a rerun of every cell out of order, each exercise is
    run again behind a scratch cell. Whatever runs twice must show the same twice.
    """
    notebook = notebooks.read(path)
    change_settings(notebook, settings)
    first = [cell for cell in notebook.cells if cell.cell_type == "code"]
    again = random.Random(0).sample(first, len(first)) if rerun else []
    for cell in filter(_is_exercise, first):
        again += [nbformat.v4.new_code_cell(_SCRIBBLE), cell]
    repeats = [copy.deepcopy(cell) for cell in again]
    notebook.cells = [
        notebooks.prelude("for_tests(strict=False)"),
        *first[:1],
        nbformat.v4.new_code_cell(_NOTE_IMPORTS),
        *first[1:],
        *repeats,
    ]
    with tempfile.TemporaryDirectory() as folder:
        execute.run(notebook, Path(folder), allow_errors=True)
    faults = [f"{_name(cell)}: {fault}" for cell in first for fault in _faults(cell)]
    for cell, repeat in zip(again, repeats, strict=True):
        if _shown(cell) != _shown(repeat):
            faults.append(f"{_name(cell)}: differs when rerun {_faults(repeat)}")
    pictures = [
        base64.b64decode(output.data["image/png"])
        for cell in first
        for output in cell.outputs
        if "image/png" in output.get("data", {})
    ]
    return faults, pictures


def _is_exercise(cell: Cell) -> bool:
    tagged = any(notebooks.has_tag(cell, t) for t in ("check", "starter", "solution"))
    return tagged and not notebooks.is_text_check(cell)


def _name(cell: Cell) -> str:
    return repr(cell.source.partition("\n")[0])


def _faults(cell: Cell) -> list[str]:
    faults = []
    for output in cell.outputs:
        text = output.get("text", "") + output.get("data", {}).get("text/markdown", "")
        text += output.get("data", {}).get("text/plain", "") * (not text)
        if output.output_type == "error":
            faults.append(f"{output.ename}: {output.evalue}")
        elif output.get("name") == "stderr" or re.search(r"\bnan\b", text):
            faults.append(text[:300])
    return faults


def _shown(cell: Cell) -> tuple[str, list[object]]:
    printed = "".join(output.get("text", "") for output in cell.outputs)
    rest = [o.get("data") or o.evalue for o in cell.outputs if "text" not in o]
    return printed, rest


def contact_sheet(pictures: list[bytes]) -> Image.Image:
    """Lay out pictures three abreast."""
    width, height = 660, 440
    sheet = Image.new("RGB", (3 * width, -(-len(pictures) // 3) * height), "white")
    for index, png in enumerate(pictures):
        picture = Image.open(io.BytesIO(png))
        picture.thumbnail((width - 20, height - 20))
        sheet.paste(picture, (index % 3 * width, index // 3 * height))
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapter", help="such as 05")
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=[])
    parser.add_argument("--cell", help='a cell of your own: "fs.Cell(sectors=2)"')
    parser.add_argument("--users", help="a layout of your own")
    parser.add_argument("--rerun", action="store_true", help="rerun cells out of order")
    parser.add_argument("--to", type=Path, default=ROOT / "_build" / "reader")
    options = parser.parse_args()
    try:
        path = notebooks.find(options.chapter)
    except ValueError as error:
        parser.error(str(error))
    own = {name: text for name in ("cell", "users") if (text := getattr(options, name))}
    trials = {name: SETTINGS[name] for name in options.settings}
    trials |= {"own": own} if own else {}
    options.to.mkdir(parents=True, exist_ok=True)
    failed = False
    for name, settings in (trials or SETTINGS).items():
        start = time.monotonic()
        faults, pictures = try_out(path, settings, rerun=options.rerun)
        print(f"{name}: {len(faults)} faults in {time.monotonic() - start:.0f} s")
        print("".join(f"  {fault}\n" for fault in faults), end="")
        if pictures:
            contact_sheet(pictures).save(
                sheet := options.to / f"{path.stem}-{name}.png"
            )
            print(f"  The figures are in {sheet}", flush=True)
        failed |= bool(faults)
    sys.exit(failed)


if __name__ == "__main__":
    main()
