"""Which side of a table of votes holds the actors, and which the items."""

import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import combinations, product

from nx_signed.io._cells.columns import Column, count_pairs, decides, joined
from nx_signed.io._cells.titles import are_serial, role_of, stem

_LEANING = {"actor": 1, "full name": 1, "surname": 1, "item": -1, "vote": -1}
_OF_ACTORS = {"group", "seat", "trait", "first name", "surname", "full name"}
# A few words, of which the first and the last have a capital, such as "Ann de Vries (R)".
_PERSONAL = re.compile(r"[^\W\da-zß-ÿ]\D*")
_LONGEST_NAME = 5  # words


def titled_side(column: Column) -> int:
    """1 if its title names actors, -1 if it names items, and otherwise 0."""
    return _LEANING.get(column.role or "", 0)


def whole_name(columns: Sequence[Column]) -> Column | None:
    """A first name and a surname as one column, if there are such."""
    by_role = {column.role: column for column in reversed(columns)}
    bare = next((c for c in columns if c.title.lower() in ("name", "nom", "nombre", "nome")), None)
    first, last = by_role.get("first name") or bare, by_role.get("surname") or bare
    if not first or not last or first is last:
        return None
    found = joined([first, last])
    found.role = "full name"
    return found


def actor_evidence(
    column: Column | None, labels: Collection[str], attributes: Sequence[Column]
) -> tuple[int, ...]:
    """Signs that the labels on one side are actors (above 0) or items, the surest first.

    The signs are the column's title, what the labels say themselves, what describes them, and
    last how they look.
    """
    serial = are_serial(labels)
    stems = {role_of(own) for own in set(map(stem, labels))} if serial else {None}
    asking = 2 * sum(label.endswith("?") for label in labels) > len(labels)
    roles = {own.role for own in [column, *attributes] if own}
    dated = any(own.is_time and not re.search("birth|born", own.title, re.I) for own in attributes)
    personal = sum(bool(_PERSONAL.fullmatch(x)) and x.count(" ") < _LONGEST_NAME for x in labels)
    return (
        titled_side(column) if column else 0,
        -1 if asking else _LEANING.get(stems.pop() or "", 0) if len(stems) == 1 else 0,
        1 if roles & _OF_ACTORS else -int(dated or bool(column and column.is_time)),
        -1 if serial else int(2 * personal > len(labels)),
    )


# Finds the two sides of a list of votes: columns that together tell nearly all rows apart.


Pair = tuple[Column, Column]
_NEARLY = 0.8  # of the rows differ in their actor or item, since a vote may be cast again
_MIN_REPEATS_BY_CHANCE = 20  # where so many are expected, chance gives none once in 500 million


def repeats(column: Column) -> bool:
    """Whether it has several names, and fewer than it has rows."""
    return 1 < len(column.texts) < len(column.at)


def is_key_beyond_chance(pair: Pair) -> bool:
    """Whether no two rows agree in both columns, where independent columns often would."""
    rows = len(pair[0].at)
    one, other = (float((side.counts * (side.counts - 1.0)).sum()) for side in pair)
    by_chance = one * other / max(2 * rows * (rows - 1), 1)
    return by_chance >= _MIN_REPEATS_BY_CHANCE and count_pairs(*pair) == rows


def titled_sides(pair: Pair) -> int:
    """How many of an actor and an item the titles name."""
    return len({titled_side(side) for side in pair} - {0})


class KeySearch:
    def __init__(self, columns: list[Column], rows: int) -> None:
        self._columns, self._rows, self._pairs = columns, rows, cache(count_pairs)

    def best(self, actor: Column | None, item: Column | None) -> Pair | None:
        """Titles come first, then an exact key, and then the fewest gaps. A given side stays."""
        if actor and item:
            return actor, item
        sides = [*self._columns, *filter(None, [whole_name(self._columns)])]
        every = product([actor] if actor else sides, [item] if item else sides)
        pairs = [
            pair
            for pair in (every if actor or item else combinations(sides, 2))
            if {*pair[0].parts}.isdisjoint(pair[1].parts)
        ]
        promise = {pair: (all(map(repeats, pair)), titled_sides(pair)) for pair in pairs}
        for repeating, titles in sorted(set(promise.values()), reverse=True):
            pair = max((p for p in pairs if promise[p] == (repeating, titles)), key=self._merit)
            if repeating and (titles or self._is_key(pair)):
                pair = self._refined(pair, (actor, item))
            if self._is_key(pair) or (titles == 2 and 2 * self._pairs(*pair) >= self._rows):
                return pair
        return None

    def _is_key(self, pair: Pair) -> bool:
        least = _NEARLY * self._rows
        return _possible(pair) >= least and self._pairs(*pair) >= least

    def _misfit(self, pair: Pair) -> int:
        """The pairs that have no row, and the rows that repeat a pair."""
        return _possible(pair) + self._rows - 2 * self._pairs(*pair)

    def _merit(self, pair: Pair) -> tuple[object, ...]:
        is_key = self._is_key(pair)
        exact = is_key and self._pairs(*pair) == self._rows
        fit = -self._misfit(pair) if is_key else _possible(pair)
        hints = sum((side.role in ("full name", "group", "seat")) - side.is_time for side in pair)
        return is_key, exact, fit, hints, sorted(side.title for side in pair)

    def _refined(self, pair: Pair, fixed: tuple[Column | None, Column | None]) -> Pair:
        """Add columns to the sides while that fits better, as a session does to a vote's number."""
        while self._pairs(*pair) < self._rows:
            found = []
            for place, column in product((0, 1), self._columns):
                side, other = pair[place], pair[1 - place]
                if side in fixed or column.title in other.parts or decides(side, column):
                    continue
                both = joined(sorted([column, side], key=lambda own: own.place))
                both.role = side.role
                # Namesakes are few, so what parts most actors in two belongs to the items.
                namesakes = 2 * len(both.texts) < 3 * len(side.texts) or titled_side(side) <= 0
                finer = [column if decides(column, side) else both, other][:: -1 if place else 1]
                if namesakes and 2 * len(both.texts) <= self._rows:
                    found.append((finer[0], finer[1]))
            found = [finer for finer in found if self._pairs(*finer) > self._pairs(*pair)]
            best = min(found, key=lambda p: (not self._is_key(p), self._misfit(p)), default=None)
            if not best or (self._is_key(pair) and self._misfit(best) >= self._misfit(pair)):
                break
            pair = best
        return pair


def _possible(pair: Pair) -> int:
    return len(pair[0].texts) * len(pair[1].texts)
