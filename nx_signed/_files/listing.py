"""What every reader makes of a file, and the graph that this becomes."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._graph.building import Attributes, build_graph, build_multigraph
from nx_signed._graph.edge_values import signed_strengths
from nx_signed._linalg.sparse_ops import pair_codes
from nx_signed._types import Ints, Mask


@dataclass
class Listing:
    """Nodes, and ties between their positions."""

    nodes: list[tuple[Hashable, Attributes]]
    tails: Ints
    heads: Ints
    ties: list[Attributes]
    # Whether the file says that each tie runs both ways; None if it does not say.
    mutual: Mask | None = None
    directed: bool | None = None  # what the file says of the whole, if not just the above
    keys: list[Hashable] | None = None  # for a file that asks for a multigraph
    graph: Attributes = field(default_factory=dict)


def edge_namer(
    names: Sequence[Any], tails: Ints, heads: Ints, lines: Sequence[int]
) -> Callable[[int], str]:
    return lambda i: f"({names[tails[i]]!r}, {names[heads[i]]!r}) on line {lines[i]}"


def checked_signs(
    signs: list[Any] | None, weights: list[Any] | None, name: Callable[[int], str]
) -> list[int]:
    """+1 or -1 for each tie, by the rules for any graph. A missing weight counts as 1."""
    if weights is None or (signs and None in weights):
        weights = [1.0 if w is None else w for w in weights or [None] * len(signs or ())]
    values = signed_strengths(signs, weights, name, lambda: f"edge {name(0)} has no sign")
    return np.where(np.signbit(values) if signs else values < 0, -1, 1).tolist()


def weighted_ties(weights: list[Any], name: Callable[[int], str]) -> list[Attributes]:
    """The attributes of ties whose weights carry their signs."""
    signs = checked_signs(None, weights, name)
    return [{"sign": sign, "weight": weight} for sign, weight in zip(signs, weights)]


def distinct_names(labels: Sequence[str]) -> list[str]:
    """Names for numbered vertices. One whose label is already taken gets its number too."""
    taken, given, names = set(labels), set(), []
    for number, name in enumerate(labels, 1):
        if name in given:
            while name in taken:
                name = f"{name} ({number})"
            taken.add(name)
        given.add(name)
        names.append(name)
    return names


def labelled_nodes(labels: Sequence[str]) -> list[tuple[Hashable, Attributes]]:
    names = distinct_names(labels)
    return [(name, {} if name == label else {"label": label}) for name, label in zip(names, labels)]


def as_graph(listing: Listing, directed: bool | None) -> nx.Graph:
    """The plainest kind of graph that loses no tie."""
    tails, heads, ties, keys = listing.tails, listing.heads, listing.ties, listing.keys
    mutual, loop = listing.mutual, tails == heads
    if directed is None:
        directed = listing.directed
    if directed is None and mutual is not None:
        directed = not mutual.all()
    if directed is None:
        directed = _has_opposites(tails[~loop], heads[~loop])

    if directed and mutual is not None and mutual.any():
        twice = np.flatnonzero(mutual & ~loop)
        tails, heads = np.r_[tails, heads[twice]], np.r_[heads, tails[twice]]
        ties = ties + [dict(ties[i]) for i in twice]
        keys = keys and keys + [keys[i] for i in twice]
    elif not directed:
        arcs = ~loop if mutual is None else ~loop & ~mutual
        if arcs.any() and _mirrored(tails, heads, ties, arcs):
            once = np.flatnonzero(~arcs | (tails < heads))
            tails, heads, ties = tails[once], heads[once], [ties[i] for i in once]
            keys = keys and [keys[i] for i in once]

    ends = (tails, heads) if directed else (np.minimum(tails, heads), np.maximum(tails, heads))
    pairs = np.sort(pair_codes(*ends))
    if keys is None and (pairs[1:] != pairs[:-1]).all():
        G = build_graph(listing.nodes, tails, heads, ties, directed)
    else:
        G = build_multigraph(listing.nodes, ends[0], ends[1], ties, keys, directed)
    G.graph.update(listing.graph)
    return G


def _has_opposites(tails: Ints, heads: Ints) -> bool:
    forward, backward = np.sort(pair_codes(tails, heads)), np.sort(pair_codes(heads, tails))
    return bool((forward.take(np.searchsorted(forward, backward), mode="clip") == backward).any())


def _mirrored(tails: Ints, heads: Ints, ties: list[Attributes], arcs: Mask) -> bool:
    """Whether the arcs are an undirected graph with each edge written out both ways."""
    up, down = np.flatnonzero(arcs & (tails < heads)), np.flatnonzero(arcs & (tails > heads))
    if len(up) != len(down):
        return False
    there, back = pair_codes(tails[up], heads[up]), pair_codes(heads[down], tails[down])
    if (np.sort(there) != np.sort(back)).any():
        return False

    def described(codes: Ints, places: Ints) -> list[tuple[int, str]]:
        own = ({key: value for key, value in ties[i].items() if key != "id"} for i in places)
        return sorted(zip(codes.tolist(), map(repr, own)))

    return described(there, up) == described(back, down)
