"""How many friends and enemies each node has."""

from collections.abc import Hashable

import numpy as np

from nx_signed._core.arguments import choice
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import DEGREE_KINDS, DegreeKind, Direction
from nx_signed._core.sparse_ops import row_sums
from nx_signed._core.types import Floats, Sparse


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
    kind, direction = (
        choice("kind", kind, DEGREE_KINDS),
        choice("direction", direction, ("all", "in", "out")),
    )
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
