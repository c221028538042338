"""A mention of another page's figure keeps its meaning when figures are renumbered."""

import re
import tomllib
from pathlib import Path

from booktools import BOOK, ROOT
from booktools.chapters import notebooks
from booktools.numbering import claims
from booktools.numbering.mentions import find_mentions

RECORD = Path(__file__).with_name("figure-mentions.toml")
CAPTION = re.compile(r'<a id="(fig-[\w-]+)"></a>\s*\*\*Figure (\w+\.\d+)')
OTHERS = ["README.md", "book/*.md", "slides/*.md", "flexsector/**/*.*[yl]"]


def pages():
    texts = {p: claims.text_of(notebooks.read(p)) for p in BOOK.glob("*.ipynb")}
    texts |= {p: p.read_text("utf-8") for name in OTHERS for p in ROOT.glob(name)}
    return {p.relative_to(ROOT).as_posix(): text for p, text in sorted(texts.items())}


def faults(texts, record):
    number = {i: n for text in texts.values() for i, n in CAPTION.findall(text)}
    figure = {n: i for i, n in number.items()}
    for page, text in texts.items():
        named = [m.number for m in find_mentions(text) if m.kind == "figure"]
        found = {figure[n] for n in named if n in figure}
        found -= dict(CAPTION.findall(text)).keys()
        meant = set(record.get(page, []))
        for i in sorted(found - meant):
            yield f"{page} says Figure {number[i]}, which is now {i}."
        for i in sorted(meant - found):
            yield f"{page} no longer mentions {i}, which is Figure {number.get(i)}."


def test_each_mention_means_the_figure_on_record():
    found = list(faults(pages(), tomllib.loads(RECORD.read_text("utf-8"))))
    advice = f"Correct the page's numbers, or if it is right, edit {RECORD.name}."
    assert not found, "\n".join([*found, advice])


def test_a_figure_put_in_before_another_is_noticed_until_the_mention_follows():
    captions = '<a id="fig-new"></a>**Figure 5.1.** <a id="fig-law"></a>**Figure 5.2.**'
    record = {"six": ["fig-law"]}
    assert list(faults({"five": captions, "six": "See Figure 5.1."}, record)) == [
        "six says Figure 5.1, which is now fig-new.",
        "six no longer mentions fig-law, which is Figure 5.2.",
    ]
    assert not list(faults({"five": captions, "six": "See Figure 5.2."}, record))
