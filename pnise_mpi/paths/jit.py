"""How every kernel is compiled, and the CPU instructions that numba lacks."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, register_jitable

from .caching import Kernel
from .compiling import HelperCompiler, KernelCompiler

# Kernels never allocate, so reference counting, which costs more than the search, can go.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
CALLED: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True, "pipeline_class": HelperCompiler}
INLINED: dict[str, Any] = {**CALLED, "forceinline": True}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, release the GIL, and cache the machine code on disk."""
    return Kernel(function, {**OPTIONS, "nogil": True, "pipeline_class": KernelCompiler})


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call."""
    return register_jitable(**INLINED)(function)


def subroutine(function: Callable[..., Any]) -> Any:
    """The same for one that is too long to copy into each place that calls it."""
    return register_jitable(**CALLED)(function)


@intrinsic
def prefetch(_context: Any, array: Any, index: Any) -> Any:
    """Start loading array[index]. An index out of range is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])

    return types.void(array, index), generate


@intrinsic
def lowest_bit(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a non-zero uint64."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.uint64), generate


@intrinsic
def count_bits(_context: Any, word: Any) -> Any:
    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate
