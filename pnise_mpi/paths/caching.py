"""Keeping compiled kernels on disk. A fault of the cache costs a compilation, never the run."""

import gc
import logging
import os
import re
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.errors import NumbaError

log = logging.getLogger("pnise_mpi")
# All that numba's `load_overload` names, in each release where `_skip_set_up` is safe.
LOADER_NAMES = {"refresh", "_guard_against_spurious_io_errors", "_load_overload"}


class Kernel:
    """Kernels raise nothing themselves, so any other error than numba's own is the cache's."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        function.__qualname__ += f"_{_checksum(Path(function.__code__.co_filename)):08x}"
        self.__module__, self.__name__ = function.__module__, function.__name__
        self._uncached = lambda: numba.njit(**options)(function)
        self.dispatcher = _cached(function, options) or self._uncached()

    def __reduce__(self) -> str:
        """Another rank finds it by name."""
        return self.__name__

    def __call__(self, *arguments: Any) -> Any:
        try:
            return self.dispatcher(*arguments)
        except NumbaError:
            raise
        except Exception as fault:
            _warn_once(type(fault).__name__)
        with suppress(Exception):  # If only the saving failed, the code is there now.
            return self.dispatcher(*arguments)
        with suppress(Exception):
            self.dispatcher.recompile()  # It replaces a damaged index.
            return self.dispatcher(*arguments)
        self.dispatcher = self._uncached()
        return self.dispatcher(*arguments)


@cache
def _warn_once(fault: str) -> None:
    log.warning("the cache of compiled code is damaged or full (%s); compiling instead", fault)


@cache
def _sources(file: Path) -> frozenset[Path]:
    """A file, and all that it imports from this package."""
    found = {file}
    for dots, name in re.findall(r"^from (\.+)([\w.]+) import", file.read_text(), re.MULTILINE):
        imported = file.parents[len(dots) - 1].joinpath(*name.split(".")).with_suffix(".py")
        if imported.is_relative_to(Path(__file__).parent) and imported.exists():
            found |= _sources(imported)
    return frozenset(found)


@cache
def _checksum(file: Path) -> int:
    """numba notices a change only in a kernel's own file, not in the helpers that it inlines."""
    return zlib.crc32(b"".join(source.read_bytes() for source in sorted(_sources(file))))


def _cached(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """None if no folder can hold the cache."""
    for find_a_folder in (lambda: None, _use_a_temporary_folder):
        with suppress(OSError, RuntimeError):  # The package and the home folder may be read-only.
            find_a_folder()
            dispatcher = numba.njit(cache=True, **options)(function)
            _skip_set_up(getattr(dispatcher, "_cache", None))
            _number_files_at_random(getattr(dispatcher, "_cache", None))
            return dispatcher
    return None


def _use_a_temporary_folder() -> None:
    folder = Path(tempfile.gettempdir(), f"pnise-numba-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.lstat().st_uid != os.getuid():  # Never load code that another user put there.
        raise PermissionError(folder)
    setattr(numba.config, "CACHE_DIR", str(folder))  # noqa: B010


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


class _Compilations(event.Listener):
    """Explains the wait, once. It also pauses the garbage collector, which slows the compiler."""

    has_announced, outermost = False, None

    def on_start(self, compilation: Any) -> None:
        dispatcher = compilation.data["dispatcher"]
        if self.outermost or not dispatcher.__module__.startswith(__package__):
            return
        if not self.has_announced:
            log.info("Compiling the search kernels; later runs load them from a cache.")
        self.has_announced = True
        self.outermost = dispatcher if gc.isenabled() else None
        gc.disable()

    def on_end(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] is self.outermost:
            self.outermost = None
            gc.enable()


compilations = _Compilations()
event.register("numba:compile", compilations)
