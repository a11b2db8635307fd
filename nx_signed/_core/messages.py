"""Warnings, and the way that a message names an argument.

The same message may reach someone who called a function or someone who typed a command. The
first should read ``sign=None`` and the second ``--sign none``, so messages never spell an
argument themselves: they call `argument`.
"""

import logging
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any

Spelling = Callable[[str, Any], str]

_spelling: ContextVar[Spelling | None] = ContextVar("spelling", default=None)
_held_back = ContextVar("held_back", default=False)


class SignedGraphWarning(UserWarning):
    """The class of every warning that nx_signed gives.

    A warning means that the result follows its definition but may not be what you meant. It
    always says what to pass instead.

    Examples
    --------
    >>> import warnings, nx_signed
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", nx_signed.SignedGraphWarning)
    ...     row = nx_signed.weak_walk_similarity(nx_signed.highland_tribes_graph(), "Ove")
    """


def warn(message: str) -> None:
    """Give a warning that points at the line where the user called this package."""
    level = 2
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__name__", "").startswith(("nx_signed.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SignedGraphWarning, stacklevel=level)


def argument(name: str, value: Any = ...) -> str:
    """An argument as the user would type it, with its value if one is given."""
    spell = _spelling.get()
    if spell:
        return spell(name, value)
    return f"{name}=" if value is ... else f"{name}={value!r}"


def bare_argument(name: str) -> str:
    """An argument as the subject of a sentence: without the equals sign."""
    return argument(name).removesuffix("=")


def by_caller(in_python: str, on_command_line: str) -> str:
    """The one of two pieces of advice that suits the user, where they differ in substance."""
    return on_command_line if _spelling.get() else in_python


@contextmanager
def arguments_spelt(spell: Spelling) -> Iterator[None]:
    """Let `spell` name the arguments in every message that is made within the block."""
    token = _spelling.set(spell)
    try:
        yield
    finally:
        _spelling.reset(token)


def note(message: str) -> None:
    """Say what was chosen for the user. The command line prints it, and `logging` can show it."""
    if not _held_back.get():
        logging.getLogger("nx_signed").info(message)


@contextmanager
def notes_held_back() -> Iterator[None]:
    """For inner steps, whose choices the user cannot override."""
    token = _held_back.set(True)
    try:
        yield
    finally:
        _held_back.reset(token)


def in_words(items: Sequence[str], most: int | None = None) -> str:
    """A list as a sentence has it. Semicolons part items that hold commas of their own."""
    items = list(items)
    if most is not None and len(items) > most + 1:
        items[most:] = [f"{len(items) - most:,} more"]
    mark = "; " if any(", " in item for item in items[:-1]) else ", "
    last = "; and " if mark == "; " and len(items) > 2 else " and "
    return last.join(filter(None, [mark.join(items[:-1]), *items[-1:]]))


def percent(share: float, decimals: int = 0) -> str:
    """A share with as many decimals as it takes not to pass for none, a half or all."""
    for places in range(decimals, 3):
        rounded = round(100 * share, places)
        if rounded not in (0, 50, 100) or abs(100 * share - rounded) < 1e-9:
            return f"{rounded:.{places}f}%"
    return f"{'just over' if 100 * share > rounded else 'just under'} {abs(rounded):.0f}%"
