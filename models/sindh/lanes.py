"""A numba type that holds one number from each of eight draws, so they advance in step.

`+`, `-` and `*` work on these as on floats, and mix with floats. LLVM maps them to whatever
vector instructions the processor has, so the kernel's speed does not hang on an auto-vectoriser.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from models.arrays import Floats

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
CACHE_LINE = 64


def aligned_empty(*shape: int) -> Floats:
    """An array of [*shape, lane] in which no set of lanes straddles two cache lines."""
    size = int(np.prod(shape)) * LANES
    spare = np.empty(size + LANES)
    skip = -spare.ctypes.data % CACHE_LINE // spare.itemsize
    return spare[skip : skip + size].reshape(*shape, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, args[0])
    index = context.cast(builder, args[1], index_type, types.intp)
    return builder.gep(builder.bitcast(array.data, _VECTOR.as_pointer()), [index], inbounds=True)


def _widen(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _lanes:
        return value
    number = context.cast(builder, value, kind, types.float64)
    vector = ir.Constant(_VECTOR, None)
    for lane in range(LANES):
        vector = builder.insert_element(vector, number, ir.IntType(32)(lane))
    return vector


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The `index`th set of lanes in a contiguous array. The index is not checked."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _lanes(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Overwrite the `index`th set of lanes with these, or with one number."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        vector = _widen(context, builder, args[2], value)
        builder.store(vector, _address(context, builder, signature, args), align=8)

    return types.void(array, index, value), generate


@intrinsic
def stream(_: Any, array: Any, index: Any, value: Any) -> Any:
    """`store`, past the processor's cache, for what is not read again soon.

    The array must come from `aligned_empty`.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        done = builder.store(args[2], _address(context, builder, signature, args), CACHE_LINE)
        done.set_metadata("nontemporal", builder.module.add_metadata([ir.IntType(32)(1)]))

    return types.void(array, index, value), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """The same number in every lane."""
    return _lanes(number), lambda context, builder, _, args: _widen(
        context, builder, args[0], number
    )


@intrinsic
def at_most(_: Any, values: Any, limit: Any) -> Any:
    """The lanes, with any that are over a limit brought down to it."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        limits = _widen(context, builder, args[1], limit)
        return builder.select(builder.fcmp_ordered("<", args[0], limits), args[0], limits)

    return _lanes(values, limit), generate


def _define(operators: tuple[Callable[..., Any], ...], instruction: str) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            pairs = zip(args, signature.args, strict=True)
            operands = [_widen(context, builder, value, kind) for value, kind in pairs]
            return getattr(builder, instruction)(*operands, flags=["contract"])

        return _lanes(left, right), generate

    def choose(left, right):  # type: ignore[no-untyped-def]  # numba compares the signatures
        return (lambda left, right: apply(left, right)) if _lanes in (left, right) else None

    for each in operators:
        overload(each)(choose)


_define((operator.add, operator.iadd), "fadd")
_define((operator.sub, operator.isub), "fsub")
_define((operator.mul,), "fmul")
