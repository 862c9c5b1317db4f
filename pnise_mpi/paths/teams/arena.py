"""Arrays in a node's shared memory, each freed when the last rank lets go of it."""

import mmap
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from .atomics import add_at

CHUNK = 1 << 16
BUSY, REACHED = 0, 1


class Arena:
    """Low addresses are used first, so its pages that were never touched cost nothing."""

    def __init__(self, memory: mmap.mmap, start: int) -> None:
        """It takes `memory` from `start` on, which must begin as zeros."""
        self._memory, self.bytes = memory, np.frombuffer(memory, np.uint8)
        self._address = self.bytes.ctypes.data
        self._chunks = chunks = len(memory) // CHUNK
        words = np.frombuffer(memory, np.int64, 2 + 3 * chunks, start)
        self._state = words[:2]
        # For each chunk its array's first one; and for that one, its holders and its length.
        self._first, self._holders, self._length = words[2:].reshape(3, chunks)
        self._flags_at = start + words.nbytes
        self._is_taken = self.bytes[self._flags_at :][:chunks]
        self._lowest = (self._flags_at + chunks) // CHUNK + 1

    def allocate(self, size: int) -> tuple[np.ndarray | None, range]:
        """So many bytes, or None if there is no room; and the offsets that are newly in use."""
        count, flags = size // CHUNK + 1, self._flags_at
        with self._alone():
            found = self._memory.find(bytes(count), flags + self._lowest, flags + self._chunks)
            if found < 0:
                return None, range(0)
            first, reached = found - flags, int(self._state[REACHED])
            self._is_taken[first : first + count], self._first[first : first + count] = 1, first
            self._holders[first], self._length[first] = 1, count
            self._state[REACHED] = max(reached, (first + count) * CHUNK)
        return self.held(first * CHUNK, size), range(reached, (first + count) * CHUNK)

    def offset_of(self, array: np.ndarray) -> int | None:
        offset = array.ctypes.data - self._address
        return offset if 0 <= offset < len(self.bytes) else None

    def hold_for_another(self, offset: int) -> None:
        """That rank must call `held`."""
        add_at(self._holders, self._first[offset // CHUNK], 1)

    def held(self, offset: int, size: int) -> np.ndarray:
        """The bytes of a hold that was taken for this rank. It ends with their last view."""
        array = np.frombuffer(self._memory, np.uint8, size, offset)
        weakref.finalize(array, self._let_go, self._first[offset // CHUNK]).atexit = False
        return array

    def _let_go(self, first: int) -> None:
        """Takes no lock, since the garbage collector may call it while this thread has one."""
        if add_at(self._holders, first, -1) == 1:
            self._is_taken[first : first + self._length[first]] = 0

    @contextmanager
    def _alone(self) -> Iterator[None]:
        while add_at(self._state, BUSY, 1):
            add_at(self._state, BUSY, -1)
            while self._state[BUSY]:
                time.sleep(1e-5)
        try:
            yield
        finally:
            add_at(self._state, BUSY, -1)
