"""How good a partition is, and how sure each node's place in it."""

from collections.abc import Hashable
from typing import TypedDict

import numpy as np

from nx_signed._core.network import (
    Edges,
    GraphLike,
    graph_from,
    network_of,
    read_edges,
    read_network,
)
from nx_signed._core.options import ModelName
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import Partition
from nx_signed.community._study import Grouping, Study
from nx_signed.community._verdict import Kind


class CommunitySummary(TypedDict):
    """The dict that `community_summary` returns."""

    sizes: list[int]
    friendly_inside: float
    hostile_inside: float
    friendly_between: float
    hostile_between: float
    fit: float
    fit_by_chance: float
    modularity: float
    fit_by_search: float
    kind: Kind | None
    feuds: list[tuple[int, int]]
    tensions: list[tuple[int, int]]
    blends: list[tuple[int, int]]


def community_summary(
    G: GraphLike, communities: Partition, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> CommunitySummary:
    """How well a partition into communities fits the ties.

    A tie *fits* if it is friendly and inside a community, or hostile and between two.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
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
        - ``fit_by_chance``: the share that would fit these same groups if the signs were dealt to
          the ties at random. It is the baseline for groups that you knew beforehand.
        - ``fit_by_search``: the share that fits the groups which a new search, for as many groups,
          finds after the signs are shuffled. It is the baseline for groups that a search found.
        - ``kind`` and ``feuds``: as in `community_levels`. The kind is None if the groups are no
          more than chance gives.
        - ``tensions``: the pairs of communities, by their places, whose ties are hostile far more
          often than the rest of the network's, even if most are friendly. The odds are at least
          three times as high, and beyond chance.
        - ``blends``: the pairs, among the 30 largest communities, that shade into each other:
          enough nodes lie between them to show that there is no gap.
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
    >>> summary["kind"]
    'factions'
    """
    G, sign, weight = graph_from(G, sign, weight)
    edges = read_edges(G, sign, weight)
    network = network_of(G, edges)
    return summarise(edges, Study(network).grouping(communities=communities))


def summarise(edges: Edges, grouping: Grouping) -> CommunitySummary:
    labels, ties = grouping.labels, grouping.study.network.ties
    between, hostile = labels[edges.tails] != labels[edges.heads], edges.values < 0
    strengths = np.bincount(2 * between + hostile, abs(edges.values), 4).astype(float)
    shares = strengths / strengths.sum() if strengths.any() else np.array([1.0, 0, 0, 0])
    inside, friendly = shares[0] + shares[1], shares[0] + shares[2]
    return {
        "sizes": np.bincount(labels).tolist(),
        "friendly_inside": float(strengths[0]),
        "hostile_inside": float(strengths[1]),
        "friendly_between": float(strengths[2]),
        "hostile_between": float(strengths[3]),
        "fit": float(shares[0] + shares[3]),
        "fit_by_chance": float(inside * friendly + (1 - inside) * (1 - friendly)),
        "modularity": Modularity.of(ties).value(labels),
        "fit_by_search": grouping.fit_by_search,
        "kind": grouping.kind,
        "feuds": grouping.feuds,
        "tensions": grouping.tensions,
        "blends": grouping.blends,
    }


def community_confidence(
    G: GraphLike,
    communities: Partition,
    *,
    model: ModelName | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, float]:
    """For each node, the chance that it belongs to its community.

    It says how likely the node is to be placed there again, by another run or from slightly
    different data. The model is the one that `signed_communities` chooses for the network. For
    cohesive groups, the search is run again up to 24 times with the strengths of the ties shaken,
    and the confidence is the share of those runs that put the node in the counterpart of its
    group. For dense weights the same is done with samples of the nodes. A block model of sparse
    signs gives the probability itself, from the node's ties and from how sure its neighbours are
    (belief propagation), but no more than fits from fresh starts agree, unless the network is
    large. The number of communities is taken as given, direction is ignored, and the same input
    gives the same result.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute
        Every node exactly once.
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        A number from 0 to 1 for each node. A node without ties gets its community's share of
        all nodes. A community that is exactly one connected component gets 1.

    See Also
    --------
    community_summary, signed_communities

    References
    ----------
    A. Decelle, F. Krzakala, C. Moore and L. Zdeborová, Physical Review E 84, 066106 (2011); B.
    Karrer, E. Levina and M. E. J. Newman, Physical Review E 77, 046119 (2008).

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.community_confidence(G, "faction")["Gavev"] > 0.99
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = read_network(G, sign, weight)
    study = Study(network, model=model)
    return network.by_node(study.grouping(communities=communities).confidence)
