"""The census of signed triads."""

import math
from collections.abc import Hashable
from functools import cache
from itertools import permutations, product

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.sparse_ops import entries_at, upper_entries
from nx_signed.measures._triangles import triangles_of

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
