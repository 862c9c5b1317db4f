"""Vectors of numbers for kernels, which LLVM maps to whatever registers the CPU has.

Arithmetic works lane by lane. A *mask* is an integer with a bit for each lane.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.core.datamodel import models
from numba.extending import intrinsic, register_model

LANES = 16
ROW_LANES = 8  # Of a vector that is a row of a float64 array.
Vector = Any  # Of the type Lanes, which exists only inside kernels.
INDEX = ir.IntType(32)


class Lanes(types.Type):
    def __init__(self, dtype: Any, count: int = LANES) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, kind.count))


def _shuffle(builder: Any, first: Any, second: Any, places: Any) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(INDEX, len(places))(list(places)))


def _to_mask(builder: Any, truths: Any) -> Any:
    return builder.zext(builder.bitcast(truths, ir.IntType(truths.type.count)), ir.IntType(64))


def _from_mask(builder: Any, mask: Any, count: int) -> Any:
    bits = builder.trunc(mask, ir.IntType(count))
    return builder.bitcast(bits, ir.VectorType(ir.IntType(1), count))


def _compare(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    is_integer = isinstance(first.type.element, ir.IntType)
    return (builder.icmp_signed if is_integer else builder.fcmp_ordered)(comparison, first, second)


def _pick(comparison: str) -> Callable[..., Any]:
    """The second value is taken when either is NaN."""
    return lambda builder, a, b: builder.select(_compare(builder, comparison, a, b), a, b)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    data = context.make_array(kind)(context, builder, arguments[0]).data
    pointer = context.get_value_type(_lanes_of(kind)).as_pointer()
    if kind.ndim == 2:
        return builder.gep(builder.bitcast(data, pointer), [arguments[1]])
    return builder.bitcast(builder.gep(data, [arguments[1]]), pointer)


def _lanes_of(array: Any) -> Lanes:
    return Lanes(array.dtype, ROW_LANES if array.ndim == 2 else LANES)


def aligned(shape: tuple[int, ...], dtype: Any, make: Callable[..., np.ndarray]) -> np.ndarray:
    """An array in which no vector straddles two cache lines. `make` is like `np.zeros`."""
    size = math.prod(shape)
    flat = make(size + LANES, dtype)
    return flat[-flat.ctypes.data % 64 // flat.itemsize :][:size].reshape(shape)


@intrinsic
def load(_context: Any, array: Any, index: Any) -> Any:
    """array[index : index + LANES], or the row of a 2-D array. The index is not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return _lanes_of(array)(array, types.int64), generate


@intrinsic
def store(_context: Any, array: Any, index: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(array, types.int64, _lanes_of(array)), generate


def _filling(count: int) -> Any:
    def operation(_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            zeros = context.get_value_type(signature.return_type)(None)
            first = builder.insert_element(zeros, arguments[0], INDEX(0))
            return _shuffle(builder, first, zeros, [0] * count)

        return Lanes(value, count)(value), generate

    return intrinsic(operation)


filled, filled_row = _filling(LANES), _filling(ROW_LANES)


@intrinsic
def looked_up(_context: Any, table: Any, codes: Any, start: Any) -> Any:
    """table[codes[start : start + LANES]]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        entries, places = (
            context.make_array(kind)(context, builder, array).data
            for kind, array in zip(signature.args[:2], arguments, strict=False)
        )
        found = context.get_value_type(signature.return_type)(None)
        for lane in range(LANES):
            code = builder.load(builder.gep(builder.gep(places, [arguments[2]]), [INDEX(lane)]))
            value = builder.load(builder.gep(entries, [builder.zext(code, ir.IntType(64))]))
            found = builder.insert_element(found, value, INDEX(lane))
        return found

    return Lanes(table.dtype)(table, codes, types.int64), generate


@intrinsic
def widened(_context: Any, values: Any) -> Any:
    """Floats as float64."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = context.get_value_type(signature.return_type)
        return arguments[0] if arguments[0].type == wide else builder.fpext(arguments[0], wide)

    return Lanes(types.float64)(values), generate


@intrinsic(prefer_literal=True)
def shifted(_context: Any, values: Any, steps: Any) -> Any:
    """Lane i takes lane i - steps, or zero if there is none. `steps` must be a constant."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        vector, by = arguments[0], steps.literal_value
        pair = (vector.type(None), vector) if by > 0 else (vector, vector.type(None))
        return _shuffle(builder, *pair, range(-by % LANES, -by % LANES + LANES))

    return values(values, steps), generate


@intrinsic
def pair_sums(_context: Any, low: Any, high: Any) -> Any:
    """The sums of neighbouring pairs among 32 float64, as float32."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first, second = arguments
        evens, odds = (_shuffle(builder, first, second, range(odd, 2 * LANES, 2)) for odd in (0, 1))
        narrow = context.get_value_type(signature.return_type)
        return builder.fptrunc(builder.fadd(evens, odds), narrow)

    return Lanes(types.float32)(low, high), generate


@intrinsic
def truncated(_context: Any, values: Any) -> Any:
    """Floats as int32, rounded toward zero. They must fit."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fptosi(arguments[0], context.get_value_type(signature.return_type))

    return Lanes(types.int32)(values), generate


@intrinsic
def exceeds(_context: Any, first: Any, second: Any) -> Any:
    """The mask of first > second."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _to_mask(builder, _compare(builder, ">", *arguments))

    return types.int64(first, second), generate


@intrinsic
def overlaps(_context: Any, first: Any, second: Any) -> Any:
    """The mask of the lanes in which two vectors of integers share a bit."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        shared = builder.and_(*arguments)
        return _to_mask(builder, builder.icmp_unsigned("!=", shared, shared.type(None)))

    return types.int64(first, second), generate


@intrinsic
def where(_context: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.select(_from_mask(builder, arguments[0], chosen.count), *arguments[1:])

    return chosen(types.int64, chosen, otherwise), generate


def _over_lanes(comparison: str) -> Any:
    def operation(_context: Any, values: Any) -> Any:
        def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            rest = arguments[0]
            while half := rest.type.count // 2:
                halves = (_shuffle(builder, rest, rest, range(at, at + half)) for at in (0, half))
                rest = _pick(comparison)(builder, *halves)
            return builder.extract_element(rest, INDEX(0))

        return values.dtype(values), generate

    return intrinsic(operation)


smallest, largest = _over_lanes("<"), _over_lanes(">")


def _lane_by_lane(for_integers: Callable[..., Any], for_floats: Callable[..., Any]) -> Any:
    def operation(_context: Any, first: Any, second: Any) -> Any:
        build = for_floats if isinstance(first.dtype, types.Float) else for_integers

        def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return build(builder, *arguments)

        return first(first, first), generate

    return intrinsic(operation)


add = _lane_by_lane(ir.IRBuilder.add, ir.IRBuilder.fadd)
subtract = _lane_by_lane(ir.IRBuilder.sub, ir.IRBuilder.fsub)
multiply = _lane_by_lane(ir.IRBuilder.mul, ir.IRBuilder.fmul)
lesser, greater = (_lane_by_lane(_pick(sign), _pick(sign)) for sign in "<>")
