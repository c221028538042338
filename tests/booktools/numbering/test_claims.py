"""The numbers in a text: finding them, and holding them to a text check."""

import numpy as np
import pytest

from booktools.numbering.claims import faults
from booktools.numbering.quoted import find_numbers

TEXT = """With 300 antennas, the plan carries 0.375 bit/s/Hz. It gives \
$(227, 21, 52)$ to the sectors, and **gains** nine %.

The noise is $-114$ dBm."""
CLAIMS = [
    ("300 antennas", "is -114 dBm"),
    ("plan carries", 0.37532, np.array([227, 21, 52])),
    ("and gains", 8.6),
]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("44,551 or $44{,}551$, then 12, 130.", [44551, 44551, 12, 130]),
        ("From −3 to $-114$, 1–2 or a 3-sector cell", [-3, -114, 1, 2, 3]),
        (r"$2.6 \times 10^{-5}$, $10^7$ and 19 billion", [2.6e-5, 1e7, 19e9]),
        ("Twenty-five, a hundred, two million, sixteen", [25, 100, 2e6, 16]),
        ("one, two or three hundreds", []),
        (r"$P_0 2^R - 1$ for $M = 3$, $x^{2.5}$, $(4 + 2)/3$", [3, 2.5, 4, 2, 3]),
        ("By (21), Figure 5.1, Theorem 1 and Chapters 4 to 6 on 3GPP's 6DMA", []),
        ('# 5. Title\n1. [a](05-a.ipynb#b-2) <a id="paper-fig-3"></a>', []),
        ("`power_dbm=20` gives `[6, 5]` and 7 W with `seed=2`", [6, 5, 7]),
        (r"$$x = y \tag{12.1}$$", []),
    ],
)
def test_what_counts_as_a_number(text, values):
    assert [number.value for number in find_numbers(text)] == values


def test_a_true_text_passes():
    assert list(faults(TEXT, CLAIMS)) == []


@pytest.mark.parametrize(
    ("right", "wrong", "sentence"),
    [
        ("0.375", "0.376", "gives 0.37532: With 300 antennas, the plan carries >>0"),
        ("0.375", "0.3750", ">>0.3750<< bit/s/Hz."),
        ("21", "22", "gives 21: It gives $(227, >>22<<, 52)$ to the sectors"),
        ("nine", "eight", ">>eight<<"),
        ("300", "1300", "Nothing checks this: With >>1300<< antennas"),
        ("300", "0.300", "Nothing checks this: With >>0.300<< antennas"),
        ("-114", "114", "Nothing checks this: The noise is $>>114<<$ dBm."),
        ("dBm.", "dBm, or 4 fW.", "Nothing checks this: The noise"),
        ("nine %", "much", "too few numbers after 'and gains'"),
        ("carries", "holds", "'plan carries' 0 times"),
        ("The noise", "The plan carries noise that", "'plan carries' 2 times"),
    ],
)
def test_a_spoiled_text_fails_and_names_the_sentence(right, wrong, sentence):
    assert sentence in "\n".join(faults(TEXT.replace(right, wrong), CLAIMS))


def test_a_number_that_is_passed_over_or_not_a_number_is_not_checked():
    (skipped,) = faults("It has 10 or 20.", [("It has", ..., 20)])
    assert skipped == "Nothing checks this: It has >>10<< or 20."
    assert list(faults("It has 10.", [("It has", np.nan)]))
