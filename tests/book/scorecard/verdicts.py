"""How a verdict is reached."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np


class Verdict(NamedTuple):
    kind: str
    control: str = ""
    limit: str = ""


class Row(NamedTuple):
    number: int
    verdict: Verdict
    quoted: Sequence = ()  # the numbers that the page prints after the verdict


DERIVED = Verdict("derived")


def judge(test, evidence, control, changed, *, failing="differs"):
    """Run `test` on the evidence, and on a world that should reverse its answer.

    If that world only corrects a misprint, or reads the words another way, `failing`
    says so.
    """
    passes = np.all(test(evidence))
    if passes == np.all(test(changed)):
        return Verdict("undecided", control)
    return Verdict("holds" if passes else failing, control)


def last_to_pass(test, sweep):
    """Return the setting of a sweep just before its first failure, or else its last."""
    return list(takewhile(lambda setting: np.all(test(sweep[setting])), sweep))[-1]


def judge_along(test, sweep, control, changed, *, limit, own=None):
    """Judge a claim at the paper's `own` setting, and then along a sweep.

    `sweep` pairs each setting with its evidence, starting from the safest. The last
    setting to pass is put into `limit`.
    """
    sweep = dict(sweep)
    settings = list(sweep)
    own = settings[0] if own is None else own
    verdict = judge(test, sweep[own], control, changed)
    if verdict.kind != "holds" or all(np.all(test(sweep[x])) for x in settings):
        return verdict
    if not all(np.all(test(sweep[x])) for x in settings[: settings.index(own)]):
        return Verdict("undecided", control)  # no one limit describes that
    return Verdict("limited", control, limit.format(last_to_pass(test, sweep)))


def within(share):
    """Return a test that passes relative errors no larger than `share`."""
    return lambda errors: np.abs(errors) <= share
