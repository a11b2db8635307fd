"""Finds the two sides of a list of votes: columns that together tell nearly all rows apart."""

from functools import cache
from itertools import combinations, product

from nx_signed.io._cells.columns import Column, count_pairs, decides, joined
from nx_signed.io._recognising.sides import titled_side, whole_name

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
