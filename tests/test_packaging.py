import ast
import hashlib
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from booktools import ROOT, pins
from booktools.lite import wheels

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PACKAGE = {
    path.relative_to(ROOT).as_posix()
    for path in (ROOT / "flexsector").rglob("*")
    if path.suffix in (".py", ".js", ".toml", ".typed")
}

SCRIPT = """
import sys
import pathlib
sys.path.insert(0, "site")
import flexsector as fs
assert pathlib.Path(fs.__file__).resolve().is_relative_to(pathlib.Path.cwd().resolve())
assert not {"matplotlib", "ipywidgets", "IPython", "sphinx"} & set(sys.modules)
print(fs.solve(fs.hotspot_users(), fs.Cell()))

import matplotlib
before = repr(matplotlib.rcParams.find_all("axes|font|figure"))
import flexsector.exercises, flexsector.explorers
assert "scipy" not in sys.modules  # it is nearly half of a browser's first download
assert repr(matplotlib.rcParams.find_all("axes|font|figure")) == before
"""


def test_the_wheel_solves_the_cell_elsewhere_and_imports_lightly(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert all(name.startswith("flexsector") for name in wheel.namelist())
        assert set(wheel.namelist()) >= PACKAGE
        wheel.extractall(tmp_path / "site")
    output = subprocess.check_output(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, text=True
    )
    assert "0.3746 bit/s/Hz" in output


def test_whatever_the_package_imports_is_declared():
    declared = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["positions"]
    imported = set()
    for path in (ROOT / "flexsector").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    owners = packages_distributions()
    needed = {owners[name][0].lower() for name in imported - sys.stdlib_module_names}
    assert needed <= {Requirement(line).name for line in declared}


def test_the_pins_meet_what_the_project_asks_for():
    lines = sum(map(pins.read, pins.FILES), [])
    extras = PROJECT["optional-dependencies"].values()
    for wanted in map(Requirement, sum(extras, PROJECT["dependencies"])):
        if wanted.name != "flexsector":
            start = f"{canonicalize_name(wanted.name)}=="
            versions = [
                x.split()[0][len(start) :] for x in lines if x.startswith(start)
            ]
            assert versions and all(map(wanted.specifier.contains, versions)), wanted


def test_the_browsers_wheels_are_whole_and_keep_their_addresses(tmp_path):
    entries = wheels.write(tmp_path / "first")
    assert wheels.write(tmp_path / "second") == entries
    needs = {Requirement(line).name for line in PROJECT["dependencies"]}
    assert set(entries["flexsector"]["depends"]) == needs
    for entry in entries.values():
        path = tmp_path / "first" / entry["file_name"]
        assert hashlib.sha256(path.read_bytes()).hexdigest() == entry["sha256"]
        assert entry["sha256"].startswith(path.parent.name)
        with zipfile.ZipFile(path) as wheel:
            names = wheel.namelist()
        assert f"{entry['imports'][0]}/__init__.py" in names
        assert entry["name"] != "flexsector" or set(names) >= PACKAGE
        assert any("licen" in name.lower() for name in names)
        assert not any(name.endswith((".pyc", ".so", ".pyd")) for name in names)
