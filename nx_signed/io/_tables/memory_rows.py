"""A table that is held in memory, as rows of text for the same reader that files go through."""

from collections.abc import Mapping
from typing import Any

from nx_signed._core.labels import is_no_label
from nx_signed.io._tables.rows import Rows


def as_text(value: Any) -> str:
    """A value as a cell. A whole number has no point, so that 7.0 and 7 name one node."""
    if is_no_label(value):
        return ""
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return str(int(value) if whole else value).strip()


def rows_from_columns(columns: Mapping[Any, list[Any]], titled: bool = True) -> Rows:
    """Rows are numbered from 1, and the header is line 0."""
    cells = list(map(list, zip(*(map(as_text, values) for values in columns.values()))))
    if not titled:
        return Rows(cells, range(1, len(cells) + 1))
    originals = {
        str(title).strip(): [None if is_no_label(value) else value for value in values]
        for title, values in columns.items()
    }
    return Rows([list(map(str, columns)), *cells], range(len(cells) + 1), originals=originals)
