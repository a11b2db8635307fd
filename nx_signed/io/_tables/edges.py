"""Edge lists: a row per tie."""

import re
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.sign_words import is_causal
from nx_signed._core.types import Mask
from nx_signed.io._journal import assume, counted, skip
from nx_signed.io._listing import Listing, edge_namer
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import numbers, point_out_look_alikes, truth, typed
from nx_signed.io._tables.columns import Columns, columns_of
from nx_signed.io._tables.headers import Top, check_top, take_top
from nx_signed.io._tables.roles import Roles, flag_signs, roles_by_place, sign_and_weight
from nx_signed.io._tables.rows import Rows
from nx_signed.io._tables.titles import are_causal, bare, column_of
from nx_signed.io._values import kept, matching, signed_ties, translated, usable_rows

_KONECT = re.compile(r"(sym|asym|bip)\s+\w*(weighted|signed)\b", re.IGNORECASE)
_SNAP = re.compile(r"(un)?directed graph", re.IGNORECASE)
_DIRECTIONS = {"directed": False, "undirected": True, "mutual": True}


class EdgeTable(NamedTuple):
    """A table without its titles and header, before its columns have roles."""

    rows: Rows
    top: Top
    columns: Columns
    konect: str | None  # the kind of network, if a comment names it as KONECT does


def edge_table(rows: Rows, options: Options) -> EdgeTable:
    rows = copy(rows)
    top = take_top(rows, options)
    konect = next((found[1].lower() for c in rows.comments if (found := _KONECT.match(c))), None)
    return EdgeTable(rows, top, columns_of(rows, top.titles, ragged=bool(konect)), konect)


def edge_listing(table: EdgeTable, ends: tuple[str, str], options: Options) -> Listing:
    """The ties, given the titles of the columns that hold their two ends."""
    rows, titles = table.rows, list(table.columns)
    _check_top_and_comments(table, ends)
    columns, lines = dict(table.columns), rows.lines
    if options.where:
        where = {titles[column_of(titles, key, "where")]: v for key, v in options.where.items()}
        columns, lines = _only(columns, lines, matching(columns, where, len(lines)))
    roles = _roles(table, columns, ends, options) if lines else Roles(None, None)
    if deciding := roles.sign or roles.weight:
        role = "sign" if roles.sign else "weight"
        wanted = usable_rows(columns[deciding], role, lambda i: f"line {lines[i]}", options)
        columns, lines = _only(columns, lines, wanted)

    both = [columns.pop(title) for title in ends]
    for role, cells in zip(("source", "target"), both):
        if "" in cells:
            raise BadFile(f"this row has no {role}", lines[cells.index("")])
    if table.konect == "bip":  # each side is numbered from 1
        both = [[f"{side} {name}" for name in end] for side, end in zip(("left", "right"), both)]
    index: dict[str, int] = defaultdict(count().__next__)
    places = map(index.__getitem__, chain.from_iterable(zip(*both)))
    tails, heads = np.fromiter(places, np.int32, 2 * len(lines)).reshape(-1, 2).T.copy()
    names = list(index)
    point_out_look_alikes(names, "nodes")
    nodes: list[Any] = [(name, {}) for name in names]
    for name, attributes in nodes if table.konect == "bip" else ():
        attributes["bipartite"] = int(name.startswith("right"))

    mutual, why = _stated_direction(table, columns, ends, roles, len(lines))
    ties = _ties(columns, roles, edge_namer(names, tails, heads, lines), lines, rows, options)
    graded = roles.weight is None and bool(ties) and "weight" in ties[0]
    parts = zip(("source", "target", "weight" if graded else "sign", "weight"), (*ends, *roles))
    said = ", ".join(f"{role} {_named(title, table)}" for role, title in parts if title)
    return Listing(nodes, tails, heads, ties, mutual, form=f"an edge list with {said}", why=why)


def _named(title: str, table: EdgeTable) -> str:
    untitled = title.startswith("column_") and title not in (table.top.titles or ())
    return f"in {title.replace('_', ' ')}" if untitled else repr(title)


def _only(columns: Columns, lines: Sequence[int], wanted: Mask) -> tuple[Columns, Sequence[int]]:
    return {title: kept(cells, wanted) for title, cells in columns.items()}, kept(lines, wanted)


def _roles(table: EdgeTable, columns: Columns, ends: tuple[str, str], options: Options) -> Roles:
    """Find the sign and the weight. A pair of flags is added to `columns` as one of signs."""
    titles = list(columns)
    asides = {titles[column_of(titles, key, "where")] for key in options.where or ()}
    rest = {title: cells for title, cells in columns.items() if title not in (*ends, *asides)}
    if options.sign == "sign" and (flags := flag_signs(rest)):
        rest[flags[0]] = columns[flags[0]] = flags[1]
    if table.top.titles is None:
        before = titles[: min(map(titles.index, ends))]
        if roles := roles_by_place(rest, before, options, bool(table.konect)):
            return roles
    return sign_and_weight(rest, titles, options)


def _check_top_and_comments(table: EdgeTable, ends: tuple[str, str]) -> None:
    """Make sure that no tie was set aside, and that nothing set aside was taken for a tie."""
    rows, top = table.rows, table.top
    skip(top.title_rows, "title row")
    if not (top.doubtful or rows.marked or rows.hidden):
        return
    sources, targets = (set(table.columns[title]) for title in ends)
    nodes = sources | targets
    check_top(top, nodes)
    for row in rows.marked:
        name = rows.cells[row][0].strip()
        if name[1:] in nodes and name not in targets:
            raise BadFile(
                f"{shown(name)} could be a name, or a tie that is commented out: put the name "
                "in quotes, or a space after the mark",
                rows.lines[row],
            )
    for line, name in rows.hidden:
        if name in nodes or (name.lstrip("#% ") not in nodes and line > top.line):
            doubt = f"{shown(name)} could start a comment, or be a name"
            if top.titles or name in nodes:
                raise BadFile(f"{doubt}: put the name in quotes, or delete the line", line)
            assume(f"line {line} was taken as a comment, though {doubt}; quotes make it a name")
            return


def _stated_direction(
    table: EdgeTable, columns: Columns, ends: tuple[str, str], roles: Roles, count: int
) -> tuple[Mask | None, str]:
    """Which ties run both ways, if a column, a comment or the table's words say so, and why."""
    for title in columns:
        if bare(title) in ("type", "direction", "directed", "isdirected") and count:
            said = {cell: _DIRECTIONS.get(cell.lower()) for cell in set(columns[title])}
            if bare(title).endswith("directed"):
                said = {cell: None if truth(cell) is None else not truth(cell) for cell in said}
            if None not in said.values():
                cells = columns.pop(title) if title.lower() == "type" else columns[title]
                return np.array([said[cell] for cell in cells], bool), f"as column {title!r} says"
    if table.konect:
        return np.full(count, table.konect != "asym"), "as its comment says"
    snap = next(filter(None, map(_SNAP.match, table.rows.comments)), None)
    if snap and not snap[1]:  # SNAP lists some undirected graphs both ways
        return np.zeros(count, bool), "as its comment says"
    words = {roles.sign or "", *(columns[roles.sign][:100] if roles.sign else ())}
    if are_causal(*ends) or any(map(is_causal, words)):
        return np.zeros(count, bool), "because its words say that one node acts on another"
    return None, ""


def _ties(
    columns: Columns, roles: Roles, name: Any, lines: Sequence[int], rows: Rows, options: Options
) -> list[Attributes]:
    usual = rows.usual_decimal
    signs, weights = (
        None if title is None else numbers(columns[title], lines, options.decimal, usual)
        for title in roles
    )
    if roles.sign and signs:
        signs = translated(columns[roles.sign], signs)
    elif roles.weight and weights:
        weights = translated(columns[roles.weight], weights)
    else:
        signs = [1] * len(lines)
    if blank := [line for line, weight in zip(lines, weights or ()) if weight is None]:
        assume(
            f"{counted(len(blank), 'tie')}, first on line {blank[0]}, had no weight and got the "
            f"strength 1. Fill the gaps in, or pass {argument('weight', None)} to ignore weights"
        )
    ties = signed_ties(signs, weights, name, options)
    for title, cells in columns.items():
        if title not in roles:
            key = f"original_{title}" if title in ("sign", "weight") else title
            given = rows.originals.get(title)
            values = (
                [given[n - 1] for n in lines] if given else typed(cells, options.decimal or usual)
            )
            for tie, value in zip(ties, values):
                if value is not None:
                    tie[key] = value
    return ties
