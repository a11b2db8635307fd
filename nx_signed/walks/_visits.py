"""Expected visits before the first restart: the rows of (I - pT)⁻¹.

For the weak walk, and for walks that lose nobody at an edge, the system on 2N states splits into
two on N, symmetric if the graph is. Any other walk, and one that hardly ever restarts, needs the
whole chain.
"""

from abc import ABC, abstractmethod
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from nx_signed._core.sparse_ops import off_diagonal, row_of_entry, unit_columns
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed._linalg.choose import solver_for
from nx_signed._linalg.dense import Dense, sandwich_in_place
from nx_signed._linalg.system import TOLERANCE, Solver, System, TwoSolves
from nx_signed.walks._chain import PARTS, chain_system
from nx_signed.walks._rules import Walk, WeakWalk
from nx_signed.walks._traps import FREE, Traps, chain_traps, closed_classes, friendly_components

Blocks: TypeAlias = tuple[tuple[Floats, Floats], tuple[Floats, Floats]]

_ROUGH = 0.5  # accuracy of the lengths that only weigh errors
_NEARLY_ENDLESS = 1 - 1e-5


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
            return self._degree * solver.solve(columns, forward=True, **how)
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


class WeakVisits(Visits):
    """Positive visits X K and negative visits X (pA₋) X K, where X = (K - pA₊)⁻¹."""

    def __init__(self, ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> None:
        super().__init__(ties, walk, sources, may_be_dense)
        self.reciprocal = not ties.directed
        self._turn = walk.p * ties.negative
        self._turn_back = self._turn.T.tocsr() if ties.directed else self._turn
        system = self._system(1, 0)
        label = closed_classes(system)
        if (label != FREE).any():
            if ties.directed:
                self.traps = chain_traps(chain_system(ties, walk), np.tile(ties.divisor, 2))
            else:
                self.traps = friendly_components(label, ties.divisor)
            system = system.absorbing(label != FREE, ties.divisor)
        self._inverse = self._solver(system)

    def _remaining(self, tolerance: float) -> tuple[Floats, Floats]:
        """Expected visits still to come for a positive and for a negative walker."""
        negative = self._inverse.collect(self._ties.divisor, tolerance)
        return self._inverse.collect(
            self._ties.divisor + self._turn @ negative, tolerance
        ), negative

    @cached_property
    def _error_weights(self) -> list[Floats]:
        return [self._weights_of_errors(remaining) for remaining in self._remaining(_ROUGH)]

    @cached_property
    def _lengths(self) -> Floats:
        return self._remaining(TOLERANCE)[0]

    def lengths(self) -> Floats:
        return self._lengths.copy()

    def _per_degree(self, sources: Ints, entrywise: bool) -> tuple[Floats, Floats]:
        first, second = (None, None) if entrywise else self._error_weights
        # The errors of the two solves add up, and so does that of the sum that divides them.
        within = TOLERANCE if entrywise else max(self.tolerance / 3, TOLERANCE)
        positive = self._inverse.solve_from(sources, error_weights=first, tolerance=within)
        turned = self._turn_back @ positive
        return positive, self._inverse.solve(
            turned, forward=True, error_weights=second, tolerance=within
        )

    def both_signs(self, sources: Ints, entrywise: bool = False) -> tuple[Floats, Floats]:
        positive, negative = self._per_degree(sources, entrywise)
        positive *= self._degree
        negative *= self._degree
        return positive, negative

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        same = self._visited(self._inverse, columns, forward, tolerance)
        crossed = self._crossed(self._turn, same, forward)
        return (same, self._visited(self._inverse, crossed, forward, tolerance)), (
            0 * same,
            same,
        )

    def through_hostile_ties(self, positive: Floats, negative: Floats, targets: Mask) -> Floats:
        """One source's negative visits to the targets, by the entry of A₋ that they crossed."""
        # A residual at a node misplaces the visits of the walkers that are there.
        weights = (negative + negative.mean()) / self._ties.divisor
        rates = (targets * self._ties.divisor)[:, None]
        onward = self._inverse.solve(rates, forward=False, error_weights=weights[None])[:, 0]
        arriving = (positive / self._ties.divisor)[row_of_entry(self._ties.negative)]
        crossing = self._walk.p * self._ties.negative.data * np.maximum(arriving, 0)
        return crossing * np.maximum(onward[self._ties.negative.indices], 0)

    @cached_property
    def _two_solves(self) -> TwoSolves:
        return TwoSolves(
            self._turn_back, self._error_weights, self._ties.divisor, 1 / self._lengths
        )

    def state(self, sources: Ints, part: str) -> Floats:
        if part != "net":
            return super().state(sources, part)
        if self.tolerance > 2 * TOLERANCE:  # each of the two solves may spend half of it
            rough = self._inverse.rough_difference(sources, self._two_solves, self.tolerance / 2)
            if rough is not None:
                return rough
        net, negative = self._per_degree(sources, False)  # the same, in fewer passes
        total = sum(np.einsum("i,ij->j", self._ties.divisor, visits) for visits in (net, negative))
        net -= negative
        net *= np.multiply(self._degree, 1 / total, out=negative)
        return net

    def _net(self, columns: Floats, tolerance: float) -> Floats:
        first, second = self._error_weights
        positive = self._inverse.solve(
            columns, forward=True, error_weights=first, tolerance=tolerance
        )
        turned = self._turn @ positive
        positive -= self._inverse.solve(
            turned, forward=True, error_weights=second, tolerance=tolerance
        )
        return positive

    def net_spread(self, starts: Floats, tolerance: float) -> Floats:
        return self._degree * self._net(starts, tolerance)

    def net_collected(self, values: Floats, tolerance: float) -> Floats:
        return self._net(self._degree * values, tolerance)

    def whole_state(self, part: str) -> Floats | None:
        if not (self.reciprocal and isinstance(self._inverse, Dense)):
            return None
        lengths = self.lengths()
        state = sandwich_in_place(self._inverse.inverse, self._turn, *PARTS[part])
        del self._inverse
        state *= self._ties.divisor
        state *= 1 / lengths[:, None]
        return state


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


class ChainVisits(Visits):
    """Any walk, on all 2N states at once."""

    def __init__(self, ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> None:
        super().__init__(ties, walk, sources, may_be_dense=False)
        self._doubled = np.tile(ties.divisor, 2)
        self._chain = chain_system(ties, walk)
        self.traps = chain_traps(self._chain, self._doubled)
        if self.traps:
            self._chain = self._chain.absorbing(self.traps.label != FREE, self._doubled)

    @cached_property
    def _inverse(self) -> Solver:
        return self._solver(self._chain)

    def lengths(self) -> Floats:
        return self._inverse.collect(self._doubled)[: self._ties.size]

    def both_signs(self, sources: Ints, entrywise: bool = False) -> tuple[Floats, Floats]:
        positive, negative = np.split(self._inverse.solve_from(sources), 2)
        return positive * self._degree, negative * self._degree

    def net_spread(self, starts: Floats, tolerance: float) -> Floats:
        starts = np.vstack([starts, np.zeros_like(starts)])
        both = self._inverse.solve(starts, forward=True, tolerance=tolerance)
        return self._degree * np.subtract(*np.split(both, 2))

    def net_collected(self, values: Floats, tolerance: float) -> Floats:
        rates = np.vstack([self._degree * values, -self._degree * values])
        return self._inverse.solve(rates, forward=False, tolerance=tolerance)[: self._ties.size]

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        doubled, nothing = self._doubled[:, None], np.zeros_like(columns)
        both = (np.vstack(pair) for pair in ((columns, nothing), (nothing, columns)))
        solve = partial(self._inverse.solve, forward=forward)
        solved = [doubled * solve(x) if forward else solve(doubled * x) for x in both]
        (a, b), (c, d) = (np.split(x, 2) for x in solved)
        return ((a, b), (c, d)) if forward else ((a, c), (b, d))


def visits_of(ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> Visits:
    """The cheapest form that the walk's tables allow, tuned for that many sources."""
    tables = np.array(walk._tables())
    if np.array_equal(tables, WeakWalk()._tables()):
        return WeakVisits(ties, walk, sources, may_be_dense)
    conserving = (tables.sum(axis=2) == 1).all() and walk.p <= _NEARLY_ENDLESS
    return (ConservingVisits if conserving else ChainVisits)(ties, walk, sources, may_be_dense)
