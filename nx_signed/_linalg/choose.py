"""Which solver suits a system and the number of columns to come."""

import threading
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.elimination import Eliminated, Grounded, peel, shrink
from nx_signed._linalg.krylov import IterativeSolver
from nx_signed._linalg.solvers import (
    Dense,
    NotSolved,
    Refined,
    Solver,
    System,
    TwoSolves,
    sparse_lu,
)

SMALL = 2000  # a dense array of this side takes 32 MB
_LAST_RESORT = 10_000
_WIDEST_BAND = 4000
_AS_COSTLY = 100  # usual columns, as one that a brief iteration could not solve
# A multiplication in a sparse pass costs about this many in a dense matrix product.
_SPARSE_PENALTY = 25


def solver_for(system: System, columns: int, *, may_be_dense: bool = False) -> Solver:
    """The solver expected to be fastest. Only `may_be_dense` admits a large square array."""
    size = system.size
    passes = 25 if system.symmetric else 50
    iterating = _SPARSE_PENALTY * passes * (columns + 2) * (system.links.nnz + 10 * size)
    dense_pays = size**3 + columns * size**2 < iterating
    if size <= 200 or (dense_pays and size <= SMALL):
        return Dense(system)
    if columns >= 200 and not (may_be_dense and dense_pays and system.links.nnz > 8 * size):
        # Most nodes of a real network have few ties, and removing them leaves a small core.
        rounds, core = shrink(system, most_links=SMALL**2 / 4, least_gain=0.01)
        if core.size <= SMALL:
            return Eliminated(rounds, Dense(core))
    if dense_pays and may_be_dense:
        return Dense(system)
    return _FirstThatWorks(system, [partial(_brief_iteration, columns=columns), _peeled])


class _FirstThatWorks(Solver):
    """Moves on to the next method for good once one fails."""

    def __init__(self, system: System, methods: Sequence[Callable[[System], Solver]]) -> None:
        self.size = system.size
        self._system, self._methods = system, list(methods)
        self._current: Solver | None = None
        self._lock = threading.Lock()

    def solve(self, columns: Floats, **options: Any) -> Floats:  # type: ignore[override]
        failed = None
        while True:
            solver = self._other_than(failed)
            try:
                return solver.solve(columns, **options)
            except NotSolved:
                failed = solver

    def rough_difference(self, sources: Ints, both: TwoSolves, tolerance: float) -> Floats | None:
        return self._other_than(None).rough_difference(sources, both, tolerance)

    def _other_than(self, failed: Solver | None) -> Solver:
        with self._lock:
            while self._current is None or self._current is failed:
                if not self._methods:
                    raise NotSolved(
                        "no solver reached the required accuracy: walks on this graph are "
                        "extremely long. Let them restart sooner with a smaller p, such as 0.999"
                    )
                try:
                    self._current = self._methods.pop(0)(self._system)
                except NotSolved:
                    continue
            return self._current


def _brief_iteration(system: System, columns: int = 1) -> Solver:
    """Enough for any graph on which walkers mix or leak quickly."""
    return IterativeSolver(system, limit=250, columns=columns)


def _peeled(system: System) -> Solver:
    rounds, core = peel(system)
    if core.size <= SMALL:
        return Eliminated(rounds, Dense(core))
    first = _patient if core.signed else lambda core: Grounded(core, _patient)
    return Eliminated(rounds, _FirstThatWorks(core, [first, _full_elimination]))


def _patient(system: System) -> Solver:
    """Factorise a mesh; iterate at length on a graph whose factors would be dense."""
    order = reverse_cuthill_mckee(abs(system.links), symmetric_mode=False)
    place = np.argsort(order)
    band = abs(place[row_of_entry(system.links)] - place[system.links.indices]).max(initial=0)
    if band <= _WIDEST_BAND:
        return Refined(system, sparse_lu(system))
    return IterativeSolver(system, 10_000, _AS_COSTLY)


def _full_elimination(system: System) -> Solver:
    """Slow, but accurate whatever the weights."""
    rounds, core = shrink(system, most_links=1e7, least_gain=0.002)
    if core.size > _LAST_RESORT:
        raise NotSolved("the core is too large to invert")
    return Eliminated(rounds, Dense(core))
