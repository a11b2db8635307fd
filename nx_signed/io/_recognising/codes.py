"""The columns that share one set of codes, and what unknown codes might mean."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from statistics import median_high, median_low
from typing import NamedTuple

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.io._cells.columns import (
    ABSENCE,
    ANSWER,
    BLANK,
    CODE,
    MOST_CODES,
    MOST_STEPS,
    NO_ANSWER,
    NUMBER,
    SIGN,
    VOTE,
    Column,
)
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import is_an_id, spelling, stem, words
from nx_signed.io._cells.values import cell_key
from nx_signed.io._recognising.proposals import Roles

FEWEST_COLUMNS = 3  # that make a sheet; two with the same cells may be the ends of ties
CAST_CODES = {1: 1, 2: 1, 3: 1, 4: -1, 5: -1, 6: -1, 0: None, 7: None, 8: None, 9: None}  # ICPSR's
_NO_ITEMS = "tally", "outcome", "group", "seat", "trait"  # roles of columns


class Block(NamedTuple):
    columns: list[Column]
    doubtful: list[Column]  # are left out, though their cells could be such codes


def _some(values: Floats) -> list[float]:
    """All the values of a column of codes; of any other, enough to show that it is none."""
    if len(values) <= 2 * MOST_CODES:
        return values.tolist()
    return np.sort(values)[np.r_[:MOST_CODES, -MOST_CODES:0]].tolist()


def sides_in(columns: Sequence[Column]) -> set[float]:
    """The known values of the votes in these columns. A dash is a vote only beside a plus."""
    plus = any("+" in column.texts for column in columns)
    kinds = (
        column.of_kind(CODE | NUMBER) & (plus | ~column.of_kind(ABSENCE)) for column in columns
    )
    return {value for c, own in zip(columns, kinds) for value in _some(c.meant[1][own])} - {0}


def holds_answers(column: Column) -> bool:
    """Whether it holds the words of a scale, and more than a yes and a no."""
    answered = column.share(ANSWER) > 0 and column.mostly(ANSWER | NO_ANSWER | NUMBER)
    return answered and column.share(VOTE) < 1


def is_graded(column: Column) -> bool:
    """Whether some of its words can only be steps of a scale, as "agree" need not be."""
    steps = column.of_kind(ANSWER) & ~column.of_kind(VOTE | ABSENCE)
    plain = (
        column.of_kind(SIGN) & [" " not in spelling(text) for text in column.texts]
        if steps.any()
        else steps
    )
    own = column.meanings.own_words
    found = (
        not own or cell_key(column.texts[place]) not in own
        for place in np.flatnonzero(steps & ~plain)
    )
    return holds_answers(column) and any(found)


def repeating_rows(table: Table, columns: Sequence[Column]) -> float:
    """The share of the rows that have one cell twice in these columns."""
    cells = np.sort(table.block(columns), axis=1)
    return float(((cells[:, 1:] == cells[:, :-1]) & (cells[:, 1:] > 0)).any(axis=1).mean())


def rows_repeat_codes(table: Table, columns: Sequence[Column]) -> bool:
    """Rows of votes and answers often have one cell twice, and rows of names do not."""
    return len(columns) >= FEWEST_COLUMNS and repeating_rows(table, columns) >= 1 / 4


def in_series(columns: Sequence[Column]) -> set[Column]:
    """Those whose titles differ from another's only in their numbers."""
    numbered = [c for c in columns if c.titled and any(map(str.isdigit, c.title))]
    stems = Counter(stem(column.title) for column in numbered)
    return {column for column in numbered if stems[stem(column.title)] > 1}


def block_of_words(columns: Sequence[Column]) -> Block:
    """The columns that use the commonest word, or the words that go with it."""
    free = [
        c
        for c in columns
        if c.role not in ("group", "outcome") and not (c.mostly(NUMBER) or c.is_time)
    ]
    spelt = {text: spelling(text) for c in free if len(c.texts) <= MOST_CODES for text in c.texts}
    used = {
        column: {spelt[text] for text in column.texts if column.meanings[text][0] != BLANK}
        for column in free
        if len(column.texts) <= MOST_CODES
    }
    uses = Counter(word for own in used.values() for word in own)
    commonest = max(uses, key=lambda w: (uses[w], bool(words().votes.get(w)), w), default="")
    codes = {word for own in used.values() if commonest in own for word in own if uses[word] > 1}

    def fits(column: Column) -> bool:
        known = column.of_kind(ABSENCE) | [spelt[text] in codes for text in column.texts]
        votes = known & ~column.of_kind(ABSENCE)  # the "pass" of "pass" and "fail" is not enough
        return bool(votes.any()) and 2 * column.counts[known].sum() > column.filled

    alike = {column for column in used if fits(column)}
    dialect = {c for c in used if c not in alike and c.mostly(CODE) and c.share(VOTE | SIGN)}
    series = in_series(list(used))
    if 2 * len(series & alike) > len(alike):
        alike |= {
            c for c in series if c in dialect or used[c] & codes or c.share(CODE) == bool(c.filled)
        }
    elif len(dialect) >= FEWEST_COLUMNS:
        alike |= dialect
    first = min((column.place for column in alike), default=np.inf)
    alike |= {c for c in used if c.place > first and c.share(ABSENCE) == bool(c.filled)}
    stems = {stem(column.title) for column in series & alike}
    doubtful = (dialect | {column for column in series if stem(column.title) in stems}) - alike
    return Block([c for c in used if c in alike], [c for c in used if c in doubtful])


def block_of_numbers(columns: Sequence[Column]) -> Block:
    """The columns whose numbers keep to the range that most columns have."""
    free = [c for c in columns if c.mostly(NUMBER) and not (c.is_time or holds_ids(c, columns))]
    if not free:
        return Block([], [])
    low = median_low(column.values().min() for column in free)
    high = median_high(column.values().max() for column in free)
    series, uses = in_series(free), Counter(v for c in free for v in _some(c.values()))
    short = all(len(column.texts) <= MOST_CODES for column in free)

    def keeps_to_range(column: Column) -> bool:
        values, counts = column.values(), column.counts[column.of_kind(NUMBER)]
        outside = (values < low) | (values > high)
        own = outside & ([uses[value] == 1 for value in values.tolist()] if short else False)
        return 2 * counts[outside].sum() <= counts.sum() and counts[own].sum() <= 1

    inside = set(filter(keeps_to_range, free))
    chosen = {column for column in inside if column.role not in _NO_ITEMS}
    if 2 * len(series & inside) > len(inside):
        stems = {stem(column.title) for column in series & inside}
        numbered = {column for column in series if stem(column.title) in stems}
        codes = {value for column in numbered for value in _some(column.values())}
        alike = (c for c in chosen if not short or codes >= set(c.values().tolist()))
        alike = (c for c in alike if not _stands_apart(c, chosen, columns))
        chosen = numbered | {column for column in alike if column.values().min() <= low}
    first = min((column.place for column in chosen), default=np.inf)
    chosen |= {column for column in columns if not column.filled and column.place > first}
    last = max((column.place for column in chosen), default=0)
    left = [column for column in free if column not in chosen and not column.role]
    doubtful = [column for column in left if column in inside or first < column.place < last]
    return Block([column for column in columns if column in chosen], doubtful)


def _stands_apart(column: Column, block: set[Column], columns: Sequence[Column]) -> bool:
    """Whether the rest of a block stands together, and other columns lie between it and this."""
    places = [place for place, own in enumerate(columns) if own in block or not own.filled]
    rest = [place for place in places if columns[place] is not column]
    return bool(rest and np.ptp(rest) < len(rest) and np.ptp(places) >= len(places))


def holds_ids(column: Column, beside: Sequence[Column]) -> bool:
    """Whether a column of numbers names the rows."""
    if is_an_id(column.title) and column.titled:
        return True
    if not (column.is_unique and column.is_whole and not column.has_negatives):
        return False
    many, first = len(column.at) > MOST_STEPS, column is beside[0]
    if column.role in ("actor", "item") or (column.counts_rows and (many or first)):
        return len(column.at) > FEWEST_COLUMNS or column.role is not None
    others = (other for other in beside if other is not column and other.mostly(NUMBER))
    if many and all(len(other.texts) <= MOST_STEPS for other in others):
        return True
    rising = first and bool((np.diff(column.values()) > 0).all())
    return rising and (many or not column.titled and beside[-1].titled)


def stray_codes(counts: Counter[float]) -> list[float]:
    """Whole numbers that lie apart from a short scale, as 99 or -1 does from 1 to 5."""
    values = np.array(sorted(counts))
    if not 2 < len(values) <= MOST_CODES or (values % 1).any() or (values == -values[::-1]).all():
        return []
    cut = int(np.diff(values).argmax()) + 1
    gap = values[cut] - values[cut - 1]
    stray, main = sorted(
        (values[:cut], values[cut:]), key=lambda p: sum(map(counts.__getitem__, p))
    )
    is_scale = len(main) == np.ptp(main) + 1 >= FEWEST_COLUMNS and main[0] in (0, 1)
    apart = gap > np.ptp(main) > 0 or (is_scale and (gap > 2 or gap == 2 and stray[-1] < 0))
    rest = Counter({value: counts[value] for value in main.tolist()})
    return (
        [*stray.tolist(), *stray_codes(rest)]
        if apart and 3 * rest.total() > 2 * counts.total()
        else []
    )


def pooled(columns: Sequence[Column]) -> Counter[float]:
    """How often each number occurs in these columns, unless the user has said what it means."""
    counts: Counter[float] = Counter()
    for column in columns:
        plain = np.flatnonzero(column.of_kind(NUMBER) & ~column.of_kind(SIGN))
        values = column.meant[1][plain]
        kept = plain[np.isin(values, _some(values))] if len(plain) > MOST_CODES else plain
        counts.update(dict(zip(column.meant[1][kept].tolist(), column.counts[kept].tolist())))
    return counts


def plain_number(value: float) -> float:
    return int(value) if value % 1 == 0 else value


# What unknown codes might mean, for the advice in a refusal. Nothing is read on these guesses.


Code = str | float
Cells = tuple[Ints, Ints]  # the actor and the item of each


def meanings(unknown: dict[Code, Cells], known: dict[int, Cells], by_rows: bool) -> Iterator[Roles]:
    """Options for a table of votes, the likeliest first.

    `known` are its votes for and against. Only with its actors `by_rows` can it be a questionnaire.
    """
    counts = Counter({code: len(cells[0]) for code, cells in unknown.items()})
    if len(known) == 2:
        # "Strongly for" is no absence.
        if not any(words().votes.get(w) for c in unknown for w in spelling(str(c)).split()[1:]):
            yield {"signs": dict.fromkeys(sorted(unknown, key=str))}
        return
    numbers = {code for code in unknown if not isinstance(code, str)}
    stray = stray_codes(Counter({code: counts[code] for code in numbers}))
    steps = sorted(numbers - set(stray))
    commonest = set(sorted(numbers - {0, 9}, key=counts.__getitem__)[-2:])
    ranked = sorted(unknown, key=lambda code: (code != 1, -counts[code], str(code)))
    # Codes that share the table evenly are the steps of a scale, and not two sides.
    even = 4 * sum(map(counts.__getitem__, ranked[:2])) < 3 * counts.total()
    scale: list[Roles] = []
    if commonest == {1, 6} and numbers <= set(CAST_CODES) and steps != [*range(1, 7)]:
        yield {"signs": {code: CAST_CODES.get(int(code)) for code in sorted(numbers)}}
        return
    if len(steps) > FEWEST_COLUMNS and np.ptp(np.diff(steps)) == 0:
        unanswered = {"signs": dict.fromkeys(map(plain_number, stray))} if stray else {}
        scale = [{"midpoint": plain_number((steps[0] + steps[-1]) / 2)} | unanswered]
    elif (
        even and by_rows and not (numbers or known) and FEWEST_COLUMNS < len(unknown) <= MOST_STEPS
    ):
        items = [len(np.unique(cells[1])) for cells in unknown.values()]
        if 2 * min(items) <= len(
            np.unique(np.concatenate([own[1] for own in unknown.values()]))
        ):  # the columns have no one scale
            return
        scale = [{"form": "observations", "signs": _in_order({c: unknown[c] for c in ranked})}]
    # No two codes are the sides of a vote unless two of them fill half of the table.
    scattered = not known and 2 * sum(sorted(counts.values())[-2:]) < counts.total()
    if (scale and even) or scattered or len(unknown) > MOST_STEPS:
        yield from scale
        return
    pairs = [({a: 1, b: -1}, unknown[a], unknown[b]) for a, b in combinations(ranked, 2)]
    for side, cells in known.items():
        pairs = [({code: -side}, unknown[code], cells) for code in ranked]
    actors = len(np.unique(np.concatenate([own[0] for own in (unknown | known).values()])))

    def merit(pair: tuple[object, Cells, Cells]) -> tuple[bool, float]:
        widely_used = all(2 * len(np.unique(cells[0])) >= actors for cells in pair[1:])
        return widely_used, round(_opposition(*pair[1:]), 3)

    for meant, *_ in sorted(pairs, key=merit, reverse=True)[:2]:
        yield {"signs": meant | {code: None for code in ranked if code not in meant}}
    yield from scale


def _centred(values: Floats, places: Ints) -> Floats:
    return values - (np.bincount(places, values) / np.maximum(np.bincount(places), 1))[places]


def _main_pattern(values: Floats, rows: Ints, columns: Ints) -> Floats:
    """The nearest product of a number for each row and one for each column, by power iteration."""
    across = np.random.default_rng(0).normal(size=columns.max() + 1)
    for _ in range(30):
        down = np.bincount(rows, values * across[columns])
        down = down / (np.linalg.norm(down) or 1)
        across = np.bincount(columns, values * down[rows])
    return down[rows] * across[columns]


def _opposition(one: Cells, other: Cells) -> float:
    """How far two codes part the actors into blocs, which a vote and an absence do not."""
    rows, columns = np.r_[one[0], other[0]], np.r_[one[1], other[1]]
    values = _centred(_centred(np.repeat([1.0, -1.0], [len(one[0]), len(other[0])]), columns), rows)
    return float(values @ _main_pattern(values, rows, columns))


def _in_order(cells: dict[Code, Cells]) -> dict[Code, int]:
    """The ranks of the words under which the columns correlate most (optimal scaling).

    Which end is the top changes no correlation.
    """
    rows, columns = (np.concatenate([own[end] for own in cells.values()]) for end in (0, 1))
    word = np.repeat(np.arange(len(cells)), [len(own[0]) for own in cells.values()])
    fits = []
    for scores in np.eye(len(cells)):
        for _ in range(10):
            values = _centred(scores[word], columns)
            values /= np.linalg.norm(values) or 1
            pattern = _main_pattern(values, rows, columns)
            scores = np.bincount(word, pattern) / np.bincount(word)
        fits.append(
            (
                round(float(values @ pattern), 3),
                (scores * np.sign(scores[0] - scores[1])).argsort().tolist(),
            )
        )
    return {list(cells)[place]: rank for rank, place in enumerate(max(fits)[1], 1)}
