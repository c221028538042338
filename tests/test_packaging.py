import subprocess
import sys
import zipfile

import flexsector as fs
from booktools import BOOK, ROOT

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
import flexsector.explorers
assert repr(matplotlib.rcParams.find_all("axes|font|figure")) == before
"""


def test_the_wheel_solves_the_cell_elsewhere_and_imports_lightly(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert all(name.startswith("flexsector") for name in wheel.namelist())
        wheel.extractall(tmp_path / "site")
    output = subprocess.check_output(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, text=True
    )
    assert "0.3746 bit/s/Hz" in output


def test_the_reference_lists_every_public_name():
    page = (BOOK / "api.md").read_text(encoding="utf-8")
    assert [name for name in fs.__all__ if f":: {name}" not in page] == []
