"""Checks that never stop a reader: of an exercise's answer, and of the book's text."""

import copy
import inspect
import os
import reprlib
import sys
import tomllib
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np

from . import _checks as check

_Function = Callable[..., Any]
_DIGITS = "three significant digits"
_noted: CodeType | None = None  # the text check that has told the reader
_claims: list[object] = []  # what the text checks have yielded


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of a check: true if the attempt passed, and shown as a sentence."""

    hint: str | None

    def __bool__(self) -> bool:
        return self.hint is None

    def __repr__(self) -> str:
        return "Correct." if self else f"Not yet. {self.hint}"


class _Remark(Verdict):
    """A verdict that calls the reader's answer neither right nor wrong."""

    def __repr__(self) -> str:
        return self.hint or "The book's own solution passes its check."


class _Hint(Exception):
    """An answer cannot be judged, for the reason given."""


def checker(
    find_fault: Callable[[_Function], str | None],
) -> Callable[[_Function], Verdict]:
    """Turn a function that looks for faults into a check that never raises.

    `find_fault` receives the learner's function, and returns a hint, or None if all
    is well. The learner's function gets copies of its arguments, and may change them.
    An unfinished or crashing attempt becomes a hint too, so that "Run all" carries on.

    Examples
    --------
    >>> @checker
    ... def check_double(double):
    ...     if double(4) != 8:
    ...         return "Try it on 4."
    >>> check_double(lambda x: x + 2)
    Not yet. Try it on 4.
    >>> check_double(lambda x: 2 * x)
    Correct.
    """

    def judge(attempt: _Function) -> Verdict:
        def answer(*arguments: Any, **keywords: Any) -> Any:
            # A copy of a generator would draw the same numbers on every call.
            given = (*arguments, *keywords.values())
            shared = {id(x): x for x in given if isinstance(x, np.random.Generator)}
            arguments, keywords = copy.deepcopy((arguments, keywords), shared)
            result = attempt(*arguments, **keywords)
            if result is None or result is Ellipsis:
                raise _Hint("Your function returns nothing so far.")
            return result

        # A folded solution's "Correct." would be taken for the reader's own.
        is_ours = getattr(attempt, "__name__", "").endswith("_solved")
        try:
            return (_Remark if is_ours else Verdict)(find_fault(answer))
        except _Hint as hint:
            return Verdict(str(hint))
        except Exception as error:
            kind = type(error).__name__
            return Verdict(f"Trying your function raised {kind}: {error}")

    return judge


def numbers(answer: object, shape: tuple[int, ...] = ()) -> Any:
    """Inside a check, return an answer as floats, or give a hint about its shape."""
    try:
        values = check.real("answer", answer)
    except TypeError:
        values = np.array(np.nan)
    if values.shape == shape and np.isfinite(values).all():
        return values[()]
    forms = ["a single number", "a list or array of {0} numbers", "of shape {1}"]
    wanted = forms[min(len(shape), 2)].format(np.prod(shape), shape)
    misshapen = values.ndim > 0 and values.shape != shape
    found = f"has shape {values.shape}" if misshapen else f"is {reprlib.repr(answer)}"
    raise _Hint(f"The answer should be {wanted}, but it {found}.")


def without(attempt: _Function, *shortcuts: _Function) -> _Function:
    """Inside a check, return an `attempt` that may not call any of `shortcuts`."""

    def watched(*arguments: Any, **keywords: Any) -> Any:
        called, profiler = set(), sys.getprofile()
        sys.setprofile(lambda frame, *_: called.add(id(frame.f_code)))
        try:
            answer = attempt(*arguments, **keywords)
        finally:
            sys.setprofile(profiler)
        for shortcut in shortcuts:
            if id(inspect.unwrap(shortcut).__code__) in called:
                raise _Hint(f"Can you do it without calling {shortcut.__name__}?")
        return answer

    return watched


def check_answer(exercise: str, **answers: object) -> Verdict:
    """Check the numbers that a pencil exercise asks for, without showing them.

    Three significant digits are always enough.

    Examples
    --------
    >>> check_answer("10.1", rate=0.146)
    Not yet. For rate: That is an SNR. Which rate does it carry?
    """
    key = _answer_key()
    check.option("exercise", exercise, key)
    for name in answers:
        check.option("the answer's name", name, key[exercise])
    for name, part in key[exercise].items():
        if answers.get(name, ...) is ...:
            return Verdict(f"Give your answer for {name}.")
        try:
            given = numbers(answers[name], np.shape(part["value"]))
        except _Hint as hint:
            return _Remark(f"For {name}: {hint} Type it as in Python, with no unit.")
        given = np.sort(given) if part.get("any_order") else given
        value, within = part["value"], part["within"]
        # The small excess keeps rounding from refusing an answer at the very edge.
        if np.allclose(given, value, 0, within * (1 + 1e-9)):
            continue
        for slip, question in part["slips"]:
            if np.allclose(given, slip, 0.02, 0):
                return Verdict(f"For {name}: {question}")
        close = within and np.ndim(value) == 0 and np.isclose(given, value, 0.05, 0)
        if close and given in (float(f"{value:.1g}"), float(f"{value:.2g}")):
            return _Remark(f"For {name}: That is close. Give {_DIGITS}.")
        return Verdict(f"For {name}: Go over your steps and units, and keep {_DIGITS}.")
    return Verdict(None)


def _answer_key() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("_answers.toml").read_text("utf-8"))


def text_check(check: Callable[[], Iterable[object] | None]) -> None:
    """Run at once a function that checks a chapter's text.

    It asserts what the text says, and yields the numbers that the text quotes, which
    the book's tests compare with its sentences. Both are true only for the book's
    settings. So a failure is raised only if the environment variable
    ``FLEXSECTOR_STRICT`` is ``1``, as in the tests and the build. Otherwise the first
    check that fails prints a note, and the others rest until that one passes.
    """
    global _noted
    if os.environ.get("FLEXSECTOR_STRICT") == "1":
        _claims.extend(check() or ())
    elif _noted in (None, check.__code__):
        try:
            with warnings.catch_warnings(action="ignore"):
                _claims.extend(check() or ())
            _noted = None
        except Exception:
            _noted = check.__code__
            print(
                "The text and the captions describe the book's own settings.\n"
                "The results and the figures here follow yours, so some will differ."
            )
