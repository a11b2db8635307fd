"""A grid seen as columns under titles, one of which may hold the time of each row."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from nx_signed._core.arguments import is_no_label
from nx_signed._core.messages import argument
from nx_signed._core.types import Ints, Mask
from nx_signed.io._base.journal import lose
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._base.options import Choice, Choices, Options, as_list
from nx_signed.io._base.problems import BadFile, column_of, listed, shown
from nx_signed.io._cells.columns import (
    ANSWER,
    BLANK,
    CODE,
    NO_ANSWER,
    NUMBER,
    VALUE,
    Column,
    Meanings,
    decides,
    joined,
)
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.times import is_date
from nx_signed.io._cells.titles import bare, stem
from nx_signed.io._cells.values import cell_key, own_words, typed


def turned(grid: Grid, skip_lines: Sequence[int] = ()) -> Grid:
    """Rows become columns, and each new row is numbered by the column that it was."""
    cells = grid.cells[~np.isin(grid.lines, skip_lines)].T
    filled = np.flatnonzero(cells.any(axis=1))
    widths = np.full(len(filled), cells.shape[1])
    return Grid(cells[filled], grid.texts, filled + 1, widths, grid.delimiter)


def table_of(grid: Grid, options: Options) -> Table:
    """The view that `header`, `skip_lines`, `transpose`, `where`, `signs` and `time` ask for."""
    names = "header", "skip_lines", "transpose", "where", "signs", "time"
    key = repr([getattr(options, name) for name in names])
    if key not in grid.tables:
        skipped = options.skip_lines or ()
        if options.transpose:
            table = Table(turned(grid, skipped), replace(options, skip_lines=()))
        else:
            table = Table(grid, options)
        grid.tables[key] = table.matching(options.where) if options.where else table
    return grid.tables[key]


class Table:
    """`columns` are those that have a title or a cell, by title. No two titles are the same.

    The column that ``time=`` names is `time`, and is not among them, so that it gets no other role.
    """

    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid = replace(grid, tables={})
        self.decimal = options.decimal or grid.usual_decimal
        self.rows_outside, self.chosen_by = 0, list[str]()  # what ``where=`` left out, and by what
        rows = np.flatnonzero(~np.isin(grid.lines, options.skip_lines or ()))
        self.has_header = bool(options.header) and len(rows) > 0
        self.header_line = int(grid.lines[rows[0]]) if self.has_header else 0
        header, self._rows = rows[: self.has_header], rows[self.has_header :]
        self.lines, cells = grid.lines[self._rows], grid.cells[self._rows]
        titles = [grid.texts[c] for row in header for c in grid.cells[row, : grid.widths[row]]]
        if titles and self._has_row_names(len(titles)):
            titles.insert(0, "")
        widths = Counter(grid.widths[self._rows].tolist())
        self._width = len(titles) or max(widths, key=widths.__getitem__, default=0)
        titles += [""] * (cells.shape[1] - len(titles))
        used = np.count_nonzero(cells, axis=0)
        places = [place for place, title in enumerate(titles) if title or used[place]]
        self.given_titles = [titles[place] for place in places]
        named = (title or f"column_{n}" for n, title in enumerate(self.given_titles, 1))
        self.meanings, self.columns = Meanings(own_words(options.signs)), dict[str, Column]()
        for place, title in zip(places, distinct_names(list(named))):
            own = np.ascontiguousarray(cells[:, place])
            column = self.columns[title] = Column(title, own, grid.texts, self.meanings)
            column.place, column.titled = place, bool(titles[place])
        self.title_at = titles  # as it was typed, by a column's place
        self._every = dict(self.columns)
        self.time = time_column(self.columns, options.time)
        self.fills_times_down = False
        if typed_times := self.time:
            self.time = self._every[typed_times.title] = filled_down(typed_times)
            self.fills_times_down = self.time is not typed_times
            del self.columns[self.time.title]

    def _has_row_names(self, titled: int) -> bool:
        """Whether each row starts with a name that has no title above it, as R writes them."""
        grid, rows = self.grid, self._rows
        if not len(rows) or not grid.delimiter or grid.widths[rows].max() != titled + 1:
            return False
        firsts, lasts = ({grid.texts[c] for c in set(grid.cells[rows, p])} for p in (0, titled))
        # Unquoted decimal commas also make every row of a list of ties one cell too long.
        split_number = grid.delimiter == "," and all(map(str.isdigit, lasts)) and titled <= 4
        even = (grid.widths[rows] == titled + 1).all() and any(lasts) and not split_number
        matrix = firsts == {grid.texts[cell] for cell in grid.cells[rows[0] - 1, :titled]}
        return len(firsts) == len(rows) and bool(even or matrix)

    @property
    def every_column(self) -> list[Column]:
        """With the column of times, as the user counts them."""
        return list(self._every.values())

    def __len__(self) -> int:
        return len(self.lines)

    def check_widths(self) -> None:
        """Refuse a row that has a cell beyond the table's last column."""
        grid = self.grid
        if self.has_header or (grid.delimiter and not grid.konect):
            too_wide = self._rows[grid.cells[self._rows, self._width :].any(axis=1)]
            if len(too_wide):
                row = too_wide[0]
                cells = [grid.texts[cell] for cell in grid.cells[row, : grid.widths[row]]]
                raise BadFile(
                    f"this row has {len(cells)} cells where the table has {self._width}: "
                    f"{shown(cells)}. Put quotes around a cell that holds the delimiter",
                    grid.lines[row],
                )

    def block(self, columns: Sequence[Column]) -> Ints:
        """The cells of these columns, as places in the grid's texts."""
        return self.grid.cells[np.ix_(self._rows, np.array([c.place for c in columns], int))]

    def rows_above(self, columns: Sequence[Column]) -> dict[int, list[str]]:
        """The cells of these columns on each line above the header that fills most of them."""
        grid, places = self.grid, [column.place for column in columns]
        return {
            int(grid.lines[row]): [grid.texts[cell] for cell in grid.cells[row, places]]
            for row in np.flatnonzero(grid.lines < self.header_line)
            if 2 * np.count_nonzero(grid.cells[row, places]) > len(places)
        }

    def first_row(self) -> Ints:
        return self.grid.cells[self._rows[0]]

    def widths(self) -> list[int]:
        return self.grid.widths[self._rows].tolist()

    def column(self, wanted: Choice, role: str) -> Column:
        """The column that the user names, or numbers from 1."""
        if wanted not in self._every:
            titles = list(self._every)
            wanted = titles[column_of(titles, wanted, role)]
        return self._every[str(wanted)]

    def several(self, wanted: Choices, role: str) -> list[Column]:
        """The same for a list, in which "3-9" or "first:last" stands for a run of columns."""
        found, every = [], self.every_column
        for each in as_list(wanted):
            run = each not in self._every and re.fullmatch(r"(\d+)-(\d+)|(.+):(.+)", str(each))
            if run and run[1] and 1 <= int(run[1]) <= int(run[2]) <= len(every):
                found += every[int(run[1]) - 1 : int(run[2])]
            elif run and run[3]:
                first, last = sorted(every.index(self.column(run[end], role)) for end in (3, 4))
                found += every[first : last + 1]
            else:
                found.append(self.column(each, role))
        return list(dict.fromkeys(found))

    def names(self, wanted: Choices, role: str) -> Column | None:
        """The names in one column or several; None for an empty list."""
        columns = [self.column(each, role) for each in as_list(wanted)]
        return joined(columns) if columns else None

    def others(self, *taken: Column | None) -> list[Column]:
        titles = {title for column in taken if column for title in column.parts}
        return [column for title, column in self.columns.items() if title not in titles]

    def only(self, wanted: Mask) -> Table:
        """The marked rows."""
        if wanted.all():
            return self
        found = copy(self)
        found._rows, found.lines, found._every = self._rows[wanted], self.lines[wanted], {}
        for title, old in self._every.items():
            new = found._every[title] = Column(title, old.at[wanted], old.texts, old.meanings)
            new.place, new.titled = old.place, old.titled
        found.columns = {title: found._every[title] for title in self.columns}
        found.time = self.time and found._every[self.time.title]
        return found

    def with_names(self, options: Options) -> Table:
        """The rows that have a source and a target."""
        named = np.ones(len(self), bool)
        for role in ("source", "target"):
            named &= self.block(self.several(getattr(options, role), role)).any(axis=1)
        lose(len(self) - int(named.sum()), len(self), "row", "without a source or a target")
        return self.only(named)

    def text_rows(self, columns: Sequence[Column]) -> Mask:
        """The rows that fill these columns with various words that no other row has there."""
        found, words = np.ones(len(self), bool), np.zeros(len(self), int)
        for column in columns:
            found &= ((column.counts == 1) | column.of_kind(BLANK))[column.at]
            known = BLANK | CODE | ANSWER | NO_ANSWER | NUMBER * column.mostly(NUMBER)
            words += ~column.of_kind(known)[column.at]
        for row in np.flatnonzero(found := found & (2 * words > len(columns))):
            found[row] = len({c.texts[c.at[row]] for c in columns} - {""}) > 1
        return found & (2 * found.sum() < len(self))

    def matching(self, where: Any) -> Table:
        """The rows in which each column of `where` has the wanted value, or one of a list."""
        kept, titles = np.ones(len(self), bool), []
        for title, wanted in where.items():
            column = self.column(title, "where")
            keys = set(map(cell_key, as_list(wanted) or [wanted]))
            fits = np.array([cell_key(text) in keys for text in column.texts], bool)
            if len(self) and not fits.any():
                found = ", ".join(map(shown, column.texts[:10]))
                asked = argument("where", {column.title: wanted})
                raise BadFile(f"no tie has {asked}; the values are {found}")
            kept &= fits[column.at]
            titles.append(column.title)
        table = copy(self.only(kept))
        table.rows_outside, table.chosen_by = len(self) - len(table), titles
        return table

    def attribute(self, column: Column) -> list[Any]:
        """Each row's value in a column that has no role, as a frame had it or as it was typed."""
        if self.grid.originals and self.has_header:
            given = self.grid.originals[column.place]
            return [None if is_no_label(given[n]) else given[n] for n in self.lines.tolist()]
        return column.spread(typed(column.texts, self.decimal))


# Which column of a table says when each tie stood.


TIME_CELL = ("time", "as written")  # the key under which a reader leaves a tie's cell
TIME_TITLE = re.compile(
    r"date|time(stamp)?|when|year|wave|period|round|session|term|season|quarter|month|week|day"
)
_MIN_SHARE_BLANK = 0.2  # of the rows, for blanks to be a habit and no slips
_BIRTH = re.compile("birth|born|death|died", re.IGNORECASE)


def time_candidates(columns: Iterable[Column]) -> list[Column]:
    """The columns that vary, and hold times or have a title such as "wave"."""
    return [
        column
        for column in columns
        if len(column.texts) > 1
        and not _BIRTH.search(column.title)
        and (column.is_time or TIME_TITLE.fullmatch(bare(column.title)))
    ]


def filled_down(column: Column) -> Column:
    """In minutes, the date is typed once for each meeting, and the rows below it are left blank."""
    if "" not in column.texts[1:] or column.gaps < _MIN_SHARE_BLANK or len(column.names) < 2:
        return column
    is_typed = column.at != column.texts.index("")
    if is_typed.sum() > len(column.names):
        return column
    above = np.maximum.accumulate(np.arange(len(is_typed)) * is_typed)
    found = Column(column.title, column.at[above], column.texts, column.meanings)
    found.place, found.titled = column.place, column.titled
    return found


def time_column(columns: Mapping[str, Column], wanted: Choice) -> Column | None:
    """None if no column is meant, since the times may be an attribute of the items."""
    if wanted is not True:
        try:
            place = None if wanted is None else column_of(list(columns), wanted, "time")
        except BadFile:
            return None
        return None if place is None else list(columns.values())[place]
    found = sorted(time_candidates(columns.values()), key=lambda column: -len(column.texts))
    if not found or {"start", "end"} <= set(columns):  # those two make a span
        return None
    if not all(decides(found[0], other) for other in found[1:]):  # as a date decides its year
        raise BadFile(
            f"{listed(own.title for own in found)} could each be the time: name one with "
            f"{argument('time')}",
            fixes=[{"time": own.title} for own in found],
        )
    return found[0]


# An edge list with a column for each period, as one with a row for each tie and period.


def period_columns(table: Table) -> list[Column]:
    """The columns of values whose titles are years, dates, or such as "wave 2"."""
    return [
        column
        for title, column in table.columns.items()
        if column.mostly(VALUE) or not column.filled
        if re.fullmatch(r"(1[5-9]|20)\d\d", title)
        or is_date(title)
        or (TIME_TITLE.fullmatch(stem(title).lower()) and any(map(str.isdigit, title)))
    ]


def stacked(table: Table, periods: list[Column]) -> Grid:
    """The titles become a column "time", and the cells a column "value". A blank or 0 is no tie."""
    grid, others = table.grid, table.others(*periods)
    titles = [*(column.title for column in others), "value", "time"]
    texts = [*grid.texts, *titles, *(column.title for column in periods)]
    header = len(grid.texts) + np.arange(len(titles))
    filled = [((own.meant[1] != 0) & ~own.of_kind(BLANK))[own.at] for own in periods]
    row, period = np.nonzero(np.column_stack(filled))
    values, times = table.block(periods)[row, period], header[-1] + 1 + period
    cells = np.vstack([header, np.column_stack([table.block(others)[row], values, times])])
    lines, widths = np.r_[table.header_line, table.lines[row]], np.full(len(cells), len(titles))
    return replace(
        grid,
        cells=cells,
        texts=texts,
        lines=lines,
        widths=widths,
        header=True,
        tables={},
        originals=[],
    )
