"""Simulated walks."""

from collections.abc import Hashable, Iterable
from itertools import islice

import numpy as np

from nx_signed._core.arguments import count, generator
from nx_signed._core.memory import paused_collector
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import WalkName
from nx_signed._core.sparse_ops import row_sums
from nx_signed._core.types import Ints, Mask, Seed, Sparse
from nx_signed.walks._rules import Walk, as_walk, step_matrix
from nx_signed.walks._traps import dead_ends, warn_of_traps


def sample_walks(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    sources: Iterable[Hashable] | None = None,
    walks_per_node: int = 10,
    max_length: int = 1000,
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[list[tuple[Hashable, int]]]:
    """Simulate walks, each from its source up to its first restart.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    walk : "weak", "strong", "srwr" or a walk object
    sources : iterable of nodes, optional
        By default, every node.
    walks_per_node : int
    max_length : int
        Walks are cut at this many states. `expected_walk_length` tells whether that matters.
    seed : int or random generator, optional
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    list of lists
        The walks of each source in turn. A walk is a list of ``(node, +1)`` and ``(node, -1)``.

    See Also
    --------
    expected_walk_length, transition_graph

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([("u", "v", {"sign": -1})])
    >>> nx_signed.sample_walks(G, walks_per_node=1, seed=0)
    [[('u', 1), ('v', -1)], [('v', 1), ('u', -1)]]
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, rng = as_walk(walk), generator(seed)
    walks_per_node = count("walks_per_node", walks_per_node)
    max_length = count("max_length", max_length)
    network = read_network(G, sign, weight)
    starts = np.repeat(network.positions(sources), walks_per_node)
    warn_of_traps(network.ties, walk, starts, max_length - 1)
    ends = dead_ends(network.ties, walk)
    visited, lengths = _simulate(step_matrix(network.ties, walk), ends, starts, max_length, rng)
    with paused_collector():
        states = [(node, side) for side in (1, -1) for node in network.nodes]
        sequence = iter(np.fromiter(states, object, len(states))[visited].tolist())
        return [list(islice(sequence, length)) for length in lengths.tolist()]


def _simulate(
    step: Sparse, ends: Mask, starts: Ints, max_length: int, rng: np.random.Generator
) -> tuple[Ints, Ints]:
    """Move all walkers together. Return their states, walk after walk, and each walk's length.

    A walker stops at any of the states `ends`, unless it started at one.
    """
    going_on = row_sums(step)
    cumulative = np.concatenate([[0], np.cumsum(step.data)])
    walkers, states = np.arange(len(starts)), starts
    history = [(walkers, states)]
    lengths = np.ones(len(starts), dtype=np.intp)
    while len(walkers) and len(history) < max_length:
        draws = rng.random(len(walkers))
        alive = (draws < going_on[states]) & (ends[starts[walkers]] | ~ends[states])
        walkers, states, draws = walkers[alive], states[alive], draws[alive]
        first, last = step.indptr[states], step.indptr[states + 1] - 1
        entries = np.searchsorted(cumulative, cumulative[first] + draws, side="right") - 1
        states = step.indices[np.clip(entries, first, last)]
        lengths[walkers] += 1
        history.append((walkers, states))
    visited = np.empty(lengths.sum(), dtype=np.intp)
    offsets = np.cumsum(lengths) - lengths
    for time, (walkers, states) in enumerate(history):
        visited[offsets[walkers] + time] = states
    return visited, lengths
