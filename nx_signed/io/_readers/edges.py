"""Ties that are listed by row: edge lists, and the nominations of respondents."""

import re
from collections.abc import Collection, Hashable, Sequence
from difflib import get_close_matches
from typing import Any, cast

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.sign_words import is_causal
from nx_signed._core.types import Floats, Mask
from nx_signed.io._base.journal import assume, counted, lose, skip
from nx_signed.io._base.listing import Listing, edge_namer
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed, shown
from nx_signed.io._cells.columns import BLANK, Column, first_seen
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import are_arc_ends, bare
from nx_signed.io._cells.values import (
    folded,
    is_missing,
    numbers,
    point_out_look_alikes,
    truth,
    without_point,
)
from nx_signed.io._readers.names import (
    first_lines,
    full_names,
    of_ties,
    one_spelling,
    row_attributes,
    set_attribute,
    set_times,
)
from nx_signed.io._readers.signs import signed_ties, translated, usable_rows

_SNAP = re.compile(r"(un)?directed graph", re.IGNORECASE)
_DIRECTIONS = {"directed": False, "undirected": True, "mutual": True}


def read_edges(table: Table, plan: Options) -> Listing:
    table = _usable(table, plan)
    sides = [table.several(getattr(plan, role), role) for role in ("friendly", "hostile")]
    signs, weights = ([], []) if any(sides) else _value_columns(table, plan)
    ends = one_spelling([full_names(table, getattr(plan, r), r) for r in ("source", "target")])
    for column in (*signs, *weights, *ends):
        if table.given_titles.count(column.title) > 1:
            raise BadFile(f"the header has two columns named {column.title!r}: rename one")
    texts = [column.texts for column in ends]
    if table.grid.konect == "bip":  # each side is numbered from 1
        texts = [[f"{side} {name}" for name in own] for side, own in zip(("left", "right"), texts)]
    index = {name: place for place, name in enumerate(dict.fromkeys([*texts[0], *texts[1]]))}
    both = [np.array(list(map(index.get, own)), int)[c.at] for own, c in zip(texts, ends)]
    order, places = first_seen(np.column_stack(both).ravel())
    tails, heads = places.reshape(-1, 2).T.copy()
    names = list(map(list(index).__getitem__, order.tolist()))
    point_out_look_alikes(names, "nodes")
    nodes: list[Any] = [(name, {}) for name in names]
    for name, attributes in nodes if table.grid.konect == "bip" else ():
        attributes["bipartite"] = int(name.startswith("right"))

    rows: Any = slice(None)
    if any(sides):
        rows, ties = _strengths(table, sides, plan)
        parts = [(role, c) for role, own in zip(("friendly", "hostile"), sides) for c in own]
    else:
        name = edge_namer(names, tails, heads, cast(Sequence[int], table.lines))
        ties = _ties(table, signs, weights, name, plan)
        parts = [*(("sign", column) for column in signs), *(("weight", c) for c in weights)]
    others = table.others(*ends, *(c for _, c in parts if c not in signs or not signs[1:]))
    mutual, why = _stated_direction(table, others, ends, signs)
    for column in others:
        if not (column.title.lower() == "type" and repr(column.title) in why):
            values = table.attribute(column)
            set_attribute(
                ties, of_ties(column.title), [values[r] for r in rows] if any(sides) else values
            )
    set_times(ties, table, rows)
    parts = [("source", ends[0]), ("target", ends[1]), *parts]
    said = ", ".join(f"{role} {_named(column)}" for role, column in parts)
    mutual = None if mutual is None else mutual[rows]
    return Listing(
        nodes,
        tails[rows],
        heads[rows],
        ties,
        mutual,
        form=f"an edge list with {said}",
        why=why,
        has_titles=table.has_header,
    )


def _named(column: Column) -> str:
    untitled = not column.titled and len(column.parts) == 1
    return (
        f"in {column.title.replace('_', ' ')}"
        if untitled
        else " and ".join(map(repr, column.parts))
    )


def _value_columns(table: Table, plan: Options) -> tuple[list[Column], list[Column]]:
    return table.several(plan.sign, "sign"), table.several(plan.weight, "weight")


def _usable(table: Table, plan: Options) -> Table:
    """The table without the rows that the user's words, or ``missing="skip"``, leave out."""
    if plan.missing == "skip":
        table = table.with_names(plan)
    signs, weights = ([], []) if plan.has_sign_columns else _value_columns(table, plan)
    if signs[1:]:
        set_, unset = _flags(table, signs)
        unclear = np.flatnonzero(set_ == unset)
        if len(unclear) and plan.missing != "skip":
            row = unclear[0]
            flags = f"the flags {signs[0].title!r} and {signs[1].title!r}"
            cause = f"this row has {'both' if set_[row] else 'neither'} of {flags} set"
            both_ties = {"friendly": signs[0].title, "hostile": signs[1].title}
            raise BadFile(cause, table.lines[row], [both_ties, {"missing": "skip"}])
        lose(int((set_ == unset).sum()), len(table), "row", "with both flags or neither")
        return table.only(set_ != unset)
    column = next(iter(signs or weights), None)
    if column is not None and (plan.signs or column.of_kind(BLANK).any()):
        role = "sign" if signs else "weight"
        return table.only(
            usable_rows(column.cells(), role, lambda i: f"line {table.lines[i]}", plan)
        )
    return table


def _flags(table: Table, columns: list[Column]) -> list[Mask]:
    if len(columns) != 2:
        raise BadFile(f"{argument('sign')} takes one column, or a friendly and a hostile flag")
    for column in columns:
        if unknown := [text for text in column.texts if truth(text) is None]:
            text = unknown[0]
            cause = f"{shown(text)} in column {column.title!r} is neither true nor false"
            raise BadFile(cause, table.lines[column.first_row(text)])
    return [np.array(list(map(truth, column.texts)), bool)[column.at] for column in columns]


def _numbers(table: Table, column: Column, plan: Options) -> list[Any]:
    """Of each different cell."""
    return numbers(column.texts, first_lines(table, column), plan.decimal, table.grid.usual_decimal)


def _ties(
    table: Table, signs: list[Column], weights: list[Column], name: Any, plan: Options
) -> list[Attributes]:
    def values(column: Column, in_own_words: bool) -> list[Any]:
        read = _numbers(table, column, plan)
        return column.spread(translated(column.texts, read) if in_own_words else read)

    strengths = values(weights[0], not signs) if weights else None
    if signs[1:]:
        sides = np.where(_flags(table, signs)[0], 1, -1).tolist()
    else:
        sides = values(signs[0], True) if signs else None if weights else [1] * len(table)
    if strengths and None in strengths:
        assume(
            f"{counted(strengths.count(None), 'tie')}, first on line "
            f"{table.lines[strengths.index(None)]}, had no weight and got the strength 1. Fill the "
            f"gaps in, or pass {argument('weight', None)} to ignore weights"
        )
    return signed_ties(sides, strengths, name, plan)


def _strengths(
    table: Table, sides: list[list[Column]], plan: Options
) -> tuple[list[int], list[Attributes]]:
    """The row of each tie, and the ties, where a row may have a friendly and a hostile one."""
    totals: Floats = np.zeros((len(table), 2))
    for place, column in ((side, own) for side in (0, 1) for own in sides[side]):
        if column in sides[1 - place]:
            raise BadFile(f"column {column.title!r} cannot be both friendly and hostile")
        read = []
        for text, value in zip(column.texts, _numbers(table, column, plan)):
            value = value if isinstance(value, float) else 0 if is_missing(text) else truth(text)
            if value is None or (value < 0 and place == 0):
                cause = f"{shown(text)} in column {column.title!r} is no strength"
                raise BadFile(cause, table.lines[column.first_row(text)])
            read.append(abs(value))
        totals[:, place] += np.array(read, float)[column.at] * (1 - 2 * place)
    skip(int((~totals.any(axis=1)).sum()), "row", "without a tie")
    ties = [
        {"sign": 1 if w > 0 else -1} | ({"weight": w} if plan.weight else {})
        for w in totals[totals != 0].tolist()
    ]
    return np.nonzero(totals)[0].tolist(), ties


def _stated_direction(
    table: Table, others: list[Column], ends: Any, signs: list[Column]
) -> tuple[Mask | None, str]:
    """Which ties run both ways, if a column, a comment or the table's words say so, and why."""
    count, grid = len(table), table.grid
    for column in others:
        if (title := bare(column.title)) in (
            "type",
            "direction",
            "directed",
            "isdirected",
        ) and count:
            said = [_DIRECTIONS.get(text.lower()) for text in column.texts]
            if title.endswith("directed"):
                said = [None if truth(text) is None else not truth(text) for text in column.texts]
            if None not in said:
                return np.array(said, bool)[column.at], f"as column {column.title!r} says"
    if grid.konect:
        return np.full(count, grid.konect != "asym"), "as its comment says"
    snap = next(filter(None, map(_SNAP.match, grid.comments)), None)
    if snap and not snap[1]:  # SNAP lists some undirected graphs both ways
        return np.zeros(count, bool), "as its comment says"
    words = [word for column in signs for word in (column.title, *column.texts[:100])]
    if are_arc_ends(ends[0].title, ends[1].title) or any(map(is_causal, words)):
        return np.zeros(count, bool), "because its words say that one node acts on another"
    return None, ""


# Nominations: a row for each respondent, with the names of those whom they like and dislike.


_NOBODY = {"-", "--", "0", "nobody", "no one", "no-one", "noone"}
# In order of trust: a name may hold a comma, as "Lee, Ann" does.
_SEPARATORS = re.compile(r"[;|\n]"), re.compile(r",|\s+(?:and|&)\s+")
_NEARLY = 0.75  # of the letters of two names match, as they do in "Ann" and "Anne"
_MOST_COMPARED, _MOST_NAMED = 200, 5


def read_nominations(table: Table, plan: Options) -> Listing:
    """An arc from each respondent to each name in the friendly and the hostile columns."""
    sides = dict.fromkeys(table.several(plan.friendly, "friendly"), 1)
    for column in table.several(plan.hostile, "hostile"):
        if sides.setdefault(column, -1) == 1:
            raise BadFile(f"column {column.title!r} cannot be both friendly and hostile")
    source, lines = full_names(table, plan.source, "source"), table.lines
    if any(column.title in source.parts for column in sides):
        raise BadFile(f"column {source.title!r} cannot hold both respondents and nominations")
    respondents, index = source.cells(), dict[str, int]()
    chosen = {column: column.cells() for column in sides}
    times, answered = table.time.cells() if table.time else [""] * len(table), dict[Any, int]()
    for row, name in enumerate(respondents):
        index.setdefault(name, len(index))
        # With one column of names the table is a list of ties, in which a name may stand again.
        if (first := answered.setdefault((name, times[row]), row)) != row and len(sides) > 1:
            raise BadFile(
                f"{name!r} also answers on line {lines[first]}: delete one of the rows, pick one "
                f"wave with {argument('where')}, or name the column of waves with "
                f"{by_caller('time=', 'nx-signed timeline --by')}",
                lines[row],
            )
    known = set(respondents)
    arcs = [
        (row, index.setdefault(name, len(index)), side)
        for row in range(len(respondents))
        for column, side in sides.items()
        for name in _names_in(chosen[column][row], known)
    ]
    distinct = list(dict.fromkeys(arcs))
    skip(len(arcs) - len(distinct), "repeated nomination")
    strangers = list(index)[len(known) :]
    point_out_look_alikes(respondents, "respondents")
    _point_out_near_misses(strangers, respondents)
    latest = dict(zip(respondents, row_attributes(table, table.others(source, *sides))))
    described = [*latest.values(), *({} for _ in strangers)]
    nodes: list[tuple[Hashable, Attributes]] = list(zip(index, described))
    rows, heads, signs = np.array(distinct, np.intp).reshape(-1, 3).T
    tails = np.array([index[name] for name in respondents], np.intp)[rows]
    form = f"nominations by {source.title!r}"
    for side, word in ((1, "friendly"), (-1, "hostile")):
        titles = [column.title for column in sides if sides[column] == side]
        if titles:
            form += f", {word} {listed(titles)}"
    if strangers:
        form += f", with {counted(len(strangers), 'nominee')} who did not answer"
    ties, mutual = [{"sign": sign} for sign in signs.tolist()], np.zeros(len(signs), bool)
    set_times(ties, table, rows)
    return Listing(nodes, tails, heads, ties, mutual, True, form=form, why="as nominations are")


def _names_in(cell: str, known: Collection[str], depth: int = 0) -> list[str]:
    cell = cell.strip()
    if cell in known or without_point(cell) in known:
        return [cell if cell in known else without_point(cell)]
    if is_missing(cell) or cell.lower() in _NOBODY:
        return []
    if depth == len(_SEPARATORS):
        numbers = cell.split()
        return numbers if all(map(str.isdigit, numbers)) else [cell]
    return [n for part in _SEPARATORS[depth].split(cell) for n in _names_in(part, known, depth + 1)]


def _point_out_near_misses(strangers: list[str], respondents: list[str]) -> None:
    spelt = {folded(name): name for name in respondents}
    firsts = {name.split()[0]: full for name, full in spelt.items() if name.split()}
    near = []
    for name in [name for name in strangers if not name.isdigit()][:_MOST_COMPARED]:
        plain = folded(name)
        shuffled = (other for other in spelt if sorted(other) == sorted(plain))
        alike = next(shuffled, None) or next(iter(get_close_matches(plain, spelt, 1, _NEARLY)), "")
        if meant := spelt.get(alike) or firsts.get(plain):
            near.append(f"{name!r} (is it {meant!r}?)")
    if near:
        more = f" and {len(near) - _MOST_NAMED} more" if len(near) > _MOST_NAMED else ""
        assume(
            "a nominated name that nearly matches a respondent's is still a node of its own, so "
            f"mend any slip: {', '.join(near[:_MOST_NAMED])}{more}"
        )
