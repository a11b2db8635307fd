"""The names and attributes of nodes, from the columns that hold them."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed.io._base.options import Choices
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.columns import BLANK, Column
from nx_signed.io._cells.table import TIME_CELL, Table
from nx_signed.io._cells.values import is_missing, typed, without_point


def full_names(table: Table, wanted: Choices, role: str) -> Column:
    """A column in which every row must name a node."""
    column = table.names(wanted, role)
    if column is None:
        raise BadFile(f"the {role} needs a column")
    if "" in column.texts:
        line = table.lines[column.first_row("")]
        cause = f"this row has no {role} in column {column.title!r}"
        raise BadFile(cause, line, [{"missing": "skip"}])
    return one_spelling([column])[0]


def one_spelling(columns: Sequence[Column]) -> Sequence[Column]:
    """Where a node stands as both 14226 and 14226.0, it is 14226."""
    pointed = {text for column in columns for text in column.texts if text.endswith(".0")}
    short = {
        t: without_point(t) for t in pointed if any(without_point(t) in c.names for c in columns)
    }
    return [column.respelt(short) if short else column for column in columns]


def attribute_values(table: Table, texts: Sequence[str]) -> list[Any]:
    """None for a cell that is blank as programs write it. A party may be called "None"."""
    given = ["" if is_missing(text, strictly=True) and text != "None" else text for text in texts]
    return typed(given, table.decimal)


def row_attributes(table: Table, columns: Sequence[Column]) -> list[Attributes]:
    """For each row, its cells in these columns."""
    found: list[Attributes] = [{} for _ in range(len(table))]
    for column in columns:
        set_attribute(found, column.title, column.spread(attribute_values(table, column.texts)))
    return found


def set_attribute(owners: Sequence[Attributes], title: Hashable, values: Sequence[Any]) -> None:
    for own, value in zip(owners, values):
        if value is not None:
            own[title] = value


def set_times(ties: Sequence[Attributes], table: Table, rows: Any) -> None:
    """Give the ties the cells that their `rows` have in the column of times, if there is one."""
    if not table.time:
        return
    blanks = np.flatnonzero(table.time.of_kind(BLANK)[table.time.at])
    if len(blanks):
        blank = blanks[0]
        cause = f"this row has no time in column {table.time.title!r}"
        raise BadFile(cause, table.lines[blank], [{"missing": "skip"}])
    cells = np.fromiter(typed(table.time.texts, table.decimal), object)
    set_attribute(ties, TIME_CELL, cells[table.time.at[rows]].tolist())


def of_ties(title: str) -> str:
    """The name of an edge attribute that is not the edge's sign or weight."""
    return f"original_{title}" if title in ("sign", "weight") else title


def first_lines(table: Table, column: Column) -> list[int]:
    """The line on which each of a column's different cells first stands."""
    lines = np.zeros(len(column.texts), int)
    lines[column.at[::-1]] = table.lines[::-1]
    return lines.tolist()
