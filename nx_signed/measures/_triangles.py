"""Measures of the triangles at each node."""

from collections.abc import Hashable, Iterator

import numpy as np

from nx_signed._core.arguments import choice
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import BALANCE_KINDS, BalanceKind
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import entries_at, pair_codes, upper_entries
from nx_signed._core.types import Floats, Ints

_AT_ONCE = 2_000_000  # pairs of edges
_DENSE_SHARE = 0.03  # edges over nodes², from which a matrix product is quicker than listing


def triangles_of(tails: Ints, heads: Ints, size: int) -> Iterator[tuple[Ints, Ints]]:
    """Batches of the triangles among distinct edges: their nodes a, b, c, and edges ab, ac, bc."""
    degree = np.bincount(np.r_[tails, heads], minlength=size)
    nodes = np.argsort(degree, kind="stable")
    rank = np.argsort(nodes)  # with each edge listed under its quieter end, hubs start no pairs
    low, high = np.minimum(rank[tails], rank[heads]), np.maximum(rank[tails], rank[heads])
    edges = np.argsort(pair_codes(low, high))
    low, high = low[edges], high[edges]
    codes, later = (
        pair_codes(low, high),
        np.searchsorted(low, low, "right") - np.arange(len(low)) - 1,
    )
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
    values = [friendly + hostile, friendly - hostile, *[hostile] * (kind == "weak")]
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
    size, (tails, heads, values) = (
        network.ties.size,
        upper_entries(network.ties.undirected().mixed(1, -1)),
    )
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
