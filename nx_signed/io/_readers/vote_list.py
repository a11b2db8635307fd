"""Lists of votes: an actor, an item and a vote on each row."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.io._base.journal import counted, journal, skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.columns import (
    BLANK,
    NUMBER,
    Column,
    combined,
    count_pairs,
    decides,
    joined,
)
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.times import moments
from nx_signed.io._cells.titles import are_serial
from nx_signed.io._cells.values import folded, point_out_look_alikes, truth
from nx_signed.io._readers.names import (
    attribute_values,
    full_names,
    of_ties,
    set_attribute,
    set_times,
)
from nx_signed.io._readers.votes import Cast, two_mode_listing, vote_values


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
    for place in np.flatnonzero(again & differs & (times[one] == times[other]))[:1]:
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
