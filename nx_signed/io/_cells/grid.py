"""The cells of a table, before anything is known of their roles.

Each different text is kept once, and a cell is its number. So a million votes take a few megabytes,
and whatever is asked about a column is asked once for each of its different cells.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import numpy as np

from nx_signed._core.labels import is_no_label
from nx_signed._core.types import Ints
from nx_signed.io._base.problems import BadFile, check_width
from nx_signed.io._cells.formulas import unguarded

_KONECT = re.compile(r"(sym|asym|bip)\s+\w*(weighted|signed)\b", re.IGNORECASE)


@dataclass
class Grid:
    """The rows that are neither empty nor comments."""

    cells: Ints  # places in `texts`, of which the first is the empty text
    texts: list[str]
    lines: Ints
    widths: Ints  # the number of cells that each row was written with
    delimiter: str = ""
    comments: list[str] = field(default_factory=list)  # those above the first row, without marks
    commented_header: bool = False  # the first row is the last of those, and may be a header
    marked: list[int] = field(default_factory=list)  # lines of rows that begin as comments do
    # The lines and first cells of comments that would be rows of the table but for their mark.
    hidden: list[tuple[int, str]] = field(default_factory=list)
    originals: list[list[Any]] = field(default_factory=list)  # in memory: each column, title first
    header: bool | None = None  # whether the first row holds titles, if the container tells
    tables: dict[str, Any] = field(default_factory=dict)  # the views that have been made of it

    @property
    def usual_decimal(self) -> str:
        """The decimal mark that such tables have; none for a workbook or a table in memory."""
        return {";": ",", "": ""}.get(self.delimiter, ".")

    @property
    def konect(self) -> str | None:
        """The kind of network, if a comment names it as the KONECT collection does."""
        return next((found[1].lower() for c in self.comments if (found := _KONECT.match(c))), None)

    def rows(self, most: int) -> list[list[str]]:
        """The first rows, as text."""
        top = zip(self.cells[:most].tolist(), self.widths.tolist())
        return [[self.texts[cell] for cell in row[:width]] for row, width in top]


class GridBuilder:
    """Takes rows a batch at a time, so that their texts need never all be held."""

    def __init__(self) -> None:
        self._places: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        self._batches: list[tuple[Ints, Ints, Ints]] = []

    def add(self, rows: Sequence[Sequence[str]], lines: Iterable[int]) -> None:
        self.add_cells(chain.from_iterable(rows), list(map(len, rows)), lines)

    def add_cells(self, cells: Iterable[str], widths: list[int], lines: Iterable[int]) -> None:
        check_width(max(widths, default=0))
        places = np.fromiter(map(self._places.__getitem__, cells), np.int32, sum(widths))
        self._batches.append((places, np.array(widths, np.int32), np.fromiter(lines, np.int32)))

    def grid(self, guarded: bool = False, **facts: Any) -> Grid:
        """With `guarded`, a cell loses the apostrophe that kept it from being run as a formula."""
        self.add([], [])
        places, widths, lines = map(np.concatenate, zip(*self._batches))
        typed = list(self._places)
        texts = list(map(str.strip, map(unguarded, typed) if guarded else typed))
        if texts != typed:
            index: dict[str, int] = defaultdict(count().__next__)
            places = np.fromiter(map(index.__getitem__, texts), np.int32)[places]
            texts = list(index)
        width = int(widths.max(initial=0))
        if width * len(widths) > 1e6 + 50 * len(places):
            raise BadFile(f"{width:,} columns, nearly all empty, are past the limit")
        cells = np.zeros((len(widths), width), np.int32)
        cells[np.arange(width) < widths[:, None]] = places
        filled = cells.any(axis=1)
        return Grid(cells[filled], texts, lines[filled], widths[filled], **facts)


def as_text(value: Any) -> str:
    """A value as a cell. A whole number has no point, and a list has a line for each item."""
    if isinstance(value, list | set | np.ndarray):
        return "\n".join(map(as_text, value))
    if is_no_label(value):
        return ""
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return str(int(value) if whole else value).strip()


def grid_of_columns(columns: Mapping[Any, Sequence[Any]], titled: bool = True) -> Grid:
    """A table in memory. Its rows are numbered from 1, and its header is line 0."""
    originals = [[title, *values] for title, values in columns.items()]
    builder, height = GridBuilder(), len(originals[0]) - (not titled) if originals else 0
    cells = chain.from_iterable(zip(*(map(as_text, own[not titled :]) for own in originals)))
    builder.add_cells(cells, [len(originals)] * height, range(not titled, height + (not titled)))
    return builder.grid(originals=originals, header=titled)
