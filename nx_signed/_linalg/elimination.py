"""Exact reductions of a system to a smaller or better conditioned core.

Both work on leaks rather than diagonals, so they subtract nothing and lose no accuracy.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from nx_signed._core.sparse_ops import (
    heaviest_of_each,
    membership,
    off_diagonal,
    row_of_entry,
    scaled,
)
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed._linalg.solvers import TOLERANCE, Solver, System


class Round(NamedTuple):
    """The removal of states that have no links among themselves."""

    dropped: Ints
    kept: Ints
    pivots: Floats
    inward: Sparse  # from the kept to the dropped
    outward: Sparse


def peel(system: System) -> tuple[list[Round], System]:
    """Remove the states whose removal adds no links: chains, trees and narrow strips."""
    rounds: list[Round] = []
    while system.size > 1 and len(rounds) < 80:
        added, removed = _fill(system)
        dropped = _independent(system, added, added <= removed)
        if not dropped.any():
            break
        system = _remove(system, dropped, rounds)
    return rounds, system


def shrink(system: System, most_links: float, least_gain: float) -> tuple[list[Round], System]:
    """Remove cheap states until the rest is dense, has too many links, or shrinks too slowly."""
    rounds: list[Round] = []
    while system.size > 64 and system.links.nnz < min(most_links, 0.1 * system.size**2):
        added, _ = _fill(system)
        dropped = _independent(system, added, added <= np.median(added))
        if dropped.mean() < least_gain or added[dropped].sum() > 4 * most_links:
            break
        system = _remove(system, dropped, rounds)
    return rounds, system


def _fill(system: System) -> tuple[Ints, Ints]:
    """The links that removing each state may add, and those that it takes away."""
    out = np.diff(system.links.indptr).astype(np.int64)
    into = np.bincount(system.links.indices, minlength=system.size)
    return out * (into - system.symmetric), out + into


def _independent(system: System, cost: Ints, wanted: Mask) -> Mask:
    """The wanted states that are cheaper than all their wanted neighbours."""
    key = np.where(wanted, cost + np.random.default_rng(0).random(system.size), np.inf)
    tails, heads = row_of_entry(system.links), system.links.indices
    chosen = wanted.copy()
    chosen[np.where(key[tails] > key[heads], tails, heads)] = False
    return chosen


def _remove(system: System, states: Mask, rounds: list[Round]) -> System:
    """Return the Schur complement, and note in `rounds` how to undo it."""
    dropped, kept = np.flatnonzero(states), np.flatnonzero(~states)
    pivots, rest = system.diagonal[dropped], system.links[kept]
    inward, outward = rest[:, dropped], system.links[dropped][:, kept]
    rounds.append(Round(dropped, kept, pivots[:, None], inward, outward))
    links = off_diagonal(rest[:, kept] + inward @ scaled(outward, 1 / pivots))
    leak = system.leak[kept] + inward @ (system.leak[dropped] / pivots)
    return System(links, leak, system.symmetric)


class Eliminated(Solver):
    """Carries columns through the rounds to a solver of the core, and back."""

    def __init__(self, rounds: list[Round], core: Solver) -> None:
        self.size = core.size + sum(len(step.dropped) for step in rounds)
        # SciPy takes as long to transpose a small array as to multiply by it, so do that once.
        turned = [step._replace(inward=step.outward.T, outward=step.inward.T) for step in rounds]
        self._rounds, self._core = {False: rounds, True: turned}, core

    def solve(
        self,
        columns: Floats,
        *,
        forward: bool,
        error_weights: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Floats:
        held, rounds = [], self._rounds[forward]
        for step in rounds:
            held.append(columns[step.dropped] / step.pivots)
            columns = columns[step.kept]
            columns += step.inward @ held[-1]
            error_weights = None if error_weights is None else error_weights[:, step.kept]
        solution = self._core.solve(
            columns, forward=forward, error_weights=error_weights, tolerance=tolerance
        )
        for step in reversed(rounds):
            returning = step.outward @ solution
            whole = np.empty((len(step.dropped) + len(step.kept), solution.shape[1]))
            whole[step.kept] = solution
            whole[step.dropped] = held.pop() + returning / step.pivots
            solution = whole
        return solution


class Grounded(Solver):
    """Takes one hub out of each component that hardly leaks.

    Walks that stop at the hub are short, so the rest is well conditioned. The hub's share is
    then a term of rank one: (chance to reach it) × (visits per tour) / (leak per tour).
    """

    def __init__(self, system: System, solver_of: Callable[[System], Solver]) -> None:
        self.size = system.size
        count, component = connected_components(system.links, directed=False)
        inflow = system.links.T @ np.ones(system.size)
        hubs = heaviest_of_each(component, inflow)
        hubs = hubs[np.bincount(component, system.leak) < inflow[hubs]]
        hub = np.zeros(system.size)
        hub[hubs] = 1
        self._rest = hub == 0
        self._inner = solver_of(system.within(self._rest))
        self._reach = self._through_rest(system.links @ hub, hub, forward=False)
        self._tour = self._through_rest(system.links.T @ hub, hub, forward=True)
        self._members = membership(component, count)
        self._leak = self._members @ (self._tour * system.leak[:, None])
        self._leak[np.setdiff1d(np.arange(count), component[hubs])] = np.inf

    def _through_rest(self, links: Floats, hub: Floats, forward: bool) -> Floats:
        values = hub[:, None].copy()
        values[self._rest] = self._inner.solve(links[self._rest, None], forward=forward)
        return values

    def solve(
        self,
        columns: Floats,
        *,
        forward: bool,
        error_weights: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Floats:
        gather, spread = (self._reach, self._tour) if forward else (self._tour, self._reach)
        solution = spread * (self._members.T @ (self._members @ (gather * columns) / self._leak))
        solution[self._rest] += self._inner.solve(
            columns[self._rest],
            forward=forward,
            error_weights=None if error_weights is None else error_weights[:, self._rest],
            tolerance=tolerance,
        )
        return solution
