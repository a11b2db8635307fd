"""What is known, and what is noted, while one file is being read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import warn
from nx_signed.io._base.problems import BadFile


class Loss(NamedTuple):
    """Rows that might have been ties or votes, and that an option left out."""

    rows: int
    of: int
    said: str


@dataclass
class Journal:
    own_words: Mapping[str | float, float | None]  # the user's words for signs, as `cell_key`s
    guesses: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # for the line that says what was read
    skipped: list[str] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)


_journal: ContextVar[Journal | None] = ContextVar("journal", default=None)


@contextmanager
def reading_of(name: str, own_words: Mapping[str | float, float | None]) -> Iterator[Journal]:
    """Put the name on every error within the block, and warn of its guesses if it succeeds."""
    current = Journal(own_words)
    token = _journal.set(current)
    try:
        yield current
    except InputError as error:
        raise BadFile(f"{name}: {error}", fixes=getattr(error, "fixes", ())) from None
    finally:
        _journal.reset(token)
    for guess in dict.fromkeys(current.guesses):
        warn(f"{name}: {guess}")


def journal() -> Journal:
    return _journal.get() or Journal({})


@contextmanager
def unnoted() -> Iterator[list[str]]:
    """Hand the guesses within the block to the caller, who is only trying something out."""
    token = _journal.set(Journal(journal().own_words))
    try:
        yield journal().guesses
    finally:
        _journal.reset(token)


def assume(what: str) -> None:
    """Note, for a warning, a guess that the file could not confirm."""
    journal().guesses.append(what)


def skip(count: int, thing: str, why: str = "") -> None:
    """Note, for the line that says what was read, a part of the file that gave no tie."""
    if count:
        journal().skipped.append(f"{counted(count, thing)} {why}".strip())


def lose(count: int, of: int, thing: str, why: str) -> None:
    """Skip something that a suggestion must own up to."""
    if count:
        skip(count, thing, why)
        journal().losses.append(Loss(count, of, f"{count:,} of {counted(of, thing)} {why}"))


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
