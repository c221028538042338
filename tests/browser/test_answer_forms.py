"""The forms that check a pencil exercise's numbers on the site."""

import itertools
import json
import re

import numpy as np
import pytest
from built import pages_with, url

from booktools import BOOK, ROOT
from booktools.chapters import notebooks
from booktools.site import answers
from flexsector.exercises import _answer_key, check_answer

GO_OVER = "Not yet. Go over your steps and units, and keep three significant digits."
ANY_CORRECT = """(field, texts) => texts.some((text) => {
    field.value = text;
    field.form.requestSubmit();
    return field.parentElement.nextSibling.textContent.startsWith("Correct.");
})"""


def verdict(form, place, text):
    field = form.get_by_role("textbox").nth(place)
    field.fill(text)
    field.press("Enter")
    return form.get_by_role("status").nth(place).inner_text()


def form_of(page, number):
    return page.get_by_role("form", name=f"Your answer to Exercise {number}")


@pytest.mark.parametrize("name", pages_with('"answer"'))
def test_a_form_says_what_the_package_says(open_page, name):
    page, faults = open_page(url(name), maths=False)
    key = {n: p for n, p in _answer_key().items() if float(n) // 1 == int(name[:2])}
    assert page.locator("form.answer").count() == len(key)
    for number, parts in key.items():
        right = {blank: part["value"] for blank, part in parts.items()}
        for place, (blank, part) in enumerate(parts.items()):
            edge = np.add(part["value"], part["within"])
            beyond = edge + part["within"] + 0.001
            rough = np.vectorize(lambda x: float(f"{x:.1g}"))(part["value"])
            for given in edge, beyond, rough, part["slips"][0][0]:
                given = np.array(given).tolist()
                expected = repr(check_answer(number, **right | {blank: given}))
                found = verdict(form_of(page, number), place, str(given))
                assert found == expected.replace(f"For {blank}: ", "")
    assert faults == []


def test_an_empty_form_asks_for_an_answer(open_page):
    page, _ = open_page(url("03-users"), width=375, maths=False)
    form = form_of(page, "3.1")
    form.get_by_role("button", name="Check").click()
    assert "Type your answer first." in form.inner_text()


@pytest.fixture(scope="module")
def show(browser):
    """Return a function that brings the form of one answer cell to life."""
    with browser.new_context() as context:
        page = context.new_page()

        def show(source):
            page.set_content(answers.form(source))
            page.add_script_tag(path=ROOT / "booktools/site/static/answers.js")
            return page.get_by_role("form")

        yield show


@pytest.fixture
def box(show, monkeypatch):
    """Return a function that gives the verdicts of a box with this label and value."""

    def box(label, value, texts, **more):
        name, _, unit = label.partition(": ")
        within = 0.01 * np.min(np.abs(value))
        part = {"value": value, "within": within, "slips": []} | more
        monkeypatch.setattr(answers, "_answer_key", lambda: {"0.1": {name: part}})
        form = show(f'check_answer("0.1", {name}=...)  # {unit}')
        return {text: verdict(form, 0, text) for text in texts.split("|")}

    return box


@pytest.mark.parametrize(
    ("label", "value", "texts"),
    [
        ("saving: dB", 4.771, "4,8|4.8 dB| 4.8DB |≈ 4.77 decibels|+4.8|4.8 dB.|４.８"),
        ("change: in dB", -16.7, "−16,7 dB|– 16.7|x = -16.7"),
        ("share: in percent", 19.8, "19.8 %|19,8%|about 19.8 per cent"),
        ("gain: a ratio", 0.145, "14.5%|0,145|.145|1.45×10⁻¹|1.45*10**(-1)|29 / 200"),
        ("ratio", 261, "2.6×10^2|2,6 x 10²|2.6E2|260 times|260:1|a factor of 260"),
        ("power_ratio", 2, "twice|2×|two|2 to 1|200 %"),
        ("scanned: rates", 4e7, "40 million|about 40 million rates|40M|4·10^7|40000k"),
        ("scanned: rates", 4e7, "40,000,000|40 000 000|40.000.000|40'000'000,0"),
        ("scanned: rates", 1e8, "10^8|100_000_000"),
        ("distance: in metres", 72.1, "72 m|72,1 meters|d = 72.1M|7.21e1|721 / 10"),
        ("rate: bit/s/Hz", 0.197, "0.197 bit/s/Hz|0.197 bps/Hz|0,197 bits/sec/Hz"),
        ("sector", 3, "sector 3|three|3.|3.0"),
        ("extra_users", 4.6, "4.6 users|4.6 extra users"),
        ("antennas", [192, 78, 30], "192, 78 and 30|192,78,30|192 78 30|192/78/30"),
        (
            "antennas",
            [192, 78, 30],
            "[192, 78, 30]|192; 78; 30|192, 78, and 30 antennas",
        ),
        ("loads", [5.5, 2.5], "5,5; 2,5|5,5 and 2,5 users|5.5,2.5|(11/2, 5/2)"),
        ("edges: in degrees", [30, 150], "30°, 150°|30º and 150º|30 and 150 deg"),
    ],
)
def test_a_box_reads_numbers_as_people_type_them(box, label, value, texts):
    assert box(label, value, texts) == dict.fromkeys(texts.split("|"), "Correct.")


@pytest.mark.parametrize(
    ("label", "value", "texts", "advice"),
    [
        ("saving: dB", 4.8, "4.8 dBm|4.8 W|4.8 %|480%|4.8 times|4.8 m", "in dB"),
        ("power: in dBm", 4.8, "4.8 dB|4.8 mW", "in dBm"),
        ("power: in mW", 4.8, "4.8 W|4.8 dBm|4.8 m", "in milliwatts"),
        ("distance: in metres", 72, "72 km|72 mm|0.072 km|72°|72 m²", "in metres"),
        ("rate: bit/s/Hz", 0.2, "0.2 bit/s|0.2 Hz|0.2 Mbit/s/Hz", "in bit/s/Hz"),
        ("antennas: rise, in percent", 6, "6 antennas|6 dB", "in percent"),
        ("steps", 26, "26 dB|26 users|2600%|26 m", "with no unit"),
        ("ratio", 72, "72 dB|1/0|72/|sqrt(5184)|0x48|7 2|72.0.0|7,2,0|?", "one number"),
        ("loads", [58, 26], "58|58, 26, 16|58 dB, 26 dB|58, x", "2 numbers"),
    ],
)
def test_what_cannot_be_read_is_neither_right_nor_wrong(
    box, label, value, texts, advice
):
    for text, said in box(label, value, texts).items():
        assert said.startswith("That could not be read") and advice in said, text


def test_a_box_says_how_it_read_a_comma_that_has_two_meanings(box):
    assert box("saving", 4.771, "4,771|4,123|4771") == {
        "4,771": "Correct. That was read as 4.771.",
        "4,123": f"{GO_OVER} That was read as 4.123 or 4123.",
        "4771": GO_OVER,
    }
    assert box("count", 4771, "4,771|4.771") == {
        "4,771": "Correct. That was read as 4771.",
        "4.771": GO_OVER,
    }


def test_a_box_asks_for_more_digits_and_minds_signs_and_order(box):
    assert box("saving", 4.771, "5|4.9|−4.77") == {
        "5": "That is close. Give three significant digits.",
        "4.9": GO_OVER,
        "−4.77": GO_OVER,
    }
    assert box("edges", [30, 150], "150, 30") == {"150, 30": GO_OVER}
    assert box("edges", [30, 150], "150, 30", any_order=True) == {"150, 30": "Correct."}


def solutions():
    """Yield each answer cell, and the solution after it as the reader sees it."""
    for path in sorted(BOOK.glob("*.ipynb")):
        cells = notebooks.read(path).cells
        for place, cell in enumerate(cells):
            if notebooks.has_tag(cell, "answer"):
                rest = "".join(later.source for later in cells[place:])
                text = notebooks.SOLUTION.search(rest)["body"].replace(r"\times", "×")
                number = re.search('"(.+?)"', cell.source)[1]
                yield pytest.param(
                    cell.source, re.sub(r"[${}]|\\\W", "", text), id=number
                )


@pytest.mark.parametrize(("source", "solution"), list(solutions()))
def test_a_box_accepts_the_words_of_its_solution(show, source, solution):
    one = r"[−-]?\d+(?:[.,]\d+)*(?: ?× ?10\^-?\d+)?(?: million)?"
    one += r"(?: ?(?:%|°|(?:dBm?|m|m?W|bit/s/Hz)\b))?"
    numbers = re.findall(rf"{one}|twice", solution)
    lists = re.findall(rf"{one}(?:, {one})*(?:,| and) {one}", solution)
    form = show(source)
    for place, field in enumerate(form.get_by_role("textbox").all()):
        count = np.size(json.loads(field.get_attribute("data-key"))["value"])
        # A list may be given whole, or one number to a sentence.
        apart = map(", ".join, itertools.combinations(numbers, count))
        wordings = [*(lists if count > 1 else ()), *apart]
        assert field.evaluate(ANY_CORRECT, wordings), f"box {place + 1} of {solution}"


def test_there_is_no_form_without_javascript_or_on_paper(open_page):
    page, _ = open_page(url("03-users"), java_script_enabled=False)
    assert page.locator("form.answer").first.is_hidden()
    page, _ = open_page(url("03-users"))
    page.emulate_media(media="print")
    assert page.locator("form.answer").first.is_hidden()
