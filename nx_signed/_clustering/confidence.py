"""How sure each node's place in a partition is, and whether the partition beats chance."""

from collections.abc import Hashable
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from nx_signed._clustering.models.base import QUICK, Problem
from nx_signed._clustering.models.belief import BlockModel, Density, Fit, beliefs_from_labels
from nx_signed._clustering.models.cohesive_groups import CohesiveGroups, has_friendly_circles
from nx_signed._clustering.models.dense_weights import DenseWeights, is_dense_and_weighted
from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.optimiser.search import maximise
from nx_signed._clustering.partitions import Partition, by_size, labels_on
from nx_signed._graph.reading import Network, read_network, ties_from_edges
from nx_signed._graph.ties import Ties
from nx_signed._linalg.sparse_ops import membership, row_of_entry, upper_entries
from nx_signed._runtime.progress import silent
from nx_signed._types import Floats, Ints, Mask

_FEW_EDGES, _SHUFFLES = 300, 100
_MOST_GROUPS = 100  # smaller ones are judged as one group, since the time grows with their number


class Assessment(NamedTuple):
    confidence: Floats  # for each node
    beats_chance: bool  # whether the ties give more evidence of groups than a random network's


def community_confidence(
    G: nx.Graph, communities: Partition, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[Hashable, float]:
    """For each node, the probability that it has been put in the right community.

    A block model with the given communities is fitted to the ties: it learns how often ties
    inside and between communities occur, and how often they are friendly. Each node's
    probability then follows from its own ties and from how sure its neighbours are (belief
    propagation). The model follows the rule of `signed_communities`: for cohesive groups the
    neighbours are taken to be where the partition has them, and for dense weights the
    probability follows from the node's mean tie to each community. Direction is ignored.

    The probabilities take the number of communities as given. They are calibrated on block
    models; on a real network, read them as a ranking of which nodes are in doubt.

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
        A number from 0 to 1 for each node. A node without ties gets its community's share of
        all nodes. A community that is exactly one connected component gets 1.

    See Also
    --------
    community_summary, signed_communities

    References
    ----------
    A. Decelle, F. Krzakala, C. Moore and L. Zdeborová, Physical Review E 84, 066106 (2011).

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.community_confidence(G, "faction")["Gavev"] > 0.99
    True
    """
    network = read_network(G, sign, weight)
    return network.by_node(assess(network, labels_on(network, communities)).confidence)


def assess(network: Network, labels: Ints) -> Assessment:
    order, ties = network.in_name_order()
    labels = by_size(labels[order])
    confidence = np.bincount(labels)[labels] / max(len(labels), 1)
    component = ties.components()
    tied = np.bincount(component)[component] > 1
    apart = tied & _is_a_component(ties, labels, component)
    confidence[apart] = 1
    judged = np.flatnonzero(tied & ~apart)
    beats_chance = len(np.unique(labels[tied])) > 1
    if len(np.unique(labels[judged])) > 1:
        confidence[judged], beats_chance = _by_model(ties.among(judged), by_size(labels[judged]))
    else:
        confidence[judged] = 1
    return Assessment(confidence[np.argsort(order)], beats_chance)


def _is_a_component(ties: Ties, labels: Ints, component: Ints) -> Mask:
    """For each node, whether its community is connected and has no tie to any other."""
    links = ties.undirected().mixed(1, 1)
    tails = labels[row_of_entry(links)]
    open_groups = tails[tails != labels[links.indices]]
    same_size = np.bincount(labels)[labels] == np.bincount(component)[component]
    return same_size & ~np.isin(labels, open_groups)


def _by_model(ties: Ties, labels: Ints) -> Assessment:
    nodes, problem = np.arange(ties.size), Problem(ties, None, np.random.default_rng(0), silent)
    if is_dense_and_weighted(ties):
        dense = DenseWeights(problem)
        return Assessment(dense.beliefs(labels)[nodes, labels], dense.supports(labels))
    labels = np.minimum(labels, _MOST_GROUPS - 1)
    if has_friendly_circles(problem):
        return Assessment(CohesiveGroups(problem).beliefs(labels)[nodes, labels], True)
    blocks = BlockModel(problem.ties)
    labels = np.minimum(labels, max(blocks.most_groups, 2) - 1)
    start = beliefs_from_labels(labels, labels.max() + 1)
    fits = [blocks.fit(start, density, None) for density in Density]
    fit = max(fits, key=lambda fit: fit.score if _keeps_to(fit, labels) else -np.inf)
    if fit.score <= 0 and blocks.edges <= _FEW_EDGES and _beats_shuffles(problem, labels):
        return Assessment(CohesiveGroups(problem).beliefs(labels)[nodes, labels], True)
    # Groups may have traded names while the model was fitted.
    overlap = membership(labels, fit.groups) @ fit.beliefs
    names = linear_sum_assignment(overlap, maximize=True)[1]
    return Assessment(fit.beliefs[nodes, names[labels]].clip(0, 1), bool(fit.score > 0))


def _beats_shuffles(problem: Problem, labels: Ints) -> bool:
    """Whether the groups' modularity is rarely reached by the best groups under shuffled signs.

    A few dozen ties cannot pay for a block model's parameters, however well they fit.
    """
    ties, rng = problem.ties, problem.rng
    tails, heads, values = upper_entries(ties.mixed(1, -1))
    score, reached = Modularity.of(ties).value(labels), 0
    for _ in range(_SHUFFLES):
        shuffled = ties_from_edges(ties.size, tails, heads, rng.permutation(values), False)
        quality = Modularity.of(shuffled)
        reached += quality.value(maximise(quality, rng, QUICK)) >= score - 1e-12
        if reached >= 0.05 * _SHUFFLES:
            return False
    return True


def _keeps_to(fit: Fit, labels: Ints) -> bool:
    """Whether a fit still describes these groups, and has not drifted to hubs and their fans."""
    return fit.density is not Density.FREE or bool(np.mean(fit.labels == labels) > 0.8)
