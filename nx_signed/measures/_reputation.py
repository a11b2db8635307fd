"""Who rates fairly, and who is rated well: the fixed point of

    goodness[v] = mean of fairness[u] rating[u, v], over those who rate v
    fairness[u] = 1 - mean of |rating[u, v] - goodness[v]| / 2, over those whom u rates

Reference: S. Kumar, F. Spezzano, V. S. Subrahmanian and C. Faloutsos, IEEE ICDM (2016).
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from nx_signed._core.network import GraphLike, graph_from, read_edges

_ROUNDS = 60  # each at least halves the error, so this many reach the last digit


class Reputation(NamedTuple):
    """How fairly each node rates, and how well it is rated."""

    fairness: dict[Hashable, float]
    goodness: dict[Hashable, float]


def fairness_goodness(
    G: GraphLike, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> Reputation:
    """How fairly each node rates others, and how good the fair raters find it.

    The two define each other. A node's *goodness* is the mean of the ratings that it gets, each
    multiplied by its rater's fairness. A node's *fairness* is ``1 - mean |rating - goodness| / 2``
    over the ratings that it gives. A rating is a tie's sign times its strength; strengths above 1
    are first divided by the largest. An undirected edge is a rating each way. A rating of 0 is no
    tie, and is left out, where the original method counts it as a neutral rating.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    fairness, goodness : dict
        Fairness is from 0 to 1, and 1 for a node that rates nobody. Goodness is from -1 to 1,
        and 0 for a node that nobody rates.

    See Also
    --------
    signed_degree, predict_signs

    References
    ----------
    S. Kumar, F. Spezzano, V. S. Subrahmanian and C. Faloutsos, "Edge weight prediction in
    weighted signed networks", IEEE ICDM 2016.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.DiGraph([(rater, "shop", {"sign": 1}) for rater in ("Ann", "Bob", "Cy")])
    >>> G.add_edge("troll", "shop", sign=-1)
    >>> fairness, goodness = nx_signed.fairness_goodness(G)
    >>> round(fairness["Ann"], 2), round(fairness["troll"], 2), round(goodness["shop"], 2)
    (0.75, 0.25, 0.5)
    """
    G, sign, weight = graph_from(G, sign, weight)
    nodes, tails, heads, ratings = read_edges(G, sign, weight)
    if not G.is_directed():
        back = tails != heads
        tails, heads, ratings = (
            np.r_[tails, heads[back]],
            np.r_[heads, tails[back]],
            np.r_[ratings, ratings[back]],
        )
    real, size = ratings != 0, len(nodes)
    tails, heads, ratings = tails[real], heads[real], ratings[real] / abs(ratings).max(initial=1)
    given, got = (np.maximum(np.bincount(ends, minlength=size), 1) for ends in (tails, heads))
    fairness, goodness = np.ones(size), np.zeros(size)
    for _ in range(_ROUNDS):
        before = goodness
        goodness = np.bincount(heads, fairness[tails] * ratings, size) / got
        fairness = 1 - np.bincount(tails, abs(ratings - goodness[heads]), size) / (2 * given)
        if abs(goodness - before).max(initial=0) < 1e-14:
            break
    return Reputation(*(dict(zip(nodes, scores.tolist())) for scores in (fairness, goodness)))
