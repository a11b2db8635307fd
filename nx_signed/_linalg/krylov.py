"""Conjugate gradients and BiCGSTAB, which solve ``(D - L) X = B`` for many columns of B at once.

D is the diagonal of a `System` and L holds its links. Each step moves a column x along a direction
p, and updates its residual ``r = b - (D - L) x`` by the *image* ``(D - L) p``. A column stops when
its residual is small enough. Conjugate gradients serve a symmetric system, and BiCGSTAB any other.

- `IterativeSolver` is what the walks call. It checks the true residual of an answer.
- `Krylov` scales and orders the system once, and cuts the columns into blocks.
- `BlockIteration` is the two textbook iterations, on one block.

SciPy's versions take one vector. A block shares each pass over the graph among its columns, which
is several times faster for each. One column of a symmetric system goes to SciPy's `cg`. Its
`bicgstab` is not used, since it breaks down at once on the start of a walk from one node.

References: M. R. Hestenes and E. Stiefel, Journal of Research of the National Bureau of Standards
49, 409 (1952); H. A. van der Vorst, SIAM Journal on Scientific and Statistical Computing 13, 631
(1992).
"""

import inspect
import math
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from nx_signed._core.compiling import compiled
from nx_signed._core.sparse_ops import row_of_entry, scaled
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed._linalg import block_passes
from nx_signed._linalg.solvers import TOLERANCE, NotSolved, Refined, System, TwoSolves

_CACHE_LINE = 64  # bytes
_SINGLE_RANGE = 1e8  # of the diagonal, within which squares of residuals fit single precision
_ROUGH = 1e-7  # a looser tolerance is that of an approximation
_DRIFT = 8  # of the kept residual from the true one, in units of the last place for each step
_RTOL = "rtol" if "rtol" in inspect.signature(cg).parameters else "tol"  # renamed in SciPy 1.12


class IterativeSolver(Refined):
    """Solves by iteration. Only an approximation is spared the check of its true residual."""

    def __init__(self, system: System, limit: int, columns: int = 1) -> None:
        self._krylov = Krylov(system, limit, columns)
        super().__init__(system, self._krylov)

    def solve(
        self,
        columns: Floats,
        *,
        forward: bool,
        error_weights: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Floats:
        def iterate(precision: type) -> Floats:
            assert error_weights is not None
            return self._krylov.to_tolerance(columns, forward, tolerance, error_weights, precision)

        if error_weights is not None and (rough := self._unchecked(tolerance, iterate)) is not None:
            return rough
        return super().solve(
            columns, forward=forward, error_weights=error_weights, tolerance=tolerance
        )

    def rough_difference(self, sources: Ints, both: TwoSolves, tolerance: float) -> Floats | None:
        return self._unchecked(
            tolerance, partial(self._krylov.solve_twice, sources, both, tolerance)
        )

    def _unchecked(self, tolerance: float, solve: Callable[[type], Floats]) -> Floats | None:
        """Far above rounding, the residual that an iteration keeps is as good as the true one."""
        for precision in (np.float32, np.float64):
            if tolerance > max(_ROUGH, _DRIFT * float(np.finfo(precision).eps) * self._steps):
                with suppress(NotSolved):
                    return solve(precision)
        return None


def seconds_to_solve(links: int, size: int, columns: int) -> float:
    """Roughly how long the walks from so many sources take in NumPy."""
    return 3e-8 * (links + 10 * size) * columns


def _lightest_first(links: Sparse, diagonal: Floats) -> Ints:
    """An order of the states in which each comes before the heavier ones that it hangs on, so that
    the preconditioner is nearly exact for strong ties. Within that, neighbouring rows have as many
    links as each other on each side of the diagonal, so that the processor predicts their ends.
    """
    link_counts, tails, exponent = np.diff(links.indptr), row_of_entry(links), np.frexp(diagonal)[1]
    order = np.lexsort((link_counts, exponent))
    for _ in range(2):
        place = np.argsort(order)
        earlier = np.bincount(tails, place[links.indices] < place[tails], len(link_counts))
        order = np.lexsort((place, earlier, link_counts, exponent))
    return order


class Krylov:
    """A solver with a limit on its iterations, for about so many columns."""

    def __init__(self, system: System, limit: int, columns: int = 1) -> None:
        self._limit, self._symmetric = limit, system.symmetric
        many = columns >= 8  # the compiled passes always work on 16
        seconds = seconds_to_solve(system.links.nnz, system.size, columns) if many else 0
        self._passes = compiled(block_passes, seconds)
        fast = self._passes is not block_passes
        self._order = (
            _lightest_first(system.links, system.diagonal) if fast else np.arange(system.size)
        )
        self._place = np.argsort(self._order)
        links = system.links[self._order][:, self._order].sorted_indices() if fast else system.links
        diagonal = system.diagonal[self._order]
        pivots = self._passes.pivots(links, diagonal, system.symmetric)
        self._diagonal = diagonal / pivots
        self._left = pivots ** (-0.5 if system.symmetric else -1.0)
        self._right = self._left if system.symmetric else np.ones(system.size)
        self._links = scaled(links, self._left, self._right)
        self._operators: dict[tuple[bool, type], Any] = {}
        self._cached_test_vectors: list[tuple[Any, Floats | None, Floats]] = []
        self._feeds: dict[type, tuple[TwoSolves, Any, Floats]] = {}
        self._local = threading.local()
        self._span = max(system.diagonal.max(), 1 / system.diagonal.min())
        # The usual shadow, the first residual, is a unit vector here and breaks down at once.
        noise = np.random.default_rng(0).standard_normal
        self._shadow = np.zeros(system.size) if system.symmetric else noise(system.size)

    def __call__(self, columns: Floats, forward: bool, reduction: float) -> Floats:
        """Unchecked solutions, whose residuals are about `reduction` times the columns."""
        if columns.shape[1] == 1 and self._symmetric and self._passes is block_passes:
            return self._by_scipy(columns[:, 0], reduction)[:, None]
        return self._solve(columns, forward, reduction, None, np.float64)

    def _by_scipy(self, column: Floats, reduction: float) -> Floats:
        """Conjugate gradients on the system scaled to a diagonal of ones."""
        column = self._left * column
        unit = abs(column).max() or 1.0  # so that no square underflows
        matrix = LinearOperator(self._links.shape, lambda x: x - self._links @ x, dtype=float)
        with np.errstate(all="ignore"):
            found, failed = cg(
                matrix, column / unit, atol=0, maxiter=self._limit, **{_RTOL: reduction}
            )
        if failed:
            raise NotSolved(f"conjugate gradients did not converge in {self._limit} iterations")
        return self._left * found * unit

    def to_tolerance(
        self,
        columns: Floats,
        forward: bool,
        tolerance: float,
        error_weights: Floats,
        precision: type,
    ) -> Floats:
        """Solutions whose weighted residuals are at most `tolerance` of the weighted columns.

        The residuals are those that the iteration keeps, so `tolerance` must be well above the
        rounding of `precision`.
        """
        return self._solve(columns, forward, tolerance, error_weights, precision)

    def _solve(
        self,
        columns: Floats,
        forward: bool,
        goal: float,
        error_weights: Floats | None,
        precision: type,
    ) -> Floats:
        before, after = (self._right, self._left) if forward else (self._left, self._right)
        passes, count = self._passes, columns.shape[1]
        width, solutions = passes.WIDTH or max(count, 1), []
        operator = self._operator(forward, precision)
        test_vectors = self._test_vectors(operator, before, error_weights, precision)
        for start in range(0, max(count, 1), width):
            chosen = columns[:, start : start + width]
            if chosen.shape[1] < width:
                chosen = np.pad(chosen, ((0, 0), (0, width - chosen.shape[1])))
            chosen = np.ascontiguousarray(chosen, float)
            with np.errstate(all="ignore"):
                sizes = np.sqrt(np.einsum("ij,ij->j", chosen, chosen))
                for column in np.flatnonzero(~np.isfinite(sizes) | (sizes < 1e-140)):
                    sizes[column] = abs(chosen[:, column]).max() or 1  # its square is out of range
                run = BlockIteration(
                    passes, operator, test_vectors, self._workspace(width, precision)[1:], goal
                )
                passes.gather(chosen, self._order, before, 1 / sizes, run.residual)
                run.solve(self._symmetric, self._limit)
                solutions.append(np.empty(chosen.shape))
                passes.scatter(run.solution, self._order, after, sizes, solutions[-1])
        if count < width:  # no stream of blocks follows a few columns, so free their workspace
            self._local.workspace = None
        return (np.hstack(solutions) if solutions[1:] else solutions[0])[:, :count]

    def solve_twice(self, sources: Ints, both: TwoSolves, goal: float, precision: type) -> Floats:
        """Two `to_tolerance` solves in a row, without leaving this solver's order and precision."""
        passes, operator = self._passes, self._operator(True, precision)
        feed, row_scale = self._feed(both, precision)
        test_vectors = [
            self._test_vectors(operator, self._right, each, precision)
            for each in both.error_weights
        ]
        width, differences = passes.WIDTH or len(sources), []
        for start in range(0, len(sources), width):
            chosen, workspace = sources[start : start + width], self._workspace(width, precision)
            places, sizes = self._place[chosen], np.zeros(width, precision)
            sizes[: len(chosen)] = self._right[places] * both.column_scale[chosen]
            first = BlockIteration(
                passes, operator, test_vectors[0], [workspace[0], *workspace[2:]], goal
            )
            second = BlockIteration(passes, operator, test_vectors[1], workspace[1:], goal)
            with np.errstate(all="ignore"):
                first.residual[:] = 0
                first.residual[places, np.arange(len(chosen))] = 1
                first.solve(self._symmetric, self._limit)
                feed.multiply(first.solution, second.residual)
                second.solve(self._symmetric, self._limit)
                passes.redirect(second.solution, first.solution, np.full(width, -1, precision))
                differences.append(np.empty_like(second.solution))
                passes.scatter(second.solution, self._order, row_scale, sizes, differences[-1])
        return (np.hstack(differences) if differences[1:] else differences[0])[:, : len(sources)]

    def _feed(self, both: TwoSolves, precision: type) -> tuple[Any, Floats]:
        """The feed of the second solve and the scale of rows, in this solver's order and units."""
        known = self._feeds.get(precision)
        if known is None or known[0] is not both:
            feed = scaled(both.feed[self._order][:, self._order], self._right, self._left)
            row_scale: Floats = (both.row_scale[self._order] * self._left).astype(precision)
            known = self._feeds[precision] = both, self._passes.Matrix(feed, precision), row_scale
        return known[1:]

    def _test_vectors(
        self, operator: Any, before: Floats, error_weights: Floats | None, precision: type
    ) -> Floats:
        """What a residual is measured with: BiCGSTAB's shadow vector, and two rows of error
        weights. There is one such array for the residual as it is given, and one as it is kept.
        """
        for *key, test_vectors in self._cached_test_vectors:
            if key[0] is operator and key[1] is error_weights:
                return test_vectors
        test_vectors = np.zeros((2, 3, len(before)), precision)
        test_vectors[:, 0] = self._shadow
        if error_weights is not None:
            given = error_weights[[0, -1]][:, self._order] / before
            given /= given.max(axis=1, keepdims=True)
            test_vectors[:, 1:] = given, operator.error_weights_within(given)
        self._cached_test_vectors = [
            *self._cached_test_vectors[-3:],
            (operator, error_weights, test_vectors),
        ]
        return test_vectors

    def _workspace(self, width: int, precision: type) -> Floats:
        """This thread's blocks, which it keeps since fresh memory is slow to touch."""
        shape = 6 if self._symmetric else 7, len(self._order), width
        workspace = getattr(self._local, "workspace", None)
        if workspace is None or workspace.shape != shape or workspace.dtype != precision:
            flat: Floats = np.empty(math.prod(shape) + _CACHE_LINE, precision)
            skip = -flat.ctypes.data % _CACHE_LINE // flat.itemsize
            workspace = self._local.workspace = flat[skip : skip + math.prod(shape)].reshape(shape)
        return workspace

    def _operator(self, forward: bool, precision: type) -> Any:
        if precision is np.float32 and self._span > _SINGLE_RANGE:
            raise NotSolved("the weights are too far apart for single precision")
        key = forward and not self._symmetric, precision
        if key not in self._operators:
            links = self._links.T.tocsr() if key[0] else self._links
            self._operators[key] = self._passes.Operator(links, self._diagonal, precision)
        return self._operators[key]


class BlockIteration:
    """The iteration on one block. A column stops changing once it has met the goal."""

    def __init__(
        self, passes: Any, operator: Any, test_vectors: Floats, workspace: Any, goal: float
    ) -> None:
        self._passes, self._operator, self._goal = passes, operator, goal
        self._given_test_vectors, self._test_vectors = test_vectors
        self._precision = test_vectors.dtype
        self.solution, self.residual, *self._scratch = workspace
        self._active: Mask = np.ones(self.solution.shape[1], bool)

    def solve(self, symmetric: bool, limit: int) -> None:
        """Use up the right-hand sides in `residual`, and leave their solutions in `solution`."""
        (self._conjugate_gradients if symmetric else self._bicgstab)(limit)
        self._operator.leave(self.solution)

    def _start(self) -> tuple[Floats, Floats]:
        """The first direction, and a block for its image."""
        direction, image = self._scratch[1:3]
        sums = self._passes.measure(self.residual, self._given_test_vectors)
        self._first = self._sizes(sums)
        if (self._first.any(axis=0) & (sums[0] < np.sqrt(np.finfo(self._precision).tiny))).any():
            raise NotSolved("a column is too small for this precision")
        self._operator.enter(self.residual)
        self.solution[:], direction[:] = 0, self.residual
        self._check(self._passes.measure(self.residual, self._test_vectors))
        return direction, image

    def _sizes(self, sums: Floats) -> Floats:
        if not np.isfinite(sums).all():
            raise NotSolved("the iteration broke down")
        return sums[2:] if self._test_vectors[1, 0] else np.sqrt(sums[:1])

    def _check(self, sums: Floats) -> None:
        self._squared_norm, self._shadow_product = sums[:2]
        self._active &= (self._sizes(sums) > self._goal * self._first).any(axis=0)

    def _advance(self, direction: Floats, image: Floats, step: Floats) -> None:
        blocks = self.solution, self.residual, direction, image
        self._check(self._passes.advance(*blocks, step, self._test_vectors))

    def _ratio(self, top: Floats, bottom: Floats) -> Floats:
        """``top / bottom``, and 0 for the columns that have converged."""
        return np.where(self._active & (bottom != 0), top / bottom, 0).astype(self._precision)

    def _multiply(self, block: Floats, image: Floats) -> Floats:
        return self._operator.multiply(block, image, self._scratch[0], self._test_vectors[0])

    def _conjugate_gradients(self, limit: int) -> None:
        direction, image = self._start()
        for _ in range(limit):
            previous = self._squared_norm
            self._advance(
                direction, image, self._ratio(previous, self._multiply(direction, image)[0])
            )
            if not self._active.any():
                return
            self._passes.redirect(
                direction, self.residual, self._ratio(self._squared_norm, previous)
            )
        raise NotSolved(f"conjugate gradients did not converge in {limit} iterations")

    def _bicgstab(self, limit: int) -> None:
        (direction, image), second = self._start(), self._scratch[3]
        for _ in range(limit):
            previous = self._shadow_product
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
                image, self.residual, self._ratio(self._shadow_product * step, previous * damping)
            )
            direction, image = image, direction
        raise NotSolved(f"BiCGSTAB did not converge in {limit} iterations")
