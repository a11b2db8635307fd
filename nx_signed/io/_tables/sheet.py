"""A table of records under a header, as the readings of votes, answers and nominations see it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property

from nx_signed._core.building import Attributes
from nx_signed.io._journal import skip
from nx_signed.io._options import Choice, Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.cells import is_missing, typed
from nx_signed.io._tables.columns import Columns, columns_of
from nx_signed.io._tables.rows import TITLE_ROWS, Rows
from nx_signed.io._tables.titles import column_of
from nx_signed.io._values import kept, matching

_SAMPLE_ROWS, _SAMPLE_CELLS = 1000, 60_000


class Sheet:
    """The first row that is about as full as the table is wide is taken for the header."""

    def __init__(self, rows: Rows, options: Options) -> None:
        self.options, self._given, self.rows = options, rows, copy(rows)
        filled = [sum(bool(cell.strip()) for cell in row) for row in rows.cells[:TITLE_ROWS]]
        full = max(max(filled) - 1, max(filled) // 2 + 1)  # the corner may be blank
        self._title_rows = next((row for row, count in enumerate(filled) if count >= full), 0)
        self.has_header = options.header is not False
        self._header = [cell.strip() for cell in rows.cells[self._title_rows]]
        self.rows.start_at(self._title_rows + self.has_header)
        top = self.rows.cells[:TITLE_ROWS]
        if (
            top
            and all(len(row) == len(self._header) + 1 for row in top)
            and any(r[-1] for r in top)
        ):
            self._header.insert(0, "")  # R writes no title above the names of the rows

    @cached_property
    def sample(self) -> Columns:
        """The top of each column, which is enough to tell what the table is."""
        count = min(_SAMPLE_ROWS, max(_SAMPLE_CELLS // len(self._header), 12))
        width = len(self._header)
        top = Rows([row[:width] for row in self.rows.cells[:count]], self.rows.lines[:count])
        if not (columns := self._columns(top)) or not top.cells:
            raise BadFile("it has a header, but no rows")
        return columns

    def _columns(self, rows: Rows) -> Columns:
        # Titles by place, so that the sample and the whole agree on those of untitled columns.
        given = self._header if self.has_header else [""] * len(self._header)
        titles = [title or f"column_{place}" for place, title in enumerate(given, 1)]
        columns = columns_of(rows, titles)
        return {t: c for (t, c), own in zip(columns.items(), given) if own or any(c)}

    def without_header(self) -> "Sheet":
        """The same table, for a reading that finds its first row to be a record."""
        return (
            self if self.options.header else Sheet(self._given, replace(self.options, header=False))
        )

    def whole(self) -> tuple[Columns, Sequence[int]]:
        """The columns and the line of each row, less the rows that ``where=`` leaves out."""
        skip(self._title_rows, "title row")
        columns, lines = self._columns(copy(self.rows)), self.rows.lines
        if where := self.options.where:
            titled = {self.title(key, "where"): value for key, value in where.items()}
            wanted = matching(columns, titled, len(lines))
            return {t: kept(cells, wanted) for t, cells in columns.items()}, kept(lines, wanted)
        return columns, lines

    def title(self, wanted: Choice, role: str) -> str:
        """The column that the user names."""
        titles = list(self.sample)
        return titles[column_of(titles, wanted, role)]

    @property
    def decimal(self) -> str:
        return self.options.decimal or self.rows.usual_decimal

    def attributes(self, columns: Columns, count: int) -> list[Attributes]:
        """For each of so many rows, its cells in these columns."""
        found: list[Attributes] = [{} for _ in range(count)]
        for title, cells in columns.items():
            cells = [
                "" if is_missing(cell, strictly=True) and cell != "None" else cell for cell in cells
            ]
            for own, value in zip(found, typed(cells, self.decimal)):
                if value is not None:
                    own[title] = value
        return found
