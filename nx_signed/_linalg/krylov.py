"""Conjugate gradients and BiCGSTAB on many columns at once.

SciPy's versions take one vector. A block shares each pass over the graph among its columns,
which is several times faster for each.
"""

import numpy as np

from nx_signed._linalg.sparse_ops import diagonal_array, scaled
from nx_signed._linalg.system import NotSolved, System
from nx_signed._types import Floats, Mask, Sparse


class Krylov:
    """An unchecked, Jacobi-scaled solver with a limit on its iterations."""

    def __init__(self, system: System, limit: int) -> None:
        self._limit = limit
        self._symmetric = system.symmetric
        ones = np.ones(system.size)
        self._left = system.diagonal ** (-0.5 if system.symmetric else -1.0)
        self._right = self._left if system.symmetric else ones
        self._matrix = diagonal_array(ones) - scaled(system.links, self._left, self._right)
        self._transpose = self._matrix if system.symmetric else self._matrix.T.tocsr()

    def __call__(self, columns: Floats, forward: bool, reduction: float) -> Floats:
        before, after = (self._right, self._left) if forward else (self._left, self._right)
        residual = np.multiply(columns, before[:, None], order="C")
        size = abs(residual).max(axis=0)
        size[size == 0] = 1
        residual /= size
        method = _conjugate_gradients if self._symmetric else _bicgstab
        matrix = self._transpose if forward else self._matrix
        with np.errstate(all="ignore"):
            solution = method(matrix, residual, reduction, self._limit)
            solution *= size
            solution *= after[:, None]
        return solution


def _dots(a: Floats, b: Floats) -> Floats:
    return np.einsum("ij,ij->j", a, b)


def _ratio(top: Floats, bottom: Floats, active: Mask) -> Floats:
    """``top / bottom``, and 0 for the columns that have converged."""
    return np.divide(top, bottom, out=np.zeros_like(top), where=active & (bottom != 0))


def _conjugate_gradients(matrix: Sparse, residual: Floats, reduction: float, limit: int) -> Floats:
    solution = np.zeros_like(residual)
    direction = residual.copy()
    norm = _dots(residual, residual)
    goal = reduction**2 * norm
    for _ in range(limit):
        active = norm > goal
        if not active.any():
            return solution
        image = matrix @ direction
        step = _ratio(norm, _dots(direction, image), active)
        image *= step
        residual -= image
        solution += np.multiply(direction, step, out=image)
        norm, previous = _dots(residual, residual), norm
        direction *= _ratio(norm, previous, active)
        direction += residual
    raise NotSolved(f"conjugate gradients did not converge in {limit} iterations")


def _bicgstab(matrix: Sparse, residual: Floats, reduction: float, limit: int) -> Floats:
    # The usual shadow, the first residual, is a unit vector here and breaks down at once.
    shadow = np.random.default_rng(0).standard_normal((len(residual), 1))
    shadow = np.broadcast_to(shadow, residual.shape)
    solution = np.zeros_like(residual)
    direction = residual.copy()
    overlap = _dots(shadow, residual)
    goal = reduction**2 * _dots(residual, residual)
    for _ in range(limit):
        active = _dots(residual, residual) > goal
        if not active.any():
            return solution
        image = matrix @ direction
        step = _ratio(overlap, _dots(shadow, image), active)
        solution += step * direction
        residual -= step * image
        second = matrix @ residual
        damping = _ratio(_dots(second, residual), _dots(second, second), active)
        solution += damping * residual
        residual -= damping * second
        overlap, previous = _dots(shadow, residual), overlap
        direction -= damping * image
        direction *= _ratio(overlap * step, previous * damping, active)
        direction += residual
    raise NotSolved(f"BiCGSTAB did not converge in {limit} iterations")
