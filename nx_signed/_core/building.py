"""Turns arrays of edges into a plain graph.

It fills NetworkX's adjacency dicts directly, since ``add_edges_from`` takes twice as long, and
building the result is most of the time of `weak_walk_similarity`.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import compress, count, islice, repeat
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.memory import paused_collector
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints

BYTES_PER_EDGE = 400  # its dict, its float, two adjacency slots and the arrays that build them

Attributes = dict[Any, Any]


def signed_attributes(weights: Floats) -> Iterable[Attributes]:
    return ({"weight": w, "sign": 1 if w > 0 else -1} for w in weights.tolist())


def build_graph(
    nodes: Iterable[tuple[Hashable, Attributes]],
    tails: Ints,
    heads: Ints,
    attributes: Iterable[Attributes],
    directed: bool,
) -> nx.Graph:
    """A graph of distinct edges, given by the positions of their ends. It adopts the dicts."""
    return _filled(nx.DiGraph() if directed else nx.Graph(), nodes, tails, heads, attributes)


def build_multigraph(
    nodes: Iterable[tuple[Hashable, Attributes]],
    tails: Ints,
    heads: Ints,
    attributes: Sequence[Attributes],
    keys: Sequence[Hashable] | None,
    directed: bool,
) -> nx.Graph:
    """The same for edges that may repeat, always with their ends in one order.

    An edge whose key is None, or is taken, gets the next free number.
    """
    pairs = pair_codes(tails, heads)
    _, first, pair = np.unique(pairs, return_index=True, return_inverse=True)
    opens = np.zeros(len(pairs), bool)
    opens[first] = True
    place = (np.cumsum(opens) - 1)[first[pair]]
    with paused_collector():
        keyed = compress(zip(keys or repeat(0), attributes), opens.tobytes())
        bundles = [{0 if key is None else key: data} for key, data in keyed]
        for edge in np.flatnonzero(~opens).tolist():
            bundle, key = bundles[place[edge]], keys[edge] if keys else None
            if key is None or key in bundle:
                key = next(free for free in count(len(bundle)) if free not in bundle)
            bundle[key] = attributes[edge]
    G = nx.MultiDiGraph() if directed else nx.MultiGraph()
    return _filled(G, nodes, tails[opens], heads[opens], bundles)


def _filled(
    G: nx.Graph,
    nodes: Iterable[tuple[Hashable, Attributes]],
    tails: Ints,
    heads: Ints,
    attributes: Iterable[Attributes],
) -> nx.Graph:
    with paused_collector():
        G._node.update(nodes)
        names = list(G._node)
        data = np.fromiter(attributes, object, len(tails))
        if G.is_directed():
            _fill(G._succ, names, tails, heads, data)
            _fill(G._pred, names, heads, tails, data)
        else:
            both = np.concatenate([heads, tails]), np.concatenate([tails, heads])
            _fill(G._adj, names, *both, np.concatenate([data, data]))
    return G


def _fill(
    adjacency: dict[Hashable, Any], names: Sequence[Hashable], tails: Ints, heads: Ints, data: Any
) -> None:
    # NumPy's stable sort is a radix sort for 16-bit keys.
    order = np.argsort(tails.astype(np.uint16), kind="stable")
    if len(names) > 2**16:
        order = order[np.argsort((tails[order] >> 16).astype(np.uint16), kind="stable")]
    ends = np.fromiter(names, object, len(names))[heads[order]]
    entries = zip(ends.tolist(), data[order].tolist())
    for name, degree in zip(names, np.bincount(tails, minlength=len(names)).tolist()):
        adjacency[name] = dict(islice(entries, degree))
