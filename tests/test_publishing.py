"""The site with and without an address, the downloads and the handouts."""

import os
import shutil
import subprocess
import sys

import pytest

from booktools import BOOK, ROOT, handouts, latex, notebooks, repository

EXAMPLE = "https://github.com/OWNER/NAME"


def test_the_address_comes_from_the_setting_or_the_workflow():
    assert repository.address({}) is None
    assert repository.address({"GITHUB_REPOSITORY": "OWNER/NAME"}) == EXAMPLE
    both = {"FLEXSECTOR_REPOSITORY": f"{EXAMPLE}.git", "GITHUB_REPOSITORY": "a/b"}
    assert repository.address(both) == EXAMPLE
    with pytest.raises(ValueError, match="FLEXSECTOR_REPOSITORY is 'NAME'"):
        repository.address({"FLEXSECTOR_REPOSITORY": "NAME"})


@pytest.mark.parametrize("address", ["", EXAMPLE])
def test_launch_buttons_and_downloads_follow_the_address(address, tmp_path):
    (tmp_path / "book").mkdir()
    shutil.copy(ROOT / "_config.yml", tmp_path)
    shutil.copy(BOOK / "refresher.ipynb", tmp_path / "book")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/refresher\n")
    settings = {
        "FLEXSECTOR_REPOSITORY": address,
        "GITHUB_REPOSITORY": "",
        "PYTHONPATH": str(ROOT),
    }
    build = "from jupyter_book.cli.main import main; main()"
    subprocess.run(
        [sys.executable, "-c", build, "build", tmp_path],
        env=os.environ | settings,
        check=True,
    )

    page = (tmp_path / "_build/html/book/refresher.html").read_text(encoding="utf-8")
    download = notebooks.read(tmp_path / "_build/html/_sources/book/refresher.ipynb")
    if address:
        assert (
            "mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/refresher.ipynb"
            in page
        )
        assert "/github/OWNER/NAME/blob/gh-pages/_sources/book/refresher.ipynb" in page
        assert f"%pip install git+{EXAMPLE}" in download.cells[1].source
        assert (
            f"({EXAMPLE}/blob/main/book/01-crowded-cell.ipynb)"
            in download.cells[0].source
        )
    else:
        assert "mybinder" not in page and "colab.research" not in page
        assert "%pip install path/to/flexsector" in download.cells[1].source
        assert "straight to Chapter 1." in download.cells[0].source


def test_handouts_keep_exercises_drop_solutions_and_run(tmp_path):
    handouts.write_student_notebooks(tmp_path / "notebooks")
    for path in BOOK.glob("*.ipynb"):
        full = path.read_text(encoding="utf-8")
        student = (tmp_path / "notebooks" / path.name).read_text(encoding="utf-8")
        assert "Solution" not in student and "_solved" not in student
        for kept in ("### Exercise", '"starter"', "@checker"):
            assert student.count(kept) == full.count(kept)
    handouts.write_figures(
        tmp_path / "notebooks/02-sectors-and-channel.ipynb", tmp_path / "figures"
    )
    names = ["02-fig-outage", "02-paper-fig-1", "02-paper-fig-2"]
    expected = {f"{name}.{kind}" for name in names for kind in ("png", "svg")}
    assert {path.name for path in (tmp_path / "figures").iterdir()} == expected


def test_missing_tex_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert {"texlive-xetex", "latexmk", "fonts-freefont-otf"} <= set(
        latex.missing_packages()
    )
