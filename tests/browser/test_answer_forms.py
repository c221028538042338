"""The forms that check a pencil exercise's numbers on the site."""

import numpy as np
import pytest
from built import pages_with, url

from flexsector.exercises import _answer_key, check_answer


def verdict(form, place, text):
    field = form.get_by_role("textbox").nth(place)
    field.fill(text)
    field.press("Enter")
    return form.get_by_role("status").nth(place).inner_text()


def form_of(page, number):
    return page.get_by_role("form", name=f"Your answer to Exercise {number}")


@pytest.mark.parametrize("name", pages_with('"answer"'))
def test_a_form_says_what_the_package_says(open_page, name):
    page, faults = open_page(url(name))
    key = {n: p for n, p in _answer_key().items() if float(n) // 1 == int(name[:2])}
    assert page.locator("form.answer").count() == len(key)
    for number, parts in key.items():
        right = {blank: part["value"] for blank, part in parts.items()}
        for place, (blank, part) in enumerate(parts.items()):
            edge = np.add(part["value"], part["within"])
            beyond = edge + part["within"] + 0.001
            for given in [edge.tolist(), beyond.tolist(), part["slips"][0][0]]:
                expected = repr(check_answer(number, **right | {blank: given}))
                found = verdict(form_of(page, number), place, str(given))
                assert found == expected.replace(f"For {blank}: ", "")
    assert faults == []


def test_a_form_reads_numbers_as_people_write_them(open_page):
    page, _ = open_page(url("03-users"), width=375)
    form = form_of(page, "3.1")
    form.get_by_role("button", name="Check").click()
    assert "Type your answer first." in form.inner_text()
    for text in [" 72 ", "7.21e1", "721 / 10"]:
        assert verdict(form, 0, text) == "Correct."
    assert "square" in verdict(form, 0, "5,200")
    assert "Go over" in verdict(form, 0, "−72.1")
    for text in ["72,1", "72 m", "1/0", "72/", "sqrt(5200)"]:
        assert "Type one number" in verdict(form, 0, text)


def test_there_is_no_form_without_javascript_or_on_paper(open_page):
    page, _ = open_page(url("03-users"), java_script_enabled=False)
    assert page.locator("form.answer").first.is_hidden()
    page, _ = open_page(url("03-users"))
    page.emulate_media(media="print")
    assert page.locator("form.answer").first.is_hidden()
