"""The state of a walk in the long run: the share of its time that it spends at each node.

Every restart begins the same walk anew. So the state is the expected visits before the first
restart, divided by their sum. For a walk that starts at the states s, those are ``s (I - pT)⁻¹``.

That system has 2N states. It splits into two on N, symmetric if the graph is, for the weak walk
(`WeakVisits`) and for walks that lose nobody at an edge (`ConservingVisits`). Any other walk, and
one that hardly ever restarts, needs the whole chain (`ChainVisits`).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance, silent
from nx_signed._core.sparse_ops import membership, off_diagonal, row_of_entry, unit_columns
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed._linalg.choose import SMALL, solver_for
from nx_signed._linalg.solvers import (
    FREE,
    TOLERANCE,
    Dense,
    NotSolved,
    Solver,
    System,
    TwoSolves,
    sandwich_in_place,
)
from nx_signed.walks._rules import PARTS, Walk, WeakWalk, chain_system, starts_at
from nx_signed.walks._traps import (
    SPLIT,
    Traps,
    chain_traps,
    friendly_components,
)

_FITS_CACHE = 10_000  # nodes, up to which wider blocks save more in calls than they lose in cache


def block_width(size: int) -> int:
    """Sources to solve together: enough to share a pass over the graph, few enough for cache."""
    if size <= SMALL:
        return 256
    return int(np.clip(2**23 // size, 1, 32 if size <= _FITS_CACHE else 16))


def blocks(sources: Ints, width: int) -> list[Ints]:
    return [sources[start : start + width] for start in range(0, len(sources), width)]


class State(ABC):
    """The matrix S, a block of rows at a time."""

    size: int

    @abstractmethod
    def from_starts(self, starts: Sparse, part: str = "net") -> Floats:
        """The state of each walk of `starts_at`, as a row."""

    def rows(self, sources: Ints, part: str = "net") -> Floats:
        """The chosen rows of S."""
        return self.from_starts(starts_at(self.size, sources), part)

    @abstractmethod
    def mutual_rows(self, sources: Ints) -> Floats:
        """The chosen rows of S + Sᵀ, on an undirected graph."""

    def matrix(self, sources: Ints, part: str = "net", advance: Advance = silent) -> Floats:
        """Any number of rows, solved in blocks. This is the last call that a state may get."""
        matrix, done = np.empty((len(sources), self.size)), 0
        for block in blocks(sources, self._width()):
            matrix[done : done + len(block)] = self.rows(block, part)
            done += len(block)
            advance(len(block))
        return matrix

    def _width(self) -> int:
        return block_width(self.size)


class LongRun(State):
    """The visits before a restart, over their sum, or the state of the trap that ends the walk."""

    def __init__(
        self,
        ties: Ties,
        walk: Walk,
        sources: int,
        may_be_dense: bool = False,
        tolerance: float = TOLERANCE,
    ) -> None:
        ties = ties.rescaled()
        self.size, self._degree = ties.size, ties.divisor
        self.visits = visits_of(ties, walk, sources, may_be_dense)
        self.visits.tolerance, self.traps = tolerance, self.visits.traps
        self._fate: Ints = np.full(2 * ties.size, FREE)  # the trap that holds each state's walker
        if self.traps:
            # Visits stop on entering a trap, which is all that the rule "restart" asks.
            self._fate = self.traps.fate if walk.traps == "stay" else self.traps.label
        self._home = self._fate[: ties.size]
        self._trap_rows: dict[str, Sparse] = {}
        self._wide = may_be_dense

    def from_starts(self, starts: Sparse, part: str = "net") -> Floats:
        trapped = self.ends_in_trap(starts)
        if trapped.any():
            rows = np.empty((len(trapped), self.size))
            rows[trapped] = self._trapped(starts[trapped], part)
            if not trapped.all():
                rows[~trapped] = self.from_starts(starts[~trapped], part)
            return rows
        state = self.visits.quick_net_state(starts) if part == "net" else None
        if state is None:
            state, negative = self.visits.both_signs(starts)
            total = np.einsum("ij->j", state) + np.einsum("ij->j", negative)
            state *= PARTS[part][0] / total
            negative *= PARTS[part][1] / total
            state += negative
        return _finite(state).T

    def ends_in_trap(self, starts: Sparse) -> Mask:
        """Which walks never restart again, sooner or later."""
        if not self.traps:
            return np.zeros(starts.shape[0], bool)
        return starts @ (self._fate != FREE) > 0

    def _trapped(self, starts: Sparse, part: str) -> Floats:
        """The state of each trap, weighted by the walkers that it catches."""
        assert self.traps is not None
        in_traps = self._in_traps(part)
        caught = (membership(self._fate.clip(FREE), in_traps.shape[0]) @ starts.T).toarray()
        on_the_way = starts @ ((self._fate != FREE) & (self.traps.label == FREE)) > 0
        several = (starts @ (self._fate == SPLIT) > 0) | (np.count_nonzero(caught, axis=0) > 1)
        if (unsure := on_the_way & several).any():
            visits = np.vstack(self.visits.both_signs(starts[unsure], entrywise=True))
            caught[:, unsure] = self.traps.members @ visits
            if caught[:, unsure].sum(axis=0).min() < 1e-250:
                raise NotSolved(
                    "a walk ends in one of several traps, each too unlikely for floating "
                    f"point to tell which: pass {argument('traps', 'restart')}"
                )
        return (in_traps.T @ (caught / caught.sum(axis=0))).T

    def loosened(self, tolerance: float) -> LongRun:
        """The same state, sharing its solvers, with rows that are less exact."""
        other = copy(self)
        other.visits = copy(self.visits)
        other.visits.tolerance = tolerance
        return other

    def _width(self) -> int:
        return 256 if self._wide and self.size <= 10_000 else super()._width()

    @cached_property
    def lengths(self) -> Floats:
        """The expected number of states in a walk from each source."""
        return np.where(self._home == FREE, self.visits.lengths(), np.inf)

    @property
    def lengths_to_traps(self) -> Floats:
        """The same for walks that end when they enter a trap."""
        return self.visits.lengths()

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        return self.visits.between_copies(columns, forward, tolerance)

    def _in_traps(self, part: str) -> Sparse:
        assert self.traps is not None
        if part not in self._trap_rows:
            self._trap_rows[part] = self.traps.rows(part)
        return self._trap_rows[part]

    @cached_property
    def _mass(self) -> Floats:
        return self._degree * np.where(self._home == FREE, self.lengths, 1)

    def mutual_rows(self, sources: Ints) -> Floats:
        rows = self.rows(sources)
        if not self.visits.reciprocal:
            return rows + self.times(unit_columns(self.size, sources)).T
        # Detailed balance: (degree × length) of u times S[u, v] is symmetric.
        mass = self._mass.astype(rows.dtype, copy=False)
        both_ways = np.multiply.outer(1 / mass, mass[sources])  # laid out as the solvers do it
        both_ways += 1
        both_ways *= rows.T
        return both_ways.T

    def times(self, columns: Floats, tolerance: float = TOLERANCE) -> Floats:
        """``S @ columns`` on an undirected graph, where no fate is split."""
        product = self.visits.net_collected(columns, tolerance) / self.lengths[:, None]
        if self.traps:
            in_traps = self._in_traps("net")
            product += membership(self._home, in_traps.shape[0]).T @ (in_traps @ columns)
        return product

    def mutual_times(self, columns: Floats, tolerance: float) -> Floats:
        """``(S + Sᵀ) @ columns`` on an undirected graph."""
        product = self.visits.net_spread(columns / self.lengths[:, None], tolerance)
        if self.traps:
            in_traps = self._in_traps("net")
            product += in_traps.T @ (membership(self._home, in_traps.shape[0]) @ columns)
        return product + self.times(columns, tolerance)

    def matrix(self, sources: Ints, part: str = "net", advance: Advance = silent) -> Floats:
        everyone = self.size > 0 and np.array_equal(sources, np.arange(self.size))
        matrix = self.visits.whole_state(part) if everyone else None
        if matrix is None:
            return super().matrix(sources, part, advance)
        for block in blocks(np.flatnonzero(self._home != FREE), self._width()):
            matrix[block] = self._trapped(starts_at(self.size, block), part)
        advance(self.size)
        return _finite(matrix)


def _finite(values: Floats) -> Floats:
    if not np.isfinite(values.sum()):
        raise NotSolved("the visits of this walk overflow floating point: narrow the weights")
    return values


_NEARLY_ENDLESS = 1 - 1e-5


def visits_of(ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> Visits:
    """The cheapest form that the walk's tables allow, tuned for that many sources."""
    tables = np.array(walk._tables())
    if np.array_equal(tables, WeakWalk()._tables()):
        return WeakVisits(ties, walk, sources, may_be_dense)
    conserving = (tables.sum(axis=2) == 1).all() and walk.p <= _NEARLY_ENDLESS
    return (ConservingVisits if conserving else ChainVisits)(ties, walk, sources, may_be_dense)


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
    def both_signs(self, starts: Sparse, entrywise: bool = False) -> tuple[Floats, Floats]:
        """Positive and negative visits, with a column for each row of `starts`.

        With `entrywise`, even the smallest entry is accurate relative to its own size.
        """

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
        With a `tolerance` of 0, every entry is accurate relative to its own size.
        """

    @cached_property
    def _weights_by_way(self) -> dict[bool, Floats]:
        """What a residual does to the result, backward and forward."""
        each = 1 / self._ties.divisor
        onward = [self.lengths()] if self._ties.directed else [self.lengths(), each]
        return {False: each[None], True: np.array(onward)}

    def _visited(self, solver: Solver, columns: Floats, forward: bool, tolerance: float) -> Floats:
        """The visits of one solver's walk, times `columns`."""
        weights = self._weights_by_way[forward]
        how: Any = {"error_weights": weights, "tolerance": tolerance} if tolerance else {}
        if forward:
            visits = solver.solve(columns, forward=True, **how)
            visits *= self._degree
            return visits
        return solver.solve(self._degree * columns, forward=False, **how)

    def _crossed(self, links: Sparse, columns: Floats, forward: bool) -> Floats:
        """One step along these links."""
        return links.T @ (columns / self._degree) if forward else links @ columns / self._degree

    def quick_net_state(self, starts: Sparse) -> Floats | None:
        """Net visits over all visits, as columns, if there is a short cut."""
        return None

    def whole_state(self, part: str) -> Floats | None:
        """Every source's state as rows, if there is a short cut. It uses up the solver."""
        return None

    def _solver(self, system: System) -> Solver:
        return solver_for(system, self._sources, may_be_dense=self._may_be_dense)

    def system(self, positive: float, negative: float) -> System:
        """K - p (positive A₊ + negative A₋)."""
        ties, a, b = self._ties, self._walk.p * positive, self._walk.p * negative
        leak = (1 - a) * ties.positive_degree + (1 - b) * ties.negative_degree + (ties.degree == 0)
        return System(off_diagonal(ties.mixed(a, b)), leak, not ties.directed)

    def _weights_of_errors(self, remaining: Floats) -> Floats:
        """What a residual does to a source's row, and to the column that is read off that row."""
        if self._ties.directed or self._sources < self._ties.size:
            return remaining[None]
        return np.array([remaining, 1 / self._ties.divisor])


_ROUGH = 0.5  # accuracy of the lengths that only weigh errors


class WeakVisits(Visits):
    """Positive visits X K and negative visits X (pA₋) X K, where X = (K - pA₊)⁻¹."""

    def __init__(self, ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> None:
        super().__init__(ties, walk, sources, may_be_dense)
        self.reciprocal = not ties.directed
        self._turn = walk.p * ties.negative
        self._turn_back = self._turn.T.tocsr() if ties.directed else self._turn
        system = self.system(1, 0)
        label = system.closed_classes()
        if (label != FREE).any():
            if ties.directed:
                self.traps = chain_traps(chain_system(ties, walk), np.tile(ties.divisor, 2))
            else:
                self.traps = friendly_components(label, ties.divisor)
            system = system.absorbing(label != FREE, ties.divisor)
        self._inverse = self._solver(system)

    def both_signs(self, starts: Sparse, entrywise: bool = False) -> tuple[Floats, Floats]:
        """The two solves. For walkers who start positive in the amounts s₊ and negative in s₋,

        x = s₊ X                 the positive visits are x K
        y = (x pA₋ + s₋) X       the negative visits are y K
        """
        first, second = (None, None) if entrywise else self._error_weights
        # The errors of the two solves add up, and so does that of the sum that divides them.
        within = TOLERANCE if entrywise else max(self.tolerance / 3, TOLERANCE)
        positive, negative = starts[:, : self._ties.size], starts[:, self._ties.size :]
        x = self._inverse.solve_from(positive, error_weights=first, tolerance=within)
        turned = self._turn_back @ x
        turned[negative.indices, row_of_entry(negative)] += negative.data
        y = self._inverse.solve(turned, forward=True, error_weights=second, tolerance=within)
        x *= self._degree
        y *= self._degree
        return x, y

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

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        same = self._visited(self._inverse, columns, forward, tolerance)
        crossed = self._crossed(self._turn, same, forward)
        turned = self._visited(self._inverse, crossed, forward, tolerance)
        return (same, turned), (np.broadcast_to(0.0, same.shape), same)

    @cached_property
    def _two_solves(self) -> TwoSolves:
        return TwoSolves(
            self._turn_back, self._error_weights, self._ties.divisor, 1 / self._lengths
        )

    def quick_net_state(self, starts: Sparse) -> Floats | None:
        if self.tolerance <= 2 * TOLERANCE:
            return None
        assert (starts.data == 1).all()  # only the rows of S are ever approximated
        # Each of the two solves may spend half of the tolerance.
        return self._inverse.rough_difference(starts.indices, self._two_solves, self.tolerance / 2)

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
        self._net_system = self.system(*((nets[:, 0] - nets[:, 1]) / 2))
        self.reciprocal = not ties.directed and not self._feed.nnz

    @cached_property
    def _total(self) -> Solver:
        return self._solver(self.system(1, 1))

    @cached_property
    def _net(self) -> Solver:
        return self._solver(self._net_system)

    @cached_property
    def _lengths(self) -> Floats:
        ties = self._ties
        if ties.directed and not ties.degree.all():
            return solver_for(self.system(1, 1), 1).collect(ties.divisor)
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

    def _solved(self, solver: Solver, starts: Sparse, negative: float) -> Floats:
        """One solve, in which a walker who starts negative counts for so much."""
        size, weights = self._ties.size, self._weights_of_errors(self._lengths)
        walkers = starts[:, :size] + negative * starts[:, size:]
        return solver.solve_from(walkers, error_weights=weights, tolerance=self.tolerance)

    def _net_from(self, starts: Sparse, total: Floats | None) -> Floats:
        if not self._feed.nnz:
            return self._solved(self._net, starts, -1)
        if total is None:
            total = self._solved(self._total, starts, 1)
        size, weights = self._ties.size, self._weights_of_errors(self._lengths)
        fed = self._feed.T @ total + (starts[:, :size] - starts[:, size:]).T.toarray(order="C")
        return self._net.solve(fed, forward=True, error_weights=weights, tolerance=self.tolerance)

    def both_signs(self, starts: Sparse, entrywise: bool = False) -> tuple[Floats, Floats]:
        total = self._solved(self._total, starts, 1)
        net, half = self._net_from(starts, total), self._degree / 2
        return half * np.maximum(total + net, 0), half * np.maximum(total - net, 0)

    def quick_net_state(self, starts: Sparse) -> Floats:
        net = self._net_from(starts, None)
        net *= self._degree
        net /= starts @ np.tile(self._lengths, 2)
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

    def both_signs(self, starts: Sparse, entrywise: bool = False) -> tuple[Floats, Floats]:
        positive, negative = np.split(self._inverse.solve_from(starts), 2)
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
