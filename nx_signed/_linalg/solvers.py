"""The linear system of a leaking walk, and the two plain ways to solve it.

`Dense` holds the whole inverse. `Refined` corrects any quick, unchecked method until the residual
proves its answer (iterative refinement). `choose.py` picks among these and the special solvers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from nx_signed._core.sparse_ops import (
    diagonal_array,
    from_entries,
    keeping,
    row_of_entry,
    row_sums,
)
from nx_signed._core.types import Floats, Ints, Mask, Sparse

TOLERANCE = 1e-10
FREE = -1  # the label of a state that is in no closed class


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

    def closed_classes(self) -> Ints:
        """Number the strongly connected sets that neither leak nor have a link out.

        The matrix is singular if there is one.
        """
        # On most graphs nearly every state is a step or two from a leak, which rules it out.
        suspect = self.leak == 0
        for _ in range(3):
            suspect[suspect] = self.links[suspect] @ (~suspect).astype(float) == 0
        label = np.full(self.size, FREE)
        if suspect.any():
            rest = self.within(suspect)
            count, component = connected_components(rest.links, connection="strong")
            closed = np.ones(count, bool)
            closed[component[rest.leak > 0]] = False
            tails = component[row_of_entry(rest.links)]
            closed[tails[tails != component[rest.links.indices]]] = False
            label[suspect] = np.where(closed, np.cumsum(closed) - 1, FREE)[component]
        return label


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

    def solve_from(self, starts: Sparse, **accuracy: Any) -> Floats:
        """The forward solutions for the walkers in each row of `starts`, as new columns."""
        return self.solve(starts.T.toarray(order="C"), forward=True, **accuracy)

    def rough_difference(self, sources: Ints, both: TwoSolves, tolerance: float) -> Floats | None:
        """The scaled ``x - y`` of both solves, if there is a short cut. It may be rounded."""
        return None

    def collect(self, rates: Floats, tolerance: float = TOLERANCE) -> Floats:
        """The backward solution for one vector."""
        return self.solve(rates[:, None], forward=False, tolerance=tolerance)[:, 0]


# Cholesky loses about one part in 1e16 per step that a walker survives.
_CHOLESKY_STEPS = 1e5
_TILE = 128


class Dense(Solver):
    """Holds the whole inverse."""

    def __init__(self, system: System) -> None:
        self.size = system.size
        if system.size and system.symmetric and self._by_cholesky(system):
            return
        self.inverse = system.links.toarray()
        with np.errstate(all="ignore"):
            _invert_in_place(self.inverse, system.leak)
        if not self._is_inverse_of(system):
            raise NotSolved("the walk leaks too slowly for floating point: narrow the weights")

    def _by_cholesky(self, system: System) -> bool:
        matrix = (-system.links).toarray()
        np.fill_diagonal(matrix, system.diagonal)
        factor, failed = lapack.dpotrf(matrix.T, lower=True, overwrite_a=True, clean=False)
        if failed:
            return False
        self.inverse = mirrored(lapack.dpotri(factor, lower=True, overwrite_c=True)[0].T)
        steps = self.collect(system.diagonal).max()
        return bool(steps < _CHOLESKY_STEPS) and self._is_inverse_of(system)

    def _is_inverse_of(self, system: System) -> bool:
        # M 1 = leak, so the inverse must take the leak back to 1.
        return bool((abs(self.collect(system.leak) - 1) < TOLERANCE).all())

    def solve(self, columns: Floats, *, forward: bool, **accuracy: Any) -> Floats:  # type: ignore[override]
        if not columns.size:
            return columns.copy()
        # NumPy and SciPy each bring a BLAS, whose idle threads slow the other's: stay in SciPy's.
        if columns.shape[1] == 1:
            return blas.dgemv(1.0, self.inverse.T, columns[:, 0], trans=not forward)[:, None]
        return blas.dgemm(1.0, columns.T, self.inverse.T, trans_b=forward).T

    def solve_from(self, starts: Sparse, **accuracy: Any) -> Floats:
        return (starts @ self.inverse).T


def _invert_in_place(links: Floats, leak: Floats) -> None:
    """Overwrite `links`, whose diagonal is ignored, with the inverse of their system.

    This is block elimination in the manner of Grassmann, Taksar and Heyman (1985). Pivots come
    from leaks, so non-negative links are only ever added and multiplied: every entry keeps its
    relative accuracy, and an entry that no path feeds stays exactly 0.
    """
    if len(leak) <= 1:
        links[:] = 1 / leak
        return
    half = len(leak) // 2
    first, out = links[:half, :half], links[:half, half:]
    back, second = links[half:, :half], links[half:, half:]
    _invert_in_place(first, leak[:half] + out.sum(axis=1))
    exits = first @ out
    second += back @ exits
    _invert_in_place(second, leak[half:] + back @ (first @ leak[:half]))
    entries = back @ first
    out[:] = exits @ second
    back[:] = second @ entries
    first += out @ entries


def mirrored(matrix: Floats) -> Floats:
    """Copy the upper triangle over the lower, in tiles that fit the cache."""
    below = np.tri(_TILE, k=-1, dtype=bool)
    for start in range(0, len(matrix), _TILE):
        band = slice(start, start + _TILE)
        corner = matrix[band, band]
        np.copyto(corner, corner.T.copy(), where=below[: len(corner), : len(corner)])
        matrix[start + _TILE :, band] = matrix[band, start + _TILE :].T
    return matrix


def sandwich_in_place(outer: Floats, inner: Sparse, keep: float, add: float) -> Floats:
    """Overwrite symmetric X with ``keep * X + add * X @ inner @ X``, for symmetric `inner`.

    Each edge of `inner` goes to its busier end. The ends that own any edge are a vertex cover,
    and the product is a symmetric update whose rank is twice their number.
    """
    if not add or not inner.nnz:
        outer *= keep
        return outer
    rows, columns = row_of_entry(inner), inner.indices
    rank = np.argsort(np.argsort(np.diff(inner.indptr), kind="stable"))
    owned = rank[rows] >= rank[columns]
    values = np.where(rows == columns, inner.data / 2, inner.data)[owned]
    cover, owner = np.unique(rows[owned], return_inverse=True)
    half = from_entries(values, owner, columns[owned], (len(cover), len(outer)))
    if half.nnz > 0.05 * len(cover) * len(outer):
        spread = blas.dgemm(1.0, outer.T, half.toarray().T)
    else:
        spread = (half @ outer).T
    update = blas.dsyr2k(add, outer[cover].T, spread, keep, outer.T, lower=True, overwrite_c=True)
    return mirrored(update.T)


# (columns, forward, wanted reduction of the residual) -> approximate solutions
Approximate = Callable[[Floats, bool, float], Floats]

_LOOSEST = 2e-9
_NOISE = 32  # rounding in a residual, in units of the last place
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
