"""Why the weak walk takes two nodes for allies or for enemies."""

import heapq
import itertools
import math
from collections.abc import Hashable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.arguments import count
from nx_signed._core.network import GraphLike, Network, graph_from, read_network
from nx_signed._core.options import TrapRule
from nx_signed._core.sparse_ops import row_of_entry, with_values
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import WeakWalk
from nx_signed.walks._traps import chains_of, warn_of_traps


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


_LEAST_COST = 1e-300  # since SciPy takes a cost of 0 for no step at all


def likeliest_paths(step: Sparse, start: int, end: int) -> Iterator[tuple[float, list[int]]]:
    """Each path that visits no state twice, with its probability, from the likeliest down.

    This is Yen's method with its searches postponed. A path costs the negative logarithm of its
    probability. One search backwards from the end gives the cheapest way on from every state. Each
    further path leaves an earlier one somewhere and takes that way. Only if the way would visit a
    state twice does it need a search of its own.
    """
    if start == end:
        yield 1.0, [start]
        return
    costs = with_values(step, np.maximum(-np.log(step.data), _LEAST_COST))
    backwards = costs.T.tocsr()

    def ways_on(avoided: list[int]) -> tuple[Floats, Ints]:
        barred = np.where(np.isin(backwards.indices, avoided), np.inf, backwards.data)
        return dijkstra(with_values(backwards, barred), indices=end, return_predecessors=True)

    usual, turns = ways_on([start]), itertools.count()
    waiting: list[tuple[float, int, list[int], int, set[int]]] = []

    def offer(stem: list[int], taken: set[int], ways: tuple[Floats, Ints]) -> None:
        """Queue the cheapest path that begins with `stem` and goes on to none of `taken`."""
        row = slice(*costs.indptr[stem[-1] : stem[-1] + 2])
        others = costs.indices[row]
        totals = np.where(
            np.isin(others, [*stem, *taken]), np.inf, costs.data[row] + ways[0][others]
        )
        if totals.min(initial=np.inf) < np.inf:
            path = [*stem, int(others[totals.argmin()])]
            while path[-1] != end:
                path.append(int(ways[1][path[-1]]))
            total = totals.min() + (costs[stem[:-1], stem[1:]].sum() if stem[1:] else 0)
            heapq.heappush(waiting, (total, next(turns), path, len(stem), taken))

    offer([start], set(), usual)
    while waiting:
        total, _, path, length, taken = heapq.heappop(waiting)
        if len(set(path)) < len(path):
            offer(path[:length], taken, ways_on(path[:length]))
            continue
        yield math.exp(-total), path
        for place in range(length, len(path)):
            offer(path[:place], {path[place], *(taken if place == length else ())}, usual)
