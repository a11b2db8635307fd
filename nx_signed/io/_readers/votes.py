"""Sheets and lists of votes, what their cells mean, and the two-mode network that they make."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple, NoReturn

import numpy as np

from nx_signed._core.building import Attributes, signed_attributes
from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.io._base.journal import counted, journal, skip
from nx_signed.io._base.listing import Listing, distinct_names
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed, shown
from nx_signed.io._cells.columns import (
    ABSENCE,
    ANSWER,
    BLANK,
    CODE,
    NO_ANSWER,
    NUMBER,
    Column,
    combined,
    count_pairs,
    decides,
    joined,
)
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.times import is_date, moments
from nx_signed.io._cells.titles import Scale, answer_spelling, are_serial, words
from nx_signed.io._cells.values import cell_key, folded, numbers, point_out_look_alikes, truth
from nx_signed.io._readers.names import (
    attribute_values,
    full_names,
    of_ties,
    row_attributes,
    set_attribute,
    set_times,
)
from nx_signed.io._readers.signs import counted_words
from nx_signed.io._recognising.codes import (
    MOST_CODES,
    is_graded,
    meanings,
    plain_number,
    stray_codes,
)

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

    def fixes() -> Iterator[dict[str, Any]]:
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
        fixes(),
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


# Sheets of votes: a row for each actor and a column for each item, or the other way round.


def read_vote_sheet(table: Table, plan: Options) -> Listing:
    """The rows are the actors, named in ``source=``, unless ``target=`` names them as items."""
    turned = not plan.source and plan.target is not None
    naming, role = (plan.target, "target") if turned else (plan.source, "source")
    columns = table.several(plan.columns, "columns")
    label, texts = table.names(naming, role), table.text_rows(columns)
    # A row without any vote, such as one of parties, describes the columns.
    of_columns: list[Attributes] = [{} for _ in columns]
    for row in np.flatnonzero(texts).tolist():
        title = (label.texts[label.at[row]] if label else "") or f"line_{table.lines[row]}"
        cells = [column.texts[column.at[row]] for column in columns]
        set_attribute(of_columns, title, attribute_values(table, cells))
        skip(1, "row", f"({title!r}) that describes the columns")
    above = {f"line_{line}": cells for line, cells in table.rows_above(columns).items()}
    for title, cells in {**above, "": [table.title_at[own.place] for own in columns]}.items():
        if all(map(is_date, filter(None, cells))) and any(cells) and "date" not in of_columns[0]:
            set_attribute(
                of_columns, "date", list(accumulate(cells, lambda last, own: own or last))
            )
        elif title:
            set_attribute(of_columns, title, attribute_values(table, cells))
    table = table.only(~texts)
    if not len(table):
        raise BadFile("it has a header, but no votes")
    names = full_names(table, naming, role).cells() if label else list(map(str, range(len(table))))
    rest = table.others(label, *columns)
    titles = [c.title if table.has_header else str(place) for place, c in enumerate(columns)]
    of_rows = row_attributes(table, rest)
    owners, place = of_rows, np.arange(len(table))
    if table.time and not turned:  # an actor has a row for each time
        latest = dict(zip(names, owners))
        place = np.array(list(map({name: row for row, name in enumerate(latest)}.get, names)))
        names, owners = list(latest), list(latest.values())
    sides = [(names, owners), (titles, of_columns)]
    votes = Column("", table.block(columns).T.ravel(), table.grid.texts, columns[0].meanings)
    across, down = np.divmod(np.arange(len(votes.at), dtype=np.int32), len(table))
    actors, items = sides[::-1] if turned else sides
    ends = (across, down) if turned else (place[down], across)
    values = vote_values(Cast(votes, ends[0], ends[1], down), table, plan)
    form = f"a sheet of votes with {'an item' if turned else 'an actor'} on each row"
    form += f", named in {' and '.join(map(repr, label.parts))}" if label else ", numbered from 0"
    if rest:
        form += f" and described by {listed(own.title for own in rest)}"
    listing = two_mode_listing(actors, items, ends, values, plan, form)
    rows = down[~np.isnan(values)].tolist()
    set_times(listing.ties, table, rows)
    for title in (column.title for column in rest if column.title not in ("sign", "weight")):
        if any(own.get(title) != owners[node].get(title) for own, node in zip(of_rows, place)):
            set_attribute(listing.ties, title, [of_rows[row].get(title) for row in rows])
            listing.graph.setdefault("changing_attributes", []).append(title)
    parts = label.parts if label else []
    listing.keys_by_mode = ([], parts) if turned else (parts, [])
    return listing


# Lists of votes: an actor, an item and a vote on each row.


def read_vote_list(table: Table, plan: Options) -> Listing:
    if plan.missing == "skip":
        table = table.with_names(plan)
    if not len(table):
        raise BadFile("it has a header, but no votes")
    actors, items = (full_names(table, getattr(plan, role), role) for role in ("source", "target"))
    if table.time and _restarts(items, table.time, actors):
        items = joined([table.time, items])
    weight = plan.weight if plan.weight != "weight" or "weight" in table.columns else None
    votes = table.several(plan.sign, "sign") or table.several(weight, "weight")
    values = _values(votes, actors, items, table, plan)
    when = _order(table, plan, items)
    values[_superseded(table, actors, items, values, when if plan.ordered_by else None)] = np.inf
    counts = ~np.isinf(values)
    point_out_look_alikes(actors.texts, "actors")
    rest = table.others(actors, items, *votes)
    described: list[list[Attributes]] = [[{} for _ in side.texts] for side in (actors, items)]
    of_votes = [c for c in rest if not _describe(table, c, (actors, items), described, when)]
    roles = [("actor", actors.parts), ("item", items.parts), ("vote", [c.title for c in votes])]
    said = ", ".join(f"{role} {' and '.join(map(repr, parts))}" for role, parts in roles if parts)
    sides = (actors.texts, described[0]), (items.texts, described[1])
    ends = actors.at[counts], items.at[counts]
    listing = two_mode_listing(*sides, ends, values[counts], plan, f"a list of votes with {said}")
    for column in of_votes:
        cells = np.fromiter(attribute_values(table, column.texts), object)
        set_attribute(
            listing.ties, of_ties(column.title), cells[column.at[np.isfinite(values)]].tolist()
        )
    of_nodes = {title for side in described for own in side for title in own}
    if changing := [own.title for own in of_votes if of_ties(own.title) in of_nodes]:
        listing.graph["changing_attributes"] = changing
    set_times(listing.ties, table, np.isfinite(values))
    listing.keys_by_mode = actors.parts, items.parts
    return listing


def _restarts(items: Column, times: Column, actors: Column) -> bool:
    """Whether the items are numbered afresh in each period, so that one number is several items.

    Most actors then vote on a number again, and all who vote on one of its items do so at one time.
    """
    again = 3 * count_pairs(actors, items) < 2 * len(items.at)
    return items.is_whole and again and 2 * count_pairs(items, times) <= len(items.at)


def _values(
    votes: list[Column], actors: Column, items: Column, table: Table, plan: Options
) -> Floats:
    if len(votes) == 1:
        return vote_values(Cast(votes[0], actors.at, items.at, np.arange(len(table))), table, plan)
    if not votes:
        return np.ones(len(table))
    if len(votes) > 2 or any(truth(text or "0") is None for own in votes for text in own.texts):
        raise BadFile(f"{argument('sign')} takes one column, or a flag for and a flag against")
    flags = [np.array([bool(truth(text)) for text in own.texts], float)[own.at] for own in votes]
    return np.where(flags[0] == flags[1], np.nan, flags[0] - flags[1])


def _order(table: Table, plan: Options, items: Column) -> Ints:
    """Each row's rank in time: by ``ordered_by=``, or the items' numbers, or as it is listed."""
    if plan.ordered_by is None and table.time:
        plan = replace(plan, ordered_by=table.time.title)
    if plan.ordered_by is None and are_serial(items.texts):
        keys = [[int(n) for n in re.findall(r"[0-9]{1,18}", text)] for text in items.texts]
        return _ranks(keys)[items.at]
    if plan.ordered_by is None or (plan.ordered_by == "row" and "row" not in table.columns):
        return np.arange(len(table))
    column = table.column(plan.ordered_by, "ordered_by")
    filled = np.flatnonzero(~column.of_kind(BLANK))
    texts, ranks = [column.texts[place] for place in filled], np.full(len(column.texts), -1)
    ways = (
        [column.values().tolist()]
        if column.share(NUMBER) == 1
        else [moments(texts, first) for first in (True, False)]
    )
    orders = [_ranks(way) for way in ways if way]
    if orders and (orders[0] == orders[-1]).all():
        ranks[filled] = orders[0]
    return ranks[column.at]


def _ranks(keys: list) -> Ints:
    rank = {str(key): place for place, key in enumerate(sorted(keys))}
    return np.array([rank[str(key)] for key in keys])


def _superseded(
    table: Table, actors: Column, items: Column, values: Floats, when: Ints | None
) -> Mask:
    """The rows whose actor and item stand again on a later row."""
    earlier = np.zeros(len(table), bool)
    if count_pairs(actors, items) == len(table):
        return earlier
    pairs, times = combined(actors, items), np.zeros(len(table)) if when is None else when
    if table.time:  # a vote at another time is a vote of its own
        pairs = pair_codes(np.unique(pairs, return_inverse=True)[1], table.time.at)
    order = np.lexsort((times, pairs))
    one, other = order[:-1], order[1:]
    again = pairs[one] == pairs[other]
    differs = np.nan_to_num(values[one]) != np.nan_to_num(values[other])
    conflicting = np.flatnonzero(again & differs & (times[one] == times[other]))
    if len(conflicting):
        place = conflicting[0]
        raise BadFile(
            f"this {actors.title!r} and {items.title!r} are on line {table.lines[one[place]]} too, "
            "with another vote, and no time tells which came later. Name other columns with "
            f"{argument('source')} and {argument('target')}, or pick one session with "
            f"{argument('where')}",
            table.lines[other[place]],
            [{"ordered_by": "row"}],
        )
    earlier[one[again]] = True
    skip(int((again & ~differs).sum()), "repeated vote")
    skip(int((again & differs).sum()), "vote", "changed later, of which the latest counts")
    return earlier


def _describe(
    table: Table,
    column: Column,
    sides: tuple[Column, Column],
    described: list[list[Attributes]],
    when: Ints,
) -> bool:
    """Make a column an attribute of the side whose nodes mostly have one value in it.

    Say whether that is the whole of it, so that the votes need not keep it.
    """
    for side, owners in zip(sides, described):
        if decides(side, column):
            value = np.zeros(len(side.texts), int)
            value[side.at] = column.at
            cells = np.fromiter(attribute_values(table, column.texts), object)
            set_attribute(owners, column.title, cells[value].tolist())
            return True
    if len(column.texts) > 2 * max(len(side.texts) for side in sides):
        return False
    spellings = Counter(dict(sorted(zip(column.texts, column.counts.tolist()))))
    commonest = {folded(text): text for text, _ in spellings.most_common()[::-1]}
    plain = column.respelt({text: commonest[folded(text)] for text in column.texts})
    rows = np.flatnonzero(~plain.of_kind(BLANK)[plain.at])
    changing = []
    for side in sides:
        some = np.zeros(len(side.texts), int)
        some[side.at[rows]] = plain.at[rows]
        changing.append(np.unique(side.at[rows][some[side.at[rows]] != plain.at[rows]]))
    shares = [len(own) / len(side.texts) for own, side in zip(changing, sides)]
    mode = int(shares[1] < shares[0] and column.role != "group")
    widespread = 2 * len(np.unique(sides[mode].at[rows])) > len(sides[mode].texts)
    if (shares[mode] <= 1 / 3 and widespread) or column.role == "group":
        side, latest = sides[mode], np.full(len(sides[mode].texts), len(plain.texts))
        rows = rows[np.argsort(when[rows], kind="stable")]
        latest[side.at[rows]] = plain.at[rows]
        cells = np.fromiter([*attribute_values(table, plain.texts), None], object)
        set_attribute(described[mode], column.title, cells[latest].tolist())
        if len(changing[mode]):
            example = min(side.texts[node] for node in changing[mode])
            journal().remarks.append(
                f"{counted(len(changing[mode]), ('actor', 'item')[mode])}, such as {example!r}, "
                f"changed {column.title!r}, and the latest value is kept"
            )
    return False


# The numbers that answers in words, such as "strongly agree", stand for.


def answer_values(
    columns: Sequence[Column], centred: bool = False
) -> dict[Column, dict[str, float]]:
    """For each column, the value of each stock answer: its rank among the steps that were offered.

    Nobody may have chosen some step of a question, so a column takes the steps of the fullest
    columns that have all of its own. With `centred`, an opposed scale has its middle at 0.
    """
    scales, found = words().scales, {}
    by_scale: dict[int, dict[Column, dict[str, int]]] = defaultdict(dict)
    for column in columns:
        worded = column.of_kind(ANSWER) & ~column.of_kind(NUMBER)
        texts = [t for t, is_word in zip(column.texts, worded) if is_word]
        spelt = {
            t: answer_spelling(t) for t in texts if cell_key(t) not in column.meanings.own_words
        }
        # An answer that carries its own number, as "5 - very much" does, needs no scale.
        found[column] = {t: column.meanings[t][1] for t in spelt if any(map(str.isdigit, t))}
        known = [sum(word in scale.steps for word in spelt.values()) for scale in scales]
        if max(known) and not (column.of_kind(NUMBER) & ~column.of_kind(ANSWER)).any():
            steps = scales[best := known.index(max(known))].steps
            by_scale[best][column] = {t: steps[word] for t, word in spelt.items() if word in steps}
    for place, steps_of in by_scale.items():
        offered = Counter(_mirrored(set(own.values()), scales[place]) for own in steps_of.values())
        for column, own in steps_of.items():
            fitting = (steps for steps in offered if set(steps) >= set(own.values()))
            ranked = max(fitting, key=lambda steps: (len(steps), offered[steps], steps))
            if not centred:
                found[column] |= {text: ranked.index(step) + 1.0 for text, step in own.items()}
            elif scales[place].opposed:
                for text, step in own.items():
                    nearer = sum(0 < other / (step or 1) <= 1 for other in ranked)
                    found[column][text] = float(nearer if step > 0 else -nearer * bool(step))
    return found


def _mirrored(steps: set[int], scale: Scale) -> tuple[int, ...]:
    """An opposed scale offered as many steps on one side as on the other."""
    uneven = sum(step > 0 for step in steps) != sum(step < 0 for step in steps)
    return tuple(sorted(steps | {-step for step in steps} if scale.opposed and uneven else steps))
