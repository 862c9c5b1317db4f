"""The ranks of one node as a team: each posts its jobs on a board, and idle ranks join them."""

import io
import math
import mmap
import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...errors import SolverError
from .arena import Arena
from .atomics import add_at
from .team import PAUSE, Job, Strips, Team

# A rank's row of the board. POSTING counts up, and is odd while the job is open.
POSTING, MEMBERS, NANOSECONDS, FAILURES, NOTICE, ROW = 0, 1, 2, 3, 8, 1024
STINT = 2e-3  # Seconds of help between two looks for a task of one's own.
HUGE_PAGE = 2 << 20


class NodeTeam(Team):
    """When the arena is full, arrays are private, and a job that uses one is done alone."""

    def __init__(
        self,
        memory: mmap.mmap,
        rank: int,
        ranks: int,
        common: Sequence[Any],
        map_pages: Callable[[np.ndarray], None],
    ) -> None:
        """Every rank has its own `common` objects, which jobs may refer to."""
        super().__init__()
        self._board = np.frombuffer(memory, np.int64, ranks * ROW).reshape(ranks, ROW)
        self._arena, self._rank = Arena(memory, self._board.nbytes), rank
        self._common, self._map_pages = [*common, map_pages], map_pages
        self._others = [(rank + step) % ranks for step in range(1, ranks)]
        self._joined: tuple[tuple[int, int], Job] | None = None

    def array(self, shape: int | tuple[int, ...], dtype: Any) -> np.ndarray:
        return self._allocate(shape, dtype, self.run)

    def zeros(self, shape: int | tuple[int, ...], dtype: Any) -> np.ndarray:
        array = self.array(shape, dtype)
        self.clear(array)
        return array

    def shared(self, array: np.ndarray) -> np.ndarray:
        if not array.size or self._arena.offset_of(array) is not None:
            return array
        copy = self._allocate(array.shape, array.dtype, _do_alone)
        copy[...] = array
        return copy

    def handle_for(self, buffer: memoryview, may_copy: bool) -> int | None:
        array = np.frombuffer(buffer, np.uint8)
        array = self.shared(array) if may_copy else array
        offset = self._arena.offset_of(array) if array.size else None
        if offset is not None:
            self._arena.hold_for_another(offset)
        return offset

    def bytes_of(self, handle: int, size: int) -> memoryview:
        return self._arena.held(handle, size).data

    def help(self) -> bool:
        """Work on another rank's job for a moment. False if none has anything to do."""
        for place, leader in enumerate(self._others):
            if self._board[leader, POSTING] & 1 and self._help_with(leader):
                self._others.insert(0, self._others.pop(place))  # Its data is in our cache.
                return True
        return False

    def _help_with(self, leader: int) -> bool:
        row, began, worked = self._board[leader], time.perf_counter(), 0.0
        add_at(row, MEMBERS, 1)  # First, so that the leader cannot leave unnoticed.
        try:
            if (posting := int(row[POSTING])) & 1:
                if not self._joined or self._joined[0] != (leader, posting):
                    self._joined = (leader, posting), self._read_notice(row[NOTICE:])
                while worked < STINT and self._joined[1].advance():
                    worked = time.perf_counter() - began
        except Exception:
            add_at(row, FAILURES, 1)
        finally:
            add_at(row, NANOSECONDS, int(worked * 1e9))
            add_at(row, MEMBERS, -1)
        return worked > 0

    @contextmanager
    def _open_to_others(self, job: Job) -> Iterator[None]:
        row, self._helpers_seconds = self._board[self._rank], 0.0
        if not (notice := self._notice_of(job)):
            yield
            return
        row[NOTICE:].view(np.uint8)[: len(notice)] = np.frombuffer(notice, np.uint8)
        row[NANOSECONDS] = row[FAILURES] = 0
        add_at(row, POSTING, 1)
        try:
            yield
        finally:
            add_at(row, POSTING, 1)
            while add_at(row, MEMBERS, 0):
                time.sleep(PAUSE)
        if row[FAILURES]:
            raise SolverError("a rank failed while it helped with a search")
        self._helpers_seconds = row[NANOSECONDS] / 1e9

    def _notice_of(self, job: Job) -> bytes | None:
        def reference(value: Any) -> Any:
            if isinstance(value, np.ndarray) and value.size:
                if (offset := self._arena.offset_of(value)) is None:
                    raise LookupError
                return value.shape, value.dtype.str, offset, value.strides
            return next((n for n, known in enumerate(self._common) if known is value), None)

        notice = io.BytesIO()
        writer = type("Writer", (pickle.Pickler,), {"persistent_id": staticmethod(reference)})
        try:
            writer(notice, 5).dump(job)
        except LookupError:
            return None
        return notice.getvalue()

    def _read_notice(self, notice: np.ndarray) -> Job:
        def referred_to(reference: Any) -> Any:
            if isinstance(reference, int):
                return self._common[reference]
            shape, dtype, offset, strides = reference
            return np.ndarray(shape, dtype, self._arena.bytes, offset, strides)

        hooks = {"persistent_load": staticmethod(referred_to)}
        job: Job = type("Reader", (pickle.Unpickler,), hooks)(io.BytesIO(notice.data)).load()
        return job

    def _allocate(self, shape: Any, dtype: Any, run: Callable[[Job], None]) -> np.ndarray:
        count = int(math.prod(shape) if isinstance(shape, tuple) else shape)
        memory, fresh = self._arena.allocate(count * np.dtype(dtype).itemsize)
        if memory is None:
            return np.empty(shape, dtype)
        # Making pages costs more than filling them, so the team shares that too.
        start, end = (-(-offset // HUGE_PAGE) * HUGE_PAGE for offset in (fresh.start, fresh.stop))
        pages = self._arena.bytes[start:end]
        if len(pages) > HUGE_PAGE and (taken := self._arena.allocate(8)[0]) is not None:
            taken[:] = 0
            run(Strips(taken.view(np.int64), len(pages), HUGE_PAGE, _map, (pages, self._map_pages)))
        elif len(pages):
            self._map_pages(pages)
        return memory.view(dtype).reshape(shape)


def _map(strip: slice, pages: np.ndarray, map_pages: Callable[[np.ndarray], None]) -> None:
    map_pages(pages[strip])


def _do_alone(job: Job) -> None:
    """For the thread that sends messages, which has no row of the board."""
    while job.advance():
        pass
