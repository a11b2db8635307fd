"""One function for every kind of network file."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import networkx as nx

from nx_signed._files.formats.graphml import read_graphml
from nx_signed._files.formats.pajek import read_pajek
from nx_signed._files.formats.ucinet import read_ucinet
from nx_signed._files.formats.xml_tree import parse_xml
from nx_signed._files.gexf.reading import read_gexf
from nx_signed._files.listing import Listing, as_graph
from nx_signed._files.options import Choice, Options
from nx_signed._files.problems import BadFile, gathered_guesses, shown
from nx_signed._files.tables.decoding import decoded, unpacked
from nx_signed._files.tables.edges import read_table
from nx_signed._files.tables.roles import named_ends
from nx_signed._files.tables.rows import split_rows
from nx_signed._files.tables.spreadsheet import sheet_rows
from nx_signed._runtime.arguments import InputError, choice
from nx_signed._runtime.memory import paused_collector
from nx_signed._runtime.messages import argument, warn

_ZIP = b"PK\x03\x04"
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|(\w+:)?(gexf|graphml)\b|html)", re.IGNORECASE)
_PAJEK = re.compile(r"^[ \t]*\*(network|vertices|arcs|edges)\b", re.IGNORECASE | re.MULTILINE)
_UCINET = re.compile(r"\s*dl[\s,:]+(n[rcm]?[\s,]*[=\d]|format\b)", re.IGNORECASE)


def read_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    network: Choice | tuple[Choice, Choice] = None,
    source: Choice = None,
    target: Choice = None,
    sign: Choice = "sign",
    weight: Choice = "weight",
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """Read a signed network from an edge table, a matrix, or a Pajek, UCINET, GEXF or GraphML file.

    The contents decide the format, not the name. Any of them may be gzipped.

    Parameters
    ----------
    path : str or path
    directed : bool, optional
        By default as the file says. A table that does not say is directed if some pair occurs
        in both orders, and a matrix if it is not symmetric.
    network : name, or number from 1, optional
        Which of several networks, matrices or sheets to read. For UCINET it may be a pair,
        (positive matrix, negative matrix).
    source, target, sign, weight : column name, or number from 1, optional
        By default they are found by their names and contents. ``sign=None`` takes the signs
        from the weights, and so admits unsigned files; ``weight=None`` reads no weights.
    header : bool, optional
        Whether a table has a header. By default it is detected.
    decimal : "." or ",", optional
        The decimal mark, for a file in which it is ambiguous.
    encoding : str, optional
        For text that is in neither Unicode nor Windows-1252.

    Returns
    -------
    Graph, DiGraph, MultiGraph or MultiDiGraph
        A multigraph if a tie repeats. Names are text. Every edge has ``sign``, +1 or -1, and
        the ``weight`` that the file gave it, if any.

    Raises
    ------
    NetworkXError
        With the file, the line and the cause, for whatever is broken, ambiguous or past a
        limit. It is also a ValueError.

    Warns
    -----
    SignedGraphWarning
        For a guess that the file could not confirm.

    Examples
    --------
    >>> import pathlib, tempfile, nx_signed
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ties.csv")
    ...     _ = path.write_text("From;To;Rating\\n007;NA;-2,5\\n")
    ...     list(nx_signed.read_graph(path).edges(data=True))
    [('007', 'NA', {'sign': -1, 'weight': -2.5})]
    """
    for name, value in (("directed", directed), ("header", header)):
        if value not in (None, True, False):
            raise InputError(f"{name} must be True, False or None, not {value!r}")
    if isinstance(network, tuple | list) and len(network) != 2:
        raise InputError(f"network must be one name, or (positive, negative), not {network!r}")
    decimal = None if decimal is None else choice("decimal", decimal, (".", ","))
    options = Options(network, source, target, sign, weight, header, decimal)
    with _opened(path) as data, paused_collector():
        return as_graph(_listing(data, options, encoding), directed)


def read_two_columns(path: str, encoding: str | None, G: nx.Graph) -> list[tuple[str, str]]:
    """The first two cells of each row of a table that starts with nodes of G, less any header."""
    with _opened(path) as data:
        rows = (
            sheet_rows(data, None) if data.startswith(_ZIP) else split_rows(decoded(data, encoding))
        )
        found = [[cell.strip() for cell in row[:2]] for row in rows.cells]
        for row, line in zip(found, rows.lines):
            if len(row) < 2 or not all(row):
                raise BadFile(f"expected two cells, found {shown(row)}", line)
        if found and found[0][0] not in set(map(str, G)):
            familiar = named_ends(found[0]) or found[0][0].lower() in ("node", "name", "id", "seed")
            found = found[1:] if familiar else found
        return [(first, second) for first, second in found]


@contextmanager
def _opened(path: str | os.PathLike[str]) -> Iterator[bytes]:
    """Yield the unpacked bytes, and put the file's name on every error and guess."""
    data = Path(path).read_bytes()
    try:
        with gathered_guesses() as guesses:
            yield unpacked(data)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    for guess in guesses:
        warn(f"{os.fspath(path)}: {guess}")


def _listing(data: bytes, options: Options, encoding: str | None) -> Listing:
    if data.startswith(_ZIP):
        return read_table(sheet_rows(data, options.network), options)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadFile("it is an old or a password-protected workbook: save it as xlsx or CSV")
    text = decoded(data, encoding)
    if _XML.match(text):
        root = parse_xml(text)
        if root.tag not in ("gexf", "graphml"):
            raise BadFile(f"it is XML, but <{root.tag}> is neither GEXF nor GraphML", root.line)
        return (read_gexf if root.tag == "gexf" else read_graphml)(root, options, len(text))
    if text.startswith("%%MatrixMarket"):  # its line of sizes would pass for a tie
        raise BadFile("it is a Matrix Market file: load it with scipy.io.mmread", 1)
    if _UCINET.match(text):
        return read_ucinet(text, options)
    if _PAJEK.search(text, 0, 100_000):
        return read_pajek(text, options)
    if options.network is not None:
        raise BadFile(f"it is a table of one network, so {argument('network')} has nothing to pick")
    return read_table(split_rows(text, in_bulk=True), options)
