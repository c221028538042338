"""What counts as a mention in plain text, and as a number in an equation's tag."""

import pytest

from booktools.numbering.mentions import find_in_column, find_mentions, tag_numbers


def marked(text, mentions):
    """Write each mention as [words|initial of its kind, number]."""
    for start, end, kind, number in reversed(mentions):
        text = f"{text[:start]}[{text[start:end]}|{kind[:2]} {number}]{text[end:]}"
    return text


@pytest.mark.parametrize(
    "text, expected",
    [
        ("the density (42).", "the density [(42)|eq 42]."),
        ("Equation (12.1) and (15a)", "Equation [(12.1)|eq 12.1] and [(15a)|eq 15a]"),
        ("equations (11) to (13)", "equations [(11)|eq 11] to [(13)|eq 13]"),
        ("(11)–(13)", "[(11)|eq 11]–[(13)|eq 13]"),
        ("(28–29)", "([28|eq 28]–[29|eq 29])"),
        ("equations (28–29)", "equations ([28|eq 28]–[29|eq 29])"),
        ("equations (28, 29)", "equations ([28|eq 28], [29|eq 29])"),
        ("(equation (37); or", "(equation [(37)|eq 37]; or"),
        ("Eqs. 28, 29", "[Eqs. 28|eq 28], [29|eq 29]"),
        ("in Figure 8.3.", "in [Figure 8.3|fi 8.3]."),
        ("Figure\nA.1", "[Figure\nA.1|fi A.1]"),
        ("Figures 4.2 and 4.3", "[Figures 4.2|fi 4.2] and [4.3|fi 4.3]"),
        ("the paper's Fig. 5a", "the paper's [Fig. 5a|fi 5a]"),
        ("Figs. 6 to 10", "[Figs. 6|fi 6] to [10|fi 10]"),
        ("Exercises 3.2 and 3.3", "[Exercises 3.2|ex 3.2] and [3.3|ex 3.3]"),
        (
            "projects 8.4, 10.4 and 11.4.",
            "[projects 8.4|ex 8.4], [10.4|ex 10.4] and [11.4|ex 11.4].",
        ),
        ("Chapter\xa04's", "[Chapter\xa04|ch 4]'s"),
        ("Chapter 10 or 11", "[Chapter 10|ch 10] or [11|ch 11]"),
        ("Chapters 5–7 and 9", "[Chapters 5|ch 5]–[7|ch 7] and [9|ch 9]"),
        ("In Chapter 4, 30 bins", "In [Chapter 4|ch 4], 30 bins"),
        ("Chapters 3 and 4, 30 bins", "[Chapters 3|ch 3] and [4|ch 4], 30 bins"),
        ("Chapters 5 to 7, 52 %", "[Chapters 5|ch 5] to [7|ch 7], 52 %"),
        ("(3) of Chapter 2", "[(3)|eq 3] of [Chapter 2|ch 2]"),
    ],
)
def test_mentions_are_found(text, expected):
    assert marked(text, find_mentions(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Transactions 24(1), 355–370",
        "Fox (1966)",
        "range(10) and x[0](3)",
        "loads of (8, 4) or (100)",
        "a rate (0.25), or (0), or (2.125)",
        "options (a) and (B)",
        "this figure A student drew",
        "the figures 100 and 200",
        "Chapter 5 of Tse and Viswanath",
        "configure 3 sectors",
    ],
)
def test_lookalikes_are_left_alone(text):
    assert find_mentions(text) == []


@pytest.mark.parametrize(
    "heading, text, expected",
    [
        ("Chapters", "1–3", "[1|ch 1]–[3|ch 3]"),
        ("Exercises", "1.2, 10.1", "[1.2|ex 1.2], [10.1|ex 10.1]"),
        ("Minutes", "10–30", "10–30"),
        ("Chapter", "3 hours on (7)", "3 hours on [(7)|eq 7]"),
    ],
)
def test_a_columns_heading_says_what_its_numbers_are(heading, text, expected):
    assert marked(text, find_in_column(text, heading)) == expected


@pytest.mark.parametrize(
    "tex, numbers",
    [
        (r"x \tag{42}", "42"),
        (r"x \tag*{(12.1)}", "12.1"),
        (r"x \tag{28, 29}", "28 29"),
        (r"x \tag{28 \text{ and } 29}", "28 29"),
        (r"x \tag{9--11}", "9 10 11"),
        (r"x \tag{12.9–12.11}", "12.9 12.10 12.11"),
        (r"x \tag{15a-15c}", "15a 15b 15c"),
        (r"x \tag{$\star$}", ""),
        (r"\frac{1}{2}", ""),
    ],
)
def test_tags_give_their_numbers(tex, numbers):
    assert tag_numbers(tex) == numbers.split()
