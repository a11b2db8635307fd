"""Tables with a row per node: attributes, seeds, and pairs of nodes."""

import difflib
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed.io._journal import assume
from nx_signed.io._options import Choice
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import is_missing, is_value, point_out_look_alikes, typed
from nx_signed.io._tables.columns import Columns, columns_of
from nx_signed.io._tables.rows import TITLE_ROWS, Rows
from nx_signed.io._tables.titles import bare, column_of, listed, named_ends

_NAME_TITLES = ("", "seed", "account", "gene", "variable")  # as `bare` leaves them: "node" is ""
_LABEL_TITLES = (
    "label", "faction", "party", "group", "side", "class", "community", "camp", "team", "bloc",
    "block", "cluster", "category", "affiliation",
)  # fmt: skip


class NodeTable(NamedTuple):
    columns: Columns
    key: str  # the title of the column that names the nodes
    lines: Sequence[int]


def node_table(rows: Rows, nodes: Collection[str]) -> NodeTable:
    """Find the header and the column of names, by which cells name the graph's `nodes`."""
    spelt = {unicodedata.normalize("NFC", name): name for name in nodes}

    def as_in_graph(cell: str) -> str:  # é is one character on Windows, and often two on a Mac
        return cell if cell in nodes else spelt.get(unicodedata.normalize("NFC", cell), cell)

    grid = rows.cells = [[as_in_graph(cell.strip()) for cell in row] for row in rows.cells]
    if not grid:
        raise BadFile("it holds no rows")
    places = range(min(max(map(len, grid)), 200))
    known = [len({row[p] for row in grid if p < len(row) and row[p] in nodes}) for p in places]
    if nodes and not any(known):
        raise BadFile(f"no column names a node of the network, such as {shown(min(nodes))}")
    header = _header(grid, known.index(max(known)), nodes, rows)
    titles = None if header is None else grid[header]
    wide = (
        i
        for i, row in enumerate(grid)
        if sum(map(bool, row)) > 1 or row[-1] in nodes or row[0] in nodes
    )
    rows.start_at(next(wide, 0) if header is None else header + 1)
    columns = columns_of(rows, titles, ragged=True)

    def evidence(title: str) -> tuple[float, bool]:
        named = len({cell for cell in columns[title] if cell in nodes})
        usual = bare(title) in _NAME_TITLES
        return named * (2 if usual else 1), usual

    return NodeTable(columns, max(columns, key=evidence), rows.lines)


def _header(grid: list[list[str]], key: int, nodes: Collection[str], rows: Rows) -> int | None:
    """The row of titles above the first known node, unless it is more likely a row of data."""
    names = [row[key] if key < len(row) else "" for row in grid]
    first = next((i for i, name in enumerate(names) if name in nodes), len(grid))
    above = [i for i in range(min(first, TITLE_ROWS)) if any(grid[i])]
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
    assume(f"line {rows.lines[full[0]]} was taken as the header: {row}")
    return full[0]


def _names(table: NodeTable, title: str) -> list[str]:
    names = table.columns[title]
    if "" in names:
        raise BadFile("this row names no node", table.lines[names.index("")])
    return names


def node_attributes(table: NodeTable, decimal: str) -> dict[str, Attributes]:
    found: dict[str, Attributes] = {}
    for name, line in zip(_names(table, table.key), table.lines):
        if name in found:
            raise BadFile(f"the node {shown(name)} has a second row", line)
        found[name] = {}
    for title, cells in table.columns.items():
        for attributes, value in zip(found.values(), typed(cells, decimal)):
            if value is not None and title != table.key:
                attributes[title] = value
    return found


def seed_labels(table: NodeTable, wanted: Choice) -> list[tuple[str, str]]:
    """Each node that has a label, with that label."""
    titles = list(table.columns)
    others = [title for title in titles if title != table.key and any(table.columns[title])]
    usual = [title for title in others if bare(title) in _LABEL_TITLES]
    worded = [title for title in others if not all(is_value(c) for c in table.columns[title] if c)]
    if wanted is not None:
        others = [titles[column_of(titles, wanted, "label_column")]]
    elif len(usual) == 1:
        others = usual
    elif len(worded) == 1 and len(others) > 1 and not usual:
        others = worded
        assume(f"column {worded[0]!r} was taken as the label; {argument('label_column')} overrides")
    if not others:
        raise BadFile("it names nodes, but has no column of labels")
    if len(others) > 1:
        raise BadFile(
            f"any of {listed(usual or others)} could hold the labels: pick one with "
            f"{argument('label_column')}"
        )
    rows = zip(_names(table, table.key), table.columns[others[0]])
    seeds = [(name, label) for name, label in rows if not is_missing(label, strictly=True)]
    point_out_look_alikes(list(dict.fromkeys(label for _, label in seeds)), "labels")
    return seeds


def node_pairs(table: NodeTable, nodes: Collection[str]) -> list[tuple[str, str]]:
    """The two columns that name most nodes, in their own order unless their titles give one."""
    titles = list(table.columns)
    if len(titles) < 2:
        raise BadFile("a pair needs two nodes, but there is one column", *table.lines[:1])
    known = [sum(cell in nodes for cell in table.columns[title]) for title in titles]
    places = named_ends(titles) or sorted(sorted(range(len(titles)), key=lambda p: -known[p])[:2])
    return list(zip(*(_names(table, titles[place]) for place in places)))
