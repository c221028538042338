"""Each of the paper's figures can be taken from the site, with its numbers."""

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from built import SITE

import flexsector as fs

FIGURES = ["1", "2", "3", "4", "5a", "5b", "6", "7", "8", "9", "10"]
FILES = [
    f"../figures/paper-fig-{number}.{kind}"
    for number in FIGURES
    for kind in ["pdf", "csv"][: 1 if number in ("1", "2", "5a") else 2]
]


def links(pages):
    for page in sorted((SITE / "book").glob(pages)):
        soup = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
        yield from (link["href"] for link in soup.select("p.downloads a"))


def test_the_gallery_and_the_chapters_link_to_every_file():
    assert list(links("figures.html")) == FILES
    assert sorted(links("0*.html")) == sorted(FILES)


@pytest.mark.parametrize("link", FILES)
def test_a_file_is_fit_to_use(link):
    path = SITE / "book" / link
    if path.suffix == ".pdf":
        assert b"/FontFile2" in path.read_bytes() and b"/Type3" not in path.read_bytes()
    else:
        table = pd.read_csv(path)
        assert list(table) == ["panel", "curve", "x", "y", "half_width"]
        assert not table.curve.str.match(r"(child|container)\d").any(), "label it"
        assert table[["x", "y"]].notna().all(axis=None)


def test_the_numbers_of_fig_6_are_the_solvers():
    table = pd.read_csv(SITE / "figures" / "paper-fig-6.csv")
    (row,) = table.query("panel == 1 and curve == 'joint' and x == 60").itertuples()
    layouts = fs.random_hotspot_users(1000, rng=8)
    rates = fs.solve(layouts, fs.Cell(antennas=60), allocation="floor").rate
    assert row.y == pytest.approx(rates.mean())
    assert row.half_width == pytest.approx(1.96 * rates.std(ddof=1) / 1000**0.5)
