"""Checks of plain arguments, and the error for bad input."""

import math
import random
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.messages import bare_argument
from nx_signed._core.types import Seed


class InputError(nx.NetworkXError, ValueError):
    """Bad input. Callers catch it as ``nx.NetworkXError`` or as ``ValueError``."""

    # For a refused table, options that have been tried and read it, the likeliest first.
    suggestions: list[dict[str, Any]]

    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)
        self.suggestions = []


def number(name: str, value: Any, low: float = 0, high: float = 1, *, ends: str = "[]") -> float:
    """Return a finite number from `low` to `high`; a round bracket in `ends` excludes that end."""
    real: Any = value
    fits = (
        isinstance(value, Real)
        and not isinstance(value, bool)
        and math.isfinite(real)
        and (low <= real if ends[0] == "[" else low < real)
        and (real <= high if ends[1] == "]" else real < high)
    )
    if not fits:
        raise InputError(
            f"{bare_argument(name)} must be a number in {ends[0]}{low:g}, {high:g}{ends[1]}, "
            f"not {value!r}"
        )
    return float(real)


def count(name: str, value: Any, low: int = 1, high: int | None = None) -> int:
    """Return a whole number from `low` to `high`."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not whole or value < low or (high is not None and value > high):
        span = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{bare_argument(name)} must be a whole number {span}, not {value!r}")
    return int(value)


def choice(name: str, value: Any, options: Collection[str]) -> Any:
    """Return one of the named options."""
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise InputError(f"unknown {bare_argument(name)} {value!r}: use one of {listed}")
    return value


def generator(seed: Seed) -> np.random.Generator:
    """Return a NumPy generator for any of the seeds that NetworkX accepts.

    As there, None draws on the global state, which ``numpy.random.seed`` sets.
    """
    source: Any = np.random if seed is None else seed
    if source is random or isinstance(source, random.Random):
        return np.random.default_rng(source.getrandbits(64))
    if source is np.random or isinstance(source, np.random.RandomState):
        return np.random.default_rng(source.randint(2**31 - 1, size=4))
    if isinstance(source, np.random.Generator):
        return source
    return np.random.default_rng(count("seed", seed, 0))


def check_plan(executor: object, tol: float | None) -> None:
    if tol is not None:
        number("tol", tol, ends="()")
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(
            "executor must be a concurrent.futures executor or a Dask Client, "
            f"not {type(executor).__name__}"
        )
    if isinstance(executor, type):
        raise InputError(f"executor must be an instance, such as {executor.__name__}()")


# What counts as an empty cell among values that a user passes.


def is_no_label(label: Any) -> bool:
    """Whether this is None, NaN, pandas' NA or empty text: what an empty cell turns into."""
    if isinstance(label, str):
        return not label.strip()
    is_nan = isinstance(label, float | np.floating) and label != label
    return label is None or bool(is_nan) or type(label).__name__ in ("NAType", "NaTType")
