"""The chapters' conventions, and their exercises."""

import ast
import re
import symtable

import pytest

from booktools import BOOK
from booktools.chapters import notebooks
from flexsector import exercises

NOTEBOOKS = {path.stem: notebooks.read(path) for path in sorted(BOOK.glob("*.ipynb"))}
APPENDICES = {"refresher": "A", "your-own-scheme": "B"}
CHAPTERS = [name for name in NOTEBOOKS if name[0].isdigit() and "scorecard" not in name]


def prose(name):
    return "\n\n".join(
        c.source for c in NOTEBOOKS[name].cells if c.cell_type == "markdown"
    )


def code(name):
    return [cell for cell in NOTEBOOKS[name].cells if cell.cell_type == "code"]


def coding_exercises():
    for name, notebook in NOTEBOOKS.items():
        for index, cell in enumerate(notebook.cells):
            if notebooks.has_tag(cell, "check"):
                starter, _, solution, harness = notebook.cells[index + 1 : index + 5]
                number = cell.source.splitlines()[0].split()[-1]
                cells = [cell, starter, solution, harness]
                yield pytest.param(name, cells, id=f"{name}-{number}")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_plain_jupyter_without_outputs(name):
    assert not any(
        cell.get("outputs") or cell.get("execution_count")
        for cell in NOTEBOOKS[name].cells
    )
    assert not re.search(r"```\{|:::|\{\w+\}`", prose(name))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_figure_has_alt_text_and_a_numbered_caption(name):
    cells, chapter = (
        NOTEBOOKS[name].cells,
        name[:2].lstrip("0") if name[0].isdigit() else APPENDICES[name],
    )
    shown = [index for index, cell in enumerate(cells) if "plots.show(" in cell.source]
    assert len(shown) == len(notebooks.figure_names(NOTEBOOKS[name]))
    for number, index in enumerate(shown, start=1):
        assert notebooks.alt_text(cells[index])
        caption = notebooks.CAPTION.match(cells[index + 1].source)
        assert re.match(rf"\*\*Figure {chapter}\.{number}\b", caption["text"])


def test_no_two_figures_share_an_id():
    names = sum(map(notebooks.figure_names, NOTEBOOKS.values()), [])
    assert [name for name in names if names.count(name) > 1] == []


def test_the_figure_index_agrees_with_the_captions():
    index = (BOOK / "figures.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| Fig\. (\d+)(\w?) \| \[(.+?)\]\((.+?)\.ipynb#(.+?)\)", index)
    assert {int(row[0]) for row in rows} == set(range(1, 11))
    for number, panel, ours, name, label in rows:
        assert (
            f'<a id="{label}"></a>**{ours} (the paper\'s Fig. {number}{panel}).**'
            in prose(name)
        )


@pytest.mark.parametrize("name", CHAPTERS)
def test_exercises_have_a_difficulty_and_a_solution(name):
    found = prose(name).split("\n### Exercise ")[1:]
    assert len(found) >= 3
    for number, text in enumerate(found, start=1):
        assert re.match(
            rf"{int(name[:2])}\.{number}: .+\n\n\*.+ (easy|medium|hard)\.\*", text
        )
        assert bool(notebooks.SOLUTION.search(text)) != ("*Open project" in text)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_check_either_teaches_or_is_a_text_check(name):
    for cell in code(name):
        tree = ast.parse(cell.source)
        asserts = [node for node in ast.walk(tree) if isinstance(node, ast.Assert)]
        if notebooks.is_text_check(cell):
            assert notebooks.is_folded(cell), cell.source
            assert asserts or "    yield " in cell.source, cell.source
            kinds = [type(node) for node in tree.body]
            assert kinds == [ast.ImportFrom, ast.FunctionDef], cell.source
        elif notebooks.alt_text(cell) or notebooks.has_tag(cell, "solution"):
            assert not asserts, cell.source
        else:
            assert all(node.msg for node in asserts), cell.source


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_has_a_control_panel_and_changes_to_try(name):
    assert re.search(r"^cell = fs\.Cell\(\)", code(name)[0].source, re.M)
    sections = re.findall(r"^## (.+)", prose(name), re.M)
    assert sections[-3:] == ["What to remember", "Changes to try", "Exercises"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_curve_is_named_by_a_colour_that_readers_confuse(name):
    alts = " ".join(notebooks.alt_text(cell) or "" for cell in code(name))
    assert not re.search(r"\b(red|orange)\b", prose(name) + alts, re.I)


@pytest.mark.parametrize(("name", "cells"), list(coding_exercises()))
def test_a_check_tells_right_from_wrong(name, cells, monkeypatch):
    hints, start, names = [], exercises.Verdict.__init__, {}
    monkeypatch.setenv("FLEXSECTOR_STRICT", "1")
    monkeypatch.setattr(
        exercises.Verdict,
        "__init__",
        lambda it, hint: start(it, hint) or hints.append(hint),
    )
    for node in ast.parse(code(name)[0].source).body:
        if isinstance(node, ast.Import | ast.ImportFrom):  # and nothing else
            exec(ast.unparse(node), names)
    for cell in cells:
        exec(cell.source, names)
    to_starter, shown, to_solution, *to_mistakes = hints
    assert shown is None and to_solution is None
    assert to_starter and to_mistakes and all(to_mistakes)
    assert "raised" not in "".join([to_starter, *to_mistakes]), "a crash is no hint"


def lines(cell):
    return len(cell.source.splitlines())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_chapter_is_short_enough_to_teach(name):
    cells = [cell for cell in code(name) if not notebooks.is_text_check(cell)]
    visible = [lines(cell) for cell in cells if not notebooks.is_folded(cell)]
    assert len(prose(name).split()) <= 3200
    assert sum(visible) <= 170 and max(visible) <= 24
    assert sum(map(lines, cells)) - sum(visible) <= 300


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_visible_cell_uses_a_name_from_a_folded_one(name):
    """An exercise's starter may call its check."""
    hidden = set()
    for cell in code(name):
        top = symtable.symtable(cell.source, name, "exec")
        made = {s.get_name() for s in top.get_symbols() if s.is_local()}
        if not notebooks.is_folded(cell):
            hidden -= made
            assert not hidden & set(globals_read(top)), cell.source
        elif not notebooks.has_tag(cell, "check"):
            hidden |= made


def globals_read(scope):
    yield from (s.get_name() for s in scope.get_symbols() if s.is_global())
    for inner in scope.get_children():
        yield from globals_read(inner)
