"""The trace of the exponential of a symmetric sparse array, without a dense one of its size.

For a vector x of random signs, ``|exp(A / 2) x|²`` has the mean ``trace(exp(A))`` (Hutchinson,
1989). The product with x comes from Chebyshev's series. The unit vectors give the exact trace.
"""

import math

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackNoConvergence, eigsh
from scipy.special import ive, logsumexp

from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import diagonal_array, items_of_each, unit_columns
from nx_signed._core.types import Floats, Sparse
from nx_signed._linalg.choose import SMALL
from nx_signed._linalg.eigen import extreme_eigenpairs
from nx_signed._linalg.solvers import TOLERANCE, NotSolved

_WIDTH = 32
_WIDEST = 5000


def log_trace_exp(matrix: Sparse, error: float, rng: np.random.Generator) -> float:
    """``log(trace(exp(matrix)))``, to a standard `error`, or exactly for 0."""
    component = connected_components(matrix, directed=False)[1]
    sizes = np.bincount(component)
    # Small components go together in batches, and each large one alone.
    small = np.where(sizes > 200, 0, sizes)
    batch = np.where(sizes > 200, -1 - np.arange(len(sizes)), np.cumsum(small) // 200)[component]
    parts = items_of_each(batch)
    return float(logsumexp([_of_block(matrix[nodes][:, nodes], error, rng) for nodes in parts]))


def _of_block(matrix: Sparse, error: float, rng: np.random.Generator) -> float:
    size = matrix.shape[0]
    if size <= SMALL:
        return float(logsumexp(np.linalg.eigvalsh(matrix.toarray())))
    low, high = (extreme_eigenpairs(matrix, end, 1, 1e-4)[0][0] for end in ("SA", "LA"))
    needed = math.log(size / TOLERANCE)
    if high > needed:  # then a few eigenvalues may outweigh all the rest
        try:
            top = eigsh(matrix, 40, which="LA", v0=rng.standard_normal(size), maxiter=100)[0]
            if top.max() - top.min() > needed:
                return float(logsumexp(top))
        except ArpackNoConvergence:
            pass

    centre, radius = (high + low) / 2, 1.001 * (high - low) / 2
    if radius > _WIDEST:
        raise NotSolved(
            "the weights are too large to exponentiate: "
            f"rescale, or pass {argument('weight', None)}"
        )
    doubled = (matrix - diagonal_array(np.full(size, centre))) * (2 / radius)
    terms = ive(np.arange(30 + 8 * math.sqrt(radius)), radius / 2)
    terms = terms[terms > 1e-13]

    def squares(columns: Floats) -> Floats:
        """|exp((matrix - top) / 2) x|² for each column x, by Chebyshev's series."""
        before, now = columns, doubled @ columns / 2
        total = terms[0] / 2 * before
        for term in terms[1:]:
            total += term * now
            before, now = now, doubled @ now - before
        return 4 * np.einsum("ij,ij->j", total, total)

    samples = np.empty(0)
    while error and len(samples) < size:
        samples = np.r_[samples, squares(rng.choice([-1.0, 1.0], (size, _WIDTH)))]
        if len(samples) > _WIDTH and samples.std() < error * samples.mean() * math.sqrt(
            len(samples)
        ):
            return centre + radius + math.log(samples.mean())
    blocks = np.array_split(np.arange(size), size // _WIDTH)
    return centre + radius + math.log(sum(squares(unit_columns(size, b)).sum() for b in blocks))
