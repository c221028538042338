"""The first cell of a download, in a Python that has only what each test gives it."""

import subprocess
import sys

import pytest
from IPython.core.inputtransformer2 import TransformerManager

from booktools.chapters import notebooks, portable
from flexsector import __version__

EXAMPLE = "https://github.com/OWNER/NAME"
ARCHIVE = f"{EXAMPLE}/archive/refs/heads/main.zip"
# pip's stand-in installs the current version, and the extra if it is asked for.
IPYTHON = f"""
import pathlib, sys
sys.path[:0] = [".", "installed"]

class get_ipython:
    def system(self, line):
        self.run_line_magic("!", line.format_map(globals()))

    def run_line_magic(self, magic, line):
        print(magic, line)
        package = pathlib.Path("installed/flexsector")
        package.mkdir(exist_ok=True)
        (package / "__init__.py").write_text("__version__ = '{__version__}'")
        for name in ["pandas", "openpyxl"] * ("[positions]" in line):
            pathlib.Path("installed", name + ".py").touch()
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "installed").mkdir()
    for name in "numpy", "scipy", "matplotlib", "ipywidgets", "pip":
        (tmp_path / "installed" / f"{name}.py").touch()
    return tmp_path


def put_package(folder, version):
    (folder / "flexsector").mkdir()
    (folder / "flexsector" / "__init__.py").write_text(f"__version__ = '{version}'")


def run(folder, address, chapter="01"):
    """Return pip's commands, then the version that the next cell gets or the error."""
    cell = portable.install_cell(notebooks.read(notebooks.find(chapter)), address)
    code = TransformerManager().transform_cell(cell.source)
    script = f"{IPYTHON}\n{code}\nimport flexsector\nprint(flexsector.__version__)"
    command = [sys.executable, "-I", "-S", "-B", "-c", script]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return result.stdout.splitlines() + result.stderr.splitlines()[-1:]


@pytest.mark.parametrize("address", [None, EXAMPLE])
@pytest.mark.parametrize("version", [__version__, "0.100.0", "7.0"])
def test_a_package_that_is_new_enough_is_left_alone(folder, address, version):
    put_package(folder / "installed", version)
    (folder / "flexsector").mkdir()
    assert run(folder, address) == [version]


@pytest.mark.parametrize("found", ["nothing", "a clone", "0.1.0", "0.2.0"])
def test_a_missing_or_old_package_is_installed_or_named(folder, found):
    if found == "a clone":
        (folder / "flexsector").mkdir()
        put_package(folder / "flexsector", __version__)
    elif found != "nothing":
        put_package(folder / "installed", found)
    (error,) = run(folder, None)
    assert f"lacks flexsector {__version__} or later" in error
    assert '%pip install "path/to/flexsector"' in error
    command = f'pip install --quiet "flexsector @ {ARCHIVE}"'
    assert run(folder, EXAMPLE) == [command, __version__]


def test_an_environment_with_no_pip_is_served_by_uv(folder):
    (folder / "installed" / "pip.py").unlink()
    uv = f'uv pip install --python "{sys.executable}"'
    (error,) = run(folder, None)
    assert f'!{uv} "path/to/flexsector"' in error and "%pip" not in error
    command = f'! {uv} --quiet "flexsector @ {ARCHIVE}"'
    assert run(folder, EXAMPLE) == [command, __version__]


def test_chapter_11_gets_its_extras(folder):
    put_package(folder / "installed", __version__)
    (error,) = run(folder, None, "11")
    assert "lacks pandas, openpyxl." in error and "flexsector[positions]" in error
    command = f'pip install --quiet "flexsector[positions] @ {ARCHIVE}"'
    assert run(folder, EXAMPLE, "11") == [command, __version__]


def test_an_old_copy_that_hides_the_new_one_is_pointed_out(folder):
    put_package(folder, "0.1.0")
    _, error = run(folder, EXAMPLE)
    assert "it found 0.1.0, at " in error and "installed" not in error
    assert "move one of them" in error
