"""The passes of `nx_signed._linalg.block_passes`, each fused into one loop over the rows."""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from scipy import sparse

from nx_signed._core.compiling import jit
from nx_signed._core.sparse_ops import scaled, with_values

_AHEAD = 32  # links; on a large graph, waiting for each row would take most of the time
_MIN_PIVOT = 1e-8  # of the diagonal; a smaller one would be mostly rounding


def _rows(matrix: Any) -> tuple[Any, Any, Any]:
    """Where each row starts, and the columns and values of its entries."""
    columns = np.pad(matrix.indices, (0, _AHEAD))
    return matrix.indptr.astype(np.uint32), columns.astype(np.uint32), matrix.data


class Matrix:
    def __init__(self, matrix: Any, precision: type) -> None:
        self._rows = _rows(matrix.astype(precision))

    def multiply(self, block: Any, image: Any) -> None:
        _product(*self._rows, block, image)


def pivots(links: Any, diagonal: Any, symmetric: bool) -> Any:
    """Those of an incomplete factorisation that changes only the diagonal (D-ILU)."""
    shares = scaled(links, 1 / diagonal)
    if symmetric:
        there_and_back = with_values(shares, shares.data * links.data / diagonal[links.indices])
    else:
        there_and_back = sparse.csr_array(shares.multiply(shares.T))
    return diagonal * _pivot_shares(*_rows(there_and_back))


@jit
def _pivot_shares(starts: Any, others: Any, there_and_back: Any) -> Any:
    shares = np.ones(len(starts) - 1)
    for row in range(len(shares)):
        for link in range(starts[row], starts[row + 1]):
            if others[link] < row:
                shares[row] -= there_and_back[link] / shares[others[link]]
        shares[row] = max(shares[row], _MIN_PIVOT)
    return shares


class Operator:
    """``D - links``, preconditioned by a sweep each way, in Eisenstat's form.

    With L and U the two triangles of the links, it is ``(I - L)⁻¹ (D - L - U) (I - U)⁻¹``. That
    costs one pass over the links, as the plain product does. It needs half the iterations if the
    weights are equal, and a small fraction of them if they are very uneven.
    """

    def __init__(self, links: Any, diagonal: Any, precision: type) -> None:
        self._excess = (diagonal - 2).astype(precision)
        lower, upper = (
            sparse.csr_array(half(links), dtype=precision) for half in (sparse.tril, sparse.triu)
        )
        self._strengths = abs(lower)
        # The rows of U are kept in the order of its sweep, which is backwards.
        self._lower, self._upper = _rows(lower), _rows(upper[np.arange(links.shape[0])[::-1]])

    def error_weights_within(self, error_weights: Any) -> Any:
        """The true residual is ``(I - L)`` times the kept one, so these weights bound its error."""
        return error_weights + (self._strengths.T @ error_weights.T).T

    def enter(self, residual: Any) -> None:
        _sweep(*self._lower, residual, residual, False)

    def leave(self, solution: Any) -> None:
        _sweep(*self._upper, solution, solution, True)

    def multiply(self, block: Any, image: Any, spare: Any, shadow: Any) -> Any:
        _sweep(*self._upper, block, image, True)
        return _second_sweep(*self._lower, self._excess, block, image, spare, shadow)


@jit
def _product(starts: Any, others: Any, weights: Any, block: Any, image: Any) -> None:
    nothing = load(np.zeros(WIDTH, block.dtype), 0)
    for row in range(len(block)):
        found = nothing
        for link in range(starts[row], starts[row + 1]):
            prefetch(block, others[link + _AHEAD])
            found = found + spread(weights[link]) * load(block, others[link])
        store(image, row, found)


@jit
def _sweep(
    starts: Any, others: Any, weights: Any, block: Any, solved: Any, backwards: bool
) -> None:
    for turn in range(len(block)):
        row = len(block) - 1 - turn if backwards else turn
        found = load(block, row)
        for link in range(starts[turn], starts[turn + 1]):
            prefetch(solved, others[link + _AHEAD])
            found = found + spread(weights[link]) * load(solved, others[link])
        store(solved, row, found)


@jit
def _second_sweep(
    starts: Any,
    others: Any,
    weights: Any,
    excess: Any,
    block: Any,
    image: Any,
    solved: Any,
    shadow: Any,
) -> Any:
    sums = np.zeros((3, WIDTH), block.dtype)
    along = square = shaded = load(sums, 0)
    for row in range(len(block)):
        own, half = load(block, row), load(image, row)
        found = own + spread(excess[row]) * half
        for link in range(starts[row], starts[row + 1]):
            prefetch(solved, others[link + _AHEAD])
            found = found + spread(weights[link]) * load(solved, others[link])
        store(solved, row, found)
        found = found + half
        store(image, row, found)
        along, square = along + own * found, square + found * found
        shaded = shaded + spread(shadow[row]) * found
    store(sums, 0, along)
    store(sums, 1, square)
    store(sums, 2, shaded)
    return sums


@jit
def _measured(totals: Any, left: Any, test_vectors: Any, row: int) -> Any:
    square, shaded, first, second = totals
    return (
        square + left * left,
        shaded + spread(test_vectors[0, row]) * left,
        first + spread(test_vectors[1, row]) * magnitude(left),
        second + spread(test_vectors[2, row]) * magnitude(left),
    )


@jit
def advance(
    solution: Any, residual: Any, direction: Any, image: Any, step: Any, test_vectors: Any
) -> Any:
    sums, length = np.zeros((4, WIDTH), solution.dtype), load(step, 0)
    totals = load(sums, 0), load(sums, 1), load(sums, 2), load(sums, 3)
    for row in range(len(solution)):
        store(solution, row, load(solution, row) + length * load(direction, row))
        left = load(residual, row) - length * load(image, row)
        store(residual, row, left)
        totals = _measured(totals, left, test_vectors, row)
    for place in range(4):
        store(sums, place, totals[place])
    return sums


@jit
def measure(residual: Any, test_vectors: Any) -> Any:
    sums = np.zeros((4, WIDTH), residual.dtype)
    totals = load(sums, 0), load(sums, 1), load(sums, 2), load(sums, 3)
    for row in range(len(residual)):
        totals = _measured(totals, load(residual, row), test_vectors, row)
    for place in range(4):
        store(sums, place, totals[place])
    return sums


@jit
def redirect(direction: Any, residual: Any, kept: Any) -> None:
    share = load(kept, 0)
    for row in range(len(direction)):
        store(direction, row, load(residual, row) + share * load(direction, row))


@jit
def gather(columns: Any, order: Any, scale: Any, sizes: Any, block: Any) -> None:
    factors = load(sizes, 0)
    for row in range(len(order)):
        prefetch(columns, order[min(row + _AHEAD, len(order) - 1)])
        store(block, row, load(columns, order[row]) * spread(scale[row]) * factors)


@jit
def scatter(block: Any, order: Any, scale: Any, sizes: Any, columns: Any) -> None:
    factors, wide = load(sizes, 0), np.empty(WIDTH, columns.dtype)
    for row in range(len(order)):
        prefetch(columns, order[min(row + _AHEAD, len(order) - 1)])
        store(wide, 0, load(block, row))
        store(columns, order[row], load(wide, 0) * spread(scale[row]) * factors)


# One row of a block of 16 columns, as a single value that stays in the processor's registers.
#
# Numba does not turn a short loop over columns into vector instructions of its own accord, so
# this gives it a type for such a row, with ``+``, ``-`` and ``*``. Plain Numba loops in its place
# took three to four times as long on `top_k`. Numba's cache does not
# notice changes here: after one, also change or touch the modules that use it.


WIDTH = 16  # in single precision, one line of the cache
_FUSED = ("contract",)  # a product and a sum may be one instruction


_instruction: Any = intrinsic  # its first parameter is Numba's, which a type checker cannot know


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        scalar = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(scalar, WIDTH))


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    data = context.make_array(kind)(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = context.get_value_type(Lanes(kind.dtype))
    return builder.bitcast(
        builder.gep(data, [builder.mul(row, row.type(WIDTH))]), vector.as_pointer()
    )


@_instruction
def load(_: Any, block: Any, row: Any) -> Any:
    """A row of a contiguous array of WIDTH columns."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return Lanes(block.dtype)(block, row), build


@_instruction
def store(_: Any, block: Any, row: Any, lanes: Any) -> Any:
    """Write a row, in the precision of the array."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = signature.args[2]
        wanted = context.get_value_type(Lanes(block.dtype))
        convert = builder.fpext if kind.dtype.bitwidth < block.dtype.bitwidth else builder.fptrunc
        row = values[2] if kind.dtype == block.dtype else convert(values[2], wanted)
        builder.store(row, _address(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    return types.none(block, row, lanes), build


@_instruction
def prefetch(_: Any, block: Any, row: Any) -> Any:
    """Ask for a row to be brought into the cache, without waiting for it."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        whole = cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, whole, whole, whole])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        start = builder.bitcast(_address(context, builder, signature, values), cgutils.voidptr_t)
        for line in range(0, WIDTH * block.dtype.bitwidth // 8, 64):
            builder.call(
                function, [builder.gep(start, [whole(line)]), whole(0), whole(3), whole(1)]
            )
        return context.get_dummy_value()

    return types.none(block, row), build


@_instruction
def spread(_: Any, number: Any) -> Any:
    """One number in every lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        empty = context.get_value_type(signature.return_type)(None)
        first = builder.insert_element(empty, values[0], cgutils.int32_t(0))
        return builder.shuffle_vector(first, empty, ir.VectorType(cgutils.int32_t, WIDTH)(None))

    return Lanes(number)(number), build


@_instruction
def magnitude(_: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind, name = values[0].type, f"llvm.fabs.v{WIDTH}f{lanes.dtype.bitwidth}"
        function = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(kind, [kind]), name
        )
        return builder.call(function, values)

    return lanes(lanes), build


def _define(symbol: Any, instruction: str) -> None:
    @_instruction
    def apply(_: Any, first: Any, second: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return getattr(builder, instruction)(*values, flags=_FUSED)

        return first(first, second), build

    @overload(symbol)
    def implement(first, second):  # type: ignore[no-untyped-def]  # Numba compares signatures
        if isinstance(first, Lanes) and first == second:
            return lambda first, second: apply(first, second)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
