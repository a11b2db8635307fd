"""The visits of the strong walk, SRWR and any other that loses no walker at an edge."""

from functools import cached_property

import numpy as np

from nx_signed._core.sparse_ops import unit_columns
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.choose import solver_for
from nx_signed._linalg.system import Solver
from nx_signed.walks._rules import Walk
from nx_signed.walks._visits.base import Blocks, Visits


class ConservingVisits(Visits):
    """Walks that lose nobody at an edge, followed as the total and the net density.

    The total is an unsigned walk. The net density follows its own signed matrix and is fed by
    the total; for the strong walk that feed is zero, and the net needs K - pA_s alone.
    """

    def __init__(self, ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> None:
        super().__init__(ties, walk, sources, may_be_dense)
        # The net density that a positive and a negative walker leave after each kind of edge.
        nets = np.array([table @ [1, -1] for table in walk._tables()])
        self._feed = ties.mixed(*(walk.p * (nets[:, 0] + nets[:, 1]) / 2))
        self._net_system = self._system(*((nets[:, 0] - nets[:, 1]) / 2))
        self.reciprocal = not ties.directed and not self._feed.nnz

    @cached_property
    def _total(self) -> Solver:
        return self._solver(self._system(1, 1))

    @cached_property
    def _net(self) -> Solver:
        return self._solver(self._net_system)

    @cached_property
    def _lengths(self) -> Floats:
        ties = self._ties
        if ties.directed and not ties.degree.all():
            return solver_for(self._system(1, 1), 1).collect(ties.divisor)
        return np.where(ties.degree > 0, 1 / (1 - self._walk.p), 1.0)

    def lengths(self) -> Floats:
        return self._lengths.copy()

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        total, net = (
            self._visited(s, columns, forward, tolerance) for s in (self._total, self._net)
        )
        fed: Floats = 0 * net
        if self._feed.nnz:
            first, second = (total, self._net) if forward else (net, self._total)
            fed = self._visited(
                second, self._crossed(self._feed, first, forward), forward, tolerance
            )
        positive, negative = fed + net, fed - net  # the net visits of a walker of each sign
        return ((total + positive) / 2, (total - positive) / 2), (
            (total + negative) / 2,
            (total - negative) / 2,
        )

    def _net_from(self, sources: Ints, total: Floats | None) -> Floats:
        error_weights = self._weights_of_errors(self._lengths)
        if not self._feed.nnz:
            return self._net.solve_from(
                sources, error_weights=error_weights, tolerance=self.tolerance
            )
        if total is None:
            total = self._total.solve_from(
                sources, error_weights=error_weights, tolerance=self.tolerance
            )
        starts = unit_columns(self._ties.size, sources) + self._feed.T @ total
        return self._net.solve(
            starts, forward=True, error_weights=error_weights, tolerance=self.tolerance
        )

    def both_signs(self, sources: Ints, entrywise: bool = False) -> tuple[Floats, Floats]:
        error_weights = self._weights_of_errors(self._lengths)
        total = self._total.solve_from(
            sources, error_weights=error_weights, tolerance=self.tolerance
        )
        net = self._net_from(sources, total)
        half = self._degree / 2
        return half * np.maximum(total + net, 0), half * np.maximum(total - net, 0)

    def state(self, sources: Ints, part: str) -> Floats:
        if part != "net":
            return super().state(sources, part)
        net = self._net_from(sources, None)
        net *= self._degree
        net /= self._lengths[sources]
        return net

    def net_spread(self, starts: Floats, tolerance: float) -> Floats:
        error_weights = self._weights_of_errors(self._lengths)
        if self._feed.nnz:
            total = self._total.solve(
                starts, forward=True, error_weights=error_weights, tolerance=tolerance
            )
            starts = starts + self._feed @ total
        net = self._net.solve(
            starts, forward=True, error_weights=error_weights, tolerance=tolerance
        )
        return self._degree * net

    def net_collected(self, values: Floats, tolerance: float) -> Floats:
        error_weights = self._weights_of_errors(self._lengths)
        net = self._net.solve(
            self._degree * values, forward=True, error_weights=error_weights, tolerance=tolerance
        )
        if self._feed.nnz:
            fed = self._feed @ net
            net += self._total.solve(
                fed, forward=True, error_weights=error_weights, tolerance=tolerance
            )
        return net
