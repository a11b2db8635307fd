"""Centralities that count hostility."""

from collections.abc import Hashable

import networkx as nx
import numpy as np
from scipy.sparse.linalg import LinearOperator, lgmres

from nx_signed._core.arguments import choice
from nx_signed._core.network import GraphLike, Network, graph_from, read_network
from nx_signed._core.options import DEGREE_KINDS, DegreeKind, Direction
from nx_signed._core.sparse_ops import row_sums
from nx_signed._core.types import Floats, Sparse
from nx_signed._linalg.eigen import DENSE, RESTARTS, extreme_eigenpairs
from nx_signed._linalg.solvers import TOLERANCE, NotSolved

_EQUAL = 1e-8


def pn_centrality(
    G: GraphLike,
    *,
    direction: Direction = "in",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, float]:
    """A score that rises when well-placed nodes are a node's friends, and falls when enemies.

    This is Everett and Borgatti's PN index, in which an enemy counts twice as much as a friend.
    With ``M = (A₊ - 2A₋) / (2N - 2)`` it is ``(I - M)⁻¹ 1``, so a node without ties has 1. On a
    DiGraph it is ``(I - M Mᵀ)⁻¹ (I + M) 1`` for ties out, and the same with Mᵀ for ties in.
    Strengths count relative to the strongest pair. Loops are ignored.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    direction : "in" or "out"
        For a DiGraph.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        The score of each node.

    See Also
    --------
    signed_eigenvector_centrality, signed_degree

    References
    ----------
    M. G. Everett and S. P. Borgatti, Social Networks 38, 111 (2014).

    Examples
    --------
    >>> import nx_signed
    >>> scores = nx_signed.pn_centrality(nx_signed.highland_tribes_graph())
    >>> max(scores, key=scores.get), round(scores["Masil"], 4)
    ('Masil', 1.2236)
    """
    G, sign, weight = graph_from(G, sign, weight)
    direction = choice("direction", direction, ("in", "out"))
    network = read_network(G, sign, weight)
    ties = network.ties.loopless()
    size, ones = ties.size, np.ones(ties.size)
    if not ties.degree.any():
        return network.by_node(ones)
    M = ties.mixed(1, -2) / ties.mixed(1, 1).data.max() / (2 * size - 2)
    M = M.T if direction == "in" else M
    wanted = ones + M @ ones if ties.directed else ones
    system = LinearOperator(
        (size, size), lambda x: x - M @ (M.T @ x if ties.directed else x), dtype=float
    )
    scores, residual = np.zeros(size), wanted
    for _ in range(6):
        left = abs(residual).max()
        if left < TOLERANCE / 100:
            return network.by_node(scores)
        scores += left * lgmres(system, residual / left, atol=0, maxiter=20)[0]
        residual = wanted - system @ scores
    raise NotSolved("PN centrality is not defined on this graph: its equations are singular")


def signed_eigenvector_centrality(
    G: GraphLike, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[Hashable, float]:
    """The dominant eigenvector of the signed adjacency, scaled so that its largest entry is +1.

    The size of an entry is the node's status, and its sign is the node's camp. The eigenvalue
    is the largest in size, and the positive one of a tie. Direction is ignored.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        The score of each node, from -1 to 1.

    Raises
    ------
    AmbiguousSolution
        If that eigenvalue is repeated, so that no one vector belongs to it.

    See Also
    --------
    pn_centrality, polarized_communities

    References
    ----------
    P. Bonacich and P. Lloyd, Social Networks 26, 331 (2004).

    Examples
    --------
    >>> import nx_signed
    >>> scores = nx_signed.signed_eigenvector_centrality(nx_signed.highland_tribes_graph())
    >>> scores["Gavev"], round(scores["Gahuk"], 4)
    (1.0, -0.9545)
    """
    G, sign, weight = graph_from(G, sign, weight)
    return eigenvector_scores(read_network(G, sign, weight))


def eigenvector_scores(network: Network, restarts: int = RESTARTS) -> dict[Hashable, float]:
    A = network.ties.undirected().rescaled().mixed(1, -1)
    size = A.shape[0]
    if size <= 1:
        return network.by_node(np.ones(size))
    if not A.data.any():
        raise nx.AmbiguousSolution("a graph without ties has no dominant eigenvector")
    if size <= DENSE:
        values, vectors = np.linalg.eigh(A.toarray())
    else:
        values, vectors = extreme_eigenpairs(A, "LM", 2, 1e-12, 0, restarts)
    best = (abs(values) * (1 + _EQUAL * (values > 0))).argmax()
    value, vector = values[best], vectors[:, best]
    if size > DENSE:
        # One run of Lanczos sees a repeated eigenvalue once, so look again beside this vector.
        rest = LinearOperator(A.shape, lambda x: A @ x - value * vector * (vector @ x), dtype=float)
        values = np.r_[
            value, extreme_eigenpairs(rest, "LA" if value > 0 else "SA", 1, 1e-10, 1, restarts)[0]
        ]
    if np.count_nonzero(abs(values - value) <= _EQUAL * abs(value)) > 1:
        raise nx.AmbiguousSolution(
            "the dominant eigenvalue of this graph is repeated, so it has no one eigenvector: "
            "use pn_centrality, or take the components one at a time"
        )
    first_largest = (abs(vector) > (1 - _EQUAL) * abs(vector).max()).argmax()
    return network.by_node(vector / vector[first_largest])


# How many friends and enemies each node has.


def signed_degree(
    G: GraphLike,
    kind: DegreeKind = "net",
    *,
    direction: Direction = "all",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, float]:
    """The total strength of each node's friendly ties, k₊, and of its hostile ones, k₋.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "net", "positive", "negative" or "ratio"
        ``k₊ - k₋``, k₊, k₋, or the friendly share ``k₊ / (k₊ + k₋)``.
    direction : "all", "in" or "out"
        Which arcs of a DiGraph count. A loop counts once.
    sign, weight : str or None
        The edge attributes to read. ``weight=None`` counts ties.

    Returns
    -------
    dict
        The ratio is NaN for a node without such ties.

    See Also
    --------
    pn_centrality, fairness_goodness

    References
    ----------
    D. Schoch, "signnet: An R package for analyzing signed networks", Journal of Open Source
    Software 8, 4987 (2023), has the same four kinds.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.signed_degree(G)["Gavev"], nx_signed.signed_degree(G, "ratio")["Gavev"]
    (-2.0, 0.375)
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind = choice("kind", kind, DEGREE_KINDS)
    direction = choice("direction", direction, ("all", "in", "out"))
    network = read_network(G, sign, weight)

    def total(part: Sparse) -> Floats:
        if direction == "all" and network.ties.directed:
            return row_sums(part) + row_sums(part.T) - part.diagonal()
        return row_sums(part.T if direction == "in" else part)

    friendly, hostile = total(network.ties.positive), total(network.ties.negative)
    ratio = friendly / np.where(friendly + hostile > 0, friendly + hostile, np.nan)
    return network.by_node(
        dict(zip(DEGREE_KINDS, (friendly, hostile, friendly - hostile, ratio)))[kind]
    )
