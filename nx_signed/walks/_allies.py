"""One node's closest allies and worst enemies."""

from collections.abc import Hashable

import numpy as np

from nx_signed._core.arguments import count
from nx_signed._core.network import read_network
from nx_signed._core.options import WalkName
from nx_signed.io._loading.in_memory import GraphLike, graph_from
from nx_signed.walks._rules import Walk, as_walk
from nx_signed.walks._similarity.kernels import state_rows
from nx_signed.walks._similarity.pairs import strongest_in_rows
from nx_signed.walks._trap_rules import warn_of_traps

ROUNDING = 1e-13  # a smaller similarity is what is left when friendship and hostility cancel


def allies_and_enemies(
    G: GraphLike,
    source: Hashable,
    k: int = 10,
    *,
    walk: Walk | WalkName = "weak",
    relative: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> tuple[dict[Hashable, float], dict[Hashable, float]]:
    """The k nodes that the walk from `source` finds friendliest, and the k most hostile.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source : node
    k : int
        How many of each, at most.
    walk : "weak", "strong", "srwr" or a walk object
        On a directed network you will nearly always want ``WeakWalk(traps="restart")``.
    relative : bool
        Divide each similarity by the other node's degree: the total strength of its ties, in and
        out. Every walk visits the hubs often, so without this the same hubs head most lists.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    allies, enemies : dict
        ``{node: similarity}``, the strongest first. Those of enemies are negative.

    See Also
    --------
    explain_similarity, weak_walk_similarity

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> allies, enemies = nx_signed.allies_and_enemies(G, "Gavev", 3)
    >>> sorted(allies)
    ['Gama', 'Kotun', 'Nagad']
    """
    G, sign, weight = graph_from(G, sign, weight)
    network, walk, k = read_network(G, sign, weight), as_walk(walk), count("k", k)
    start = np.array([network.position(source)])
    warn_of_traps(network.ties, walk, start)
    row = state_rows(network.ties, walk, start)
    row[0, start], row[abs(row) < ROUNDING] = 0, 0
    _, nodes, values = strongest_in_rows(
        row / network.ties.prominence if relative else row, start, k
    )
    listed = [(network.nodes[node], value) for node, value in zip(nodes.tolist(), values.tolist())]
    return {v: s for v, s in listed if s > 0}, {v: s for v, s in listed if s < 0}
