"""One row of a block of 16 columns, as a single value that stays in the processor's registers.

Numba does not turn a short loop over columns into vector instructions of its own accord, so
this gives it a type for such a row, with ``+``, ``-`` and ``*``. Plain Numba loops in its place
took three to four times as long on `top_k`. Numba's cache does not
notice changes here: after one, also change or touch the modules that use it.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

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
