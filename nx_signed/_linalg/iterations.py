"""The steps of conjugate gradients and of BiCGSTAB, on one block of columns."""

from typing import Any

import numpy as np

from nx_signed._core.types import Floats, Mask
from nx_signed._linalg.system import NotSolved


class Run:
    """The iteration on one block. A column stops changing once it has met the goal."""

    def __init__(self, passes: Any, operator: Any, probes: Floats, room: Any, goal: float) -> None:
        self._passes, self._operator, self._goal = passes, operator, goal
        (self._given_probes, self._probes), self._precision = probes, probes.dtype
        self.solution, self.residual, *self._spare = room
        self._active: Mask = np.ones(self.solution.shape[1], bool)

    def solve(self, symmetric: bool, limit: int) -> None:
        """Use up the right-hand sides in `residual`, and leave their solutions in `solution`."""
        (self._conjugate_gradients if symmetric else self._bicgstab)(limit)
        self._operator.leave(self.solution)

    def _start(self) -> tuple[Floats, Floats]:
        """The first direction, and room for its image."""
        direction, image = self._spare[1:3]
        sums = self._passes.measure(self.residual, self._given_probes)
        self._first = self._sizes(sums)
        if (self._first.any(axis=0) & (sums[0] < np.sqrt(np.finfo(self._precision).tiny))).any():
            raise NotSolved("a column is too small for this precision")
        self._operator.enter(self.residual)
        self.solution[:], direction[:] = 0, self.residual
        self._check(self._passes.measure(self.residual, self._probes))
        return direction, image

    def _sizes(self, sums: Floats) -> Floats:
        if not np.isfinite(sums).all():
            raise NotSolved("the iteration broke down")
        return sums[2:] if self._probes[1, 0] else np.sqrt(sums[:1])

    def _check(self, sums: Floats) -> None:
        self._square, self._overlap = sums[:2]
        self._active &= (self._sizes(sums) > self._goal * self._first).any(axis=0)

    def _advance(self, direction: Floats, image: Floats, step: Floats) -> None:
        blocks = self.solution, self.residual, direction, image
        self._check(self._passes.advance(*blocks, step, self._probes))

    def _ratio(self, top: Floats, bottom: Floats) -> Floats:
        """``top / bottom``, and 0 for the columns that have converged."""
        return np.where(self._active & (bottom != 0), top / bottom, 0).astype(self._precision)

    def _multiply(self, block: Floats, image: Floats) -> Floats:
        return self._operator.multiply(block, image, self._spare[0], self._probes[0])

    def _conjugate_gradients(self, limit: int) -> None:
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

    def _bicgstab(self, limit: int) -> None:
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
