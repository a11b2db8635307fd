"""What the cells of a table of votes mean, and the two-mode network that they make."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np

from nx_signed._core.building import Attributes, signed_attributes
from nx_signed._core.messages import argument
from nx_signed._core.types import Floats, Ints
from nx_signed.io._base.journal import journal, skip
from nx_signed.io._base.listing import Listing, distinct_names
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import ABSENCE, BLANK, CODE, NO_ANSWER, NUMBER, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.values import cell_key, numbers
from nx_signed.io._readers.scales import answer_values
from nx_signed.io._readers.signs import counted_words
from nx_signed.io._recognising.codes import MOST_CODES, is_graded, plain_number, stray_codes
from nx_signed.io._recognising.unknown_codes import meanings

Side = tuple[Sequence[str], Sequence[Attributes]]  # the names and attributes of actors, or items


class Cast(NamedTuple):
    """For each cell of `votes`, its actor, its item and its row."""

    votes: Column
    actors: Ints
    items: Ints
    rows: Ints


def vote_values(cast: Cast, table: Table, plan: Options) -> Floats:
    """The number in each cell, and NaN for an abstention."""
    column, own = cast.votes, journal().own_words
    lines = [int(table.lines[0])] * len(column.texts)
    read = numbers(column.texts, lines, plan.decimal, table.grid.usual_decimal)
    graded = answer_values([column], centred=True)[column] if is_graded(column) else {}
    values, plain = np.full(len(read), np.nan), dict[int, float]()
    unknown = []
    for place, (text, kind, value) in enumerate(
        zip(column.texts, *(own.tolist() for own in column.meant))
    ):
        if own and cell_key(text) in own:
            values[place] = own[cell_key(text)] or math.nan
        elif text in graded:
            plain[place] = graded[text]
        elif kind & NUMBER and isinstance(read[place], float):
            plain[place] = read[place]
        elif kind & CODE and not (kind & ABSENCE and "+" not in column.texts):
            values[place] = value or math.nan
        elif not kind & (BLANK | ABSENCE | NO_ANSWER):
            unknown.append(place)
    # Beside words, or beside the user's own codes, another number is a code too.
    coded = not graded and bool((values > 0).any() or (values < 0).any()) and plan.midpoint is None
    renamed = any(isinstance(word, float) and (side or 0) > 0 for word, side in own.items())
    stray = stray_codes(Counter({value: int(column.counts[p]) for p, value in plain.items()}))
    for place, value in plain.items():
        odd = coded and (renamed or (not own and abs(value) != 1))
        if value and (odd or value in stray and not graded):
            unknown.append(place)
        elif value or plan.midpoint is not None:
            values[place] = value
    if not ((values < 0).any() or coded or plan.midpoint is not None) and plan.sign and plain:
        _refuse(cast, table, list({*plain, *unknown}), values * np.nan, None)
    if unknown:
        _refuse(cast, table, unknown, values, min(unknown))
    return values[column.at]


def _refuse(
    cast: Cast, table: Table, unknown: list[int], values: Floats, first: int | None
) -> NoReturn:
    """`first` is the place of the first unknown code; None if all are unknown, as no sign is."""
    column, places = cast.votes, dict[str | float, list[int]]()
    cause = (
        "no vote is against" if first is None else f"{shown(column.texts[first])} is no known vote"
    )
    for place in sorted(unknown):
        kind, value = int(column.meant[0][place]), float(column.meant[1][place])
        places.setdefault(plain_number(value) if kind & NUMBER else column.texts[place], []).append(
            place
        )
    counts = {code: int(column.counts[own].sum()) for code, own in places.items()}

    def cells(texts: Any) -> tuple[Ints, Ints]:
        wanted = np.isin(column.at, texts)
        return cast.actors[wanted], cast.items[wanted]

    def mends() -> Iterator[dict[str, Any]]:
        sides = {side: np.flatnonzero(np.sign(values) == side) for side in (1, -1)}
        known = {side: cells(texts) for side, texts in sides.items() if len(texts)}
        if len(places) <= MOST_CODES:
            yield from meanings(
                {code: cells(texts) for code, texts in places.items()},
                known,
                np.array_equal(cast.actors, cast.rows),
            )

    raise BadFile(
        f"{cause}{counted_words(Counter(counts))}. Say which codes are for and against with "
        f"{argument('signs')}, or give the middle of a scale with {argument('midpoint')}",
        None if first is None else table.lines[cast.rows[column.at == first].min()],
        mends(),
    )


def two_mode_listing(
    actors: Side, items: Side, ends: tuple[Ints, Ints], values: Floats, plan: Options, form: str
) -> Listing:
    """The ties of the values that are not NaN. `ends` are their places among actors and items."""
    names, others = distinct_names(actors[0]), distinct_names(items[0])
    while not set(names).isdisjoint(others):
        others = [f"item {name}" for name in others]
    nodes: list[tuple[Hashable, Attributes]] = [
        (name, {**own, "bipartite": mode})
        for mode, side in enumerate([zip(names, actors[1]), zip(others, items[1])])
        for name, own in side
    ]
    cast = ~np.isnan(values)
    skip(len(values) - int(cast.sum()), "cell", "without a vote")
    values = values[cast]
    graded = plan.midpoint is not None or (plan.weight and (abs(values) != 1).any())
    signs = np.where(values < 0, -1, 1).tolist()
    ties = list(signed_attributes(values)) if graded else [{"sign": sign} for sign in signs]
    form = f"{form}: {len(names):,} actors and {len(others):,} items"
    tails, heads, mutual = ends[0][cast], len(names) + ends[1][cast], np.ones(len(ties), bool)
    why = "as votes are"
    return Listing(nodes, tails, heads, ties, mutual, False, form=form, why=why, of_votes=True)
