"""The site with and without an address, the downloads and the handouts."""

import inspect
import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import nbformat
import pytest
import zmq.asyncio
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell

from booktools import BOOK, ROOT, handouts, latex, strip
from booktools.chapters import notebooks, portable, repository
from booktools.chapters.execute import PREVIEW
from booktools.lite import jupyterlite

EXAMPLE = "https://github.com/OWNER/NAME"
CHAPTERS = sorted(BOOK.glob("*.ipynb"))


def tiny_chapter():
    notebook = notebooks.read(CHAPTERS[0])
    notebook.cells = [
        new_markdown_cell("# Tiny\n\nRead [the start](start.md)."),
        new_code_cell(
            "# Make a widget\nimport ipywidgets\n\nslider = ipywidgets.IntSlider()",
            metadata={"jupyter": {"source_hidden": True}},
        ),
        new_code_cell("slider.value", metadata={"tags": ["starter"]}),
    ]
    return notebook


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
    notebooks.write(tiny_chapter(), tmp_path / "book" / "tiny.ipynb")
    (tmp_path / "book" / "start.md").write_text("# Start\n")
    toc = "format: jb-book\nroot: book/start\nchapters: [file: book/tiny]\n"
    (tmp_path / "_toc.yml").write_text(toc)
    settings = {
        "FLEXSECTOR_REPOSITORY": address,
        "GITHUB_REPOSITORY": "",
        "PYTHONPATH": str(ROOT),
        # JupyterLite takes a while, and a preview leaves it out. One build will do.
        PREVIEW: "tiny" if address else "",
    }
    build = "from jupyter_book.cli.main import main; main()"
    subprocess.run(
        [sys.executable, "-c", build, "build", tmp_path],
        env=os.environ | settings,
        check=True,
    )

    site = tmp_path / "_build" / "html"
    page = (site / "book/tiny.html").read_text(encoding="utf-8")
    download = notebooks.read(site / "_sources/book/tiny.ipynb")
    assert page.count('href="../lite/lab/index.html?path=tiny.ipynb') == 2
    assert (site / "lite/files/tiny.ipynb").exists() == (not address)
    if address:
        assert "mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/tiny" in page
        assert "/github/OWNER/NAME/blob/gh-pages/_sources/book/tiny.ipynb" in page
        assert f'--quiet "flexsector @ {EXAMPLE}/' in download.cells[1].source
        assert f"({EXAMPLE}/blob/main/book/start.md)" in download.cells[0].source
    else:
        assert "mybinder" not in page and "colab.research" not in page
        assert '"path/to/flexsector"' in download.cells[1].source
        assert "Read the start." in download.cells[0].source


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_download_keeps_its_code_and_titles_its_folds_for_colab(path):
    original, download = notebooks.read(path), notebooks.read(path)
    portable.make_portable(download, EXAMPLE)
    nbformat.validate(download)
    for cell in filter(notebooks.is_folded, download.cells):
        assert re.match(r"#@title \w", cell.source) and cell.metadata.cellView == "form"
    del download.cells[1]
    for before, after in zip(original.cells, download.cells, strict=True):
        if before.cell_type == "code":
            assert after.source.replace("#@title ", "# ") == before.source


def test_handouts_keep_exercises_drop_solutions_and_run(tmp_path):
    handouts.write_student_notebooks(tmp_path / "notebooks")
    for path in CHAPTERS:
        full = path.read_text(encoding="utf-8")
        student = (tmp_path / "notebooks" / path.name).read_text(encoding="utf-8")
        assert "Solution" not in student and "_solved" not in student
        assert '"solution"' not in student
        for kept in ("### Exercise", '"starter"', "@checker"):
            assert student.count(kept) == full.count(kept)
        assert "text_check" not in student
    handouts.write_figures(
        tmp_path / "notebooks/02-sectors-and-channel.ipynb", tmp_path / "figures"
    )
    names = ["figure-02-1", "figure-02-2", "figure-02-3"]
    expected = {f"{name}.{kind}" for name in names for kind in ("png", "svg")}
    assert {path.name for path in (tmp_path / "figures").iterdir()} == expected


def test_stripping_a_chapter_that_was_run_leaves_no_diff(tmp_path):
    path = tmp_path / "tiny.ipynb"
    notebooks.write(tiny_chapter(), path)
    committed = path.read_text(encoding="utf-8").encode()
    notebook = NotebookClient(notebooks.read(path)).execute()
    assert notebook.metadata.widgets and notebook.metadata.language_info.version
    # JupyterLab adds these too.
    notebook.metadata.kernelspec.display_name = "Python 3 (ipykernel)"
    notebook.cells[0].metadata.update(editable=True, slideshow={}, tags=[])
    notebook.cells[1].metadata.jupyter.outputs_hidden = True
    notebook.cells[2].metadata.update(scrolled=True, jupyter={"outputs_hidden": True})
    notebooks.write(notebook, path)
    assert strip.strip(path) and path.read_bytes() == committed


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_is_committed_stripped(path, tmp_path):
    assert not strip.strip(Path(shutil.copy(path, tmp_path))), "run make strip"


def test_jupyterlite_replaces_no_other_folder(tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(ValueError, match="holds other files"):
        jupyterlite.build(tmp_path)
    assert (tmp_path / "thesis.tex").exists()


def test_pyzmqs_warning_on_windows_fails_no_test():
    with pytest.raises(RuntimeWarning):
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)
    start = "Proactor event loop does not implement add_reader family of methods"
    assert start in inspect.getsource(zmq.asyncio)
    warnings.warn(start, RuntimeWarning, stacklevel=1)


def test_missing_tex_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert {"texlive-xetex", "latexmk", "fonts-freefont-otf"} <= set(
        latex.missing_packages()
    )
