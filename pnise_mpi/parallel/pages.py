"""Asking Linux for fewer page faults, which cost more than the copying that causes them."""

import ctypes
import mmap
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

MADV_POPULATE_WRITE, MADV_COLLAPSE = 23, 25
M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -2, -3, -8
PROT_NONE = 0
HUGE_PAGE = 2 << 20


def reuse_freed_memory() -> None:
    """Corridors come and go all the time. This affects the whole process, so not for a library."""
    if platform.libc_ver()[0] == "glibc":
        for option, megabytes in ((M_MMAP_THRESHOLD, 32), (M_TRIM_THRESHOLD, 64), (M_TOP_PAD, 32)):
            ctypes.CDLL(None).mallopt(option, megabytes << 20)
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)  # Or each thread would keep what it has freed.


def return_freed_memory() -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


@contextmanager
def aligning(size: int) -> Iterator[None]:
    """Steer the next mapping of `size` bytes, a whole number of huge pages, onto their boundary.

    MPI maps its window wherever Linux likes, and off the boundary it gets no huge pages. Linux
    fills address space from the top, so block the ragged top of the gap that it will choose.
    """
    if sys.platform != "linux":
        yield
        return
    libc, address, length = ctypes.CDLL(None), ctypes.c_void_p, ctypes.c_size_t
    libc.mmap.restype = address
    span, flags = size + mmap.PAGESIZE, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS
    start = libc.mmap(None, length(span), PROT_NONE, flags, -1, ctypes.c_long(0))
    if start == address(-1).value:
        yield
        return
    ragged = min((start + span) % HUGE_PAGE, span)
    libc.munmap(address(start), length(span - ragged))
    try:
        yield
    finally:
        libc.munmap(address(start + span - ragged), length(ragged))


def speed_up(memory: np.ndarray) -> None:
    """Map every page now, as huge pages if possible. A kernel that cannot just declines."""
    skip = -memory.ctypes.data % mmap.PAGESIZE
    size = (len(memory) - skip) // mmap.PAGESIZE * mmap.PAGESIZE
    if sys.platform == "linux" and size > 0:
        madvise = ctypes.CDLL(None).madvise
        memory[::HUGE_PAGE].sum()  # A huge page is only made where a small one exists.
        for advice in (MADV_COLLAPSE, MADV_POPULATE_WRITE):
            madvise(ctypes.c_void_p(memory.ctypes.data + skip), ctypes.c_size_t(size), advice)
