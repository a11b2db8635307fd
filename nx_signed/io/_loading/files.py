"""One function for every kind of network file."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from nx_signed._core.memory import paused_collector
from nx_signed._core.messages import argument
from nx_signed._core.options import Form, MissingRule
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Choice, Choices, Options
from nx_signed.io._base.problems import BadFile, check_lines
from nx_signed.io._cells.grid import split_text
from nx_signed.io._cells.sources import ZIP, contents, decoded
from nx_signed.io._cells.spreadsheet import sheet_grid
from nx_signed.io._formats import TEXT_FORMATS
from nx_signed.io._formats.arrays import MATLAB, NPY, is_npz, read_matlab, read_numpy
from nx_signed.io._formats.format import Contents
from nx_signed.io._loading.direction import as_graph
from nx_signed.io._loading.loading import load


def read_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    form: Form | None = None,
    network: Choice | tuple[Choice, Choice] = None,
    source: Choices = None,
    target: Choices = None,
    sign: Choices = "sign",
    weight: Choice = "weight",
    signs: Mapping[Any, float | None] | None = None,
    midpoint: float | None = None,
    missing: MissingRule = "error",
    where: Mapping[Any, Any] | None = None,
    nodes: Any = None,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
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
    """Read a signed network from a file.

    It may be a table of ties, votes, observations or nominations, as text or xlsx; Pajek, UCINET,
    GEXF, GraphML, GML, JSON, SIF or Voteview's .ord; or Matrix Market, .mat, .npy or .npz. Any of
    them may be gzipped. The contents decide the format, except that SIF is known by its name. A
    table is read without options only on evidence for one reading, and is otherwise refused with
    the options that read it.

    Parameters
    ----------
    path : str or path
    directed : bool, optional
        By default as the file says. A table that does not say is directed if its titles are such
        as sender and receiver or if some pair occurs in both orders, and a matrix if it is not
        symmetric.
    form : "edges", "matrix", "two-mode" or "observations", optional
        What a table holds: a tie on each row; a square matrix; the votes or ratings of actors on
        items, as a sheet or a list; or a row for each case and a column for each variable, which
        gives their `correlation_graph`. By default it is detected, but observations must be named
        unless they are a known questionnaire or answers in words.
        A two-mode graph has ``bipartite`` 0 on the actors and 1 on the items; `source` names the
        column of the actors, and `target` that of the items.
    network : name, or number from 1, optional
        Which of several networks, matrices or sheets to read. For UCINET it may be a pair,
        (positive matrix, negative matrix).
    source, target, sign, weight : column name, or number from 1, optional
        By default they are found by their names and contents. ``sign=None`` takes the signs
        from the weights, and so admits unsigned files; ``weight=None`` reads no weights. A list
        for `source` or `target` makes one name of several columns, and an empty list says that no
        column names the rows. A list for `sign` is a friendly flag and a hostile one.
    signs : dict, optional
        Your own words or codes for signs, as in ``{"ally": 1, "rival": -1, "unknown": None}``.
        None skips the row. For observations, each word has its number, and None is no answer.
    midpoint : float, optional
        The neutral point of a scale, such as 3 for ratings from 1 to 5. It is subtracted from
        every value, and a value at the midpoint is no tie.
    missing : "error" or "skip"
        What to do with a row that has no sign, source or target. In a matrix, an empty or NA cell
        is no tie.
    where : dict, optional
        Keep only the rows that match, as in ``{"wave": 2}`` or ``{"wave": [1, 2]}``.
    nodes : path, DataFrame, dict or list, optional
        A table with a row for each node. Its columns become node attributes, and nodes that
        have no tie are added. A list of tables may describe both the actors and the items.
    header : bool, optional
        Whether a table has a header. By default it is detected.
    decimal : "." or ",", optional
        The decimal mark, for a file in which it is ambiguous.
    encoding : str, optional
        For text that is in neither Unicode nor Windows-1252.
    friendly, hostile : column name or number, or a list of them, optional
        The columns for each sign. Names in them are nominations by the row's own name, and numbers
        are the strengths of the row's tie. Plain titles, such as "like 1", need not be named.
    threshold : float, optional
        Drop the ties that are weaker than this, of either sign, and keep every node.
    columns : list of column names or numbers, optional
        The items of a sheet of votes, or the variables of observations. "3-9" or "Q1:Q7" stands
        for a run of columns. The others become attributes, or are left out.
    transpose : bool
        Turn the table first, so that its rows become its columns.
    skip_lines : list of int, optional
        The lines, counted from 1, that hold titles, totals or remarks. By default they are found.
    ordered_by : column name or number, optional
        In a list of votes, the column of times by which an actor's latest vote on an item counts;
        or "row", for the order of the rows. By default a column of times is used if there is one.
    time : column name or number, optional
        The dates, Unix times, numbers or labels that each edge keeps as ``time``, for `snapshots`.
        It may also name an attribute of the ties or the items, such as a sheet's row of dates. A
        pair that stands at several times has an edge for each. True finds the times: in a column,
        in the titles, or in a row above them.
    day_first : bool, optional
        Whether 3/4/2020 is in April, where the dates themselves do not show it.

    Returns
    -------
    Graph, DiGraph, MultiGraph or MultiDiGraph
        A multigraph if a tie repeats. Names are text. Every edge has ``sign``, +1 or -1, and
        the ``weight`` that the file gave it, if any. ``G.graph["reading"]`` says in one line how
        the file was read.

    Raises
    ------
    NetworkXError
        With the file, the line and the cause, for whatever is broken, ambiguous or past a
        limit. It is also a ValueError. Its ``suggestions`` are up to three dicts of options, the
        likeliest first, each of which reads the file. None gives a tie a sign that the file does
        not: for unknown words or codes there is no suggestion, and the message lists them.

    Warns
    -----
    SignedGraphWarning
        For a guess that the file could not confirm, and for a file without any hostile tie.

    See Also
    --------
    as_signed_graph, write_gexf

    Examples
    --------
    >>> import pathlib, tempfile, nx_signed
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ties.csv")
    ...     _ = path.write_text("From;To;Rating\\n007;NA;-2,5\\n")
    ...     list(nx_signed.read_graph(path).edges(data=True))
    [('007', 'NA', {'sign': -1, 'weight': -2.5})]
    """
    options = Options(
        directed, form, network, source, target, sign, weight, signs, midpoint, missing, where,
        nodes, header, decimal, encoding, friendly, hostile, threshold, columns, transpose,
        skip_lines, ordered_by, time, day_first,
    )  # fmt: skip
    with paused_collector():
        return as_graph(read_listing(path, options))


def read_listing(path: str | os.PathLike[str], options: Options) -> Listing:
    name = os.fspath(path)
    with paused_collector():
        return load(name, lambda asked: _contents(name, asked), options, f"read_graph({name!r}")


def _contents(name: str, options: Options) -> Contents:
    data = contents(name)
    if data.startswith(NPY) or (data.startswith(ZIP) and is_npz(data)):
        return read_numpy(data, options)
    if data.startswith(MATLAB) and data[126:128] in (b"IM", b"MI"):
        return read_matlab(data, options)
    if data.startswith(ZIP):
        return sheet_grid(data, options.network)
    text = decoded(data, options.encoding)
    del data
    for known in TEXT_FORMATS:
        if known.recognises(text, name, options):
            _check_choice(options, known.holds_several)
            if known.by_lines:
                check_lines(text)
            found = known.read(text, options)
            return _checked_form(found, options) if isinstance(found, Listing) else found
    _check_choice(options, False)
    return split_text(text)


def _check_choice(options: Options, holds_several: bool) -> None:
    if options.network is not None and not holds_several:
        raise BadFile(f"it holds one network, so {argument('network')} has nothing to pick")


def _checked_form(listing: Listing, options: Options) -> Listing:
    """A file that has a form of its own cannot be read as a table of records."""
    for name in ("columns", "transpose", "skip_lines", "ordered_by"):
        if getattr(options, name):
            raise BadFile(f"{argument(name)} is for tables, and this is {listing.form}")
    two_mode = all("bipartite" in attributes for _, attributes in listing.nodes)
    correlated = listing.may_be_friendly
    has_form = {"two-mode": two_mode, "observations": correlated}.get(options.form or "", True)
    if options.has_sign_columns or not has_form:
        asked = (
            f"{argument('friendly')} and {argument('hostile')} are"
            if options.has_sign_columns
            else f"{argument('form', options.form)} is"
        )
        raise BadFile(f"{asked} for tables, and this is {listing.form}")
    return listing
