"""Input checks. Every message names the argument, its value and the remedy."""

import math
import reprlib
from collections.abc import Collection
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Seed: TypeAlias = int | np.random.Generator | None

MAX_COUNT = 10**9


def require(ok: Any, name: str, values: Any, remedy: str) -> None:
    """Raise a ValueError that points at the first entry where `ok` is false."""
    if ok is True or np.asarray(ok).all():  # np.all costs more than most checks
        return
    index = tuple(np.argwhere(~np.asarray(ok))[0].tolist())
    place = str(list(index)) if index else ""
    raise ValueError(f"{name}{place} is {np.asarray(values)[index]:.12g}: {remedy}.")


def real(name: str, value: object) -> Floats:
    """Return `value` as a new array of floats, with NaN where one is missing."""
    try:
        raw = np.asarray(value)
        if value is None or raw.dtype.kind not in "iufO":
            raise TypeError
        values = raw.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(
            f"{name} is {reprlib.repr(value)}: "
            "pass real numbers, in rows of equal length."
        ) from None
    if isinstance(value, np.ma.MaskedArray):
        values[np.ma.getmaskarray(value)] = np.nan
    return values


def finite(name: str, value: object) -> Floats:
    """Return `value` as a new array of finite floats."""
    values = real(name, value)
    require(np.isfinite(values), name, values, "replace missing and infinite values")
    return values


def non_negative(name: str, value: object) -> Floats:
    """Return `value` as an array of finite floats, none below zero."""
    values = finite(name, value)
    require(values >= 0, name, values, "pass zero or more")
    return values


def positive(name: str, value: object) -> Floats:
    """Return `value` as an array of finite floats, all above zero."""
    values = finite(name, value)
    require(values > 0, name, values, "pass a number above zero")
    return values


def counts(name: str, value: object, least: int = 1, most: int = MAX_COUNT) -> Ints:
    """Return `value` as an array of whole numbers from `least` to `most`."""
    values = finite(name, value)
    ok = (values == np.floor(values)) & (values >= least) & (values <= most)
    require(ok, name, values, f"pass a whole number from {least} to {most}")
    return values.astype(np.int64)


def number(
    name: str, value: object, least: float = -math.inf, most: float = math.inf
) -> float:
    """Return `value` as one finite float from `least` to `most`."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} is {reprlib.repr(value)}: pass a single number.")
    result = float(finite(name, value))
    require(result >= least, name, result, f"pass {least:g} or more")
    require(result <= most, name, result, f"pass {most:g} or less")
    return result


def count(name: str, value: object, least: int = 1, most: int = MAX_COUNT) -> int:
    """Return `value` as one whole number from `least` to `most`."""
    return int(counts(name, number(name, value), least, most))


def rows(name: str, value: object, each: str, all_zero: bool = False) -> Floats:
    """Return non-negative rows, none of them empty or, unless allowed, all zero."""
    values = non_negative(name, value)
    if values.ndim == 0 or values.size == 0:
        raise ValueError(
            f"{name} is {reprlib.repr(values.tolist())}: "
            f"pass a list with one number for each {each}."
        )
    busiest = values.max(axis=-1)
    require(
        (busiest > 0) | all_zero,
        f"the largest entry of {name}",
        busiest,
        f"give at least one {each} a value above zero",
    )
    return values


def option(name: str, value: object, options: Collection[str], also: str = "") -> None:
    """Refuse a `value` that is not one of `options`."""
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise ValueError(f"{name} is {value!r}: choose from {listed}{also}.")


def flag(name: str, value: object) -> None:
    """Refuse anything but True or False."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} is {value!r}: pass True or False.")


def broadcastable(**arrays: NDArray[Any]) -> None:
    """Refuse arrays whose shapes do not broadcast together."""
    try:
        np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{k} has shape {v.shape}" for k, v in arrays.items())
        raise ValueError(
            f"{shapes}: pass single numbers or arrays of matching shape."
        ) from None


def representable(result: Floats, what: str, **causes: Floats) -> Floats:
    """Return `result`, or name the arguments that made it overflow."""
    broken = ~np.isfinite(result)
    if broken.any():
        values = ", ".join(
            f"{name} is {np.broadcast_to(cause, broken.shape)[broken][0]:g}"
            for name, cause in causes.items()
        )
        raise ValueError(
            f"{values}: the {what} is too large for a float. Pass milder values."
        )
    return result


def generator(rng: Seed) -> np.random.Generator:
    """Return the Generator that `rng` stands for."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng is {rng!r}: pass a whole-number seed of 0 or more, or a Generator."
        ) from None
