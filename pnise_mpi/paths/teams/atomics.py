"""Steps on shared memory that no other rank can come between. They hold across processes."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from ..jit import helper, kernel

TRIES_BEFORE_YIELDING = 64


def _atomic(operation: str) -> Any:
    def step(_context: Any, array: Any, _index: Any, _value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
            address = builder.gep(data, [arguments[1]])
            return builder.atomic_rmw(operation, address, arguments[2], "seq_cst")

        return array.dtype(array, types.int64, array.dtype), generate

    return intrinsic(step)


# Each takes (array, index, value), and returns what was there before.
atomic_add, atomic_max, exchange = _atomic("add"), _atomic("max"), _atomic("xchg")


@intrinsic
def give_way(_context: Any) -> Any:
    """Let another process have the core, which may be the one that is being waited for."""

    def generate(_target: Any, builder: Any, _signature: Any, _arguments: Any) -> None:
        kind = ir.FunctionType(ir.IntType(32), [])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "sched_yield"), [])

    return types.void(), generate


@helper
def lock(words: np.ndarray, index: int) -> None:
    tries = 0
    while exchange(words, index, 1):
        tries += 1
        if tries > TRIES_BEFORE_YIELDING:
            give_way()


@helper
def unlock(words: np.ndarray, index: int) -> None:
    exchange(words, index, 0)


@kernel
def add_at(words: np.ndarray, index: int, value: int) -> int:
    """For Python: returns what was there before."""
    return atomic_add(words, index, value)
