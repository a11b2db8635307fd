"""The last steps of every reading: the midpoint, the nodes, the direction, and the line."""

import os
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.edge_values import as_number
from nx_signed._core.labels import is_no_label
from nx_signed._core.messages import argument, bare_argument
from nx_signed._core.network import read_edges
from nx_signed.io._description import describe
from nx_signed.io._direction import with_direction
from nx_signed.io._journal import skip
from nx_signed.io._listing import Listing
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile
from nx_signed.io._sources import node_rows, opened
from nx_signed.io._tables.cells import cell_key
from nx_signed.io._tables.frames import columns_of_frame, is_frame, is_pandas
from nx_signed.io._tables.memory_rows import as_text
from nx_signed.io._tables.node_tables import node_attributes, node_table


def own_words(options: Options) -> dict[str | float, float | None]:
    given = (options.signs or {}).items()
    return {cell_key(word): None if value is None else as_number(value) for word, value in given}


def finished(listing: Listing, options: Options) -> Listing:
    if options.midpoint is not None:
        listing = _centred(listing, options.midpoint)
    if options.threshold is not None:
        wanted = np.array([_is_strong(tie, options.threshold) for tie in listing.ties], bool)
        skip(len(wanted) - int(wanted.sum()), "tie", f"weaker than {options.threshold:g}")
        listing = listing.only(wanted)
    if options.nodes is not None:
        _add_nodes(listing, options)
    listing = with_direction(listing, options.directed)
    describe(listing, options)
    return listing


def _is_strong(tie: Attributes, threshold: float) -> bool:
    return abs(as_number(tie.get("weight", 1))) >= threshold


def above_threshold(G: nx.Graph, threshold: float) -> nx.Graph:
    """A copy of G with all its nodes, and without the ties that are weaker."""
    read_edges(G, None, "weight")  # refuses a weight that is no number
    H = G.copy()
    edges = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    H.remove_edges_from([ends for *ends, tie in edges if not _is_strong(tie, threshold)])
    return H


def _centred(listing: Listing, midpoint: float) -> Listing:
    for tie in listing.ties:
        if "weight" not in tie:
            raise BadFile(f"{argument('midpoint')} needs a value on every tie")
        tie["weight"] -= midpoint
        tie["sign"] = -1 if tie["weight"] < 0 else 1
    wanted = np.array([tie["weight"] != 0 for tie in listing.ties], bool)
    skip(len(wanted) - int(wanted.sum()), "value", "at the midpoint")
    listing.form += f", less the midpoint {midpoint:g}"
    return listing.only(wanted)


def _add_nodes(listing: Listing, options: Options) -> None:
    """Add the attributes of ``nodes=``. A name matches a node that reads the same as text."""
    known = {as_text(name): attributes for name, attributes in listing.nodes}
    all_text = all(isinstance(name, str) for name, _ in listing.nodes)
    for name, attributes in _given_nodes(options, known).items():
        if as_text(name) not in known:
            known[as_text(name)] = {}
            listing.nodes.append((as_text(name) if all_text else name, known[as_text(name)]))
        known[as_text(name)].update(attributes)


def _given_nodes(options: Options, known: Mapping[str, Any]) -> Mapping[Any, Attributes]:
    given = options.nodes
    if isinstance(given, str | os.PathLike):
        with opened(given) as data:
            rows = node_rows(data, options.encoding)
            return node_attributes(node_table(rows, known), options.decimal or rows.usual_decimal)
    if is_frame(given):
        return _nodes_of_frame(given, known)
    if isinstance(given, Mapping) and all(isinstance(own, Mapping) for own in given.values()):
        return given
    if isinstance(given, list | tuple | set | range) and all(
        isinstance(n, Hashable) for n in given
    ):
        return {name: {} for name in given}
    raise BadFile(
        f"{bare_argument('nodes')} must be a file, a DataFrame, a list of nodes or a "
        f"{{node: {{attribute: value}}}} dict, not {type(given).__name__}"
    )


def _nodes_of_frame(frame: Any, known: Mapping[str, Any]) -> dict[Hashable, Attributes]:
    def matches(values: list[Any]) -> int:
        return len(known.keys() & set(map(as_text, values)))

    columns, index = columns_of_frame(frame), frame.index.tolist() if is_pandas(frame) else []
    key = max(columns, key=lambda title: matches(columns[title]), default=None)
    names = columns.pop(key) if columns and matches(columns[key]) >= matches(index) else index
    if known and not matches(names):
        raise BadFile(f"no column of {argument('nodes')} names a node of the network")
    if len(set(names)) < len(names) or any(map(is_no_label, names)):
        raise BadFile(f"{argument('nodes')} must name each node once, on every row")
    return {
        name: {title: cells[row] for title, cells in columns.items() if not is_no_label(cells[row])}
        for row, name in enumerate(names)
    }
