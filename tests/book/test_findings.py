"""Every number in the README's and the welcome page's findings, from the code."""

import re

import numpy as np
import pytest

import flexsector as fs
from booktools import BOOK, ROOT
from booktools.chapters import notebooks
from flexsector import leakage

PAGES = [ROOT / "README.md", BOOK / "welcome.md"]
CELL, USERS = fs.Cell(), fs.hotspot_users()


def run_chapter(name, skipping):
    """Return the names that a chapter defines, leaving out its pictures and checks."""
    names = {}
    for cell in notebooks.read(BOOK / name).cells:
        if cell.cell_type == "code" and not re.search(skipping, cell.source):
            exec(cell.source, names)
    return names


def gain(rates, baseline):
    return f"{abs(100 * (np.mean(rates) / np.mean(baseline) - 1)):.0f} %"


@pytest.fixture(scope="module")
def findings():
    best = fs.solve(USERS, CELL).rate
    aims = fs.evaluate(USERS, CELL, rotation=range(10), antennas=[100] * 3).rate

    sites = fs.random_hotspot_users(1000, rng=10)  # Chapter 10's
    old, fixed = fs.solve(sites, CELL, exact_mean=True), {"rotation": 0}
    setting = {"rotation": old.rotation, "antennas": old.antennas}
    kept = leakage.evaluate(sites, CELL, "3gpp", **setting).rate
    again = leakage.solve(sites, CELL, "3gpp").rate
    fixed["allocation"] = "equal"
    leaky = leakage.solve(sites, CELL, "3gpp", **fixed).rate
    assert kept.mean() < leaky.mean() < again.mean()
    rich = leakage.solve(sites, CELL, "ideal", fading="independent", **fixed).rate

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("flexsector.plots.use_style", lambda: None)
        summaries = run_chapter(
            "12-inside-the-array.ipynb", r"plots\.show|@text_check"
        )["summaries"]
    nulled = summaries["nulls", "3GPP", "20 dB", "256-QAM"][0]
    rough, perfect = (
        summaries["zero-forcing", "ideal", known, "no ceiling"][0]
        for known in ("20 dB", "perfect")
    )
    return [
        *(gain(best, aim) for aim in (aims.min(), aims, aims.max())),
        *(gain(kept, leaky), gain(again, leaky), "20 dB", gain(nulled[2], nulled[0])),
        *("20 dB", f"{rough[0]:.1f} bit/s/Hz", f"{rich.mean():.2f} bit/s/Hz"),
        *(gain(means[2], aim) for means in (rough, perfect) for aim in means[:2]),
    ]


def quoted(page):
    """List the numbers in a page's findings, but for names and chapters' numbers."""
    text = page.read_text(encoding="utf-8").split("## What the book finds")[1]
    text = re.sub(r"Chapters? \d+( to \d+)?|256-QAM|\]\(.*?\)", "", text)
    text = re.split(r"\n## |\n\| ", text)[0]
    return re.findall(r"\d+(?:\.\d+)?(?: %| dB| bit/s/Hz)?", text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_findings_are_what_the_code_gives(page, findings):
    assert quoted(page) == findings


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_cover_describes_the_papers_cell(page):
    fixed = fs.solve(USERS, CELL, rotation=0, allocation="equal")
    rates = f"from {fixed.rate:.3f} to {fs.solve(USERS, CELL).rate:.3f} bit/s/Hz"
    assert rates in page.read_text(encoding="utf-8")


def test_the_readmes_example_prints_what_it_says(capsys):
    text = PAGES[0].read_text(encoding="utf-8")
    code = re.search(r"```python\n(.*?)```", text, re.S)[1]
    exec(code, {})
    start, rest = code.rsplit("# ", 1)[1].split("...")
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.startswith(start) and printed.endswith(rest.strip())
