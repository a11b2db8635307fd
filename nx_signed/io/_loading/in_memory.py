"""Networks from DataFrames and arrays, without ever importing pandas."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.memory import paused_collector
from nx_signed._core.network import is_frame, is_pandas, is_table
from nx_signed._core.options import Form, MissingRule
from nx_signed.io._base.options import Choice, Choices, Options
from nx_signed.io._cells.frames import columns_of_frame
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._formats.arrays import array_contents
from nx_signed.io._formats.format import Contents
from nx_signed.io._loading.direction import as_graph
from nx_signed.io._loading.loading import above_threshold, load
from nx_signed.io._readers.matrix import array_entries, matrix_listing


def as_signed_graph(
    data: Any,
    *,
    directed: bool | None = None,
    form: Form | None = None,
    source: Choices = None,
    target: Choices = None,
    sign: Choices = "sign",
    weight: Choice = "weight",
    signs: Mapping[Any, float | None] | None = None,
    midpoint: float | None = None,
    missing: MissingRule = "error",
    where: Mapping[Any, Any] | None = None,
    nodes: Any = None,
    decimal: str | None = None,
    friendly: Choices = None,
    hostile: Choices = None,
    threshold: float | None = None,
    columns: Choices = None,
    transpose: bool = False,
    skip_lines: Sequence[int] | None = None,
    ordered_by: Choice = None,
    time: Choice = None,
    day_first: bool | None = None,
) -> nx.Graph:
    """Make a signed network from a DataFrame, a NumPy array or a SciPy sparse matrix.

    The table goes through the same reader as a file does. Every function that takes a graph
    calls this for you when it is given a table; call it yourself to pass options, or to read a
    large table only once.

    Parameters
    ----------
    data : DataFrame, Series, NumPy array, SciPy sparse matrix or NetworkX graph
        A tie on each row, or a square matrix such as ``df.corr()``. A square array is a matrix
        unless `form` says otherwise. Frames of pandas, polars and Arrow all work. A Series needs
        two index levels, as ``df.stack()`` has. A graph is returned as it is, or with `threshold`
        as a copy without its weak ties.
    directed, form, source, target, sign, weight, signs, midpoint, missing, where, nodes, decimal
        As in `read_graph`.
    friendly, hostile, threshold, columns, transpose, skip_lines, ordered_by, time, day_first
        As in `read_graph` too. The first row of a frame is line 1.

    Returns
    -------
    Graph, DiGraph, MultiGraph or MultiDiGraph
        Nodes keep their types; those of a matrix without names are its row numbers.
        ``G.graph["reading"]`` says how the table was read.

    See Also
    --------
    read_graph

    Examples
    --------
    >>> import numpy as np, nx_signed
    >>> G = nx_signed.as_signed_graph(np.array([[1, -0.5], [-0.5, 1]]))
    >>> list(G.edges(data=True))
    [(0, 1, {'sign': -1, 'weight': -0.5})]
    """
    options = Options(
        directed, form, None, source, target, sign, weight, signs, midpoint, missing, where, nodes,
        decimal=decimal, friendly=friendly, hostile=hostile, threshold=threshold, columns=columns,
        transpose=transpose, skip_lines=skip_lines, ordered_by=ordered_by, time=time,
        day_first=day_first,
    )  # fmt: skip
    if isinstance(data, nx.Graph):
        if replace(options, nodes=None, threshold=None) != Options() or nodes is not None:
            raise InputError("these options say how to read a table, and this is already a graph")
        return data if threshold is None else above_threshold(data, threshold)
    if not is_table(data):
        raise InputError(
            "expected a DataFrame, a NumPy array or a SciPy sparse matrix, not "
            f"{type(data).__name__}; read_graph reads files"
        )
    stacked = is_pandas(data) and data.ndim == 1 and data.index.nlevels == 2
    titles = list(getattr(data, "column_names", getattr(data, "columns", ())))
    if stacked or (len(titles) == 3 and titles[:2] == ["level_0", "level_1"]):
        options = replace(options, missing="skip")  # as in the matrix that it was, a gap is no tie
    with paused_collector():
        name, source_ = f"the {type(data).__name__}", partial(_contents, data)
        return as_graph(load(name, source_, options, "as_signed_graph(data"))


def _contents(data: Any, options: Options) -> Contents:
    if not is_frame(data):
        return array_contents(data, options, "a matrix", int)
    plain = not (options.has_sign_columns or options.columns or options.transpose)
    if options.form in (None, "matrix") and plain and _is_labelled_square(data):
        values = data[list(data.index)].to_numpy(dtype=float, na_value=np.nan)
        nodes: list[Any] = [(name, {}) for name in data.index.tolist()]
        return matrix_listing(array_entries(values, options), nodes, "a matrix named by its index")
    if options.transpose and is_pandas(data) and np.asarray(data).dtype.kind in "biuf":
        data = data.rename(index=str)  # the rows' numbers become the titles
    with_index = options.form != "observations" or bool(options.where) or options.transpose
    return grid_of_columns(columns_of_frame(data, with_index))


def _is_labelled_square(frame: Any) -> bool:
    if (
        not is_pandas(frame)
        or frame.ndim != 2
        or not (frame.index.is_unique and frame.columns.is_unique)
    ):
        return False
    numeric = all(getattr(dtype, "kind", "O") in "biuf" for dtype in frame.dtypes)
    return numeric and len(frame) > 0 and set(frame.index) == set(frame.columns)
