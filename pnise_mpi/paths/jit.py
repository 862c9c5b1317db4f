"""How every kernel is compiled and cached, and the CPU instructions that numba lacks."""

import logging
import os
import re
import tempfile
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, event, types
from numba.extending import intrinsic

# Kernels never allocate, so reference counting, which costs more than the search, can go.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# All that numba's `load_overload` names, in each release where `_skip_set_up` is safe.
LOADER_NAMES = {"refresh", "_guard_against_spurious_io_errors", "_load_overload"}


@cache
def _sources(file: Path) -> frozenset[Path]:
    """A file, and all that it imports from this package."""
    found = {file}
    for dots, name in re.findall(r"^from (\.+)([\w.]+) import", file.read_text(), re.MULTILINE):
        imported = file.parents[len(dots) - 1].joinpath(*name.split(".")).with_suffix(".py")
        if imported.is_relative_to(Path(__file__).parent):
            found |= _sources(imported)
    return frozenset(found)


@cache
def _checksum(file: Path) -> int:
    """numba notices a change only in a kernel's own file, not in the helpers that it inlines."""
    return zlib.crc32(b"".join(source.read_bytes() for source in sorted(_sources(file))))


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, release the GIL, and cache the machine code on disk."""
    function.__qualname__ += f"_{_checksum(Path(function.__code__.co_filename)):08x}"
    try:
        return _cached(function)
    except RuntimeError:  # Neither the package nor the home folder is writable.
        pass
    folder = Path(tempfile.gettempdir(), f"pnise-numba-{os.getuid()}")
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid == os.getuid():  # Never load code that another user put there.
            setattr(numba.config, "CACHE_DIR", str(folder))  # noqa: B010
            return _cached(function)
    except (OSError, RuntimeError):
        pass
    return numba.njit(nogil=True, **OPTIONS)(function)


def _cached(function: Callable[..., Any]) -> Any:
    dispatcher = numba.njit(cache=True, nogil=True, **OPTIONS)(function)
    numba_cache = getattr(dispatcher, "_cache", None)
    _skip_set_up(numba_cache)
    _number_files_at_random(numba_cache)
    return dispatcher


def _number_files_at_random(numba_cache: Any) -> None:
    """numba counts a kernel's files from 1, with no lock.

    Two first runs at once, on other CPUs or other networks, could take the same number. One of
    them would load the other's code from then on.
    """
    files: Any = getattr(numba_cache, "_cache_file", None)
    if name_for := getattr(files, "_data_name", None):
        files._data_name = lambda _: name_for(int.from_bytes(os.urandom(6)))


def _skip_set_up(numba_cache: Any) -> None:
    """Before it reads its cache, numba imports its whole compiler and SciPy.

    That is a third of a rank's start, and kernels without reference counting need neither. The
    loader is private to numba, so it is cut short only if it does nothing else.
    """
    code = getattr(getattr(numba_cache, "load_overload", None), "__code__", None)
    if code and set(code.co_names) == LOADER_NAMES:
        numba_cache.load_overload = numba_cache._load_overload


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **OPTIONS)(function)


def subroutine(function: Callable[..., Any]) -> Any:
    """The same for one that is too long to copy into each place that calls it."""
    return numba.njit(no_cpython_wrapper=True, **OPTIONS)(function)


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


class _Announcer(event.Listener):
    """Explains the wait, once, when one of our kernels is not in the cache."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        if not self.announced and compilation.data["dispatcher"].__module__.startswith(__package__):
            self.announced = True
            logging.getLogger("pnise_mpi").info(
                "Compiling the search kernels; later runs load them from a cache."
            )

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
