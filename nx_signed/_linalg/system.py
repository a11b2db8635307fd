"""The linear system of a leaking walk, and what every solver of it promises."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.sparse_ops import keeping, row_of_entry, row_sums, unit_columns
from nx_signed._core.types import Floats, Ints, Mask, Sparse

TOLERANCE = 1e-10


class NotSolved(ArithmeticError):
    """A solver cannot vouch for its answer."""


@dataclass(frozen=True)
class System:
    """The diagonally dominant matrix ``M = diag(leak + links @ 1) - links``.

    It is stored by its row sums `leak`, not its diagonal: a leak of 1e-20 beside links of 1
    would vanish from the diagonal, yet it decides the answer. `links` has an empty diagonal.
    """

    links: Sparse
    leak: Floats
    symmetric: bool

    @property
    def size(self) -> int:
        return len(self.leak)

    @cached_property
    def diagonal(self) -> Floats:
        return self.leak + row_sums(self.links)

    @cached_property
    def signed(self) -> bool:
        return bool((self.links.data < 0).any())

    def absorbing(self, states: Mask, leak: Floats) -> System:
        """The system in which `states` have no links out and leak at the given rates.

        A symmetric system stays so only if no link enters `states` from outside.
        """
        links = keeping(self.links, ~states[row_of_entry(self.links)])
        return System(links, np.where(states, leak, self.leak), self.symmetric)

    def within(self, states: Mask) -> System:
        """The principal submatrix: links to the other states become leaks."""
        rows = self.links[states]
        leak = self.leak[states] + rows @ (~states).astype(float)
        return System(rows[:, states], leak, self.symmetric)


class TwoSolves(NamedTuple):
    """Two forward solves in a row: x from a source, then y from ``feed @ x``."""

    feed: Sparse
    error_weights: list[Floats]  # of the residual of each solve
    row_scale: Floats  # by state
    column_scale: Floats  # by source


class Solver(ABC):
    """Applies the inverse of a system to columns, or raises NotSolved."""

    size: int

    @abstractmethod
    def solve(
        self,
        columns: Floats,
        *,
        forward: bool,
        error_weights: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Floats:
        """Solve ``Mᵀx = b`` (`forward`: where walkers go) or ``Mx = b`` (what they collect).

        Each row of `error_weights` says how much error a unit of residual causes at every state.
        The residual, weighted so, must be at most `tolerance` of the `columns`, weighted alike.
        With the expected remaining walk length as the weight, that bounds the relative error of
        the visits. Without weights, every entry is accurate relative to its own size.
        """

    def solve_from(self, sources: Ints, **accuracy: Any) -> Floats:
        """The forward solutions for one walker at each of `sources`, as new columns."""
        return self.solve(unit_columns(self.size, sources), forward=True, **accuracy)

    def rough_difference(self, sources: Ints, both: TwoSolves, tolerance: float) -> Floats | None:
        """The scaled ``x - y`` of both solves, if there is a short cut. It may be rounded."""
        return None

    def collect(self, rates: Floats, tolerance: float = TOLERANCE) -> Floats:
        """The backward solution for one vector."""
        return self.solve(rates[:, None], forward=False, tolerance=tolerance)[:, 0]
