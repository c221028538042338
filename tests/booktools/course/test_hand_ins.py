"""Hand-ins as they arrive: renamed, doubled, damaged, and in a bulk download."""

import json
import zipfile

import pytest
from nbformat import v4

from booktools.course import hand_ins


def notebook(week="week-1", student='"ann"'):
    texts = [f"# The title of {week}", f"### Exercise of {week}\n\nCaf\u00e9?"]
    cells = [
        *map(v4.new_markdown_cell, texts),
        v4.new_code_cell(f"student_id = {student}"),
    ]
    return v4.new_notebook(cells=cells)


def work(*arguments, **keywords):
    return json.dumps(notebook(*arguments, **keywords), ensure_ascii=False).encode()


SOURCES = {week: notebook(week, '""') for week in ("week-1", "week-2")}
FILED = "ann/week-1/week-1.ipynb"


def collect(folder, files, zipped=False, method=zipfile.ZIP_DEFLATED):
    if zipped:
        with zipfile.ZipFile(folder / "all.zip", "w", method) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    else:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    return hand_ins.collect(folder, SOURCES)


@pytest.mark.parametrize("zipped", [False, True])
def test_a_download_needs_no_refiling(tmp_path, zipped):
    files = {
        "Some Name_4417_assignsubmission_file/week-1.ipynb": work("week-2"),
        "class/week-1/namesome_LATE_881_99213_week-1-1.ipynb": work(student="4417"),
        "week-1.ipynb.txt": work(student="' Zoë '  # me").decode().encode("utf-16"),
        "__MACOSX/._week-1.ipynb": b"\0",
        "x/.ipynb_checkpoints/week-1-checkpoint.ipynb": work(),
    }
    assert [(h.student, h.week, h.fault) for h in collect(tmp_path, files, zipped)] == [
        ("ann", "week-2", ""),
        ("4417", "week-1", ""),
        ("Zoë", "week-1", ""),
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ann/week-1/week-1 (1).ipynb", work()),
        ("ann/week-1/week-1 (1).ipynb", b"{"),
        ("late.ipynb", work(student='"ANN "')),
    ],
)
def test_two_hand_ins_with_one_id_are_both_flagged(tmp_path, name, content):
    found = collect(tmp_path, {FILED: work(student='""'), name: content})
    assert [one.fault[:7] for one in found] == ["several"] * 2


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        (FILED, work(student='"bob"'), "the id typed in it is bob"),
        (FILED, work("week-2"), "the notebook of week-2"),
        (FILED, work("week-9"), "not one of this course's"),
        (FILED, work()[:-9], "damaged"),
        (FILED, b"[]", "not a notebook"),
        (FILED, b'{"cells": [{"cell_type": "code", "source": 3}]}', "not a notebook"),
        ("ann/week-1/week-1.pdf", b"%PDF\xff", "not a notebook"),
        ("week-1.ipynb", work(student='""'), "no id"),
        ("week-1.ipynb", work(student="s123"), "no id"),
        ("week-1.ipynb", work(student="..."), "no id"),
        ("week-1.ipynb", work(student=repr("a" * 300)), "too long"),
        ("week-1.ipynb", work(student=repr("a\0")), "not plain text"),
        ("all.zip", b"PK", "cannot be opened"),
    ],
)
def test_what_cannot_be_marked_says_why(tmp_path, name, content, fault):
    [one] = collect(tmp_path, {name: content})
    assert one.file == name and fault in one.fault


def test_files_beside_a_filed_notebook_are_not_hand_ins(tmp_path):
    files = {
        FILED: work(),
        "ann/week-1/timestamp.txt": b"",
        "ann/week-1/week-1.pdf": b"",
    }
    assert [(one.file, one.fault) for one in collect(tmp_path, files)] == [(FILED, "")]


def test_a_zip_writes_nothing(tmp_path):
    (tmp_path / "submitted").mkdir()
    files = {"../a.ipynb": work(), f"{tmp_path}/b.ipynb": work("week-2")}
    assert len(collect(tmp_path / "submitted", files, zipped=True)) == 2
    assert {path.name for path in tmp_path.rglob("*")} == {"submitted", "all.zip"}


def test_sizes_are_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(hand_ins, "FILE_MB", 1)
    monkeypatch.setattr(hand_ins, "ZIP_MB", 3)
    files = {"a.ipynb": work(), "b.ipynb": work("week-2") + b" " * 2 * 10**6}
    small, large = collect(tmp_path, files, zipped=True)
    assert not small.fault and "over 1 MB" in large.fault
    [whole] = collect(tmp_path, files | {"c.ipynb": files["b.ipynb"]}, zipped=True)
    assert "over 3 MB" in whole.fault
    [whole] = collect(tmp_path, files, zipped=True, method=zipfile.ZIP_BZIP2)
    assert "unpack it yourself" in whole.fault
