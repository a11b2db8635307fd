"""Why the weak walk takes two nodes for allies or for enemies."""

import heapq
from collections.abc import Hashable
from itertools import islice
from typing import NamedTuple

import numpy as np

from nx_signed._core.arguments import count
from nx_signed._core.network import Network, read_network
from nx_signed._core.options import TrapRule
from nx_signed._core.sparse_ops import row_of_entry
from nx_signed.io._loading.in_memory import GraphLike, graph_from
from nx_signed.walks._routes import likeliest_paths
from nx_signed.walks._rules import WeakWalk
from nx_signed.walks._state import LongRun
from nx_signed.walks._trap_rules import chains_of, warn_of_traps


class Route(NamedTuple):
    """A path of nodes, the walker's sign at its end, and the chance that a walk takes it."""

    path: list[Hashable]
    sign: int
    probability: float


class Explanation(NamedTuple):
    """A similarity in its parts: what `explain_similarity` returns."""

    positive: float
    negative: float
    hostile_ties: dict[tuple[Hashable, Hashable], float]
    routes: list[Route]


def explain_similarity(
    G: GraphLike,
    source: Hashable,
    target: Hashable,
    *,
    p: float = 1.0,
    traps: TrapRule = "stay",
    routes: int = 5,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Explanation:
    """Which hostile ties make `target` an enemy of `source`, and the likeliest routes between them.

    A weak walker that arrives as an enemy has crossed exactly one hostile tie, so the hostility
    divides exactly among those ties. With ``Y = (I - pT₊)⁻¹`` and L the walk's expected length,
    the tie from a to b carries ``Y[source, a] pT₋[a, b] Y[b, target] / L``.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source, target : node
    p, traps
        As in `weak_walk_similarity`. If the walk stays in a trap that holds the target, each tie
        gets its share of the walkers that end there.
    routes : int
        How many routes to list.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    named tuple (positive, negative, hostile_ties, routes)
        - ``positive`` and ``negative`` are the shares of its time that the walk spends at the
          target as a friend and as an enemy. Their difference is the similarity.
        - ``hostile_ties`` is ``{(a, b): amount}``, the largest first, for a tie that is crossed
          from a to b. The amounts add up to ``negative``.
        - ``routes`` are the likeliest paths on which no node is visited twice with the same sign.
          Each has its ``path`` of nodes, its ``sign`` and its ``probability``.

    See Also
    --------
    allies_and_enemies, draw_explanation, weak_walk_similarity

    Examples
    --------
    >>> import nx_signed
    >>> why = nx_signed.explain_similarity(nx_signed.highland_tribes_graph(), "Alika", "Kohik")
    >>> tie, amount = next(iter(why.hostile_ties.items()))
    >>> tie, round(amount / why.negative, 1)
    (('Geham', 'Kohik'), 0.5)
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, routes = WeakWalk(p, traps), count("routes", routes, 0)
    return explained(read_network(G, sign, weight), source, target, walk, routes)


def explained(
    network: Network, source: Hashable, target: Hashable, walk: WeakWalk, routes: int
) -> Explanation:
    start, end = network.position(source), network.position(target, "target")
    ties, nodes = network.ties.rescaled(), network.nodes
    warn_of_traps(ties, walk, np.array([start]))
    positive, negative, amounts = LongRun(ties, walk, 1).in_parts(start, end)
    order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
    ends = (
        map(nodes.__getitem__, own[order].tolist())
        for own in (row_of_entry(ties.negative), ties.negative.indices)
    )
    hostile_ties = dict(zip(zip(*ends), amounts[order].tolist()))

    step = next(chain.step for chain in chains_of(ties, walk) if chain.serves[start])
    step.eliminate_zeros()
    both = (likeliest_paths(step, start, state) for state in (end, end + ties.size))
    found = [
        Route([nodes[state % ties.size] for state in path], 1 if path[-1] == end else -1, chance)
        for chance, path in islice(heapq.merge(*both, key=lambda route: -route[0]), routes)
    ]
    return Explanation(positive, negative, hostile_ties, found)
