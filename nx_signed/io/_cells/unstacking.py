"""An edge list with a column for each period, as one with a row for each tie and period."""

import re
from dataclasses import replace

import numpy as np

from nx_signed.io._cells.columns import BLANK, VALUE, Column
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.time_columns import TIME_TITLE
from nx_signed.io._cells.times import is_date
from nx_signed.io._cells.titles import stem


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
