"""Edge tables: a row per tie."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, count, filterfalse
from operator import itemgetter
from typing import Any

import numpy as np

from nx_signed._files.listing import Listing, checked_signs, edge_namer
from nx_signed._files.options import Options
from nx_signed._files.problems import BadFile, assume, shown
from nx_signed._files.tables.cells import folded, is_value, numbers, rough_value, typed
from nx_signed._files.tables.headers import check_top, take_top
from nx_signed._files.tables.matrices import read_matrix_rows
from nx_signed._files.tables.roles import column_of, looks_like_signs, named_ends, sign_and_weight
from nx_signed._files.tables.rows import Rows
from nx_signed._graph.building import Attributes
from nx_signed._runtime.messages import argument
from nx_signed._types import Mask

_KONECT = re.compile(r"(sym|asym|bip)\s+\w*(weighted|signed)\b", re.IGNORECASE)
_SNAP = re.compile(r"(un)?directed graph", re.IGNORECASE)
_NOT_NAMES = {
    "sign",
    "weight",
    "id",
    "no",
    "no.",
    "nr",
    "index",
    "row",
    "date",
    "timestamp",
    "year",
}

Columns = dict[str, list[str]]


def read_table(rows: Rows, options: Options) -> Listing:
    """The network in an edge table or a labelled matrix."""
    if rows.bulk and len(rows.cells) < 100:  # the top was mostly comments
        rows.unpack()
    if not rows.cells:
        raise BadFile("it holds no rows")
    usual = {";": ",", "": ""}.get(rows.delimiter, ".")  # the decimal mark; none in a workbook
    if options.source is None and options.header is not False and not rows.bulk:
        matrix = read_matrix_rows(rows, options.decimal, usual)
        if matrix is not None:
            return matrix
    top = take_top(rows, options)
    konect = next((found[1].lower() for c in rows.comments if (found := _KONECT.match(c))), None)
    columns = _columns(rows, top.names, ragged=bool(konect))
    if top.names is None and options.header is None:
        _refuse_bare_matrix(columns, rows)
    titles, lines = list(columns), rows.lines
    ends = _ends(columns, options, lines, top.names is not None)
    if konect == "bip":  # each side is numbered from 1
        ends = [[f"{side} {name}" for name in end] for side, end in zip(("left", "right"), ends)]

    index: dict[str, int] = defaultdict(count().__next__)
    places = map(index.__getitem__, chain.from_iterable(zip(*ends)))
    tails, heads = np.fromiter(places, np.int32, 2 * len(lines)).reshape(-1, 2).T.copy()
    names = list(index)
    check_top(top, index)
    _point_out_look_alikes(names)
    _check_marked(rows, index, ends[1])
    mutual = _stated_direction(columns, rows, konect)
    roles = None, None
    if lines and top.names is None:
        roles = _unnamed_roles(columns, options, bool(konect))
    if lines and roles == (None, None):
        roles = sign_and_weight(columns, titles, options)
    name = edge_namer(names, tails, heads, lines)
    ties = _ties(columns, *roles, name, lines, options, usual)
    nodes: list[Any] = [(name, {}) for name in names]
    for name, attributes in nodes if konect == "bip" else ():
        attributes["bipartite"] = int(name.startswith("right"))
    return Listing(nodes, tails, heads, ties, mutual)


def _columns(rows: Rows, names: list[str] | None, ragged: bool) -> Columns:
    """The columns that have a name or a cell, by name."""
    widths = Counter(map(len, rows.cells))
    ragged = ragged or not rows.delimiter
    if names is not None:
        width = len(names)
    else:
        width = max(widths) if ragged else widths.most_common(1)[0][0]
    if rows.bulk and len(rows.bulk) != width:
        rows.unpack()
        return _columns(rows, names, ragged)
    if set(widths) - {width}:
        if width * len(rows.cells) > 1e6 + 50 * sum(map(len, rows.cells)):
            raise BadFile(f"{width:,} columns, nearly all empty, are past the limit")
        for row, line in zip(rows.cells, rows.lines):
            if "".join(row[width:]).strip():
                raise BadFile(
                    f"this row has {len(row)} cells where the table has {width}: {shown(row)}. "
                    "Put quotes around a cell that holds the delimiter",
                    line,
                )
            row += [""] * (width - len(row))
    columns: Columns = {}
    for place in range(width):
        cells = list(map(str.strip, map(itemgetter(place), rows.cells)))
        cells += rows.bulk[place] if rows.bulk else ()
        name = names[place] if names else ""
        if name in columns:
            raise BadFile(f"the header has two columns named {name!r}: rename one")
        if name or any(cells):
            columns[name or f"column_{len(columns) + 1}"] = cells
    return columns


def _refuse_bare_matrix(columns: Columns, rows: Rows) -> None:
    cells = list(columns.values())
    if 3 <= len(cells) == len(rows.lines) and all(
        rough_value(column[i]) == 0 and all(map(is_value, column)) for i, column in enumerate(cells)
    ):
        raise BadFile(
            "this looks like a matrix without labels: add a row and a column of names, "
            f"or pass {argument('header', False)} if each row is a tie",
            rows.lines[0],
        )


def _ends(columns: Columns, options: Options, lines: Sequence[int], named: bool) -> list[list[str]]:
    """Take the sources and the targets out of `columns`."""
    titles = list(columns)
    if len(titles) < 2:
        raise BadFile("a tie needs a source and a target, but there is one column", *lines[:1])
    plain = [i for i, title in enumerate(titles) if title.lower() not in _NOT_NAMES]
    if named and titles[0] == "column_1" and all(map(str.isdigit, columns["column_1"])):
        plain.pop(0)  # the row numbers of pandas and R
    places = list(named_ends(titles) or (plain if len(plain) > 1 else [0, 1])[:2])
    for end, (role, wanted) in enumerate([("source", options.source), ("target", options.target)]):
        if wanted is not None:
            places[end] = column_of(titles, wanted, role)
    if places[0] == places[1]:
        raise BadFile(
            f"the source and the target are one column: pass both {argument('source')} and "
            f"{argument('target')}"
        )
    ends = [columns.pop(titles[place]) for place in places]
    if options.target is None and not named_ends(titles) and _names_beside_signs(*ends):
        raise BadFile(
            f"column {titles[places[1]]!r} holds signs, not names. A matrix needs the same labels "
            f"for its rows and columns; for a table of ties, pass {argument('source')} and "
            f"{argument('target')}",
            lines[0],
        )
    for role, cells in zip(("source", "target"), ends):
        if "" in cells:
            raise BadFile(f"this row has no {role}", lines[cells.index("")])
    return ends


def _names_beside_signs(sources: list[str], targets: list[str]) -> bool:
    """Whether these are the row labels and the first column of a matrix that is not square."""
    values = [rough_value(cell or "0") for cell in targets[:2000]]
    if not all(value == value for value in values) or any(map(is_value, sources[:2000])):
        return False
    return any(value < 0 for value in values) or len(values) > 1 and set(values) <= {0, 1}


def _point_out_look_alikes(names: list[str]) -> None:
    first: dict[str, str] = {}
    for name in filterfalse(str.isdigit, names):
        if first.setdefault(folded(name), name) != name:
            assume(f"{first[folded(name)]!r} and {name!r} are typed differently, so are two nodes")
            return


def _check_marked(rows: Rows, nodes: dict[str, int], targets: list[str]) -> None:
    known = set(targets) if rows.marked else set()
    for row in rows.marked:
        name = rows.cells[row][0].strip()
        if name[1:] in nodes and name not in known:
            raise BadFile(
                f"{shown(name)} could be a name, or a tie that is commented out: put the name "
                "in quotes, or a space after the mark",
                rows.lines[row],
            )


def _stated_direction(columns: Columns, rows: Rows, konect: str | None) -> Mask | None:
    """Which ties run both ways, from Gephi's Type column or a KONECT or SNAP comment."""
    for title in [title for title in columns if title.lower() == "type"]:
        if {cell.lower() for cell in set(columns[title])} <= {"directed", "undirected", "mutual"}:
            return np.array([cell.lower() != "directed" for cell in columns.pop(title)], bool)
    if konect:
        return np.full(len(rows.lines), konect != "asym")
    snap = next(filter(None, map(_SNAP.match, rows.comments)), None)
    # SNAP lists some undirected graphs both ways, so its word for those settles nothing.
    return np.full(len(rows.lines), False) if snap and not snap[1] else None


def _unnamed_roles(columns: Columns, options: Options, konect: bool) -> tuple[Any, Any]:
    """The sign and the weight in a table without a header, where their places tell."""
    if not columns or options.sign not in ("sign", None) or options.weight != "weight":
        return None, None
    third, fourth = [*columns, None][:2]
    assert third is not None
    if konect or options.sign is None:
        return None, third
    if fourth is not None and all(map(is_value, columns[fourth][:2000])):
        pure = [looks_like_signs(columns[title]) for title in (third, fourth)]
        if pure[1] and not any(rough_value(cell) < 0 for cell in set(columns[third])):
            return fourth, third
        dated = all(cell.isdigit() and len(cell) >= 4 for cell in columns[fourth])
        if pure[0] and not dated and min(map(rough_value, columns[fourth][:2000])) < 1e8:
            assume(
                f"column 4 has no header and was taken as the weight; {argument('weight', None)} "
                "overrides"
            )
            return third, fourth
    return (third, None) if any(map(is_value, columns[third][:2000])) else (None, None)


def _ties(
    columns: Columns,
    sign: str | None,
    weight: str | None,
    name: Any,
    lines: Sequence[int],
    options: Options,
    usual: str,
) -> list[Attributes]:
    signs, weights = (
        None if title is None else numbers(columns.pop(title), lines, options.decimal, usual)
        for title in (sign, weight)
    )
    if signs and weights is None and options.weight is not None:
        sizes = set(signs)
        if any(isinstance(size, float) and abs(size) not in (0, 1) for size in sizes):
            signs, weights = None, signs  # a lone column of signed strengths
    if signs is None and weights is None:
        signs = [1] * len(lines)
    found = checked_signs(signs, weights, name)
    if weights is None:
        ties: list[Attributes] = [{"sign": s} for s in found]
    else:
        ties = [
            {"sign": s} if w is None else {"sign": s, "weight": w} for s, w in zip(found, weights)
        ]
    for title, cells in columns.items():
        key = f"original_{title}" if title in ("sign", "weight") else title
        for tie, value in zip(ties, typed(cells, options.decimal or usual)):
            if value is not None:
                tie[key] = value
    return ties
