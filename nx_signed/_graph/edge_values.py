"""What the `sign` and `weight` of an edge mean."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import repeat
from typing import Any

import numpy as np

from nx_signed._runtime.arguments import InputError
from nx_signed._types import Floats, Mask

SIGN_WORDS = {
    **dict.fromkeys(["+", "pos", "positive", "plus", "friend", "friendly", "ally", "trust"], 1.0),
    **dict.fromkeys(["-", "neg", "negative", "minus", "foe", "hostile", "enemy", "distrust"], -1.0),
}
_MINUSES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "---")
_NUMBERS = (int, float, np.integer, np.floating)


def plain_minus(text: str) -> str:
    """Replace the minus signs of typesetting with the keyboard's."""
    return text.translate(_MINUSES)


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
    word = SIGN_WORDS.get(plain_minus(value).strip().lower()) if isinstance(value, str) else None
    return word or as_number(value)


def signed_strengths(
    edges: Sequence[Mapping[Hashable, Any]],
    sign: Hashable,
    weight: Hashable,
    name: Callable[[int], str],
) -> Floats:
    """Sign times strength for each attribute dict. `name` describes an edge for an error."""

    def refuse(bad: Mask, problem: str) -> None:
        if bad.any():
            first = int(bad.argmax())
            found = {"sign": edges[first].get(sign), "weight": edges[first].get(weight)}
            others = f" ({bad.sum() - 1:,} more like it)" if bad.sum() > 1 else ""
            raise InputError(f"edge {name(first)}{others} {problem.format(**found, key=sign)}")

    weights: Floats = np.ones(len(edges))
    if weight is not None:
        weights = _numbers(_column(edges, weight, 1.0), as_number)
        refuse(~np.isfinite(weights), "has weight {weight!r}: give it a finite number")
    if sign is None or sign == weight or not edges:
        return weights

    given = _column(edges, sign, None)
    signs = _numbers(given, as_sign)
    if not np.isfinite(signs).all():
        missing = np.array([value is None for value in given])
        if missing.all():
            if (weights < 0).any():
                return weights
            raise InputError(_no_signs(edges, sign))
        refuse(missing, "has no {key!r} attribute though other edges do: set it to +1 or -1")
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
        "correct one, or pass sign=None to take the signs from the weights",
    )
    return np.copysign(weights, signs)


def _column(edges: Sequence[Any], key: Hashable, default: Any) -> list[Any]:
    try:
        return list(map(dict.get, edges, repeat(key), repeat(default)))
    except TypeError:  # a graph class whose attributes are not dicts
        return [edge.get(key, default) for edge in edges]


def _numbers(values: list[Any], convert: Callable[[Any], float]) -> Floats:
    kinds = set(map(type, values))
    if all(issubclass(kind, _NUMBERS) for kind in kinds):
        with suppress(OverflowError):
            return np.fromiter(values, float, len(values))
    if kinds <= {str, type(None)}:
        convert = {text: convert(text) for text in set(values)}.__getitem__
    return np.fromiter(map(convert, values), float, len(values))


def _no_signs(edges: Sequence[Mapping[Hashable, Any]], sign: Hashable) -> str:
    found = sorted({repr(key) for edge in edges for key in edge})
    return (
        f"no edge has a {sign!r} attribute or a negative weight (edge attributes found: "
        f"{', '.join(found) or 'none'}). Name the attribute that holds the signs with sign=, "
        "or pass sign=None to treat every edge as positive"
    )
