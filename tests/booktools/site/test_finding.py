"""Links, the index, asides, solutions and previews, on a book of three short pages."""

import io
import re

import pytest
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from booktools.site.sharing import site_address, summary

CONFIGURATION = """
extensions = ["myst_parser", "sphinx_design", "sphinxext.opengraph"]
extensions += ["notfound.extension", "booktools.site.sharing", "booktools.site.search"]
extensions += ["booktools.numbering.equations", "booktools.site.asides"]
extensions += ["booktools.pdf.solutions"]
myst_enable_extensions = ["dollarmath"]
html_theme = "basic"
root_doc = "welcome"
"""
PAGES = {
    "welcome": """
# Welcome

Read *Chapters 1
and 2*, with $\\alpha$ & care.

```{toctree}
book/01
book/02
```

## Index of equations

Here they are.
""",
    "book/01": r"""
# 1. One

## Sums

$$ a = b \tag{9--10} $$

$$ c = d \tag{1.1} $$

```{figure} https://example.org/figure.png
:name: fig-one
**Figure 1.1 (the paper's Fig. 5a).** This is (9).
```

## Exercise 1.1: Try (10)

Not `(77)`, $(77)$ or [(77)](https://example.org).

```{dropdown} Solution
The answer is (1.1).
```

## A detour

*Optional aside.* Skip this.

Folded words.

### Deeper

More folded words.

## Onwards

Plain words, and no *Optional aside.*
""",
    "book/02": r"""
# 2. Two

$$ c = d \tag{1.1} $$

See (10), (1.1), Fig. 5, Figure 1.1b and Exercise 1.1.
""",
}


def build(folder, builder="html", more="", **settings):
    """Return a reader of the built files, and the warnings."""
    (folder / "book").mkdir()
    (folder / "conf.py").write_text(CONFIGURATION, encoding="utf-8")
    for name, text in PAGES.items():
        text += more * (name == "book/02")
        if builder == "latex":  # which would fetch a picture that has an address
            text = text.replace("https://example.org/figure.png", "/figure.png")
        (folder / f"{name}.md").write_text(text, encoding="utf-8")
    (folder / "figure.png").touch()
    warnings, out = io.StringIO(), folder / "out"
    with docutils_namespace():
        app = Sphinx(
            *(
                folder,
                folder,
                out,
                out / ".doctrees",
                builder,
                settings,
                None,
                warnings,
            ),
            warningiserror=True,
            keep_going=True,
        )
        app.build()
    assert bool(app.statuscode) == bool(warnings.getvalue())
    return lambda name: (out / name).read_text(encoding="utf-8"), warnings.getvalue()


@pytest.fixture(autouse=True)
def no_repository(monkeypatch):
    monkeypatch.delenv("FLEXSECTOR_REPOSITORY", raising=False)
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)


@pytest.fixture
def site(tmp_path):
    read, warnings = build(tmp_path)
    assert warnings == ""
    return read


def links(page):
    found = re.findall(r'<a class="mention[^>]*href="(.*?)"><span>(.*?)<', page, re.S)
    return [(text, address) for address, text in found]


def test_mentions_in_prose_lead_to_what_they_name(site):
    assert links(site("book/02.html")) == [
        ("(10)", "01.html#eq-9"),
        ("(1.1)", "#eq-1-1"),  # this page shows it again
        ("Fig. 5", "01.html#fig-one"),
        ("Figure 1.1b", "01.html#fig-one"),
        ("Exercise 1.1", "01.html#exercise-1-1-try-10"),
    ]
    # Only the caption's prose and the solution: no label, heading, code or maths.
    assert links(site("book/01.html")) == [("(9)", "#eq-9"), ("(1.1)", "#eq-1-1")]
    assert links(site("welcome.html"))[:2] == [
        ("Chapters 1", "book/01.html"),
        ("2", "book/02.html"),
    ]


def test_the_index_lists_each_equation_once_and_in_order(site):
    rows = re.findall(r"<tr.*?</tr>", site("welcome.html"), re.S)[1:]
    assert [re.sub("<.*?>", "", row).strip().split("\n") for row in rows] == [
        ["(9)", "The load of a sector", "Chapter 1"],
        ["(10)", "A sector’s mean power, as an average over drops", "Chapter 1"],
        ["(1.1)", "Sums", "Chapter 1"],
    ]


@pytest.mark.parametrize("builder", ["html", "latex"])
def test_a_mention_that_leads_nowhere_fails_the_build(tmp_path, builder):
    more = "\nSee (11), Figures 1.1 and 1.2, Fig. 6, Exercise 2.1 and Chapter 3.\n"
    _, warnings = build(tmp_path, builder, more)
    assert re.findall(r"02\.md:\d+: .*mention of (.*) leads nowhere", warnings) == [
        *("equation 11", "figure 1.2", "figure 6", "exercise 2.1", "chapter 3")
    ]


def test_a_number_that_is_given_twice_fails_the_build(tmp_path):
    _, warnings = build(tmp_path, more="\n$$ e \\tag{1.1} $$\n\n## Exercise 1.1: Too\n")
    assert "equation 1.1 is already in book/02" in warnings
    assert "exercise 1.1 is already in book/01" in warnings


def test_an_aside_folds_below_its_first_paragraph(site):
    page = site("book/01.html")
    (fold,) = re.findall(r'<details class="[^"]*aside.*?</details>', page, re.S)
    assert "Folded words" in fold and "More folded words" in fold
    assert "Skip this" not in fold and "Plain words" not in fold


def test_on_paper_solutions_are_at_the_back_and_every_link_lands(tmp_path):
    read, warnings = build(tmp_path, "latex", project="book")
    assert warnings == ""
    tex = read("book.tex").replace("\\detokenize", "")
    text, back = tex.split("\\chapter{Solutions}")
    assert "The answer is" in back and "The answer is" not in text
    assert "\\hyperref[{book/01:solution-1}]" in text
    assert "\\hyperref[{book/01:exercise-1-1-try-10}]" in back
    assert "\\hyperref[{book/01:eq-1-1}]" in back
    labels = re.findall(r"\\label\{\{(.*?)\}", tex)
    assert len(labels) == len(set(labels))
    assert set(re.findall(r"\\(?:hyperref\[|pageref\{)\{(.*?)\}", tex)) <= set(labels)
    aside = text.split("{sphinxuseclass}{aside}")[1].split("\\end{sphinxuseclass}")[0]
    assert "Skip this" in aside and "More folded" in aside and "Plain" not in aside


def preview(page):
    return dict(re.findall(r'<meta property="og:(\S+)" content="(.*?)"', page))


def test_with_no_address_previews_give_paths_from_their_page(site):
    assert preview(site("book/01.html"))["image"] == "../_static/cover.png"
    assert preview(site("book/01.html"))["url"] == "01.html"
    assert preview(site("index.html"))["description"] == (
        "Read Chapters 1 and 2, with … &amp; care. Here they are."
    )


@pytest.mark.parametrize(
    ("base", "hosted", "path"),
    [
        ("", "", "/radio/"),
        ("https://example.org/courses/radio", "", "/courses/radio/"),
        ("", "https://example.org/en/latest/", "/en/latest/"),
    ],
)
def test_previews_and_the_404_page_follow_the_address(
    tmp_path, monkeypatch, base, hosted, path
):
    monkeypatch.setenv("READTHEDOCS_CANONICAL_URL", hosted)
    monkeypatch.setenv("FLEXSECTOR_REPOSITORY", "https://github.com/Ada/radio")
    read, _ = build(tmp_path, html_baseurl=base)
    root = base or hosted.rstrip("/") or "https://ada.github.io/radio"
    assert preview(read("book/01.html"))["url"] == f"{root}/book/01.html"
    assert preview(read("index.html"))["image"] == f"{root}/_static/cover.png"
    assets = re.findall(r'<(?:link|script) [^>]*(?:href|src)="(.*?)"', read("404.html"))
    assert assets and all(asset.startswith((path, root)) for asset in assets)


def test_an_owners_own_site_has_no_sub_path():
    address = site_address("https://github.com/Ada/Ada.github.io")
    assert address == "https://ada.github.io/"


def test_a_summary_ends_with_a_sentence_if_it_can():
    assert summary("It is 0.5 W. " + "word " * 50 + "end.") == "It is 0.5 W."
    assert 190 < len(summary("word " * 50 + "end.")) <= 200
