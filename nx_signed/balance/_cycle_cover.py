"""Frustration as the lightest set of edges that meets every offending cycle.

    minimise Σ strength[e] x[e],  with each x[e] 0 or 1,  and Σ x[e] ≥ 1 round each offending cycle

A cycle offends strong balance if it has an odd number of hostile edges, and weak balance if it has
exactly one. There are too many to list, so those that a solution misses are added round by round
(cutting planes). Any partition gives an upper bound. Cycles that share no strength give a lower
one, since each must lose an edge.

Reference: F. Barahona and A. R. Mahjoub, Mathematical Programming 36, 157 (1986).
"""

import math
import time
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.compiling import compiled, flat_arrays
from nx_signed._core.network import Ties, ties_from_edges
from nx_signed._core.progress import Advance, silent
from nx_signed._core.sparse_ops import from_entries
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.balance import _packing_loop as packing_loop
from nx_signed.balance._integer_programme import Solver
from nx_signed.balance._proof import cover, factions_and_offenders, odd_cycle
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import by_size
from nx_signed.community._search.annealing import Annealer, balance_pattern
from nx_signed.community._search.maximising import improve, maximise

_SLACK = 1e-6  # of the solver's constraints, and of its objective
_HOP = 1e-5  # makes the shorter of two equally violated cycles win
_SCALE = 1e6
_STALLS = 3  # fractional rounds in a row that hardly raise the bound
_SWEEPS = 10, 100, 200, 400, 800, 1600  # of annealing, in successive rounds
_EASY = 500  # edges, below which the exact solver is quicker than further rounds
_MOST_GROUPS = 6  # while annealing for weak balance; later moves may open more
_LARGEST_MILP = 30_000  # edges, past which the solver overruns a time limit before it starts


class CycleCover:
    """One connected graph without loops or opposite ties, and bounds on its frustration."""

    def __init__(
        self, ties: Ties, kind: str, rng: np.random.Generator, advance: Advance = silent
    ) -> None:
        self._ties, self._kind, self._rng, self._advance = ties, kind, rng, advance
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

    @property
    def broken_pairs(self) -> tuple[Ints, Ints]:
        """The ends of the edges that the best factions so far break."""
        return self._tails[self._broken], self._heads[self._broken]

    def bound_quickly(self, deadline: float) -> None:
        """Search for good factions, and pack cycles against them, with ever more effort."""
        edges = SignedEdges(
            self._ties.size, self._tails, self._heads, self._strength, self._hostile
        )
        idle = 0  # rounds in a row that found nothing better
        for sweeps in _SWEEPS:
            if self.solved or (sweeps > _SWEEPS[0] and time.monotonic() > deadline):
                return
            before, now = self.upper, time.monotonic()
            self._search(sweeps, now + (deadline - now) / 2)
            packed, cycles = packed_cycles(edges, self._broken, self._kind, self._rng, deadline)
            packed *= 1 if self._whole else 1 - 1e-12  # less than its rounding could have added
            self.lower = min(max(self.lower, packed), self.upper)
            self._cycles |= dict.fromkeys(map(frozenset, cycles))
            self._advance(1)
            idle = idle + 1 if self.upper == before else 0
            if idle > (len(self._strength) >= _EASY):
                return

    def solve(self, deadline: float) -> None:
        """Close the gap between the bounds, or as much of it as there is time for."""
        self._deadline, self._solver = deadline, Solver(deadline, self._advance)
        dropped = self._optimum(integral=False) if self._cycles and not self.solved else None
        dropped = np.zeros(len(self._strength)) if dropped is None else dropped
        # Fractional rounds are quick, and collect most of the cycles that matter.
        stalls = 0
        while dropped is not None and stalls < _STALLS and not self.solved and self._cut(dropped):
            before = self.lower
            dropped = self._optimum(integral=False)
            stalls = stalls + 1 if self.lower < 1.002 * before else 0
        if len(self._strength) > _LARGEST_MILP and math.isfinite(deadline):
            return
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
        if (strength := math.fsum(self._strength[against])) < self.upper:
            self.upper, self._labels, self._broken = strength, labels.astype(np.intp), against
        self.lower = min(self.lower, self.upper)

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self._ties.mixed(1, -1), self._rng)

    def _search(self, sweeps: int, deadline: float) -> None:
        """Anneal from afresh, and from the best factions so far."""
        k = 2 if self._kind == "strong" else _MOST_GROUPS
        if self._kind == "weak" and sweeps == _SWEEPS[0]:
            self._try(maximise(Modularity.of(self._ties, 0), self._rng, effort=0.1))
        search = partial(
            self._annealer.search, balance_pattern(k), sweeps // (k - 1), deadline=deadline
        )
        self._polish(search(np.minimum(by_size(self._labels), k - 1), heat=0.1))
        self._polish(search())

    def _polish(self, labels: Ints) -> None:
        """Try the factions that single moves lead to."""
        self._try(labels)
        if self._kind == "weak":
            self._try(improve(Modularity.of(self._ties, 0), labels, self._rng))
        else:
            self._try(self._annealer.search(balance_pattern(2), 1, labels.astype(np.intp), heat=0))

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
        result = self._solver.minimum(cost, constraints, most, integral)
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


# A quick lower bound on frustration, from offending cycles that share no strength.
#
# Every offending cycle must lose an edge, so cycles that use up separate strength prove that so
# much must go. If a partition is the best, a perfect packing has just one of its broken ties in
# each cycle. So each broken tie is closed into a cycle by ties that fit, the shortest cycles first.


_LENGTHS = 2, 3, 4, 6, 10**9  # of the paths, in successive rounds
_AT_ONCE = 200  # ties between looks at the clock
_SECONDS_PER_EDGE = 1e-4  # in plain Python


class SignedEdges(NamedTuple):
    size: int
    tails: Ints
    heads: Ints
    strength: Floats
    hostile: Mask


def packed_cycles(
    edges: SignedEdges, broken: Mask, kind: str, rng: np.random.Generator, deadline: float
) -> tuple[float, list[list[int]]]:
    """The bound, and the edges of each cycle."""
    size, tails, heads, strength, hostile = edges
    loop = compiled(packing_loop, _SECONDS_PER_EDGE * len(tails))

    def flat(*arrays: Any) -> list[Any]:
        return flat_arrays(arrays, as_lists=loop is packing_loop)

    # The ties that fit, between two copies of the nodes: a hostile tie leads to the other copy.
    fitting = np.tile(np.flatnonzero(~broken), 2)
    one, other = np.r_[tails[~broken], heads[~broken]], np.r_[heads[~broken], tails[~broken]]
    crosses, back = hostile[fitting], ~hostile[fitting] | (kind == "strong")
    rows = np.r_[one, size + one[back]]
    columns = np.r_[other + size * crosses, (other + size * ~crosses)[back]]
    degree = np.bincount(np.r_[tails, heads], minlength=size)
    order = np.lexsort((degree[columns % size], rows))  # hubs last, since many cycles need them
    starts = np.searchsorted(rows[order], np.arange(2 * size + 1))
    links = flat(starts, columns[order], np.r_[fitting, fitting[back]][order])

    # Ties between nodes of few ties have fewest cycles to choose from, so they choose first.
    numbers = rng.permutation(np.flatnonzero(broken))
    numbers = numbers[np.argsort(np.minimum(degree[tails], degree[heads])[numbers], kind="stable")]
    swap = degree[tails[numbers]] > degree[heads[numbers]]
    sources, targets = (
        np.where(swap, a[numbers], b[numbers]) for a, b in ((heads, tails), (tails, heads))
    )
    # A hostile tie needs a path of friends, which is looked for among the second copies.
    wanted = np.column_stack([numbers, sources + size * hostile[numbers], targets + size])
    capacity, scratch, found = flat(
        strength, np.zeros(12 * size, int), np.zeros(50 * _AT_ONCE, int)
    )
    total, cycles = 0.0, list[list[int]]()
    for longest in _LENGTHS:
        wanted = wanted[np.asarray(capacity)[wanted[:, 0]] > 0]
        for at in range(0, len(wanted), _AT_ONCE):
            if time.monotonic() > deadline:
                return total, cycles
            batch = flat(wanted[at : at + _AT_ONCE])
            packed, filled = loop.pack(*links, capacity, *batch, longest, scratch, found)
            listed = np.asarray(found[:filled], int)
            cycles += [
                c[:-1].tolist() for c in np.split(listed, np.flatnonzero(listed < 0) + 1)[:-1]
            ]
            total += packed
    return total, cycles
