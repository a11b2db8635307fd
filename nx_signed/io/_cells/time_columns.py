"""Which column of a table says when each tie stood."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._base.options import Choice
from nx_signed.io._base.problems import BadFile, column_of, listed
from nx_signed.io._cells.columns import Column, decides
from nx_signed.io._cells.titles import bare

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
            mends=[{"time": own.title} for own in found],
        )
    return found[0]
