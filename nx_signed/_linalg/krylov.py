"""Conjugate gradients and BiCGSTAB on many columns at once.

SciPy's versions take one vector. A block shares each pass over the graph among its columns,
which is several times faster for each.
"""

import math
import threading
from typing import Any

import numpy as np

from nx_signed._compiled.loading import compiled
from nx_signed._linalg import block_passes
from nx_signed._linalg.sparse_ops import scaled
from nx_signed._linalg.system import NotSolved, System
from nx_signed._types import Floats, Mask

_CACHE_LINE = 64  # bytes
_SINGLE_RANGE = 1e8  # of the diagonal, within which squares of residuals fit single precision


def seconds_to_solve(links: int, size: int, columns: int) -> float:
    """Roughly how long the walks from so many sources take in NumPy."""
    return 3e-8 * (links + 10 * size) * columns


class Krylov:
    """A Jacobi-scaled solver with a limit on its iterations, for about so many columns."""

    def __init__(self, system: System, limit: int, columns: int = 1) -> None:
        self._limit, self._symmetric = limit, system.symmetric
        many = columns >= 8  # the compiled passes always work on 16
        fast = many and compiled("blocks", seconds_to_solve(system.links.nnz, system.size, columns))
        self._passes: Any = fast or block_passes
        # With states in order of their links, hubs share the cache and rows have like lengths.
        busy = np.diff(system.links.indptr)
        self._order = np.argsort(-busy, kind="stable") if fast else np.arange(system.size)
        links = system.links[self._order][:, self._order].sorted_indices() if fast else system.links
        self._left = system.diagonal[self._order] ** (-0.5 if system.symmetric else -1.0)
        self._right = self._left if system.symmetric else np.ones(system.size)
        self._links = scaled(links, self._left, self._right)
        self._operators: dict[tuple[bool, type], Any] = {}
        self._known_gauges: list[tuple[Any, Floats | None, Floats]] = []
        self._local = threading.local()
        self._span = max(system.diagonal.max(), 1 / system.diagonal.min())
        # The usual shadow, the first residual, is a unit vector here and breaks down at once.
        noise = np.random.default_rng(0).standard_normal
        self._shadow = np.zeros(system.size) if system.symmetric else noise(system.size)

    def __call__(self, columns: Floats, forward: bool, reduction: float) -> Floats:
        """Unchecked solutions, whose residuals are about `reduction` times the columns."""
        return self._solve(columns, forward, reduction, None, np.float64)

    def priced(
        self, columns: Floats, forward: bool, tolerance: float, prices: Floats, precision: type
    ) -> Floats:
        """Solutions whose residuals cost at most `tolerance` of what the columns do.

        The residuals are those that the iteration keeps, so `tolerance` must be well above the
        rounding of `precision`.
        """
        return self._solve(columns, forward, tolerance, prices, precision)

    def _solve(
        self, columns: Floats, forward: bool, goal: float, prices: Floats | None, precision: type
    ) -> Floats:
        before, after = (self._right, self._left) if forward else (self._left, self._right)
        if precision is np.float32 and self._span > _SINGLE_RANGE:
            raise NotSolved("the weights are too far apart for single precision")
        passes, count = self._passes, columns.shape[1]
        width, solutions = passes.WIDTH or max(count, 1), []
        operator = self._operator(forward, precision)
        gauges = self._gauges(operator, before, prices, precision)
        for start in range(0, max(count, 1), width):
            chosen = columns[:, start : start + width]
            if chosen.shape[1] < width:
                chosen = np.pad(chosen, ((0, 0), (0, width - chosen.shape[1])))
            chosen = np.ascontiguousarray(chosen, float)
            with np.errstate(all="ignore"):
                sizes = np.sqrt(np.einsum("ij,ij->j", chosen, chosen))
                for column in np.flatnonzero(~np.isfinite(sizes) | (sizes < 1e-140)):
                    sizes[column] = abs(chosen[:, column]).max() or 1  # its square is out of range
                run = _Run(passes, operator, gauges, self._room(width, precision), goal)
                passes.gather(chosen, self._order, before, 1 / sizes, run.residual)
                (run.conjugate_gradients if self._symmetric else run.bicgstab)(self._limit)
                operator.leave(run.solution)
                solutions.append(np.empty(chosen.shape))
                passes.scatter(run.solution, self._order, after, sizes, solutions[-1])
        return (np.hstack(solutions) if solutions[1:] else solutions[0])[:, :count]

    def _gauges(
        self, operator: Any, before: Floats, prices: Floats | None, precision: type
    ) -> Floats:
        """The shadow and two prices of the scaled residual: as it is given, and as it is kept."""
        for *key, gauges in self._known_gauges:
            if key[0] is operator and key[1] is prices:
                return gauges
        gauges = np.zeros((2, 3, len(before)), precision)
        gauges[:, 0] = self._shadow
        if prices is not None:
            given = prices[[0, -1]][:, self._order] / before
            given /= given.max(axis=1, keepdims=True)
            gauges[:, 1:] = given, operator.prices_within(given)
        self._known_gauges = [*self._known_gauges[-3:], (operator, prices, gauges)]
        return gauges

    def _room(self, width: int, precision: type) -> Floats:
        """This thread's blocks, which it keeps since fresh memory is slow to touch."""
        shape = 5 if self._symmetric else 6, len(self._order), width
        room = getattr(self._local, "room", None)
        if room is None or room.shape != shape or room.dtype != precision:
            flat: Floats = np.empty(math.prod(shape) + _CACHE_LINE, precision)
            skip = -flat.ctypes.data % _CACHE_LINE // flat.itemsize
            room = self._local.room = flat[skip : skip + math.prod(shape)].reshape(shape)
        return room

    def _operator(self, forward: bool, precision: type) -> Any:
        key = forward and not self._symmetric, precision
        if key not in self._operators:
            links = self._links.T.tocsr() if key[0] else self._links
            self._operators[key] = self._passes.Operator(links, precision)
        return self._operators[key]


class _Run:
    """The iteration on one block. A column stops changing once it has met the goal."""

    def __init__(
        self, passes: Any, operator: Any, gauges: Floats, room: Floats, goal: float
    ) -> None:
        self._passes, self._operator, self._goal = passes, operator, goal
        (self._given_gauges, self._gauges), self._precision = gauges, room.dtype
        self.solution, self.residual, *self._spare = room
        self._active: Mask = np.ones(room.shape[2], bool)

    def _start(self) -> tuple[Floats, Floats]:
        """The first direction, and room for its image."""
        direction, image = self._spare[1:3]
        self._first = self._sizes(self._passes.measure(self.residual, self._given_gauges))
        self._operator.enter(self.residual)
        self.solution[:], direction[:] = 0, self.residual
        self._check(self._passes.measure(self.residual, self._gauges))
        return direction, image

    def _sizes(self, sums: Floats) -> Floats:
        if not np.isfinite(sums).all():
            raise NotSolved("the iteration broke down")
        return sums[2:] if self._gauges[1, 0] else np.sqrt(sums[:1])

    def _check(self, sums: Floats) -> None:
        self._square, self._overlap = sums[:2]
        self._active &= (self._sizes(sums) > self._goal * self._first).any(axis=0)

    def _advance(self, direction: Floats, image: Floats, step: Floats) -> None:
        blocks = self.solution, self.residual, direction, image
        self._check(self._passes.advance(*blocks, step, self._gauges))

    def _ratio(self, top: Floats, bottom: Floats) -> Floats:
        """``top / bottom``, and 0 for the columns that have converged."""
        return np.where(self._active & (bottom != 0), top / bottom, 0).astype(self._precision)

    def _multiply(self, block: Floats, image: Floats) -> Floats:
        return self._operator.multiply(block, image, self._spare[0], self._gauges[0])

    def conjugate_gradients(self, limit: int) -> None:
        direction, image = self._start()
        for _ in range(limit):
            previous = self._square
            self._advance(
                direction, image, self._ratio(previous, self._multiply(direction, image)[0])
            )
            if not self._active.any():
                return
            self._passes.redirect(direction, self.residual, self._ratio(self._square, previous))
        raise NotSolved(f"conjugate gradients did not converge in {limit} iterations")

    def bicgstab(self, limit: int) -> None:
        (direction, image), second = self._start(), self._spare[3]
        for _ in range(limit):
            previous = self._overlap
            step = self._ratio(previous, self._multiply(direction, image)[2])
            self._advance(direction, image, step)
            if not self._active.any():
                return
            damping = self._ratio(*self._multiply(self.residual, second)[:2])
            self._advance(self.residual, second, damping)
            if not self._active.any():
                return
            # direction = residual + kept × (direction - damping × image), using up the image
            self._passes.redirect(image, direction, -damping)
            self._passes.redirect(
                image, self.residual, self._ratio(self._overlap * step, previous * damping)
            )
            direction, image = image, direction
        raise NotSolved(f"BiCGSTAB did not converge in {limit} iterations")
