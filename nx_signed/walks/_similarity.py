"""Similarity by a walk: from some nodes as a dict, and for all pairs as a graph or an array."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, overload

import networkx as nx
import numpy as np
from scipy import sparse

from nx_signed._core.arguments import InputError, check_plan, choice, count, number
from nx_signed._core.building import BYTES_PER_EDGE, build_graph, signed_attributes
from nx_signed._core.messages import argument, warn
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_matrix, read_network
from nx_signed._core.options import Part, TrapRule, WalkName
from nx_signed._core.sparse_ops import from_entries
from nx_signed._core.types import Floats, Source
from nx_signed._core.workers import Executor, Plan, planned
from nx_signed.walks._kernels import (
    all_pairs,
    component_states,
    nonzero_pairs,
    require_memory_for_lists,
    state_rows,
)
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._pairs import BYTES_PER_PAIR, Pairs, strongest_in_rows
from nx_signed.walks._rules import (
    PARTS,
    SRWR,
    Horizon,
    StrongWalk,
    Walk,
    WeakWalk,
    as_walk,
    horizon_of,
    starts_at,
)
from nx_signed.walks._stepping import state_of
from nx_signed.walks._top_k import Wanted, strongest
from nx_signed.walks._traps import warn_of_traps, warn_of_traps_from

if TYPE_CHECKING:
    from typing_extensions import Unpack

Similarity: TypeAlias = nx.Graph | dict[Hashable, float]


@overload
def weak_walk_similarity(
    G: GraphLike, source: None = ..., *, p: float = ..., **options: Unpack[_Options]
) -> nx.Graph: ...


@overload
def weak_walk_similarity(
    G: GraphLike, source: Source, *, p: float = ..., **options: Unpack[_Options]
) -> dict[Hashable, float]: ...


def weak_walk_similarity(
    G: GraphLike,
    source: Source = None,
    *,
    p: float = 1.0,
    traps: TrapRule = "stay",
    steps: int | None = None,
    time: float | None = None,
    top_k: int | None = None,
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Similarity:
    """Who sides with whom, by the walk that restarts at its second negative edge.

    ``S[u, v]`` is the long-run density at v of positive walkers from u, minus that of negative
    ones. With ``X = (K - pA₊)⁻¹``, row u of S is that of ``X K - X (pA₋) X K`` divided by the
    expected length of a walk from u.

    This is the walk for people, among whom an enemy's enemy is no friend. Where two negative ties
    do make a positive effect, as when a gene represses a repressor, take `strong_walk_similarity`.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source : node, list or set of nodes, or dict of values, optional
        Give only the row of this node. With several *seeds*, the walker starts and restarts at one
        that is drawn in proportion to the size of its value, and with that value's sign. A seed
        without a value has 1. `propagate` adds a test against chance.
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts.
    traps : "stay" or "restart"
        What a walker does in a set of nodes that it can never leave; see `WeakWalk`. On a
        directed network you will nearly always want "restart".
    steps : int, optional
        Give the state after exactly this many steps instead of the long-run average.
    time : float, optional
        Give the state at this time, when steps come at random at a rate of 1: the source's row of
        ``exp(time × (T - I))`` for its restart chain T. Unlike `steps`, it changes smoothly.
    top_k : int, optional
        Keep the edges among either end's k most positive or k most negative. For an arc, that
        is among those out of its tail or into its head. No N × N array is formed.
    tol : float in (0, 1), optional
        With `top_k`, approximate, which on a large graph is many times faster; start from 0.001.
        Every ``S[u, v]`` used is within `tol` × d of the exact one, where d is the mean number of
        neighbours (at least 1). A sample of nodes is also solved exactly, and the share of their
        true allies and enemies that was found becomes the graph attributes ``ally_recall`` and
        ``enemy_recall``; ``recall`` is the lower of the two.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Share the sources among its workers, and not among this process's threads. The result is
        the same.
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read. ``sign=None`` takes the signs from the weights.

    Returns
    -------
    dict, with `source`
        ``{v: S[source, v]}`` over all nodes.
    Graph, without
        G's nodes and their attributes. Edges have ``weight = S[u, v] + S[v, u]`` and its
        ``sign``; a pair at 0 has no edge. The diagonal of that same kernel is the node attribute
        ``self_similarity``. A directed G gives a DiGraph of S itself.

    Raises
    ------
    NetworkXError
        For a bad edge or parameter. It is also a ValueError.
    NodeNotFound
        If `source` is not in G.
    MemoryError
        Before any work, if the result would not fit.
    RuntimeError
        If a worker fails and the executor cannot make up for it.

    Warns
    -----
    SignedGraphWarning
        If, with ``traps="stay"``, walks end in a trap that does not hold their source; and if
        the recall of an approximation is under 0.9.

    See Also
    --------
    propagate, similarity_matrix, strong_walk_similarity, srwr_similarity, WeakWalk

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> row = nx_signed.weak_walk_similarity(G, "Gavev")
    >>> min(row, key=row.get), round(row["Kotun"], 4)
    ('Gahuk', 0.0418)
    >>> nx_signed.weak_walk_similarity(G)["Gavev"]["Kotun"]
    {'weight': 0.0861..., 'sign': 1}
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = WeakWalk(p, traps=traps)
    how = Request(horizon_of(steps, time), top_k, tol, executor, progress)
    return _similarity(G, read_network(G, sign, weight), source, walk, how)


@overload
def strong_walk_similarity(
    G: GraphLike, source: None = ..., *, p: float = ..., **options: Unpack[_Options]
) -> nx.Graph: ...


@overload
def strong_walk_similarity(
    G: GraphLike, source: Source, *, p: float = ..., **options: Unpack[_Options]
) -> dict[Hashable, float]: ...


def strong_walk_similarity(
    G: GraphLike,
    source: Source = None,
    *,
    p: float = 0.85,
    traps: TrapRule = "stay",
    steps: int | None = None,
    time: float | None = None,
    top_k: int | None = None,
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Similarity:
    """Similarity by the walk that changes sign at every negative edge.

    Without dead ends, ``S = (1 - p) (I - pK⁻¹A)⁻¹`` for the signed adjacency A. This is the walk
    for causes and effects, as in a regulatory network, where a repressor's repressor activates.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts.
    source, traps, steps, time, top_k, tol, executor, progress
        As in `weak_walk_similarity`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict with `source`, and otherwise a graph
        As from `weak_walk_similarity`, whose errors and warnings also apply.

    See Also
    --------
    StrongWalk, weak_walk_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([("me", "foe", {"sign": -1}), ("foe", "foe's foe", {"sign": -1})])
    >>> nx_signed.strong_walk_similarity(G, "me")["foe's foe"] > 0
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = StrongWalk(p, traps=traps)
    how = Request(horizon_of(steps, time), top_k, tol, executor, progress)
    return _similarity(G, read_network(G, sign, weight), source, walk, how)


@overload
def srwr_similarity(
    G: GraphLike,
    source: None = ...,
    *,
    p: float = ...,
    beta: float = ...,
    gamma: float = ...,
    **options: Unpack[_Options],
) -> nx.Graph: ...


@overload
def srwr_similarity(
    G: GraphLike,
    source: Source,
    *,
    p: float = ...,
    beta: float = ...,
    gamma: float = ...,
    **options: Unpack[_Options],
) -> dict[Hashable, float]: ...


def srwr_similarity(
    G: GraphLike,
    source: Source = None,
    *,
    p: float = 0.85,
    beta: float = 0.5,
    gamma: float = 0.5,
    traps: TrapRule = "stay",
    steps: int | None = None,
    time: float | None = None,
    top_k: int | None = None,
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Similarity:
    """Similarity by the signed random walk with restart of Jung et al. (2016).

    With `beta` and `gamma` both at 1, this is the strong walk.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts.
    beta, gamma : float in [0, 1]
        As in `SRWR`.
    source, traps, steps, time, top_k, tol, executor, progress
        As in `weak_walk_similarity`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict with `source`, and otherwise a graph
        As from `weak_walk_similarity`, whose errors and warnings also apply.

    See Also
    --------
    SRWR, weak_walk_similarity

    References
    ----------
    J. Jung, W. Jin, L. Sael and U. Kang, "Personalized Ranking in Signed Networks Using Signed
    Random Walk with Restart", ICDM (2016).

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.srwr_similarity(G, "Gavev", beta=0.2, gamma=0.9)["Ove"] < 0
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = SRWR(p, beta=beta, gamma=gamma, traps=traps)
    how = Request(horizon_of(steps, time), top_k, tol, executor, progress)
    return _similarity(G, read_network(G, sign, weight), source, walk, how)


def restart_kernel(
    G: GraphLike, p: float = 0.85, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> nx.Graph:
    """The unsigned kernel ``κ(p) = (1 - p) K (I - p T_u)⁻¹``, which ignores the signs.

    On an undirected graph κ is symmetric and its rows, diagonal included, sum to the degrees.
    A larger p looks at a larger scale.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    p : float in [0, 1)
    sign, weight : str or None
        The edge attributes to read. Pass ``sign=None`` for a graph without signs.

    Returns
    -------
    Graph, or DiGraph if G is directed
        Edges have ``weight = κ[u, v]``, and nodes have ``self_similarity = κ[u, u]``.

    See Also
    --------
    weak_walk_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> kernel = nx_signed.restart_kernel(nx_signed.highland_tribes_graph(), p=0.5)
    >>> round(kernel.degree("Gavev", "weight") + kernel.nodes["Gavev"]["self_similarity"], 9)
    8.0
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk = StrongWalk(number("p", p, ends="[)"))
    signed = read_network(G, sign, weight).ties
    ties = Ties(signed.mixed(1, 1), sparse.csr_array(signed.positive.shape), signed.directed)
    scale = (1 - walk.p) * ties.degree * LongRun(ties, walk, 1).lengths
    states = component_states(ties, walk, None)
    kernels = ((nodes, scale[nodes, None] * S) for nodes, S in states)
    return _as_graph(G, *nonzero_pairs(kernels, ties.size, ties.directed))


def similarity_matrix(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    sources: Iterable[Hashable] | None = None,
    nodelist: Iterable[Hashable] | None = None,
    part: Part = "net",
    steps: int | None = None,
    time: float | None = None,
    top_k: int | None = None,
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """The matrix S, whose row i is the state of the walk from source i. It is not symmetrised.

    Parameters
    ----------
    G : NetworkX graph, a DataFrame, or a signed NumPy or SciPy adjacency
        The nodes of an adjacency are its row numbers.
    walk : "weak", "strong", "srwr" or a walk object
    sources : iterable of nodes, optional
        The rows to give, one for each. By default all, in the order of the columns. For one walk
        from many nodes, see `propagate`.
    nodelist : list, optional
        The order of the columns; it names each node once. By default G's.
    part : "net", "positive" or "negative"
        The density of positive walkers, of negative walkers, or the first minus the second.
    top_k : int, optional
        Keep only the k most positive and k most negative entries of each row, apart from the
        source's own. With an adjacency as input, no NetworkX graph is built at either end.
    steps, time, tol, executor, progress, sign, weight
        As in `weak_walk_similarity`.

    Returns
    -------
    numpy.ndarray, or with `top_k` a scipy.sparse.csr_array

    See Also
    --------
    weak_walk_similarity, draw_similarity_matrix

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import numpy as np, nx_signed
    >>> nx_signed.similarity_matrix(np.array([[0, -1], [-1, 0]]))
    array([[ 0.5, -0.5],
           [-0.5,  0.5]])
    """
    walk, part = as_walk(walk), choice("part", part, PARTS)
    how = Request(horizon_of(steps, time), top_k, tol, executor, progress)
    if isinstance(G, np.ndarray) or sparse.issparse(G):
        network = read_matrix(G, sign, weight, nodelist)
    else:
        network = read_network(*graph_from(G, sign, weight), nodelist)
    if isinstance(sources, Mapping):
        warn(
            "sources= gives a row for each source, so the values of this dict are not used. For "
            "one walk from all of them, pass it to propagate"
        )
    starts = network.positions(sources)
    warn_of_traps(network.ties, walk, starts, how.steps)
    with how.plan(len(starts)) as plan:
        if top_k is None:
            return state_rows(network.ties, walk, starts, part, how.steps, plan)
        require_memory_for_lists(len(starts), top_k, BYTES_PER_PAIR)
        pairs = strongest(network.ties, walk, Wanted(top_k, how.steps, part, starts), plan).pairs
    size = network.ties.size
    return from_entries(pairs.values, pairs.rows, pairs.columns, (size, size))[starts]


def allies_and_enemies(
    G: GraphLike,
    source: Source,
    k: int = 10,
    *,
    walk: Walk | WalkName = "weak",
    traps: TrapRule | None = None,
    relative: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> tuple[dict[Hashable, float], dict[Hashable, float]]:
    """The k nodes that the walk from `source` finds friendliest, and the k most hostile.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source : node, or seeds as in `weak_walk_similarity`
        These are left out of the lists.
    k : int
        How many of each, at most.
    walk : "weak", "strong", "srwr" or a walk object
    traps : "stay" or "restart", optional
        In place of the walk's own rule; see `WeakWalk`. On a directed network you will nearly
        always want "restart".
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
    walk = walk if traps is None else replace(walk, traps=traps)
    seeds, values = network.seeds(source)
    start = starts_at(network.ties.size, seeds[None], values)
    warn_of_traps_from(network.ties, walk, start)
    row = LongRun(network.ties, walk, 1).from_starts(start)
    row[0, seeds[values != 0]], row[abs(row) < ROUNDING] = 0, 0
    _, nodes, values = strongest_in_rows(
        row / network.ties.prominence if relative else row, seeds[:1], k
    )
    listed = [(network.nodes[node], value) for node, value in zip(nodes.tolist(), values.tolist())]
    return {v: s for v, s in listed if s > 0}, {v: s for v, s in listed if s < 0}


class _Options(TypedDict, total=False):
    """The keywords that the three functions share, for their overloads."""

    traps: TrapRule
    steps: int | None
    time: float | None
    top_k: int | None
    tol: float | None
    executor: Executor
    progress: bool
    sign: Hashable
    weight: Hashable


def _similarity(
    G: nx.Graph, network: Network, source: Source, walk: Walk, how: Request
) -> Similarity:
    """What the three functions above share."""
    if source is not None and how.top_k is not None:
        raise InputError("top_k= thins the graph of all pairs and source= gives one row: pass one")
    ties, steps = network.ties, how.steps
    if source is not None:
        nodes, values = network.seeds(source)
        start = starts_at(ties.size, nodes[None], values)
        state = LongRun(ties, walk, 1) if steps is None else state_of(ties, walk, steps, 1)
        if not isinstance(state, LongRun) or state.traps:
            warn_of_traps_from(ties, walk, start, steps)
        return network.by_node(state.from_starts(start)[0] + 0.0)  # no -0.0
    warn_of_traps(ties, walk, None, steps)
    with how.plan(ties.size) as plan:
        if how.top_k is None:
            return _as_graph(G, *all_pairs(ties, walk, steps, plan))
        require_memory_for_lists(ties.size, how.top_k, BYTES_PER_EDGE * (1 + ties.directed))
        pairs, diagonal, recall = strongest(ties, walk, Wanted(how.top_k, steps), plan)
    H = _as_graph(G, pairs.distinct(ties.directed), diagonal)
    if recall:
        H.graph.update(recall=min(recall), ally_recall=recall.allies, enemy_recall=recall.enemies)
    return H


def _as_graph(G: nx.Graph, pairs: Pairs, diagonal: Floats) -> nx.Graph:
    nodes = (
        (node, {**attributes, "self_similarity": own})
        for (node, attributes), own in zip(G.nodes(data=True), diagonal.tolist())
    )
    edges = signed_attributes(pairs.values)
    return build_graph(nodes, pairs.rows, pairs.columns, edges, G.is_directed())


ROUNDING = 1e-13  # a smaller similarity is what is left when friendship and hostility cancel


@dataclass(frozen=True)
class Request:
    """The arguments that say what to keep and how to work, checked."""

    steps: Horizon
    top_k: int | None
    tol: float | None
    executor: Executor
    progress: bool

    def __post_init__(self) -> None:
        check_plan(self.executor, self.tol)
        check_shape(self.steps, self.top_k, self.tol)

    def plan(self, total: int) -> AbstractContextManager[Plan]:
        return planned(self.executor, self.tol, self.progress, total)


def check_shape(steps: Horizon, top_k: int | None, tol: float | None) -> None:
    if top_k is not None:
        count("top_k", top_k)
    if tol is not None and (top_k is None or steps is not None):
        raise InputError(
            f"{argument('tol')} approximates each node's strongest ties in the long run: "
            f"pass {argument('top_k')} with it, and no {argument('steps')} or {argument('time')}"
        )
