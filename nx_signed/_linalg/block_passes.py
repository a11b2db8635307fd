"""The passes over a block of columns that an iterative solver is made of, in NumPy.

A block has a row for each state and a column for each right-hand side. Its compiled twin has
the same functions, fused and several times faster.
"""

import numpy as np

from nx_signed._core.types import Floats, Ints, Sparse

WIDTH = None  # any number of columns will do


def _dots(a: Floats, b: Floats) -> Floats:
    return np.einsum("ij,ij->j", a, b)


def _weighed(weights: Floats, block: Floats) -> Floats:
    return np.einsum("i,ij->j", weights, block)


class Matrix:
    """A sparse array that multiplies blocks."""

    def __init__(self, matrix: Sparse, precision: type) -> None:
        self._matrix = matrix.astype(precision, copy=False)

    def multiply(self, block: Floats, image: Floats) -> None:
        image[:] = self._matrix @ block


def pivots(links: Sparse, diagonal: Floats, symmetric: bool) -> Floats:
    """What a system is divided by. Here it is the diagonal, which so becomes 1 (Jacobi)."""
    return diagonal


class Operator:
    """``I - links``. The compiled one is preconditioned, and so changes what enters and leaves."""

    def __init__(self, links: Sparse, diagonal: Floats, precision: type) -> None:
        self._links = links.astype(precision, copy=False)

    def error_weights_within(self, error_weights: Floats) -> Floats:
        return error_weights

    def enter(self, residual: Floats) -> None:
        """Turn the right-hand sides into those of this operator, which here they already are."""

    def leave(self, solution: Floats) -> None:
        """Turn this operator's solutions into those of the system, which here they already are."""

    def multiply(self, block: Floats, image: Floats, spare: Floats, shadow: Floats) -> Floats:
        """Put the product in `image`. Return its dot products with the block, with itself and
        with the vector `shadow`; the last two only if there is a shadow.
        """
        np.subtract(block, self._links @ block, out=image)
        more = [_dots(image, image), _weighed(shadow, image)] if shadow[0] else []
        return np.array([_dots(block, image), *more])


def advance(
    solution: Floats,
    residual: Floats,
    direction: Floats,
    image: Floats,
    step: Floats,
    test_vectors: Floats,
) -> Floats:
    """Take a step, and `measure` the residual that it leaves."""
    change = direction * step
    solution += change
    residual -= np.multiply(image, step, out=change)
    return measure(residual, test_vectors)


def measure(residual: Floats, test_vectors: Floats) -> Floats:
    """The residual's squared length, its dot product with the first of the `test_vectors`, and
    its size by the error weights in the other two. A test vector may be all 0.
    """
    sums = np.zeros((4, residual.shape[1]))
    sums[0] = _dots(residual, residual)
    if test_vectors[0, 0]:
        sums[1] = _weighed(test_vectors[0], residual)
    if test_vectors[1, 0]:
        sums[2:] = np.einsum("wi,ij->wj", test_vectors[1:], abs(residual))
    return sums


def redirect(direction: Floats, residual: Floats, kept: Floats) -> None:
    direction *= kept
    direction += residual


def gather(columns: Floats, order: Ints, scale: Floats, sizes: Floats, block: Floats) -> None:
    block[:] = columns[order] * scale[:, None] * sizes


def scatter(block: Floats, order: Ints, scale: Floats, sizes: Floats, columns: Floats) -> None:
    columns[order] = block * scale[:, None] * sizes
