"""The likeliest paths between two states of a chain, by Yen's method with its searches postponed.

A path costs the negative logarithm of its probability. One search backwards from the ends gives the
cheapest way on from every state. Each further path leaves an earlier one somewhere and takes that
way. Only if the way would visit a state twice does it need a search of its own.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.sparse_ops import with_values
from nx_signed._core.types import Floats, Ints, Sparse

_LEAST_COST = 1e-300  # since SciPy takes a cost of 0 for no step at all


def likeliest_paths(step: Sparse, start: int, end: int) -> Iterator[tuple[float, list[int]]]:
    """Each path that visits no state twice, with its probability, from the likeliest down."""
    if start == end:
        yield 1.0, [start]
        return
    costs = with_values(step, np.maximum(-np.log(step.data), _LEAST_COST))
    backwards = costs.T.tocsr()

    def ways_on(avoided: list[int]) -> tuple[Floats, Ints]:
        barred = np.where(np.isin(backwards.indices, avoided), np.inf, backwards.data)
        return dijkstra(with_values(backwards, barred), indices=end, return_predecessors=True)

    usual, turns = ways_on([start]), count()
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
