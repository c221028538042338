"""The wheels that Pyodide lacks, made without a download."""

import hashlib
import io
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from hatchling.builders.wheel import WheelBuilder

from .. import ROOT

# Each is pure Python, and is listed with the packages that it imports.
_NEEDS = {
    "flexsector": ["ipython", "ipywidgets", "matplotlib", "numpy", "pillow", "scipy"],
    "ipywidgets": ["comm", "ipython", "traitlets"],
    "comm": ["traitlets"],
    "openpyxl": ["et-xmlfile"],
    "et-xmlfile": [],
}
_INSTALLERS_FILES = {"INSTALLER", "RECORD", "REQUESTED", "direct_url.json"}


def write(folder: Path) -> dict[str, dict[str, Any]]:
    """Write the wheels under `folder`, and return their entries for Pyodide's lock."""
    entries = {}
    for name, needs in _NEEDS.items():
        file_name, wheel = _build() if name == "flexsector" else _repack(name)
        digest = hashlib.sha256(wheel).hexdigest()
        # The address follows the contents, so that no cache serves an old release.
        path = folder / digest[:12] / file_name
        path.parent.mkdir(parents=True)
        path.write_bytes(wheel)
        module, version = file_name.split("-")[:2]
        entries[name] = {
            "name": name,
            "version": version,
            "file_name": path.relative_to(folder).as_posix(),
            "sha256": digest,
            "imports": [module],
            "depends": needs,
            "install_dir": "site",
            "package_type": "package",
        }
    return entries


def _build() -> tuple[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        (built,) = WheelBuilder(str(ROOT)).build(
            directory=scratch, versions=["standard"]
        )
        return Path(built).name, Path(built).read_bytes()


def _repack(name: str) -> tuple[str, bytes]:
    """Zip an installed package again, so that it matches the widgets' JavaScript."""
    installed, wheel = distribution(name), io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        for file in sorted(installed.files or ()):
            if {"..", "__pycache__", "tests", *_INSTALLERS_FILES}.isdisjoint(
                file.parts
            ):
                undated = zipfile.ZipInfo(file.as_posix())
                archive.writestr(undated, file.read_binary(), zipfile.ZIP_DEFLATED)
    stem = f"{name.replace('-', '_')}-{installed.version}"
    return f"{stem}-py3-none-any.whl", wheel.getvalue()
