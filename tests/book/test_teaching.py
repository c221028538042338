"""The teaching guide's plans fit the chapters' own times, and match the course."""

import re

import numpy as np
import pytest

import flexsector as fs
from booktools import BOOK
from booktools.chapters import notebooks
from booktools.course.exercises import read_exercises, read_weeks

GUIDE = (BOOK / "teaching.md").read_text(encoding="utf-8")
LECTURE, LAB = "One lecture of 90 minutes", "A lab of three hours"


def section(title):
    return GUIDE.partition(f"\n## {title}\n")[2].partition("\n## ")[0]


def rows(title):
    lines = [line for line in section(title).splitlines() if line.startswith("| ")]
    return [line.strip("| ").split(" | ") for line in lines[2:]]


def integers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def minutes(chapter):
    opening = notebooks.read(notebooks.find(str(chapter))).cells[0].source
    time = re.search(r"Allow (?:(\d+) minutes|an hour)\b", opening)
    assert time, f'Chapter {chapter} should open with "Allow N minutes"'
    return int(time[1] or 60)


@pytest.mark.parametrize(("title", "length"), [(LECTURE, 90), (LAB, 180)])
def test_a_plan_fills_its_time_without_gaps(title, length):
    starts, ends = zip(*(integers(row[0]) for row in rows(title)), strict=True)
    assert (*starts, length) == (0, *ends)


def test_the_lab_gives_each_chapter_its_time_and_skips_none():
    before = re.search(r"set Chapters (.+?), which take (\d+) minutes", section(LAB))
    read = integers(before[1])
    assert sum(map(minutes, read)) == int(before[2])
    for span, task in rows(LAB):
        start, end = integers(span)
        chapters = integers(" ".join(re.findall(r"Chapter \d+", task)))
        exercises = integers(" ".join(re.findall(r"Exercise \d+", task)))
        assert sum(map(minutes, chapters)) <= end - start
        assert set(exercises) <= set(read)
        read += chapters
    assert read == list(range(1, len(read) + 1))


def test_the_module_is_the_course_and_its_times_are_the_chapters():
    weeks = read_weeks()
    assert [n for week in weeks for n in week.chapters] == list(range(1, 14))
    for row, week in zip(rows("A module of five weeks"), weeks, strict=True):
        link, chapters, time, _, exercises = row
        assert f"slides/{week.name}.html" in link and week.title in link
        assert integers(chapters) == week.chapters
        assert int(time) == sum(map(minutes, week.chapters))
        assert exercises.split(", ") == week.exercises


def test_every_project_has_its_rubric():
    projects = [n for n, one in read_exercises().items() if "*Open project" in one.text]
    listed = re.findall(r"^\| Exercise ([\d.]+)", section("Marking a project"), re.M)
    assert listed == projects


def test_the_gains_are_those_of_the_papers_cell():
    users, cell = fs.hotspot_users(), fs.Cell()
    turns = [
        fs.solve(users, cell, allocation="equal", rotation=r).rate for r in range(10)
    ]
    gains = fs.solve(users, cell).rate / np.array(
        [min(turns), np.mean(turns), max(turns)]
    )
    [row] = [row for row in rows("Likely misconceptions") if "worst rotation" in row[1]]
    quoted = integers(" ".join(re.findall(r"\d+ %", " ".join(row))))
    assert quoted == np.round(100 * (gains - 1)).tolist()
