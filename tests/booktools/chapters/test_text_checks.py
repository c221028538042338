"""Text checks in each kind of kernel, and the tool that tries a chapter as a reader."""

import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from booktools import ROOT, reader
from booktools.chapters import notebooks
from booktools.site import myst, running
from flexsector import exercises

WRONG = """\
from flexsector.exercises import text_check

@text_check
def _text():
    assert 1 + 1 == 3"""


def saved(folder, *cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path = folder / "chapter.ipynb"
    nbformat.write(
        new_notebook(cells=list(cells), metadata={"kernelspec": kernel}), path
    )
    return path


def test_a_reader_is_told_once_and_again_only_by_the_same_check(monkeypatch, capsys):
    monkeypatch.delenv("FLEXSECTOR_STRICT", raising=False)
    monkeypatch.setattr(exercises, "_noted", None)
    settings = {"antennas": 150}

    def first():
        assert settings["antennas"] == 300

    def second():
        raise IndexError

    def notes(*checks):
        for check in checks:
            exercises.text_check(check)
        return capsys.readouterr().out.count("the book's own settings")

    assert (notes(first, second), notes(second), notes(first)) == (1, 0, 1)
    settings["antennas"] = 300
    assert (notes(first), notes(second)) == (0, 1)


def test_the_build_is_strict(tmp_path):
    with pytest.raises(Exception, match="(?s)chapter.ipynb failed.*AssertionError"):
        running._prepare(
            saved(tmp_path, new_code_cell(WRONG)), "for_website()", tmp_path
        )


def test_the_build_reads_the_text(tmp_path):
    claim = new_code_cell(WRONG.replace("assert 1 + 1 == 3", 'yield "2 W"'))
    path = saved(tmp_path, new_markdown_cell("It takes 2 W, or 33 dBm."), claim)
    with pytest.raises(Exception, match="Nothing checks this: It takes 2 W, or >>33"):
        running._prepare(path, "for_website()", tmp_path)


def test_nbval_is_strict(tmp_path):
    text = new_markdown_cell("So far, so good. The sum is 3 W.")
    claim = WRONG.replace("assert 1 + 1 == 3", 'yield "The sum is", 1 + 1')
    path = saved(tmp_path, text, *map(new_code_cell, ["x = 1", WRONG, claim]))
    command = [sys.executable, "-m", "pytest", "-p", "conftest", "--nbval-lax", path]
    # On Windows the two folders may be on different drives, with no root in common.
    command += ["--nbval-current-env", f"--rootdir={tmp_path}"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert "2 failed, 1 passed" in run.stdout
    assert "The code gives 2: The sum is >>3<< W." in run.stdout


def test_the_site_hides_a_text_check_and_shows_a_solutions_result():
    tagged = {"metadata": {"tags": ["solution"]}}
    solution = new_code_cell("# Solution to Exercise 1.1\nprint(6 * 7)", **tagged)
    solution.outputs = [new_output("stream", text="42\n")]
    text = new_markdown_cell("<details><summary>Solution</summary>\n\nSo.\n</details>")
    notebook = new_notebook(cells=[text, solution, new_code_cell(WRONG, **tagged)])
    myst.upgrade(notebook, can_fold=True)
    assert "print(6 * 7)" in text.source and "\n42\n" in text.source
    assert "assert" not in text.source
    assert all(notebooks.has_tag(cell, "remove-cell") for cell in notebook.cells[1:])


def test_trying_a_chapter_finds_each_kind_of_fault(tmp_path):
    sources = [
        "import numpy as np\nseed = 1",
        "assert seed == 1, 'only the book'",
        "rng = np.random.default_rng(seed)",
        "drawn = [rng.random()]",
        "drawn.append(1); print(len(drawn), rng.random())",
        WRONG,
    ]
    solution = new_code_cell("print(seed)", metadata={"tags": ["solution"]})
    path = saved(tmp_path, *map(new_code_cell, sources), solution)
    faults, _ = reader.try_out(path, {"seed": "2"}, rerun=True)
    assert "AssertionError: only the book" in faults[0]
    assert [fault.split(":")[0] for fault in faults[1:]] == [
        repr(sources[4]),
        repr(solution.source),
    ]


def test_naming_a_chapter_checks_its_tables_too():
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--co",
        "--verbosity=-1",
        "book/09-scorecard.ipynb",
    ]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.count("test_scorecard.py::test_the_summary_counts_every_row") == 1
