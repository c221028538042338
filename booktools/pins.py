"""Refresh the pinned requirements, with a wheel of each pin for every reader."""

import argparse
import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from . import ROOT

#: Each file and the extras that it pins. The others hold only what the first lacks.
FILES = {
    ROOT / "requirements.txt": ["book", "test"],
    ROOT / ".ci/requirements.txt": ["dev"],
    ROOT / "booktools/course/requirements.txt": ["course"],
}
_NEED_WHEELS = [
    f"python_version == '3.{minor}' and {platform}"
    for minor in range(11, 16)
    for platform in (
        "sys_platform == 'linux' and platform_machine == 'x86_64'",
        "sys_platform == 'win32' and platform_machine == 'AMD64'",
        "sys_platform == 'darwin' and platform_machine == 'x86_64'",
        "sys_platform == 'darwin' and platform_machine == 'arm64'",
    )
]
_PROJECT = """\
[project]
name = "flexsector"
version = "0"
requires-python = {}
dependencies = {}
[tool.uv]
constraint-dependencies = {}
required-environments = {}
no-build = true
fork-strategy = "fewest"
[project.optional-dependencies]
"""


def read(path: Path) -> list[str]:
    return [line for line in path.read_text("utf-8").splitlines() if "==" in line]


def _project(held: list[str]) -> str:
    """Restate pyproject.toml for uv, with the versions to hold."""
    toml = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project, limits = toml["project"], toml["tool"]["uv"]["constraint-dependencies"]
    needs = project["requires-python"], project["dependencies"]
    text = _PROJECT.format(*map(json.dumps, (*needs, limits + held, _NEED_WHEELS)))
    extras = project["optional-dependencies"].items()
    return text + "".join(f"{name} = {json.dumps(extra)}\n" for name, extra in extras)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--upgrade", action="store_true", help="take newest releases")
    held = [] if parser.parse_args().upgrade else sum(map(read, FILES), [])
    # uv.lock records the addresses that it was fetched from, so it is thrown away.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pyproject.toml").write_text(_project(held), "utf-8")
        uv = [sys.executable, "-m", "uv", "--directory", folder]
        if subprocess.run([*uv, "lock"]).returncode:
            sys.exit(
                "The pins are as they were. Delete the line of any that must move."
            )
        export = [*uv, "export", "--frozen", "--no-emit-project", "--no-hashes"]
        export += ["--no-header", "--no-annotate"]
        first: set[str] = set()
        for path, extras in FILES.items():
            options = [f"--extra={extra}" for extra in extras]
            pins = subprocess.check_output(export + options, text=True).splitlines()
            lines = [x for x in path.read_text("utf-8").splitlines() if "==" not in x]
            lines += [pin for pin in pins if pin.partition("==")[0] not in first]
            path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
            first = first or {pin.partition("==")[0] for pin in pins}


if __name__ == "__main__":
    main()
