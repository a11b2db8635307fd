"""Iterative refinement: turns a fast, unchecked solver into one that proves its answers."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.sparse.linalg import splu

from nx_signed._core.sparse_ops import diagonal_array, row_sums
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.krylov import Krylov
from nx_signed._linalg.system import TOLERANCE, NotSolved, Solver, System, TwoSolves

# (columns, forward, wanted reduction of the residual) -> approximate solutions
Approximate = Callable[[Floats, bool, float], Floats]

_LOOSEST = 2e-9
_NOISE = 32  # rounding in a residual, in units of the last place
_ROUGH = 1e-7  # a looser tolerance is that of an approximation
_DRIFT = 8  # of the kept residual from the true one, in units of the last place for each step
_UNDERFLOW = 1e-290


class Refined(Solver):
    """Corrects an approximate solver until the true residual is small enough."""

    def __init__(self, system: System, approximate: Approximate) -> None:
        self.size = system.size
        self._system = system
        self._approximate = approximate
        self._links, self._diagonal = system.links, system.diagonal[:, None]
        self._steps = self._longest_life()
        if _NOISE * np.finfo(float).eps * self._steps > TOLERANCE:
            self._links = system.links.astype(np.longdouble)
            self._diagonal = (system.leak + row_sums(self._links))[:, None]
        self._floor = _NOISE * float(np.finfo(self._diagonal.dtype).eps) * self._steps
        if self._floor > _LOOSEST:
            raise NotSolved("walks last too long for a residual to prove anything")

    def _longest_life(self) -> float:
        """A bound on the expected steps of any walker, which is how far errors are amplified."""
        system = self._system
        margin = (1 - row_sums(abs(system.links)) / system.diagonal).min()
        if margin > (0 if system.signed else 1e-3):
            return float(1 / margin)
        if system.signed:
            raise NotSolved("the system is not diagonally dominant")

        # The inverse is non-negative, so M x >= diagonal / 2 proves that lives are at most 2 x.
        def unproved(residual: Floats, solution: Floats) -> Floats:
            return np.where(abs(residual) <= self._diagonal / 2, 0, residual)

        return 2 * float(abs(self._refine(self._diagonal, False, 0.1, unproved, 6)).max())

    def _unchecked(
        self, tolerance: float, solve: Callable[[Krylov, type], Floats]
    ) -> Floats | None:
        """Far above rounding, the residual that an iteration keeps is as good as the true one."""
        if isinstance(self._approximate, Krylov):
            for precision in (np.float32, np.float64):
                if tolerance > max(_ROUGH, _DRIFT * float(np.finfo(precision).eps) * self._steps):
                    with suppress(NotSolved):
                        return solve(self._approximate, precision)
        return None

    def rough_difference(self, sources: Ints, both: TwoSolves, tolerance: float) -> Floats | None:
        return self._unchecked(
            tolerance,
            lambda krylov, precision: krylov.solve_twice(sources, both, tolerance, precision),
        )

    def solve(
        self,
        columns: Floats,
        *,
        forward: bool,
        error_weights: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Floats:
        tolerance = max(tolerance, self._floor)
        if error_weights is not None:
            rough = self._unchecked(
                tolerance,
                lambda krylov, precision: krylov.to_tolerance(
                    columns, forward, tolerance, error_weights, precision
                ),
            )
            if rough is not None:
                return rough
            allowed = tolerance * _weighted(error_weights, columns)

            def too_weighty(residual: Floats, solution: Floats) -> Floats:
                return residual * ~(_weighted(error_weights, residual) <= allowed).all(axis=0)

            return self._refine(columns, forward, tolerance, too_weighty, 6)

        # Such a residual is a relative change of the columns, and one of each pivot, which is
        # compounded once per step.
        share = tolerance / self._steps

        def too_large(residual: Floats, solution: Floats) -> Floats:
            size = abs(solution)
            links = abs(self._links) if self._system.signed else self._links
            flow = self._diagonal * size + (links.T if forward else links) @ size
            allowed = (share * flow + tolerance * abs(columns)) / 2 + _UNDERFLOW
            return np.where(abs(residual) <= allowed, 0, residual)

        return self._refine(columns, forward, tolerance, too_large, 60)

    def _refine(
        self,
        columns: Floats,
        forward: bool,
        tolerance: float,
        unsettled: Callable[[Floats, Floats], Floats],
        rounds: int,
    ) -> Floats:
        links = self._links.T if forward and not self._system.symmetric else self._links
        # Solvers measure the 2-norm; spread over every state, its sum is √n times larger.
        reduction = tolerance / (2 * np.sqrt(self.size))
        solution = np.zeros(columns.shape, self._diagonal.dtype)
        residual = columns
        for _ in range(rounds):
            solution += self._approximate(residual.astype(float, copy=False), forward, reduction)
            if not np.isfinite(solution).all():
                break
            residual = unsettled(links @ solution - self._diagonal * solution + columns, solution)
            if not residual.any():
                return solution.astype(float, copy=False)
        raise NotSolved("the residual stayed too large")


def _weighted(error_weights: Floats, columns: Floats) -> Floats:
    return np.einsum("wi,ij->wj", error_weights, abs(columns))


def sparse_lu(system: System) -> Approximate:
    """SuperLU's factorisation. Diagonal dominance makes pivoting needless."""
    matrix = (diagonal_array(system.diagonal) - system.links).tocsc()
    try:
        factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise NotSolved(str(error)) from error
    return lambda columns, forward, reduction: factors.solve(columns, "T" if forward else "N")
