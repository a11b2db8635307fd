"""Dense inverses: Cholesky where it is safe, elimination without subtraction elsewhere."""

from typing import Any

import numpy as np
from scipy.linalg import blas, lapack

from nx_signed._core.sparse_ops import from_entries, row_of_entry
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.system import TOLERANCE, NotSolved, Solver, System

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

    def solve_from(self, sources: Ints, **accuracy: Any) -> Floats:
        return self.inverse[sources].T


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
