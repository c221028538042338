"""Every number in the README's and the welcome page's findings, from the code."""

import re

import numpy as np
import pytest

import flexsector as fs
from booktools import BOOK, ROOT
from flexsector import leakage

PAGES = [ROOT / "README.md", BOOK / "welcome.md"]
CELL, USERS = fs.Cell(), fs.hotspot_users()
LAYOUTS = fs.random_hotspot_users(1000, rng=10)  # Chapter 10's


def gain(rates, baseline):
    """Return the change in the mean rate, in the words of the findings."""
    change = 100 * (np.mean(rates) / np.mean(baseline) - 1)
    return f"{abs(change):.0f} % {'more' if change > 0 else 'less'}"


def fixed_rates(users):
    """Return the rates with equal antennas, with a row for each rotation."""
    plans = [
        fs.solve(users, CELL, rotation=rotation, allocation="equal")
        for rotation in range(len(USERS) // CELL.sectors)
    ]
    return np.array([plan.rate for plan in plans])


@pytest.fixture(scope="module")
def findings():
    fixed, joint = fixed_rates(USERS), fs.solve(USERS, CELL).rate
    moved = fs.solve(USERS, CELL, rotation=fixed.argmin()).rate

    papers = fs.solve(LAYOUTS, CELL, exact_mean=True)
    setting = {"rotation": papers.rotation, "antennas": papers.antennas}
    kept = leakage.evaluate(LAYOUTS, CELL, "3gpp", **setting).rate
    again = leakage.solve(LAYOUTS, CELL, "3gpp").rate
    still = leakage.solve(LAYOUTS, CELL, "3gpp", rotation=0, allocation="equal").rate
    return [
        *(gain(fixed.max(), fixed.min()), gain(moved, fixed.min())),
        *(gain(joint, fixed), gain(joint, fixed.max())),
        *(gain(kept, still), gain(again, still)),
    ]


def quoted(page):
    """List the numbers in a page's findings, but for the chapters' numbers."""
    text = page.read_text(encoding="utf-8").split("## What the book finds")[1]
    text = re.sub(r"Chapter \d+|\]\(.*?\)", "", text.split("\n## ")[0])
    return re.findall(r"\d+(?:\.\d+)?(?: % \w+)?", text)


def test_the_findings_from_the_papers_example_hold_on_random_layouts():
    fixed, joint = fixed_rates(LAYOUTS), fs.solve(LAYOUTS, CELL).rate.mean()
    turned, moved = fixed.max(axis=0).mean(), fs.solve(LAYOUTS, CELL, rotation=0).rate
    assert turned - fixed.mean() > 2 * (moved.mean() - fixed.mean())
    assert joint > 1.25 * fixed.mean() and joint < 1.05 * turned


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
