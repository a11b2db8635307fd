"""The columns of a DataFrame of pandas or polars, a pandas Series, or an Arrow table."""

from typing import Any

from nx_signed._core.network import is_pandas
from nx_signed.io._base.problems import BadFile


def columns_of_frame(frame: Any, with_index: bool = True) -> dict[Any, list[Any]]:
    """The levels of any index, unless it only numbers the rows, and then the columns."""
    if is_pandas(frame):
        found = _pandas_columns(frame, with_index)
    elif hasattr(frame, "column_names"):
        found = _arrow_columns(frame, with_index)
    else:
        found = list(frame.to_dict(as_series=False).items())
    if len({str(title) for title, _ in found}) < len(found):
        raise BadFile("two of its columns have the same name: rename one")
    return dict(found)


def _arrow_columns(table: Any, with_index: bool) -> list[tuple[Any, list[Any]]]:
    """Arrow keeps the index of a pandas frame in its last columns."""
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    columns = [(t, column.to_pylist()) for t, column in zip(table.column_names, table.columns)]
    levels = [(title, cells) for title, cells in columns if title in index]
    found = []
    for level, (title, cells) in enumerate(levels if with_index else ()):
        if not title.startswith("__index_level_"):
            found.append((title, cells))
        elif len(levels) > 1 or not all(isinstance(cell, int) for cell in cells):
            found.append((f"level_{level}" if len(levels) > 1 else "", cells))
    return found + [(title, cells) for title, cells in columns if title not in index]


def _pandas_columns(frame: Any, with_index: bool) -> list[tuple[Any, list[Any]]]:
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index, found = frame.index, []
    plain = index.nlevels == 1 and index.name is None
    if with_index and not (plain and index.dtype.kind in "iu"):
        for level, name in enumerate(index.names):
            unfit = name is None or index.names.count(name) > 1 or name in frame.columns
            title = ("" if index.nlevels == 1 else f"level_{level}") if unfit else name
            found.append((title, index.get_level_values(level).tolist()))
    found += [(title, frame.iloc[:, place].tolist()) for place, title in enumerate(frame.columns)]
    return found
