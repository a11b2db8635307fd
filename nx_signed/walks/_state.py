"""The state of a walk from each source, in the long run."""

from abc import ABC, abstractmethod
from copy import copy
from functools import cached_property

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.progress import Advance, silent
from nx_signed._core.sparse_ops import membership, unit_columns
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.choose import SMALL
from nx_signed._linalg.system import TOLERANCE, NotSolved
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import FREE, SPLIT
from nx_signed.walks._visits import visits_of
from nx_signed.walks._visits.base import Blocks
from nx_signed.walks._visits.weak import WeakVisits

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
    def rows(self, sources: Ints, part: str = "net") -> Floats:
        """The chosen rows of S."""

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
    """A restart is a renewal, so the state is the expected visits before one, over their sum."""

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
        self._visits = visits_of(ties, walk, sources, may_be_dense)
        self._visits.tolerance, self._traps = tolerance, self._visits.traps
        self._fate: Ints = np.full(ties.size, FREE)
        if self._traps:
            # Visits stop on entering a trap, which is all that the rule "restart" asks.
            self._fate = self._traps.fate if walk.traps == "stay" else self._traps.home
        self._trap_rows: dict[str, Sparse] = {}
        self._wide = may_be_dense

    def loosened(self, tolerance: float) -> "LongRun":
        """The same state, sharing its solvers, with rows that are less exact."""
        other = copy(self)
        other._visits = copy(self._visits)
        other._visits.tolerance = tolerance
        return other

    def _width(self) -> int:
        return 256 if self._wide and self.size <= 10_000 else super()._width()

    @cached_property
    def lengths(self) -> Floats:
        """The expected number of states in a walk from each source."""
        return np.where(self._fate == FREE, self._visits.lengths(), np.inf)

    @property
    def lengths_to_traps(self) -> Floats:
        """The same for walks that end when they enter a trap."""
        return self._visits.lengths()

    def between_copies(self, columns: Floats, forward: bool, tolerance: float) -> Blocks:
        return self._visits.between_copies(columns, forward, tolerance)

    def rows(self, sources: Ints, part: str = "net") -> Floats:
        free = self._fate[sources] == FREE
        if free.all():
            return _finite(self._visits.state(sources, part)).T
        rows = np.empty((len(sources), self.size))
        rows[~free] = self._trapped(sources[~free], part)
        if free.any():
            rows[free] = self.rows(sources[free], part)
        return rows

    def in_parts(self, source: int, target: int) -> tuple[float, float, Floats]:
        """The weak walk's two densities at a target, and the second by each entry of A₋."""
        assert isinstance(self._visits, WeakVisits)
        start, free = np.array([source]), self._fate[source] == FREE
        visits = np.hstack(self._visits.both_signs(start, entrywise=not free)).T
        targets = np.arange(self.size) == target
        if free:
            positive, negative = np.maximum(_finite(visits)[:, target], 0) / visits.sum()
        else:
            positive, negative = (
                self._trapped(start, part)[0, target] for part in ("positive", "negative")
            )
        if not negative:
            return float(positive), 0.0, np.empty(0)
        if self._traps and not free:  # whoever enters the target's trap stays
            targets = self._traps.label[self.size :] == self._traps.label[self.size + target]
        amounts = self._visits.through_hostile_ties(visits[0], visits[1], targets)
        return float(positive), float(negative), amounts * (negative / (amounts.sum() or 1))

    def _in_traps(self, part: str) -> Sparse:
        assert self._traps is not None
        if part not in self._trap_rows:
            self._trap_rows[part] = self._traps.rows(part)
        return self._trap_rows[part]

    def _trapped(self, sources: Ints, part: str) -> Floats:
        assert self._traps is not None
        in_traps, fate = self._in_traps(part), self._fate[sources]
        rows = in_traps[np.maximum(fate, 0)].toarray()
        split = fate == SPLIT
        if split.any():
            visits = np.vstack(self._visits.both_signs(sources[split], entrywise=True))
            caught = self._traps.members @ visits
            if caught.sum(axis=0).min() < 1e-250:
                raise NotSolved(
                    "a walk ends in one of several traps, each too unlikely for floating "
                    f"point to tell which: pass {argument('traps', 'restart')}"
                )
            rows[split] = (in_traps.T @ (caught / caught.sum(axis=0))).T
        return rows

    @cached_property
    def _mass(self) -> Floats:
        return self._degree * np.where(self._fate == FREE, self.lengths, 1)

    def mutual_rows(self, sources: Ints) -> Floats:
        rows = self.rows(sources)
        if not self._visits.reciprocal:
            return rows + self.times(unit_columns(self.size, sources)).T
        # Detailed balance: (degree × length) of u times S[u, v] is symmetric.
        mass = self._mass.astype(rows.dtype, copy=False)
        both_ways = np.multiply.outer(1 / mass, mass[sources])  # laid out as the solvers do it
        both_ways += 1
        both_ways *= rows.T
        return both_ways.T

    def times(self, columns: Floats, tolerance: float = TOLERANCE) -> Floats:
        """``S @ columns`` on an undirected graph, where no fate is split."""
        product = self._visits.net_collected(columns, tolerance) / self.lengths[:, None]
        if self._traps:
            in_traps = self._in_traps("net")
            product += membership(self._fate, in_traps.shape[0]).T @ (in_traps @ columns)
        return product

    def mutual_times(self, columns: Floats, tolerance: float) -> Floats:
        """``(S + Sᵀ) @ columns`` on an undirected graph."""
        product = self._visits.net_spread(columns / self.lengths[:, None], tolerance)
        if self._traps:
            in_traps = self._in_traps("net")
            product += in_traps.T @ (membership(self._fate, in_traps.shape[0]) @ columns)
        return product + self.times(columns, tolerance)

    def matrix(self, sources: Ints, part: str = "net", advance: Advance = silent) -> Floats:
        everyone = self.size > 0 and np.array_equal(sources, np.arange(self.size))
        matrix = self._visits.whole_state(part) if everyone else None
        if matrix is None:
            return super().matrix(sources, part, advance)
        for block in blocks(np.flatnonzero(self._fate != FREE), self._width()):
            matrix[block] = self._trapped(block, part)
        advance(self.size)
        return _finite(matrix)


def _finite(values: Floats) -> Floats:
    if not np.isfinite(values.sum()):
        raise NotSolved("the visits of this walk overflow floating point: narrow the weights")
    return values
