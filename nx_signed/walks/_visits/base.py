"""What every way of counting a walk's visits offers."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from nx_signed._core.sparse_ops import off_diagonal
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.choose import solver_for
from nx_signed._linalg.system import TOLERANCE, Solver, System
from nx_signed.walks._chain import PARTS
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import Traps

Blocks: TypeAlias = tuple[tuple[Floats, Floats], tuple[Floats, Floats]]


class Visits(ABC):
    """Visits of walkers that stop on entering a trap."""

    traps: Traps | None = None
    tolerance = TOLERANCE  # the share of a source's visits that may be misplaced
    reciprocal = False  # whether K times the net visits is symmetric

    def __init__(self, ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> None:
        self._ties, self._walk = ties, walk
        self._degree = ties.divisor[:, None]
        self._sources, self._may_be_dense = sources, may_be_dense

    @abstractmethod
    def lengths(self) -> Floats:
        """All visits together, from each source."""

    @abstractmethod
    def both_signs(self, sources: Ints, entrywise: bool = False) -> tuple[Floats, Floats]:
        """Positive and negative visits, a column per source."""

    @abstractmethod
    def net_spread(self, starts: Floats, tolerance: float) -> Floats:
        """Net visits of walkers who start in the given amounts, on an undirected graph."""

    @abstractmethod
    def net_collected(self, values: Floats, tolerance: float) -> Floats:
        """Each source's sum of `values` over its net visits, on an undirected graph."""

    @abstractmethod
    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        """The four N × N blocks of the visits, each times `columns`, or if `forward` its transpose.

        The block [0][1] has the visits as a negative walker of one who sets out as a positive one.
        """

    @cached_property
    def _weights_by_way(self) -> dict[bool, Floats]:
        """What a residual does to the result, backward and forward."""
        each = 1 / self._ties.divisor
        onward = [self.lengths()] if self._ties.directed else [self.lengths(), each]
        return {False: each[None], True: np.array(onward)}

    def _visited(self, solver: Solver, columns: Floats, forward: bool, tolerance: float) -> Floats:
        """The visits of one solver's walk, times `columns`."""
        how: Any = {"error_weights": self._weights_by_way[forward], "tolerance": tolerance}
        if forward:
            visits = solver.solve(columns, forward=True, **how)
            visits *= self._degree
            return visits
        return solver.solve(self._degree * columns, forward=False, **how)

    def _crossed(self, links: Sparse, columns: Floats, forward: bool) -> Floats:
        """One step along these links."""
        return links.T @ (columns / self._degree) if forward else links @ columns / self._degree

    def state(self, sources: Ints, part: str) -> Floats:
        """Visits over their sum, a column per source."""
        positive, negative = self.both_signs(sources)
        total = positive.sum(axis=0) + negative.sum(axis=0)
        positive *= PARTS[part][0] / total
        negative *= PARTS[part][1] / total
        positive += negative
        return positive

    def whole_state(self, part: str) -> Floats | None:
        """Every source's state as rows, if there is a short cut. It uses up the solver."""
        return None

    def _solver(self, system: System) -> Solver:
        return solver_for(system, self._sources, may_be_dense=self._may_be_dense)

    def _system(self, positive: float, negative: float) -> System:
        """K - p (positive A₊ + negative A₋)."""
        ties, a, b = self._ties, self._walk.p * positive, self._walk.p * negative
        leak = (1 - a) * ties.positive_degree + (1 - b) * ties.negative_degree + (ties.degree == 0)
        return System(off_diagonal(ties.mixed(a, b)), leak, not ties.directed)

    def _weights_of_errors(self, remaining: Floats) -> Floats:
        """What a residual does to a source's row, and to the column that is read off that row."""
        if self._ties.directed or self._sources < self._ties.size:
            return remaining[None]
        return np.array([remaining, 1 / self._ties.divisor])
