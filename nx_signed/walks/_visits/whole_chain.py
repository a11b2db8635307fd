"""The visits of any walk, from its whole chain."""

from functools import cached_property, partial

import numpy as np

from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.system import Solver
from nx_signed.walks._chain import chain_system
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import FREE, chain_traps
from nx_signed.walks._visits.base import Blocks, Visits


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
