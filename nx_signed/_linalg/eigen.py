"""The top eigenpairs of a symmetric operator."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh, lobpcg

from nx_signed._core.types import Floats
from nx_signed._linalg.solvers import NotSolved

Operator = Callable[[Floats], Floats]

DENSE = 1000
_FEW, _TOLERANCE = 200, 1e-6  # rows, up to which a dense solver beats ARPACK; and its accuracy
RESTARTS = 2000  # of ARPACK, each about 40 products; enough for a path of several thousand nodes


def top_eigenpairs(
    operator: Operator, size: int, count: int, tolerance: float, *, insist: bool = True
) -> tuple[Floats, Floats]:
    """Eigenvalues from the largest down, and their vectors as columns.

    Small problems are exact. Large ones stop when residuals are within `tolerance` of the
    spectrum's scale. Without `insist`, for a mere first guess, they may stop sooner.
    """
    if size <= max(DENSE, 6 * count):
        matrix = operator(np.eye(size))
        values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
        return values[::-1][:count], vectors[:, ::-1][:, :count]

    vectors = np.random.default_rng(0).standard_normal((size, count))
    image = operator(vectors)
    allowed = tolerance * np.linalg.norm(image) / np.linalg.norm(vectors)
    if not allowed:
        return np.zeros(count), np.linalg.qr(vectors)[0]
    for _ in range(10 if insist else 1):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # LOBPCG warns when it stops early; checked below
            values, vectors = lobpcg(operator, vectors, tol=allowed, maxiter=40 if insist else 12)
        if not insist or np.linalg.norm(operator(vectors) - vectors * values, axis=0).max() < (
            2 * allowed
        ):
            order = np.argsort(-values)
            return values[order], vectors[:, order]
    raise NotSolved("the eigenvectors did not converge")


def unit_rows(points: Floats) -> Floats:
    """Rows scaled to length 1. A row that is only rounding noise becomes 0."""
    lengths = np.linalg.norm(points, axis=1, keepdims=True)
    return points / np.where(lengths > 1e-12 * lengths.max(initial=0), lengths, np.inf)


def extreme_eigenpairs(
    matrix: Any,
    which: str,
    count: int,
    tolerance: float,
    start_number: int = 0,
    restarts: int = RESTARTS,
) -> tuple[Floats, Floats]:
    """ARPACK's eigenpairs of a large symmetric array, the same on every call."""
    start = np.random.default_rng(start_number).standard_normal(matrix.shape[0])
    try:
        return eigsh(matrix, count, which=which, v0=start, tol=tolerance, ncv=40, maxiter=restarts)
    except ArpackError as error:
        raise NotSolved(f"the eigenvectors did not converge: {error}") from None


def largest_eigenpairs(operator: Operator, size: int, count: int) -> tuple[Floats, Floats]:
    """A few eigenvalues from the largest down, and their vectors, by ARPACK unless it is small."""
    if size <= max(_FEW, 6 * count):
        return top_eigenpairs(operator, size, count, 0)
    matrix = LinearOperator((size, size), lambda x: operator(x.reshape(size, 1)), dtype=float)
    values, vectors = extreme_eigenpairs(matrix, "LA", count, _TOLERANCE)
    return values[::-1], vectors[:, ::-1]
