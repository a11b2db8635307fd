"""Tables with a row for each node: attributes, seeds, and pairs of nodes."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument, note
from nx_signed.io._base.journal import assume, counted
from nx_signed.io._base.options import Choice, Options
from nx_signed.io._base.problems import BadFile, listed, shown
from nx_signed.io._cells.columns import NUMBER, VALUE, Column
from nx_signed.io._cells.grid import TOP_ROWS, Grid
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import bare, named_ends, names_a_value
from nx_signed.io._cells.values import (
    folded,
    is_missing,
    is_value,
    numbers,
    point_out_look_alikes,
    without_point,
)

_NAME_TITLES = ("", "seed", "account", "gene", "variable")  # as `bare` leaves them: "node" is ""
_LABEL_TITLES = (
    "label", "faction", "party", "group", "side", "class", "community", "camp", "team", "bloc",
    "block", "cluster", "category", "affiliation",
)  # fmt: skip


class NodeTable(NamedTuple):
    table: Table
    key: Column  # that names the nodes


def node_table(
    grid: Grid, nodes: Collection[str], decimal: str | None = None, titles: Collection[str] = ()
) -> NodeTable:
    """Find the header and the column of names, by which cells name the graph's `nodes`.

    A row with one of the network's own `titles` is the header.
    """
    if not len(grid.lines):
        raise BadFile("it holds no rows")
    spelt = {unicodedata.normalize("NFC", name): name for name in nodes}

    def as_in_graph(cell: str) -> str:  # é is one character on Windows, and often two on a Mac
        return cell if cell in nodes else spelt.get(unicodedata.normalize("NFC", cell), cell)

    grid = replace(grid, texts=list(map(as_in_graph, grid.texts)))
    is_node = np.array([text in nodes or without_point(text) in nodes for text in grid.texts])
    known = [is_node[np.unique(column)].sum() for column in grid.cells.T[:TOP_ROWS]]
    start = int(grid.commented_header)
    rows, lines = grid.rows(len(grid.lines))[start:], grid.lines.tolist()
    header = next(
        (i for i, row in enumerate(rows[:TOP_ROWS]) if titles and {*titles} & {*row}), None
    )
    if header is None:
        if nodes and not any(known):
            raise BadFile(f"no column names a node of the network, such as {shown(min(nodes))}")
        header = _header(rows, known.index(max(known)), nodes, lines[start:])
    wide = (
        i for i, row in enumerate(rows) if sum(map(bool, row)) > 1 or {row[0], row[-1]} & {*nodes}
    )
    start += next(wide, 0) if header is None else header
    table = Table(
        grid, Options(header=header is not None, skip_lines=lines[:start], decimal=decimal)
    )
    if table.has_header:
        table.check_widths()

    def evidence(column: Column) -> tuple[float, bool]:
        named = sum(name in nodes or without_point(name) in nodes for name in column.names)
        usual = bare(column.title) in _NAME_TITLES
        return named * (2 if usual else 1), usual

    return NodeTable(table, max(table.columns.values(), key=evidence))


def _header(
    grid: list[list[str]], key: int, nodes: Collection[str], lines: Sequence[int]
) -> int | None:
    """The row of titles above the first known node, unless it is more likely a row of data."""
    names = [row[key] if key < len(row) else "" for row in grid]
    first = next((i for i, name in enumerate(names) if name in nodes), len(grid))
    above = [i for i in range(min(first, TOP_ROWS)) if any(grid[i])]
    for i in above:
        familiar = any(bare(cell) in _LABEL_TITLES for cell in grid[i]) or named_ends(grid[i])
        usual = names[i] and bare(names[i]) in _NAME_TITLES
        if usual or (familiar and sum(map(bool, grid[i])) >= (2 if names[i] else 1)):
            return i
    widest = max(sum(map(bool, row)) for row in grid[first:] or grid)
    full = [
        i
        for i in above
        if sum(map(bool, grid[i])) >= max(widest - (not names[i]), 1 + bool(names[i]))
    ]
    if not full:
        return None
    row, below = grid[full[0]], grid[full[0] + 1 :]
    repeats = any(cell and any(r[p : p + 1] == [cell] for r in below) for p, cell in enumerate(row))
    if repeats or difflib.get_close_matches(names[full[0]], list(nodes)[:10_000], 1, 0.65):
        return None
    assume(f"line {lines[full[0]]} was taken as the header: {row}")
    return full[0]


def _names(table: Table, column: Column) -> list[str]:
    if "" in column.texts:
        raise BadFile("this row names no node", table.lines[column.first_row("")])
    return column.cells()


def seed_labels(found: NodeTable, wanted: Choice) -> list[tuple[str, str]]:
    """Each node that has a label, with that label."""
    table, key = found
    others = [column for column in table.others(key) if column.names]
    usual = [column for column in others if bare(column.title) in _LABEL_TITLES]
    worded = [column for column in others if column.share(VALUE) < 1]
    if wanted is not None:
        others = [table.column(wanted, "label_column")]
    elif len(usual) == 1:
        others = usual
    elif len(worded) == 1 and len(others) > 1 and not usual:
        others = worded
        assume(
            f"column {worded[0].title!r} was taken as the label; "
            f"{argument('label_column')} overrides"
        )
    if not others:
        raise BadFile("it names nodes, but has no column of labels")
    if len(others) > 1:
        raise BadFile(
            f"any of {listed(column.title for column in usual or others)} could hold the labels: "
            f"pick one with {argument('label_column')}"
        )
    rows = zip(_names(table, key), others[0].cells())
    seeds = [(name, label) for name, label in rows if not is_missing(label, strictly=True)]
    point_out_look_alikes(list(dict.fromkeys(label for _, label in seeds)), "labels")
    return seeds


def node_pairs(table: Table, nodes: Collection[str]) -> list[tuple[str, str]]:
    """The two columns that name most nodes, in their own order unless their titles give one."""
    columns = list(table.columns.values())
    if len(columns) < 2:
        raise BadFile("a pair needs two nodes, but there is one column", *table.lines[:1])
    known = [sum(cell in nodes for cell in column.cells()) for column in columns]
    likeliest = sorted(sorted(range(len(columns)), key=lambda place: -known[place])[:2])
    places = named_ends(list(table.columns)) or likeliest
    return list(zip(*(_names(table, columns[place]) for place in places)))


# The seeds of a walk, from a list of names or a table of names and values.


# Titles, as `bare` leaves them. R calls the column of a saved vector "x".
_NAMES = re.compile(r"(seed|gene|account|protein)?(symbol)?s?|x")
_LOG_CHANGE = re.compile(r"(avg)?(log2?(fc|foldchange)|l2?fc)")  # DESeq2, limma, edgeR and Seurat


def seed_values(
    grid: Grid, nodes: Collection[str], wanted: str | None, decimal: str | None
) -> dict[str, float]:
    """Each name in the table, whether or not it is one of the `nodes`, with its value.

    `wanted` names the column of values, or is "none" to give every seed the value 1.
    """
    if not len(grid.lines):
        raise BadFile("it holds no seeds")
    known = set(map(folded, nodes))

    def is_node(cell: str) -> bool:
        return folded(without_point(cell)) in known

    if listed_names := _split_names(grid, nodes):
        return dict.fromkeys(listed_names, 1.0)
    header = _header_row(grid.rows(TOP_ROWS), is_node)
    above = grid.lines[: header or 0].tolist()
    table = Table(grid, Options(header=header is not None, skip_lines=above, decimal=decimal))
    table.check_widths()

    def evidence(column: Column) -> tuple[bool, int]:
        matches = sum(map(is_node, column.names))
        titled = column.titled and bool(_NAMES.fullmatch(bare(column.title)))
        return bool(matches) and (titled or column.share(NUMBER) < 1), matches

    key = max(table.columns.values(), key=evidence)
    names = [name if name in nodes else without_point(name) for name in key.cells()]
    column = _value_column(table, key, wanted)
    if column is None:
        return dict.fromkeys(filter(None, names), 1.0)

    cells, lines = column.cells(), table.lines.tolist()
    seeds: dict[str, float] = {}
    gaps = 0
    for name, cell, value, line in zip(
        names, cells, numbers(cells, lines, decimal, table.decimal), lines
    ):
        if not name or (is_missing(cell) and cell.lower() != "nan"):
            gaps += 1
        elif not isinstance(value, float):
            raise BadFile(
                f"the seed {name!r} has the value {shown(cell)}: give a finite number", line
            )
        elif seeds.setdefault(name, value) != value and name in nodes:
            raise BadFile(f"{name!r} has two values: keep one row for each seed", line)
    if gaps:
        note(f"{counted(gaps, 'row')} of the seeds had no name or no value, and gave no seed")
    return seeds


def _split_names(grid: Grid, nodes: Collection[str]) -> list[str]:
    """A list that only looks like a table: names with spaces or commas, or all on one line."""
    rows = [list(filter(None, row)) for row in grid.rows(len(grid.lines))]
    unspaced = {"".join(node.split()): node for node in nodes}
    mark = grid.delimiter.strip()
    lines = [unspaced.get("".join(mark.join(row).split()), " ".join(row)) for row in rows]
    if any(len(row) > 1 and line in nodes for row, line in zip(rows, lines)):
        return [line for line in lines if line in nodes or not _NAMES.fullmatch(bare(line))]
    one_line = len(rows) == 1 and sum(cell in nodes for cell in rows[0]) > 1
    return rows[0] if one_line else []


def _header_row(rows: list[list[str]], is_node: Callable[[str], bool]) -> int | None:
    """The row of titles: one that titles the names, or the last full one above any value."""
    for place, row in enumerate(rows):
        if any(map(is_value, row)):
            break
        if any(cell and not is_node(cell) and _NAMES.fullmatch(bare(cell)) for cell in row):
            return place
    else:
        return None
    # R leaves the names without a title. A name whose values are all missing is no header.
    filled = [[not is_missing(cell) for cell in own] for own in rows[: place + 1]]
    full = [
        number
        for number, own in enumerate(filled[:place])
        if sum(own) >= sum(filled[place]) - 1 > 0 and (any(own[1:]) or len(own) == 1)
    ]
    return full[-1] if full else None


def _value_column(table: Table, key: Column, wanted: str | None) -> Column | None:
    if wanted is not None:
        return None if wanted.lower() == "none" else table.column(wanted, "value")
    numeric = [column for column in table.others(key) if column.share(VALUE) > 0]
    numeric = [column for column in numeric if column.titled or not table.has_header]  # no index
    plain = [column for column in numeric if _LOG_CHANGE.fullmatch(bare(column.title))]
    if len(numeric) == 1:
        only = numeric[0]
        usual = only.has_negatives or not table.has_header or names_a_value([only.title])
        plain = numeric if usual else plain
    if len(plain) == 1:
        note(
            f"the seeds' values are those of column {plain[0].title!r}; {argument('value')} names "
            f"another, and {argument('value', None)} gives every seed the value 1"
        )
        return plain[0]
    if numeric:
        raise BadFile(
            f"it is not plain whether the seeds' values are in {listed(c.title for c in numeric)}: "
            f"name their column with {argument('value')}, or give every seed the value 1 with "
            f"{argument('value', None)}"
        )
    return None
