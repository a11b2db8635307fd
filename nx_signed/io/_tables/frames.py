"""The columns of a pandas DataFrame or Series."""

import sys
from typing import Any

from nx_signed.io._problems import BadFile


def is_frame(data: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, pandas.DataFrame | pandas.Series)


def columns_of_frame(frame: Any, with_row_numbers: bool = False) -> dict[Any, list[Any]]:
    """The levels of the index, unless it only numbers the rows, and then the columns."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index, found = frame.index, []
    plain = index.nlevels == 1 and index.name is None
    if with_row_numbers or not (plain and index.dtype.kind in "iu"):
        for level, name in enumerate(index.names):
            unfit = name is None or index.names.count(name) > 1 or name in frame.columns
            title = ("" if index.nlevels == 1 else f"level_{level}") if unfit else name
            found.append((title, index.get_level_values(level).tolist()))
    found += [(title, frame.iloc[:, place].tolist()) for place, title in enumerate(frame.columns)]
    if len({str(title) for title, _ in found}) < len(found):
        raise BadFile("two of its columns have the same name: rename one")
    return dict(found)
