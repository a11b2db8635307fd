"""The lightest set of edges that meets every offending cycle, by cutting planes and MILP."""

import math
import time
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import dijkstra

from nx_signed._balance.proof import cover, factions_and_offenders, odd_cycle
from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.optimiser.search import improve, maximise
from nx_signed._graph.reading import ties_from_edges
from nx_signed._graph.ties import Ties
from nx_signed._linalg.sparse_ops import from_entries
from nx_signed._linalg.system import NotSolved
from nx_signed._types import Floats, Ints

_SLACK = 1e-6  # of the solver's constraints, and of its objective
_HOP = 1e-5  # makes the shorter of two equally violated cycles win
_SCALE = 1e6
_TIME_UP = 1  # scipy.optimize.milp's status


class CycleCover:
    """One connected graph without loops or opposite ties, and bounds on its frustration."""

    def __init__(self, ties: Ties, kind: str) -> None:
        self._ties, self._kind = ties, kind
        edges = sparse.triu(ties.mixed(1, -1)).tocoo()
        self._tails, self._heads = edges.row, edges.col
        self._strength, self._hostile = abs(edges.data), edges.data < 0
        self._whole = bool((self._strength % 1 == 0).all())
        self._numbers = {
            ends: i for i, ends in enumerate(zip(edges.row.tolist(), edges.col.tolist()))
        }
        self._cycles: dict[frozenset[int], None] = {}
        self.lower, self.upper = float(self._strength.min()), math.inf
        self._try(np.zeros(ties.size, int))

    @property
    def solved(self) -> bool:
        return self.lower == self.upper

    def solve(self, deadline: float) -> None:
        """Close the gap between the bounds, or as much of it as there is time for."""
        self._deadline = deadline
        if not self.solved:
            self._guess()
        dropped: Floats | None = np.zeros(len(self._strength))
        # Fractional rounds are quick, and collect most of the cycles that matter.
        stalls = 0
        while dropped is not None and stalls < 3 and not self.solved and self._cut(dropped):
            before = self.lower
            dropped = self._optimum(integral=False)
            stalls = stalls + 1 if self.lower < 1.002 * before else 0
        while dropped is not None and not self.solved:
            before = self.upper
            dropped = self._optimum(integral=True)
            if dropped is None or self.solved or self.upper < before / 1000:
                continue
            if not self._cut(dropped.round()) and self._time_left() > 0:
                self.lower = self.upper  # the lightest cover of some cycles covers them all

    def _time_left(self) -> float:
        return self._deadline - time.monotonic()

    def _try(self, labels: Ints) -> None:
        """Lower the upper bound, if these factions are better."""
        against = (labels[self._tails] == labels[self._heads]) == self._hostile
        self.upper = min(self.upper, math.fsum(self._strength[against]))
        self.lower = min(self.lower, self.upper)

    def _guess(self) -> None:
        rng, ties = np.random.default_rng(0), self._ties
        if self._kind == "weak":
            self._try(maximise(Modularity.of(ties, 0), rng, effort=0.1))
            return
        adjacency = ties.mixed(1, -1)
        leaning = rng.standard_normal(ties.size)
        for _ in range(100):
            leaning += adjacency @ leaning / ties.divisor
            leaning /= abs(leaning).max()
        self._polish(leaning > 0)

    def _polish(self, labels: Any) -> None:
        """Try the factions that single moves lead to."""
        if self._kind == "weak":
            self._try(labels)
            self._try(improve(Modularity.of(self._ties, 0), labels, np.random.default_rng(0)))
            return
        adjacency, sides, rng = self._ties.mixed(1, -1), 2 * labels - 1, np.random.default_rng(0)
        for _ in range(100):
            self._try(sides)
            unhappy = sides * (adjacency @ sides) < 0
            if not unhappy.any():
                break
            sides = np.where(unhappy & (rng.random(len(sides)) < 0.5), -sides, sides)

    def _cut(self, dropped: Floats) -> bool:
        """Add offending cycles of which less than a whole edge is dropped; say if any is new."""
        size, known = self._ties.size, len(self._cycles)
        lengths = (np.maximum(dropped, 0) + _HOP / size) * np.where(self._hostile, -1, 1)
        costs = ties_from_edges(size, self._tails, self._heads, lengths, False)
        doubled = cover(costs.positive, costs.negative, self._kind)
        starts = np.unique(np.r_[self._tails[self._hostile], self._heads[self._hostile]])
        for batch in np.array_split(starts, 1 + len(starts) * doubled.nnz // 1_000_000):
            if self._time_left() <= 0:
                break
            far, parents = dijkstra(doubled, indices=batch, return_predecessors=True, limit=0.999)
            for start, distances, tree in zip(batch.tolist(), far, parents):
                for last in self._last_steps(doubled, start, distances):
                    tree[start + size] = last
                    steps = odd_cycle(tree, start, size)
                    # A state beyond the negative copy leads back to it by an innocent cycle.
                    if math.prod(side for *_, side in steps) < 0:
                        edges = (self._numbers[min(u, v), max(u, v)] for u, v, _ in steps)
                        self._cycles[frozenset(edges)] = None
        return len(self._cycles) > known

    def _last_steps(self, doubled: Any, start: int, distances: Floats) -> list[int]:
        """States from which one more edge closes a violated cycle through `start`."""
        size = self._ties.size
        row = slice(*doubled.indptr[start : start + 2])
        # The ways into the negative copy mirror the ways out of the positive one.
        states = (doubled.indices[row] + size) % (2 * size)
        total = distances[states] + doubled.data[row]
        best = np.argsort(total, kind="stable")[:8]
        return states[best[total[best] < 0.999]].tolist()

    def _optimum(self, integral: bool) -> Floats | None:
        """How much of each edge the lightest cover of the known cycles drops; None on time-out."""
        if self._time_left() <= 0:
            return None
        edges, size = len(self._strength), self._ties.size
        # No edge heavier than the best answer is ever dropped, so its true cost is not needed.
        unit = 1.0 if self._whole and self.upper < _SCALE else self.upper / _SCALE
        cost = np.r_[np.minimum(self._strength, 2 * self.upper) / unit, np.zeros(size)]
        rows = np.repeat(np.arange(len(self._cycles)), list(map(len, self._cycles)))
        columns = np.array([edge for cycle in self._cycles for edge in cycle])
        met = from_entries(np.ones(len(rows)), rows, columns, (len(self._cycles), edges + size))
        constraints, most = [LinearConstraint(met, 1)], np.ones(edges + size)
        with_sides = integral and self._kind == "strong"
        if with_sides:
            constraints += self._side_constraints()
            most[edges + self._ties.degree.argmax()] = 0  # the two sides are interchangeable
        limit = {} if math.isinf(self._deadline) else {"time_limit": max(self._time_left(), 1e-3)}
        result = milp(
            cost,
            constraints=constraints,
            integrality=np.full(len(cost), int(integral)),
            bounds=Bounds(0, most),
            options={"mip_rel_gap": 0, **limit},
        )
        if result.status not in (0, _TIME_UP):
            raise NotSolved(f"the integer programme failed: {result.message}")
        if result.x is not None:
            self._polish(result.x[edges:] > 0.5 if with_sides else self._rounded(result.x[:edges]))
        bound = result.get("mip_dual_bound") if integral else None if result.status else result.fun
        if bound is not None and math.isfinite(bound):
            bound = (bound - 10 * _SLACK) * unit
            self.lower = min(
                max(self.lower, math.ceil(bound) if self._whole else bound), self.upper
            )
            self.lower = float(self.lower)
        return None if result.status else result.x[:edges]

    def _rounded(self, dropped: Floats) -> Ints:
        """The factions of the graph without the edges that are mostly dropped."""
        values = np.where(self._hostile, -1.0, 1.0) * (dropped < 0.3)
        rest = ties_from_edges(self._ties.size, self._tails, self._heads, values, False)
        return factions_and_offenders(rest, self._kind)[0]

    def _side_constraints(self) -> list[LinearConstraint]:
        """With a 0/1 side for each node, an edge is dropped if the sides of its ends belie it."""
        edges, each = len(self._strength), np.arange(len(self._strength))
        places = np.tile(each, 3), np.r_[each, edges + self._tails, edges + self._heads]
        ones, other = np.ones(edges), np.where(self._hostile, 1.0, -1.0)
        shape = edges, edges + self._ties.size
        return [
            LinearConstraint(
                from_entries(np.r_[ones, way * ones, way * other], *places, shape),
                way * self._hostile,
            )
            for way in (1.0, -1.0)
        ]
