"""What the site and the PDF make of a cell tagged ``answer``."""

import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from booktools.site import answers, myst


@pytest.fixture(autouse=True)
def key(monkeypatch):
    part = {"value": 72.1, "within": 0.2, "slips": [[60, 'Is "<" right?']]}
    parts = {"half_way": part, "share": part}
    monkeypatch.setattr(answers, "_answer_key", lambda: {"0.1": parts})


def upgraded(can_fold):
    source = 'check_answer("0.1", half_way=..., share=...)'
    cell = new_code_cell(source, metadata={"tags": ["answer"]})
    notebook = new_notebook(cells=[new_markdown_cell("A question"), cell])
    myst.upgrade(notebook, can_fold=can_fold)
    assert notebook.cells[1].cell_type == "markdown"
    return notebook.cells[1].source


def test_the_site_has_a_form_that_shows_no_value_and_the_pdf_has_nothing():
    form = upgraded(can_fold=True)
    shown = " ".join(re.sub("<.*?>", " ", form).split())
    assert shown == "Half way Share Check Three significant digits are enough."
    assert upgraded(can_fold=False) == ""


@pytest.mark.parametrize(
    ("call", "units"),
    [
        ('"0.1",\nhalf_way=...,  # m\nshare=...,  # %\n)', ["m", "%"]),
        ('"0.1",\nhalf_way=...,\nshare=...,  # %\n)', ["", "%"]),
        ('"0.1", half_way=..., share=...)  # in dB', ["in dB", "in dB"]),
        ('\n"0.1", half_way=..., share=...\n)  # in dB', ["in dB", "in dB"]),
    ],
)
def test_a_comment_gives_the_unit(call, units):
    form = answers.form(f"check_answer({call}")
    assert re.findall("<small>([^<]*)</small></span>", form) == units


@pytest.mark.parametrize("source", ["x = 1", 'check_answer("0.1", share=...)'])
def test_a_cell_that_does_not_match_the_key_stops_the_build(source):
    with pytest.raises(ValueError, match=re.escape(source)):
        answers.form(source)
