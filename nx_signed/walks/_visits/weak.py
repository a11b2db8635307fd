"""The visits of the weak walk, from two solves with one matrix."""

from functools import cached_property

import numpy as np

from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed._linalg.dense import Dense, sandwich_in_place
from nx_signed._linalg.system import TOLERANCE, TwoSolves
from nx_signed.walks._chain import PARTS, chain_system
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import FREE, chain_traps, closed_classes, friendly_components
from nx_signed.walks._visits.base import Blocks, Visits

_ROUGH = 0.5  # accuracy of the lengths that only weigh errors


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
        turned = self._visited(self._inverse, crossed, forward, tolerance)
        return (same, turned), (np.broadcast_to(0.0, same.shape), same)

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
