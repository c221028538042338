"""The API page, as plain Markdown."""

import re

import pytest

import flexsector as fs
from booktools import BOOK
from booktools.site import api
from flexsector import leakage, mimo, positions

PAGE = (BOOK / "api.md").read_text(encoding="utf-8")


def test_it_lists_every_public_name():
    modules = {"fs": fs, "leakage": leakage, "mimo": mimo, "positions": positions}
    public = {f"{key}.{name}" for key, m in modules.items() for name in m.__all__}
    assert public - set(api.NAME.findall(PAGE)) == set()
    assert "```{" not in PAGE


@pytest.mark.parametrize("example", re.findall(r"```python\n(.+?)```", PAGE, re.S))
def test_an_example_runs_and_gives_a_result(example, capsys):
    names = {}
    exec(example.replace("\nExplorer(", "\nexplorer = Explorer("), names)
    shown = capsys.readouterr().out or names["explorer"].render()[1]
    assert re.search(r"\d\.\d{3}", shown)
