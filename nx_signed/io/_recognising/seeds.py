"""The seeds of a walk, from a list of names or a table of names and values."""

import re
from collections.abc import Callable, Collection

from nx_signed._core.messages import argument, note
from nx_signed.io._base.journal import counted
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed, shown
from nx_signed.io._cells.columns import NUMBER, VALUE, Column
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.splitting import TOP_ROWS
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import bare, names_a_value
from nx_signed.io._cells.values import (
    folded,
    is_missing,
    is_value,
    numbers,
    without_point,
)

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
