"""The enlarged graph of a walk, and the lengths of its walks."""

from collections.abc import Hashable, Iterable

import networkx as nx
import numpy as np

from nx_signed._core.building import build_graph
from nx_signed._core.network import GraphLike, Network, graph_from, read_network
from nx_signed._core.options import WalkName
from nx_signed._core.sparse_ops import from_entries, row_of_entry
from nx_signed._core.types import Sparse
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import Walk, as_walk, moves, restart_chance
from nx_signed.walks._traps import dead_ends, warn_of_traps, without_moves_from


def transition_matrix(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    source: Hashable = None,
    nodelist: Iterable[Hashable] | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """The 2N × 2N transition matrix of a walk, with the positive copies first.

    Without `source` it is the bare ``T = C₊ ⊗ T₊ + C₋ ⊗ T₋``: the paper's T for the strong walk
    and its T_w for the weak. With `source` it is the whole restart chain, p included, whose
    rows sum to 1: the paper's T_x. Only that chain shows the walk's rule for traps, since the
    rule depends on the source.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    walk : "weak", "strong", "srwr" or a walk object
    source : node, optional
        Where walkers restart.
    nodelist : list, optional
        The order of the nodes; it names each once.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    scipy.sparse.csr_array

    See Also
    --------
    transition_graph, sample_walks

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([("u", "v", {"sign": -1})])
    >>> nx_signed.transition_matrix(G, source="u").toarray()
    array([[0., 0., 0., 1.],
           [0., 0., 1., 0.],
           [1., 0., 0., 0.],
           [1., 0., 0., 0.]])
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = as_walk(walk)
    first, *rest = moves_by_kind(read_network(G, sign, weight, nodelist), walk, source).values()
    return sum(rest, first)


def transition_graph(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    source: Hashable = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> nx.DiGraph:
    """The transition matrix of a walk as a DiGraph on the nodes ``(v, +1)`` and ``(v, -1)``.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    walk, source
        As in `transition_matrix`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    nx.DiGraph
        Each arc has its probability in ``weight``, and a ``kind``: "positive" or "negative" for
        the edge taken, or "restart". Moves that share both ends share an arc, whose kind joins
        theirs, as in "positive+restart". Nodes have ``walker``, which is +1 or -1.

    See Also
    --------
    transition_matrix, draw_transition_graph

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([("u", "v", {"sign": -1})])
    >>> chain = nx_signed.transition_graph(G, source="u")
    >>> chain.edges[("v", -1), ("u", 1)]
    {'weight': 1.0, 'kind': 'restart'}
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = as_walk(walk)
    network = read_network(G, sign, weight)
    arcs: dict[tuple[int, int], dict] = {}
    for kind, matrix in moves_by_kind(network, walk, source).items():
        ends = zip(row_of_entry(matrix).tolist(), matrix.indices.tolist())
        for arc, chance in zip(ends, matrix.data.tolist()):
            if arc in arcs:
                arcs[arc]["weight"] += chance
                arcs[arc]["kind"] += f"+{kind}"
            elif chance:
                arcs[arc] = {"weight": chance, "kind": kind}
    states = (((node, side), {"walker": side}) for side in (1, -1) for node in network.nodes)
    tails, heads = np.array(list(arcs), dtype=np.intp).reshape(-1, 2).T
    return build_graph(states, tails, heads, arcs.values(), directed=True)


def moves_by_kind(network: Network, walk: Walk, source: Hashable) -> dict[str, Sparse]:
    positive, negative = moves(network.ties, walk)
    if source is None:
        return {"positive": positive, "negative": negative}
    start, ends = network.position(source), dead_ends(network.ties, walk)
    ends &= not ends[start]  # a walk that starts in a trap stays there under either rule
    positive, negative = without_moves_from(positive, ends), without_moves_from(negative, ends)
    chance = np.where(ends, 1.0, restart_chance(network.ties, walk))
    home = np.full(len(chance), start)
    restart = from_entries(chance, np.arange(len(chance)), home, positive.shape)
    return {"positive": walk.p * positive, "negative": walk.p * negative, "restart": restart}


def expected_walk_length(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, float]:
    """The mean number of states in a walk from each node, up to its first restart.

    These are the sums of the first N rows of ``(I - pT)⁻¹``. The start counts, so the least is 1.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    walk : "weak", "strong", "srwr" or a walk object
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        ``inf`` for a node whose walk may never end. With ``traps="restart"`` that is only a
        node inside a trap.

    See Also
    --------
    sample_walks, weak_walk_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> round(nx_signed.expected_walk_length(G, nx_signed.StrongWalk(p=0.8))["Gavev"], 9)
    5.0
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = as_walk(walk)
    network = read_network(G, sign, weight)
    warn_of_traps(network.ties, walk)
    return network.by_node(LongRun(network.ties, walk, 1).lengths)
