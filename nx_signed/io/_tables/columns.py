"""A table by its columns, and what the cells of a column look like."""

import math
from collections import Counter
from functools import cached_property
from itertools import takewhile
from operator import itemgetter

import numpy as np

from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import is_missing, rough_value
from nx_signed.io._tables.rows import Rows

Columns = dict[str, list[str]]
_SAMPLE = 1000  # cells from the top of a column, and as many from all through it


def columns_of(rows: Rows, titles: list[str] | None, ragged: bool = False) -> Columns:
    """The columns that have a title or a cell, by title."""
    widths = Counter(map(len, rows.cells))
    if titles is None:
        width = max(widths) if ragged or not rows.delimiter else widths.most_common(1)[0][0]
    else:
        titles = ["", *titles] if _has_row_names(rows, len(titles)) else titles
        width = len(titles)
    if rows.bulk and len(rows.bulk) != width:
        rows.unpack()
        return columns_of(rows, titles, ragged)
    cells = rows.cells
    if set(widths) - {width}:
        if width * len(cells) > 1e6 + 50 * sum(map(len, cells)):
            raise BadFile(f"{width:,} columns, nearly all empty, are past the limit")
        for row, line in zip(cells, rows.lines):
            if "".join(row[width:]).strip():
                raise BadFile(
                    f"this row has {len(row)} cells where the table has {width}: {shown(row)}. "
                    "Put quotes around a cell that holds the delimiter",
                    line,
                )
        cells = [row + [""] * (width - len(row)) for row in cells]
    columns: Columns = {}
    for place in range(width):
        column = list(map(str.strip, map(itemgetter(place), cells)))
        column += rows.bulk[place] if rows.bulk else ()
        title = titles[place] if titles else ""
        if title in columns:
            raise BadFile(f"the header has two columns named {title!r}: rename one")
        if title or any(column):
            columns[title or f"column_{len(columns) + 1}"] = column
    return columns


def _has_row_names(rows: Rows, titled: int) -> bool:
    """Whether each row starts with a name that has no title above it, as R writes them."""
    cells = rows.cells
    if not cells or not rows.delimiter or any(len(row) != titled + 1 for row in cells):
        return False
    firsts, lasts = ([row[end].strip() for row in cells] for end in (0, -1))
    # Unquoted decimal commas also make every row one cell too long.
    split_number = rows.delimiter == "," and all(map(str.isdigit, lasts))
    numbered = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    return numbered and any(lasts) and not split_number


class Profile:
    """What a sample of one column's cells looks like."""

    def __init__(self, cells: list[str]) -> None:
        self._top = cells[:_SAMPLE]
        self.cells = self._top + cells[_SAMPLE :: len(cells) // _SAMPLE + 1]
        self.distinct = set(self.cells) - {""}
        filled = [cell for cell in self.distinct if not is_missing(cell)]
        self._values = np.array(list(takewhile(math.isfinite, map(rough_value, filled))))
        self.numeric = 0 < len(filled) == len(self._values)
        self._worded = self.numeric and not any(c.isdigit() for cell in filled for c in cell)

    @cached_property
    def holds_values(self) -> bool:
        """Whether these can only be signs or measurements, and not names."""
        values = self._values
        signs = bool((values < 0).any()) and set(abs(values)) <= {0, 1}
        explicit = all(cell[0] == "+" for cell in self.distinct)
        return self.numeric and (signs or self._worded or explicit or bool((values % 1).any()))

    @property
    def has_negatives(self) -> bool:
        return self.numeric and bool((self._values < 0).any())

    @cached_property
    def counts_rows(self) -> bool:
        """Whether the cells run 0, 1, 2 or 1, 2, 3, as row numbers do."""
        runs = ([str(start + row) for row in range(len(self._top))] for start in (0, 1))
        return len(self._top) >= 3 and self._top in runs

    @property
    def is_in_order(self) -> bool:
        """Whether the numbers never fall, as those of rows and waves do not."""
        return not (np.diff([rough_value(cell) for cell in self._top]) < 0).any()

    @property
    def is_dated(self) -> bool:
        """Whether the cells are long whole numbers, as years, times and references are."""
        return self.numeric and all(cell.isdigit() and len(cell) >= 4 for cell in self.distinct)
