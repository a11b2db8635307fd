"""The figures that say how good a partition is."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.partitions import Partition, labels_on
from nx_signed._graph.reading import Edges, network_of, read_edges
from nx_signed._graph.ties import Ties
from nx_signed._types import Ints


def community_summary(
    G: nx.Graph, communities: Partition, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[str, Any]:
    """How well a partition into communities fits the ties.

    A tie *fits* if it is friendly and inside a community, or hostile and between two.

    Parameters
    ----------
    G : NetworkX graph
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute
        Every node exactly once.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        - ``sizes``: the number of nodes in each community, in the order given.
        - ``friendly_inside``, ``hostile_inside``, ``friendly_between``, ``hostile_between``: the
          total strength of such ties, each counted once.
        - ``fit``: the share of the ties that fit, each counted by its strength. It is 1 if
          there are no ties.
        - ``fit_by_chance``: the share that would fit if the signs were dealt to the same ties
          at random. On a mostly friendly network, one big community fits well by chance alone.
        - ``modularity``: the `signed_modularity`.

    See Also
    --------
    community_confidence, signed_communities

    Examples
    --------
    >>> import nx_signed
    >>> summary = nx_signed.community_summary(nx_signed.highland_tribes_graph(), "faction")
    >>> summary["hostile_inside"], summary["friendly_between"]
    (0.0, 2.0)
    >>> round(summary["fit"], 2), round(summary["fit_by_chance"], 2)
    (0.97, 0.5)
    """
    edges = read_edges(G, sign, weight)
    network = network_of(G, edges)
    return summarise(edges, network.ties, labels_on(network, communities))


def summarise(edges: Edges, ties: Ties, labels: Ints) -> dict[str, Any]:
    between, hostile = labels[edges.tails] != labels[edges.heads], edges.values < 0
    strengths = np.bincount(2 * between + hostile, abs(edges.values), 4).astype(float)
    shares = strengths / strengths.sum() if strengths.any() else np.array([1.0, 0, 0, 0])
    inside, friendly = shares[0] + shares[1], shares[0] + shares[2]
    kinds = ("friendly_inside", "hostile_inside", "friendly_between", "hostile_between")
    return {
        "sizes": np.bincount(labels).tolist(),
        **dict(zip(kinds, strengths.tolist())),
        "fit": float(shares[0] + shares[3]),
        "fit_by_chance": float(inside * friendly + (1 - inside) * (1 - friendly)),
        "modularity": Modularity.of(ties).value(labels),
    }
