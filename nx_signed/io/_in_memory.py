"""Networks from DataFrames and arrays, without ever importing pandas."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, Protocol, TypeAlias

import networkx as nx
import numpy as np
from scipy import sparse

from nx_signed._core.arguments import InputError
from nx_signed._core.memory import paused_collector
from nx_signed._core.options import Form, MissingRule
from nx_signed.io._direction import as_graph
from nx_signed.io._finishing import above_threshold, finished, own_words
from nx_signed.io._formats.arrays import array_listing
from nx_signed.io._journal import reading_of
from nx_signed.io._listing import Listing
from nx_signed.io._options import Choice, Choices, Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.choice import read_table
from nx_signed.io._tables.frames import columns_of_frame, is_frame, is_pandas
from nx_signed.io._tables.matrices import array_entries, matrix_listing
from nx_signed.io._tables.memory_rows import as_text, rows_from_columns


class _Frame(Protocol):
    """A DataFrame or a Series, from a package that we need not import."""

    @property
    def shape(self) -> tuple[int, ...]: ...


# What a function takes as its graph: a graph, or a table that `as_signed_graph` reads.
GraphLike: TypeAlias = nx.Graph | np.ndarray | sparse.sparray | sparse.spmatrix | _Frame


def as_signed_graph(
    data: Any,
    *,
    directed: bool | None = None,
    form: Form | None = None,
    source: Choice = None,
    target: Choice = None,
    sign: Choice = "sign",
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
    friendly, hostile, threshold
        As in `read_graph` too.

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
        decimal=decimal, friendly=friendly, hostile=hostile, threshold=threshold,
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
    with reading_of(f"the {type(data).__name__}", own_words(options)), paused_collector():
        return as_graph(finished(_listing(data, options), options))


def is_table(data: object) -> bool:
    return isinstance(data, np.ndarray) or sparse.issparse(data) or is_frame(data)


def _listing(data: Any, options: Options) -> Listing:
    if not is_frame(data):
        listing = array_listing(data, options, "a matrix", int)
        if listing.nodes and isinstance(listing.nodes[0][0], str):
            columns = [data[t].tolist() for t in data.dtype.names or ()] or data.T.tolist()
            _restore_names(listing, columns)
        return listing
    if (
        options.form in (None, "matrix")
        and not options.has_sign_columns
        and _is_labelled_square(data)
    ):
        values = data[list(data.index)].to_numpy(dtype=float, na_value=np.nan)
        nodes: list[Any] = [(name, {}) for name in data.index.tolist()]
        return matrix_listing(array_entries(values, options), nodes, "a matrix named by its index")
    by_title = columns_of_frame(
        data, with_index=options.form != "observations" or bool(options.where)
    )
    stacked = is_pandas(data) and data.ndim == 1 or list(by_title)[:2] == ["level_0", "level_1"]
    if stacked and len(by_title) == 3:  # as in the matrix that it was, a gap is no tie
        options = replace(options, missing="skip")
    listing = read_table(rows_from_columns(by_title), options)
    _restore_names(listing, [*by_title.values(), list(by_title)])
    return listing


def _is_labelled_square(frame: Any) -> bool:
    if (
        not is_pandas(frame)
        or frame.ndim != 2
        or not (frame.index.is_unique and frame.columns.is_unique)
    ):
        return False
    numeric = all(getattr(dtype, "kind", "O") in "biuf" for dtype in frame.dtypes)
    return numeric and len(frame) > 0 and set(frame.index) == set(frame.columns)


def _restore_names(listing: Listing, columns: list[list[Any]]) -> None:
    """Give the nodes back the values that the reader saw as text."""
    names, originals = {name for name, _ in listing.nodes}, dict[str, Hashable]()
    for column in columns:
        values = dict.fromkeys(value for value in column if isinstance(value, Hashable))
        texts = {value: as_text(value) for value in values}
        if not names >= set(texts.values()) - {""} and len(names & set(texts.values())) < 2:
            continue
        for value, text in texts.items():
            whole = isinstance(value, float) and text.lstrip("-").isdigit()
            kept = originals.setdefault(text, int(text) if whole else value)
            if text in names and isinstance(kept, str) != isinstance(value, str) and kept in values:
                raise BadFile(f"the nodes {kept!r} and {value!r} would be one: use one type")
    listing.nodes = [(originals.get(str(name), name), own) for name, own in listing.nodes]


def graph_from(G: GraphLike, sign: Any, weight: Any) -> tuple[nx.Graph, Any, Any]:
    """The first argument of a public function as a graph, and the attributes to read in that."""
    if not is_table(G):
        return G, sign, weight
    return (
        as_signed_graph(G, sign=sign, weight=weight),
        "sign",
        None if weight is None else "weight",
    )
