"""Search, link previews and the 404 page, on a served site."""

import re
from urllib.parse import quote, urljoin

import pytest
from bs4 import BeautifulSoup
from built import PAGES, SITE, url
from playwright.sync_api import expect


def search(open_page, root, query):
    page, faults = open_page(f"{root}search.html?q={quote(query)}")
    expect(page.locator(".search-summary")).to_contain_text("finished", timeout=30_000)
    return page, faults


@pytest.mark.parametrize(
    "query, landing",
    [
        ("Exercise 5.3", "05-allocation.html#exercise-5-3-"),
        ("exercise 3.2", "03-users.html#exercise-3-2-"),
        ("project 8.4", "08-experiments.html#exercise-8-4-"),
        ("Figure 8.3", "08-experiments.html#paper-fig-7$"),
        ("the paper's Fig. 5a", "06-rotation.html#paper-fig-5$"),
        ("fig 10", "08-experiments.html#paper-fig-10$"),
        ("figure A.1", "refresher.html#fig-distributions$"),
        ("Chapter 4", "04-theorem-1.html$"),
        ("chapter 1", "01-crowded-cell.html$"),
        ("equation 42", "03-users.html#eq-42$"),
        ("Eq. (4)", "02-sectors-and-channel.html#eq-4$"),
        ("Theorem 1", "04-theorem-1.html$"),
        ("Algorithm 2", "07-balance.html#"),
        ("Alg. 2", "07-balance.html#algorithm-2"),
        ("the paper's alg1", "06-rotation.html$"),
        ("Thm. 1", "04-theorem-1.html$"),
        ("Fig. 5(b)", "06-rotation.html#paper-fig-5b$"),
        ("figure 5 b", "06-rotation.html#paper-fig-5b$"),
        ("Fig. (6)", "08-experiments.html#paper-fig-6$"),
        ("problem (24)", "06-rotation.html#eq-23$"),
        ("eq. 15(c)", "05-allocation.html#eq-15$"),
        ("(21)", "05-allocation.html#eq-21$"),
    ],
)
def test_a_numbered_thing_comes_first(open_page, serve, query, landing):
    # A served search goes on to fetch every page that it found, so only some are.
    root = serve("/radio/") if "5.3" in query or "42" in query else f"{SITE.as_uri()}/"
    page, faults = search(open_page, root, query)
    first = page.locator("ul.search a").first
    expect(first).to_have_attribute("href", re.compile(f"^book/{landing}"))
    assert faults == []


@pytest.mark.parametrize("query", ["BS", "i.i.d.", "max-min", "OMA", "HPPP"])
def test_the_fields_short_terms_lead_to_the_glossary(open_page, query):
    page, _ = search(open_page, f"{SITE.as_uri()}/", query)
    expect(page.locator("ul.search a[href^='book/glossary']")).to_have_count(1)
    found = page.locator("ul.search a").count()
    assert query == "BS" or found < len(PAGES) / 3


def test_the_index_has_every_equation_of_the_paper(open_page):
    page, _ = open_page(url("notation"))
    rows = page.locator("#index-of-equations tbody tr").all_inner_texts()
    assert [row.split()[0] for row in rows[:45]] == [f"({n})" for n in range(1, 46)]
    assert "best rotation: not displayed, but see (23)" in rows[23]


def test_search_works_from_disk_and_lands_on_the_item(open_page):
    page, faults = search(open_page, f"{SITE.as_uri()}/", "Exercise 5.3")
    assert faults == []
    page.locator("ul.search a").first.click()
    heading = page.get_by_role("heading", name="Exercise 5.3")
    expect(heading).to_be_in_viewport(timeout=30_000)


@pytest.mark.parametrize("query", ["Lagrangian", "Poisson", "lambda", "sector holds"])
def test_snippets_show_typeset_maths_and_no_markup(open_page, serve, query):
    page, faults = search(open_page, serve(), query)
    page.wait_for_load_state("networkidle")
    expect(page.locator("p.context span:empty")).to_have_count(0, timeout=30_000)
    snippets = page.locator("p.context").all_inner_texts()
    assert snippets
    assert not re.findall(r'\\[a-z(\[]|[_^]\{|base64|\["|\.pdf', " ".join(snippets))
    assert query != "Lagrangian" or page.locator("p.context mjx-container").count()
    assert faults == []


def test_every_page_has_an_icon_and_a_preview_of_its_own():
    descriptions = set()
    for name in PAGES:
        page = (SITE / "book" / f"{name}.html").read_text("utf-8")
        head = BeautifulSoup(page.partition("</head>")[0], "html.parser")
        metas = head.select("meta[content]")
        tags = {tag.get("name", tag.get("property")): tag["content"] for tag in metas}
        assert tags["description"] == tags["og:description"]
        assert 30 < len(tags["description"]) <= 200 and "\\" not in tags["description"]
        assert tags["og:title"] in head.title.text
        assert urljoin(url(name), tags["og:url"]).endswith(f"/book/{name}.html")
        assert tags["og:image"].endswith("/_static/cover.png")
        icon = urljoin(url(name), head.select_one("link[rel=icon]")["href"])
        assert icon == (SITE / "_static" / "favicon.svg").as_uri()
        descriptions.add(tags["description"])
    assert len(descriptions) == len(PAGES)
    assert all((SITE / "_static" / f).exists() for f in ["cover.png", "favicon.svg"])


@pytest.mark.parametrize("prefix", ["/", "/courses/radio/"])
@pytest.mark.parametrize("missing", ["gone.html", "book/far/down/"])
def test_the_404_page_is_styled_and_leads_back(open_page, serve, prefix, missing):
    root = serve(prefix)
    page, _ = open_page(root + missing)
    expect(page.locator(".bd-main")).to_have_css("display", "flex", timeout=30_000)
    expect(page.locator("article h1:visible")).to_have_text("Page not found")
    links = page.eval_on_selector_all(
        "article a, .bd-sidenav a", "links => links.map(a => a.href)"
    )
    assert f"{root}book/03-users.html" in links
    assert all(link.startswith(root) for link in links)
    page.get_by_role("link", name="welcome page").click()
    page.wait_for_url(f"{root}book/welcome.html")
