"""The slide builder on a book of one page, and the plan of the real decks."""

import itertools
import re

import pytest
from bs4 import BeautifulSoup
from PIL import Image

from booktools.chapters.frames import static_html
from booktools.course.slides.publish import SOURCE, build, deck_paths
from booktools.course.slides.source import SlideError, read_deck
from flexsector.explorers import Choice, Explorer, Slider

CHAPTER = r"""<article><section id="top"><h1>5. Sharing</h1>
<section id="gain"><span id="old-name"></span><h2>The gain</h2>
<p>It is 52&nbsp;% on <span class="math">\(3.5\)</span> W, in 44,551 ways.</p>
<div class="math">\[x \tag{21}\]</div>
<div class="cell_input">seed = 77</div><div class="cell_output"><pre>0.246</pre></div>
<figure id="fig-bowl"><img src="../bowl.png" alt="A bowl">
<figcaption><strong>Figure 5.1.</strong> All 78.</figcaption></figure>
<section id="more"><h3>More</h3><p>Only 29 %.</p>EXPLORER</section>
</section></section></article>"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    explorer = Explorer(
        lambda figure, turn, beam: f"{turn} {beam}",
        alt="Nothing",
        turn=Slider("Turn", [0, 3, 6], start=3, unit="bins"),
        beam=Choice("Beam", ["ideal", "3GPP"], start="3GPP"),
    )
    (site / "book").mkdir()
    page = CHAPTER.replace("EXPLORER", static_html(explorer))
    (site / "book" / "05-sharing.html").write_text(page, encoding="utf-8")
    Image.new("RGB", (40, 20)).save(site / "bowl.png")
    return site


@pytest.fixture
def make(site, tmp_path):
    def make(text, **others):
        for name, source in {"deck": f"# Deck\n\n{text}", **others}.items():
            (tmp_path / f"{name}.md").write_text(source, encoding="utf-8")
        build(site, tmp_path / "out", tmp_path)
        page = (tmp_path / "out" / "deck.html").read_text("utf-8")
        return BeautifulSoup(page, "html.parser").select("section")[-1]

    return make


@pytest.mark.parametrize(
    "text",
    [
        "52 % on 3.5 W, in 44551 ways, gives 0.246\nBook: 5#gain",
        "$52\\,\\%$ and **52**%, or just 52\nBook: 5#old-name",
        "![](fig-bowl)\nAll 78, by (21) and Figure 5.1 of Chapter 5",
        "52 % or 29 %\nBook: 5#gain, 5#more",
        "52 % or 80 %\nBook: 5#gain\nOwn: 80 %",
        "Room 101, on a slide that quotes nothing",
    ],
)
def test_a_slide_may_quote_its_sections(make, capsys, text):
    assert make(f"## Claim\n{text}").h2.text == "Claim"
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "text, warning",
    [
        ("Meet in room 204\n![](fig-bowl)", "no 204"),
        ("53 %\nBook: 5#gain", "no 53 % under 'The gain'"),
        ("5 %\nBook: 5#gain", "no 5 %"),
        ("52 dB\nBook: 5#gain", "no 52 dB"),
        ("3.5 mW\nBook: 5#gain", "no 3.5 mW"),
        ("0.24\nBook: 5#gain", "no 0.24"),
        ("$x = 79$\n![](fig-bowl)", "no 79"),
        ("Book: 5#gain\nNotes: Say\n53 %", "no 53 %"),
        ("29 %\nBook: 5#gain", "no 29 %"),  # it is in another section
        ("77\nBook: 5#gain", "no 77"),  # it is only in the code
        ("By (22)\nBook: 5#gain", "no equation 22"),
        ("$$x \\tag{23}$$\nBook: 5#gain", "no equation 23"),
        ("Exercise 5.9\nBook: 5#gain", "no exercise 5.9"),
        ('![](explorer-5 "Spin = 3")', "the control is 'Spin': choose from"),
        ('![](explorer-5 "Turn = 4")', "Turn is '4': choose from"),
    ],
)
def test_a_slide_that_departs_from_the_book_is_built_with_a_warning(
    make, capsys, text, warning
):
    assert make(f"## Claim\n{text}").h2.text == "Claim"
    assert re.match(f"deck.md:3: warning: .*{warning}", capsys.readouterr().err)


@pytest.mark.parametrize(
    "text, fault",
    [
        ("Book: 5#lost", "no 5#lost: choose from top, gain, more"),
        ("Book: 6#gain", "the chapter is '6': choose from 5"),
        ("![](fig-lost)", "no fig-lost: choose from fig-bowl"),
        ("![](explorer-5-2)", "no explorer-5-2: that chapter has 1"),
        ("![](lost.png)", "there is no picture"),
        ("![](deck.md)", "use a PNG"),
        ("![](fig-bowl)\n![](fig-bowl)", "give each picture its own slide"),
        ("See ![](fig-bowl) here", "on a line of its own"),
        ("Minutes: two", "give a whole number"),
        ("Notes: Hello\nBook: 5#gain", "above the notes"),
        ("From: nowhere", "there is no nowhere.md"),
        ("From: deck", "no slide of its own called 'Claim'"),
    ],
)
def test_a_fault_stops_the_build_and_gives_its_line(make, tmp_path, text, fault):
    with pytest.raises(SlideError, match=f"deck.md:3: .*{re.escape(fault)}"):
        make(f"## Claim\n{text}")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "content, fault",
    [(b"", "has no slide"), (b"Hello", "put a '# Title'"), (b"# Caf\xe9", "UTF-8")],
)
def test_a_file_that_is_no_deck_is_refused(tmp_path, content, fault):
    (tmp_path / "mine.md").write_bytes(content)
    with pytest.raises(SlideError, match=f"mine.md.*{fault}"):
        read_deck(tmp_path / "mine.md")


def test_a_teachers_picture_travels_inside_the_deck(make, tmp_path):
    Image.new("RGB", (20, 40)).save(tmp_path / "mast.jpg")
    slide = make("## Claim\n![Our mast](mast.jpg)")
    assert slide.img["alt"] == "Our mast"
    assert slide.select_one(".narrow img")["src"].startswith("data:image/jpeg;base64,")


def test_a_title_is_checked_and_every_fault_is_listed(make, capsys):
    make("## Up 53 %\nBook: 5#gain\n## Up 54 %\nBook: 5#gain")
    assert re.match("(?s)deck.md:3.*53 %.*deck.md:5.*54 %", capsys.readouterr().err)
    with pytest.raises(SlideError, match="(?s)deck.md:3.*5#a.*deck.md:5.*5#b"):
        make("## One\nBook: 5#a\n## Two\nBook: 5#b")


def test_a_tour_skips_only_the_move_that_it_cannot_make(make):
    slide = make('## Claim\n![](explorer-5 "Spin = 3; Turn = 6")')
    assert slide.select_one(".explorer")["data-setting"] == "[2, 1]"


def test_a_tour_starts_from_the_books_setting_and_keeps_each_move(make):
    slide = make('## Claim\n![](explorer-5 "Turn = 6 | Beam = ideal | Turn = 0 bins")')
    stops = [stop["data-setting"] for stop in slide.select("[data-setting]")]
    assert stops == ["[2, 1]", "[2, 0]", "[0, 0]"]


def test_a_borrowed_slide_keeps_what_is_not_replaced(make):
    other = "# Other\n## Claim\n![](fig-bowl)\nOne\n\n. . .\n\nTwo\nNotes: Old"
    slide = make("## Claim\nFrom: other\nMinutes: 5\nNotes: New", other=other)
    assert slide.img["alt"] == "A bowl"
    assert slide.select_one(".fragment").text.strip() == "Two"
    assert slide.footer.text == "Figure 5.1 · The gain"
    assert slide.aside.text.strip() == "Minutes 2 to 7.New"


def test_a_comment_in_code_starts_no_slide(make):
    slide = make("## Claim\n```python\n# a < b\nNotes: str\n```")
    assert slide.code.text == "# a < b\nNotes: str\n"


def test_the_lecture_has_a_goal_a_recap_and_time_to_spare():
    slides = read_deck(SOURCE / "lecture.md")
    opening = itertools.takewhile(lambda slide: not slide.is_prediction, slides)
    assert any("goal" in slide.title for slide in opening)
    assert slides[-1].title.startswith("Recap")
    assert len(slides) <= 37
    assert sum(slide.minutes for slide in slides) == 80  # as the guide says
    assert not any("zero-forcing" in str(slide).lower() for slide in slides)


def test_the_next_slide_shows_the_answer_to_each_of_the_lectures_votes():
    pairs = itertools.pairwise(read_deck(SOURCE / "lecture.md"))
    shown = [after.title + after.body for vote, after in pairs if vote.is_prediction]
    answers = ["through", "1023", "= 33", "lost a minus", "8, 4 and 2", "18 % worse"]
    for answer, slide in zip(answers, shown, strict=True):
        assert answer in slide


@pytest.mark.parametrize("path", deck_paths(), ids=lambda path: path.stem)
def test_a_deck_fits_a_meeting_asks_often_and_is_checked(path):
    slides = read_deck(path)
    clock = [0, *itertools.accumulate(slide.minutes for slide in slides)]
    asked = [t for t, s in zip(clock, slides, strict=False) if s.is_prediction]
    assert 60 <= clock[-1] <= 90
    assert max(b - a for a, b in itertools.pairwise([0, *asked, clock[-1]])) <= 16
    assert [s.place for s in slides if not s.notes] == []
    assert [s.place for s in slides[1:] if not (s.sections or s.picture)] == []
