"""Measures of triangles: at each node, and as a census of the whole network."""

import math
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import permutations, product

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, choice
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import BALANCE_KINDS, BalanceKind
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import entries_at, pair_codes, upper_entries
from nx_signed._core.types import Floats, Ints

_AT_ONCE = 2_000_000  # pairs of edges
_DENSE_SHARE = 0.03  # edges over nodes², from which a matrix product is quicker than listing


def node_balance(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, float]:
    """For each node, the share of its triangles that are balanced.

    A node with a low share is caught in the middle: it has friends who are enemies of each other,
    say. Triangles are counted as in `signed_triangles`, without direction or strength.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        A triangle is strongly balanced if it has no hostile tie or two. Weak balance also allows
        three.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        NaN for a node that is in no triangle.

    See Also
    --------
    triangle_balance, signed_clustering

    References
    ----------
    D. Cartwright and F. Harary, Psychological Review 63, 277 (1956), on balance at a point.

    Examples
    --------
    >>> import nx_signed
    >>> shares = nx_signed.node_balance(nx_signed.highland_tribes_graph(), "weak")
    >>> shares["Gavev"], min(shares, key=shares.get)
    (1.0, 'Masil')
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind, network = choice("kind", kind, BALANCE_KINDS), read_network(G, sign, weight)
    ties = network.ties.undirected()
    tails, heads, _ = upper_entries(ties.mixed(1, 1))
    friendly, hostile = (
        1.0 * (entries_at(part, tails, heads) > 0) for part in (ties.positive, ties.negative)
    )
    # A pair with ties of both signs makes a triangle with each.
    values = [friendly + hostile, friendly - hostile, *([hostile] if kind == "weak" else [])]
    total, lead, *all_hostile = _around_triangles(tails, heads, values, ties.size)
    balanced = (total + lead) / 2 + sum(all_hostile)
    return network.by_node(balanced / np.where(total > 0, total, np.nan))


def signed_clustering(
    G: GraphLike, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[Hashable, float]:
    """How far each node's neighbours are tied to each other in the way that balance predicts.

    ``C[u] = Σ A[u, v] A[u, w] A[v, w] / Σ |A[u, v] A[u, w]|``, over pairs of different
    neighbours v and w. It is 1 if every pair closes a balanced triangle with a tie of full
    strength, and -1 if every pair closes an unbalanced one. Strengths above 1 are first divided
    by the largest. Direction and loops are ignored, and the ties of one pair are added up.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        0 for a node with fewer than two neighbours.

    See Also
    --------
    node_balance

    References
    ----------
    G. Costantini and M. Perugini, PLoS ONE 9, e88669 (2014): the signed form of Zhang and
    Horvath's coefficient.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.complete_graph(3)
    >>> nx.set_edge_attributes(G, -1, "sign")
    >>> nx_signed.signed_clustering(G)
    {0: -1.0, 1: -1.0, 2: -1.0}
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = read_network(G, sign, weight)
    size = network.ties.size
    tails, heads, values = upper_entries(network.ties.undirected().mixed(1, -1))
    values = values / abs(values).max(initial=1)
    (closed,) = _around_triangles(tails, heads, [values], size)
    ends, strengths = np.r_[tails, heads], np.tile(abs(values), 2)
    # The strongest tie at each node is kept apart, or rounding would lose the others beside it.
    order = np.lexsort((strengths, ends))
    strongest = order[np.flatnonzero(np.diff(ends[order], append=-1))]
    top, rest = np.bincount(ends[strongest], strengths[strongest], size), strengths.copy()
    rest[strongest] = 0
    others = np.bincount(ends, rest, size)
    pairs = top * others + (others**2 - np.bincount(ends, rest**2, size)) / 2
    return network.by_node(closed / np.where(pairs > 0, pairs, np.inf) + 0.0)


def triangles_of(tails: Ints, heads: Ints, size: int) -> Iterator[tuple[Ints, Ints]]:
    """Batches of the triangles among distinct edges: their nodes a, b, c, and edges ab, ac, bc."""
    degree = np.bincount(np.r_[tails, heads], minlength=size)
    nodes = np.argsort(degree, kind="stable")
    rank = np.argsort(nodes)  # with each edge listed under its quieter end, hubs start no pairs
    low, high = np.minimum(rank[tails], rank[heads]), np.maximum(rank[tails], rank[heads])
    edges = np.argsort(pair_codes(low, high))
    low, high = low[edges], high[edges]
    codes = pair_codes(low, high)
    later = np.searchsorted(low, low, "right") - np.arange(len(low)) - 1
    for batch in np.split(
        np.arange(len(low)), np.flatnonzero(np.diff(np.cumsum(later) // _AT_ONCE)) + 1
    ):
        counts = later[batch]
        ab = np.repeat(batch, counts)
        ac = ab + 1 + np.arange(len(ab)) - np.repeat(np.cumsum(counts) - counts, counts)
        wanted = pair_codes(high[ab], high[ac])
        bc = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
        sides = np.array([ab, ac, bc])[:, codes[bc] == wanted]
        yield nodes[np.array([low[sides[0]], high[sides[0]], high[sides[1]]])], edges[sides]


@doing("counting triangles")
def _around_triangles(tails: Ints, heads: Ints, values: list[Floats], size: int) -> Floats:
    """For each array of the edges' values, each node's sum of their products over its triangles."""
    sums = np.zeros((len(values), size))
    if len(tails) > _DENSE_SHARE * size**2:
        for own, found in zip(values, sums):
            table = np.zeros((size, size))
            table[tails, heads] = table[heads, tails] = own
            found += np.einsum("ij,ij->i", table @ table, table) / 2
        return sums
    for corners, sides in triangles_of(tails, heads, size):
        for own, found in zip(values, sums):
            found += np.bincount(corners.ravel(), np.tile(own[sides].prod(axis=0), 3), size)
    return sums


# The census of signed triads.


_ARCS = [(0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)]
_LETTERS = "0PN"
# A pair's state is 3 × (its first arc) + (its second), each of them 0, 1 or 2 as in _LETTERS.
_STATES = np.arange(9)
_REVERSED = _STATES % 3 * 3 + _STATES // 3


def signed_triad_census(
    G: GraphLike, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[str, int]:
    """Count the triads, or sets of three nodes, of each of the 138 kinds that signed arcs allow.

    A kind is named like ``"030T-P0P0N0"``. The first part is its name without signs, as in
    `networkx.triadic_census`. The letters give the arcs a→b, b→a, a→c, c→a, b→c and c→b, as P
    (friendly), N (hostile) or 0 (absent); of the ways to name the three nodes, it is the one that
    sorts last. Loops are ignored, and parallel arcs have the sign of their sum.

    Parameters
    ----------
    G : DiGraph or MultiDiGraph
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        A count for every kind. They add up to the number of sets of three nodes.

    See Also
    --------
    signed_triangles

    References
    ----------
    V. Batagelj and A. Mrvar, Social Networks 23, 237 (2001), for counting without visiting
    every triad.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.DiGraph([(0, 1, {"sign": 1}), (0, 2, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> {kind: count for kind, count in nx_signed.signed_triad_census(G).items() if count}
    {'030T-P0P0N0': 1}
    """
    G, sign, weight = graph_from(G, sign, weight)
    ties = read_network(G, sign, weight).ties
    if not ties.directed:
        raise InputError(
            "a triad census is for directed networks: use signed_triangles, or pass G.to_directed()"
        )
    A, size = ties.mixed(1, -1), ties.size
    tails, heads, _ = upper_entries(abs(A) + abs(A).T)
    out, back = (
        np.sign(entries_at(A, *ends)).astype(int) % 3 for ends in ((tails, heads), (heads, tails))
    )
    state = 3 * out + back

    counts, shared = np.zeros((9, 9, 9), np.int64), np.zeros(len(state), np.int64)
    for corners, sides in triangles_of(tails, heads, size):
        forward = tails[sides] == corners[[0, 0, 1]]
        np.add.at(counts, tuple(np.where(forward, state[sides], _REVERSED[state[sides]])), 1)
        shared += np.bincount(sides.ravel(), minlength=len(state))

    # Two ties at one node make an open triad, unless they are a corner of a triangle.
    ends, seen = np.r_[tails, heads].astype(np.int64), np.r_[state, _REVERSED[state]]
    at_node = np.bincount(9 * ends + seen, minlength=9 * size).reshape(size, 9)
    corners = counts.sum(2) + counts.sum(1)[_REVERSED] + counts.sum(0)[_REVERSED][:, _REVERSED]
    twice = at_node.T @ at_node - np.diag(at_node.sum(0)) - corners - corners.T
    counts[:, :, 0] = np.triu(twice, 1) + np.diag(twice.diagonal() // 2)
    degree = at_node.sum(axis=1)
    np.add.at(counts[:, 0, 0], state, size - degree[tails] - degree[heads] + shared)

    census = dict.fromkeys(sorted(set(_names())), 0)
    for name, found in zip(_names(), counts.ravel().tolist()):
        census[name] += found
    census["003-000000"] = math.comb(size, 3) - sum(census.values())
    return census


@cache
def _names() -> list[str]:
    """The kind of each way to fill the six arcs."""
    names = []
    for letters in product(_LETTERS, repeat=6):
        arcs = dict(zip(_ARCS, letters))
        triad = nx.empty_graph(3, nx.DiGraph)
        triad.add_edges_from(arc for arc in _ARCS if arcs[arc] != "0")
        code = max(
            "".join(arcs[new[u], new[v]] for u, v in _ARCS) for new in permutations(range(3))
        )
        names.append(f"{nx.triad_type(triad)}-{code}")
    return names
