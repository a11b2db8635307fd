"""One column of a table, and what all its cells together show it to be."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from nx_signed._core.network import plain_minus
from nx_signed._core.sign_words import word_sign
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.io._cells.times import UNIX_TIMES, is_date
from nx_signed.io._cells.titles import answer_spelling, role_of, words
from nx_signed.io._cells.values import cell_key, is_missing, rough_number

# The kinds of cell. One may be of several, as "agree" is a sign and an answer.
BLANK, NUMBER, SIGN, VOTE, ABSENCE, ANSWER, NO_ANSWER, DATE = (1 << bit for bit in range(8))
VALUE, CODE = NUMBER | SIGN, SIGN | VOTE | ABSENCE
MOST_STEPS = 11  # of a short scale, as from 0 to 10
MOST_CODES = 2 * MOST_STEPS  # in one column of votes or answers
_AS_ONES = str.maketrans("023456789", "1" * 9)
_NUMBERED_ANSWER = re.compile(r"(-?\d\d?) ?[-–=:.)(] ?[^\W\d]{2}\D*|\D+ [(\[](-?\d\d?)[)\]]")
_YEARS = 1800, 2100


class Meanings(dict[str, tuple[int, float]]):
    """The kinds and the rough value of each text, worked out when it is first asked for."""

    def __init__(self, own_words: Mapping[str | float, float | None]) -> None:
        self.own_words, self._words = own_words, words()

    def __missing__(self, text: str) -> tuple[int, float]:
        kind, value = self._usual(text)
        if self.own_words and not kind & NUMBER and (key := cell_key(text)) in self.own_words:
            value = self.own_words[key] or 0.0
            kind = SIGN | ANSWER if value else SIGN | ABSENCE | NO_ANSWER
        self[text] = kind, value
        return kind, value

    def _usual(self, text: str) -> tuple[int, float]:
        if is_missing(text):
            return BLANK, math.nan
        if any(map(str.isdigit, text)):
            if math.isfinite(number := rough_number(text)):
                return NUMBER, number
            if is_date(text):
                return DATE, math.nan
            if numbered := _NUMBERED_ANSWER.fullmatch(text):  # such as "5 - very much"
                return ANSWER, float(numbered[1] or numbered[2])
        word, known = answer_spelling(text), self._words
        sign, vote = word_sign(plain_minus(text)), known.votes.get(word)
        first, *more = word.split() or [""]
        if (
            vote is None and len(first) > 5 and known.votes.get(first) == 0
        ):  # absent through illness
            vote = None if word in known.answers or any(map(known.votes.get, more)) else 0
        kind = SIGN * bool(sign) | (0 if vote is None else VOTE if vote else ABSENCE)
        kind |= ANSWER * (word in known.answers) | NO_ANSWER * (word in known.no_answer)
        return kind, float(sign or vote or 0) if kind & CODE else math.nan


def first_seen(codes: Ints) -> tuple[Ints, Ints]:
    """The different codes in the order in which they first occur, and each one's place there."""
    if len(codes) and codes.min() >= 0 and codes.max() < 8 * len(codes):  # no need to sort them all
        first = np.full(codes.max() + 1, len(codes), np.int32)
        first[codes[::-1]] = np.arange(len(codes) - 1, -1, -1, dtype=np.int32)
        distinct = codes[np.sort(first[first < len(codes)])]
        first[distinct] = np.arange(len(distinct))
        return distinct, first[codes]
    distinct, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return distinct[order], np.argsort(order).astype(np.int32)[inverse]


class Column:
    """`texts` are its different cells, and `at` is the place among them of each row's cell."""

    def __init__(self, title: str, codes: Ints, texts: Sequence[str], meanings: Meanings) -> None:
        distinct, self.at = first_seen(codes)
        self.title, self.meanings = title, meanings
        self.texts = list(map(texts.__getitem__, distinct.tolist()))
        self.parts, self.place, self.titled = [title], -1, True

    def cells(self) -> list[str]:
        return self.spread(self.texts)

    def spread(self, values: Sequence[Any]) -> list[Any]:
        """A value for each row, from one for each different text."""
        return np.fromiter(values, object, len(values))[self.at].tolist()

    def respelt(self, spellings: Mapping[str, str]) -> "Column":
        """The same column with some cells spelt another way, which may make two of them one."""
        texts = [spellings.get(text, text) for text in self.texts]
        place = {text: at for at, text in enumerate(texts)}
        found = Column(
            self.title, np.array([place[t] for t in texts], int)[self.at], texts, self.meanings
        )
        found.parts, found.place, found.titled = self.parts, self.place, self.titled
        return found

    def first_row(self, text: str) -> int:
        return int((self.at == self.texts.index(text)).argmax())

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.at, minlength=len(self.texts))

    @cached_property
    def meant(self) -> tuple[Ints, Floats]:
        """The kinds and the rough value of each of its different cells."""
        kinds, values = np.full(len(self.texts), NUMBER), np.array([math.nan])
        with suppress(ValueError):  # much quicker, where every cell is a plain number
            values = np.array(list(map(float, self.texts)))
        if not np.isfinite(values).all():
            texts: Iterable[str] = self.texts
            if len(self.texts) > MOST_CODES:  # "user 123" is no more of a value than "user 111" is
                shapes = zip(self.texts, (text.translate(_AS_ONES) for text in self.texts))
                texts = (
                    text if self.meanings[shape][0] & ~DATE else shape for text, shape in shapes
                )
            found = np.array(list(map(self.meanings.__getitem__, texts))).reshape(-1, 2)
            kinds, values = found[:, 0].astype(int), found[:, 1]
        # The user's own numbers are codes in a column that is made of them, and not among ids.
        own = {k: v or 0.0 for k, v in self.meanings.own_words.items() if isinstance(k, float)}
        coded = (kinds == NUMBER) & np.isin(values, list(own)) if own else None
        if (
            own
            and len(values) <= MOST_CODES
            and 2 * self.counts[coded].sum() > self.counts[kinds != BLANK].sum()
        ):
            kinds[coded], values[coded] = NUMBER | SIGN, list(map(own.get, values[coded]))
        return kinds, values

    def of_kind(self, kind: int) -> Mask:
        return (self.meant[0] & kind) != 0

    def values(self, kind: int = NUMBER) -> Floats:
        """The rough values of its different cells of that kind."""
        return self.meant[1][self.of_kind(kind)]

    @cached_property
    def _by_kind(self) -> dict[int, int]:
        found: dict[int, int] = {}
        for kind, count in enumerate(np.bincount(self.meant[0], self.counts, 1).tolist()):
            if count and kind != BLANK:
                found[kind] = int(count)
        return found

    @cached_property
    def filled(self) -> int:
        return sum(self._by_kind.values())

    @property
    def gaps(self) -> float:
        """The share of its cells that are empty."""
        return self.counts[self.texts.index("")] / len(self.at) if "" in self.texts else 0

    def share(self, kind: int) -> float:
        """Of the cells that are not blank."""
        return sum(n for own, n in self._by_kind.items() if own & kind) / max(self.filled, 1)

    def mostly(self, kind: int) -> bool:
        return self.share(kind) > 1 / 2

    @cached_property
    def role(self) -> str | None:
        """What its title says that it holds."""
        return role_of(self.title) if self.titled else None

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(self.texts) - {""}

    @property
    def is_unique(self) -> bool:
        return len(self.texts) == len(self.at)

    @cached_property
    def is_whole(self) -> bool:
        """Whether it holds nothing but whole numbers."""
        return self.share(NUMBER) == 1 and not (self.values() % 1).any()

    @cached_property
    def has_negatives(self) -> bool:
        return self.share(VALUE) >= 1 / 2 and bool((self.values(VALUE) < 0).any())

    @cached_property
    def is_signs(self) -> bool:
        """Whether its readable cells are all +1 or -1, in digits or in words."""
        return set(abs(self.values(VALUE)).tolist()) == {1}

    @cached_property
    def is_measured(self) -> bool:
        """Whether it holds signs or measurements, which cannot be names."""
        explicit = all(text[0] == "+" for text in self.names)
        plain = self.is_whole and not self.has_negatives and not explicit
        return self.share(VALUE) == 1 and not plain

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it holds each number from 0 or 1 once, in any order, as row numbers do."""
        if not (self.is_unique and self.is_whole and self.filled == len(self.at) >= 3):
            return False
        return self.values().min() in (0, 1) and np.ptp(self.values()) == len(self.at) - 1

    @cached_property
    def is_time(self) -> bool:
        """Whether it holds dates or Unix times, or years under a title that says so."""
        if self.share(NUMBER) < 1:
            return self.mostly(DATE)
        low, high = self.values().min(), self.values().max()
        if self.role == "time":
            return bool(low >= _YEARS[0])
        return self.role is None and any(a <= low and high <= b for a, b in UNIX_TIMES)

    @cached_property
    def is_years(self) -> bool:
        values = self.values()
        return self.is_whole and bool(_YEARS[0] <= values.min() and values.max() <= _YEARS[1])


def combined(one: Column, other: Column) -> Ints:
    """A number for each row, which two rows share if they agree in both columns."""
    return one.at.astype(np.int64) * len(other.texts) + other.at


def count_pairs(one: Column, other: Column) -> int:
    """The number of different pairs of cells that the rows have."""
    pairs, possible = combined(one, other), len(one.texts) * len(other.texts)
    if possible <= 8 * len(pairs):
        seen = np.zeros(possible, bool)
        seen[pairs] = True
        return int(seen.sum())
    pairs.sort()
    return int((pairs[1:] != pairs[:-1]).sum()) + bool(len(pairs))


def decides(one: Column, other: Column) -> bool:
    """Whether rows that agree in one column always agree in the other."""
    value = np.zeros(len(one.texts), np.int32)
    value[one.at] = other.at
    return len(one.texts) >= len(other.texts) and bool((value[one.at] == other.at).all())


def joined(columns: Sequence[Column]) -> Column:
    """One column of names from several, such as a first name and a surname."""
    found = columns[0]
    for other in columns[1:]:
        pairs, at = first_seen(combined(found, other))
        texts, taken = [], set()
        for left, right in zip(*(own.tolist() for own in np.divmod(pairs, len(other.texts)))):
            parts = found.texts[left], other.texts[right]
            name = " ".join(filter(None, parts))
            texts.append(" / ".join(parts) if name in taken else name)  # Jo Ann Lee, twice
            taken.add(name)
        titles = [*found.parts, *other.parts]
        found = Column(" and ".join(titles), at, texts, found.meanings)
        found.parts, found.titled, found.place = titles, False, other.place
    return found
