"""SPONGE, in its symmetric form: Cucuringu, Davies, Glielmo and Tyagi, AISTATS 2019."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, cg, eigsh

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import diagonal_array, row_sums, scaled
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.eigen import DENSE
from nx_signed._linalg.kmeans import kmeans


def sponge(ties: Ties, k: int, rng: np.random.Generator) -> Ints:
    """k-means on the lowest eigenvectors of (L₊ + I, L₋ + I), for normalised Laplacians L."""
    top, bottom = _shifted_laplacian(ties.positive), _shifted_laplacian(ties.negative)
    count = max(k - 1, 1)
    if ties.size <= max(DENSE, 5 * count) or top.nnz + bottom.nnz > 0.1 * ties.size**2:
        values, vectors = eigh(top.toarray(), bottom.toarray())
        values, vectors = values[:count], vectors[:, :count]
    else:
        # The eigenvalues of `bottom` lie between 1 and 3, so this converges in about ten steps.
        def divide(vector: Floats) -> Floats:
            return cg(bottom, vector, atol=0)[0]

        inverse = LinearOperator(bottom.shape, divide, dtype=float)
        start = rng.standard_normal(ties.size)
        values, vectors = eigsh(top, count, bottom, which="SA", v0=start, tol=1e-4, Minv=inverse)
    return kmeans(vectors / values, k, rng)


def _shifted_laplacian(part: Sparse) -> Sparse:
    degree = row_sums(part)
    scale = 1 / np.sqrt(np.where(degree > 0, degree, np.inf))
    return diagonal_array(np.full(len(degree), 2.0)) - scaled(part, scale, scale)
