"""What the `sign` and `weight` of an edge mean."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed._core.types import Floats, Mask

_MINUSES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "---")
_NUMBERS = (int, float, np.integer, np.floating)


def plain_minus(text: str) -> str:
    """Replace the minus signs of typesetting with the keyboard's."""
    return text if text.isascii() else text.translate(_MINUSES)


def as_number(value: Any) -> float:
    """A number or its text as a float; NaN if it is neither."""
    if isinstance(value, complex | np.complexfloating | np.ndarray):
        return math.nan
    try:
        return float(plain_minus(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def as_sign(value: Any) -> float:
    """A number whose sign is the one meant; NaN if none is."""
    word = word_sign(plain_minus(value)) if isinstance(value, str) else None
    return word or as_number(value)


def signed_strengths(
    given_signs: list[Any] | None,
    given_weights: list[Any],
    name: Callable[[int], str],
    unsigned: Callable[[], str],
) -> Floats:
    """Sign times strength for each edge. Without `given_signs` the weights carry the signs.

    For errors, `name` describes one edge and `unsigned` a graph that has no sign at all.
    """

    def refuse(bad: Mask, problem: str) -> None:
        if bad.any():
            first = int(bad.argmax())
            found = {"sign": given_signs and given_signs[first], "weight": given_weights[first]}
            others = f" (and {bad.sum() - 1:,} more)" if bad.sum() > 1 else ""
            raise InputError(f"edge {name(first)}{others} {problem.format(**found)}")

    weights = _numbers(given_weights, as_number)
    refuse(~np.isfinite(weights), "has weight {weight!r}: give it a finite number")
    if not given_signs:
        return weights

    signs = _numbers(given_signs, as_sign)
    if not np.isfinite(signs).all():
        missing = np.array([value is None for value in given_signs])
        if missing.all():
            if (weights < 0).any():
                return weights
            raise InputError(unsigned())
        refuse(missing, "has no sign though other edges do: set it to +1 or -1")
        refuse(
            ~np.isfinite(signs),
            "has the unreadable sign {sign!r}: use a non-zero finite number, "
            "'+', '-', 'positive' or 'negative'",
        )
    refuse(
        signs == 0,
        "has sign {sign!r}, which could mean hostile or no tie: "
        "use -1 for a hostile edge, or remove the edge",
    )
    refuse(
        (signs > 0) & (weights < 0),
        "has the positive sign {sign!r} but the negative weight {weight!r}: "
        f"correct one, or pass {argument('sign', None)} to take the signs from the weights",
    )
    return np.copysign(weights, signs)


def _numbers(values: list[Any], convert: Callable[[Any], float]) -> Floats:
    kinds = set(map(type, values))
    if all(issubclass(kind, _NUMBERS) for kind in kinds):
        with suppress(OverflowError):
            return np.fromiter(values, float, len(values))
    if kinds <= {str, type(None)}:
        convert = {text: convert(text) for text in set(values)}.__getitem__
    return np.fromiter(map(convert, values), float, len(values))
