"""Whether a graph is balanced, and why."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from nx_signed._core.arguments import choice
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.options import BALANCE_KINDS, BalanceKind
from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.types import Ints, Sparse
from nx_signed.community._partitions import as_sets, by_size


class BalanceProof(NamedTuple):
    """The factions of a balanced graph, or an offending cycle of an unbalanced one."""

    factions: list[set[Hashable]] | None
    cycle: list[tuple[Hashable, Hashable, int]] | None


def is_balanced(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> bool:
    """Whether the nodes split into factions with friends within and foes between.

    It takes linear time, and ignores direction. `balance_proof` shows why.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        Strong balance allows two factions: no cycle has an odd number of negative edges (Harary,
        1953). Weak balance allows any number: no cycle has exactly one (Davis, 1967).
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    bool

    See Also
    --------
    balance_proof, frustration_index, triangle_balance

    References
    ----------
    F. Harary, Michigan Mathematical Journal 2, 143 (1953); J. A. Davis, Human Relations 20, 181
    (1967).

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.complete_graph(3)
    >>> nx.set_edge_attributes(G, -1, "sign")
    >>> nx_signed.is_balanced(G), nx_signed.is_balanced(G, "weak")
    (False, True)
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind = choice("kind", kind, BALANCE_KINDS)
    return not len(factions_and_offenders(read_network(G, sign, weight).ties.undirected(), kind)[1])


def balance_proof(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> BalanceProof:
    """The evidence for `is_balanced`.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        As in `is_balanced`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    named tuple (factions, cycle), of which one is None
        `factions` is a list of sets, the largest first. `cycle` is a list of ``(u, v, sign)``
        that passes no node twice. It may be a negative loop, or two parallel edges of opposite
        sign, and may run against an arc.

    See Also
    --------
    is_balanced, frustration_partition

    References
    ----------
    F. Harary, Michigan Mathematical Journal 2, 143 (1953); J. A. Davis, Human Relations 20, 181
    (1967).

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.balance_proof(nx_signed.highland_tribes_graph(), "weak").cycle
    [('Gahuk', 'Masil', 1), ('Masil', 'Uheto', 1), ('Uheto', 'Gahuk', -1)]
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind = choice("kind", kind, BALANCE_KINDS)
    network = read_network(G, sign, weight)
    ties, nodes = network.ties.undirected(), network.nodes
    labels, offenders = factions_and_offenders(ties, kind)
    if not len(offenders):
        return BalanceProof(as_sets(nodes, by_size(labels)), None)
    start, size = int(offenders[0]), ties.size
    parents = breadth_first_order(cover(ties.positive, ties.negative, kind), start)[1]
    cycle = odd_cycle(parents, start, size)
    return BalanceProof(None, [(nodes[u], nodes[v], side) for u, v, side in cycle])


def cover(positive: Sparse, negative: Sparse, kind: str) -> Sparse:
    """The 2N graph, in which a path between the copies of a node is an offending closed walk."""
    back = negative if kind == "strong" else None
    joined = sparse.csr_array(sparse.bmat([[positive, negative], [back, positive]], format="csr"))
    joined.indices, joined.indptr = joined.indices.astype(np.int32), joined.indptr.astype(np.int32)
    return joined


def odd_cycle(parents: Ints, start: int, size: int) -> list[tuple[int, int, int]]:
    """A simple offending cycle on the path from `start` to its negative copy."""
    path: list[int] = []
    seen, state = {}, start + size
    while state % size not in seen:
        seen[state % size] = len(path)
        path.append(state)
        state = int(parents[state])
    # A shortest path repeats no state, so it meets a node again only as its other copy.
    states = [*path[seen[state % size] :], state][::-1]
    return [
        (a % size, b % size, 1 if a // size == b // size else -1)
        for a, b in zip(states, states[1:])
    ]


def factions_and_offenders(ties: Ties, kind: str) -> tuple[Ints, Ints]:
    """The factions that balance would force, and nodes that offending closed walks pass."""
    if not ties.size:
        return np.empty(0, int), np.empty(0, int)
    if kind == "weak":
        labels = connected_components(ties.positive, directed=False)[1]
        tails = row_of_entry(ties.negative)
        return labels, tails[labels[tails] == labels[ties.negative.indices]]
    doubled = cover(ties.positive, ties.negative, kind)
    own, opposite = np.split(connected_components(doubled, directed=False)[1], 2)
    return (own > opposite).astype(int), np.flatnonzero(own == opposite)
