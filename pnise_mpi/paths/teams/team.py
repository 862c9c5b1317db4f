"""Work that several ranks can do together, and the team of one rank that does it alone."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...nise.trace import Teamwork
from .atomics import add_at

PAUSE = 2e-5


class Job(Protocol):
    """All that changes in it is in the team's arrays, so a copy on another rank works on it too."""

    def advance(self) -> bool:
        """Do about a millisecond of it. False if there is nothing to do just now."""

    def is_over(self) -> bool:
        """Whether nothing is left to begin. Only the rank that leads the job asks."""

    def serial_share(self) -> float:
        """Afterwards: the share of the work that was a chain, which no team could shorten."""


class Strips(NamedTuple):
    taken: np.ndarray
    size: int
    length: int
    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    def advance(self) -> bool:
        start = add_at(self.taken, 0, self.length)
        if start < self.size:
            self.function(slice(start, min(start + self.length, self.size)), *self.arguments)
        return start < self.size

    def is_over(self) -> bool:
        return bool(self.taken[0] >= self.size)

    def serial_share(self) -> float:
        return self.length / self.size


class Team:
    """It records its jobs as a larger team would, so that a serial run can be projected."""

    # Nodes in one piece of a pass: enough to hide Python's time, few enough to stay in the cache.
    strip = 1 << 17

    def __init__(self) -> None:
        self._done = Teamwork()
        self._helpers_seconds = 0.0

    def for_size(self, nodes: int) -> "Team":
        """So little work as one strip is quicker done alone, and in private memory."""
        return self if nodes > self.strip else Team()

    def array(self, shape: int | tuple[int, ...], dtype: Any) -> np.ndarray:
        """Not initialised."""
        return np.empty(shape, dtype)

    def zeros(self, shape: int | tuple[int, ...], dtype: Any) -> np.ndarray:
        return np.zeros(shape, dtype)

    def shared(self, array: np.ndarray) -> np.ndarray:
        """The same values, where a job can use them."""
        return array

    def by_strips(
        self, size: int, function: Callable[..., Any], *arguments: Any, length: int = 0
    ) -> None:
        """Call `function(strip, *arguments)` for slices that cover range(size), in any order."""
        if size <= (length := length or self.strip):
            function(slice(0, size), *arguments)
        else:
            self.run(Strips(self.zeros(1, np.int64), size, length, function, arguments))

    def clear(self, array: np.ndarray) -> None:
        self.by_strips(array.size, _clear, array.reshape(-1))

    def run(self, job: Job) -> None:
        began, worked = time.perf_counter(), 0.0
        with self._open_to_others(job):
            while not job.is_over():
                start = time.perf_counter()
                if job.advance():
                    worked += time.perf_counter() - start
                elif not job.is_over():
                    time.sleep(PAUSE)
        worked += self._helpers_seconds
        now = Teamwork(time.perf_counter() - began, worked, worked * job.serial_share(), 1)
        self._done = self._done.plus(now)

    def take_record(self) -> Teamwork:
        """Of the jobs that this rank has led since it was last asked."""
        done, self._done = self._done, Teamwork()
        return done

    @contextmanager
    def _open_to_others(self, job: Job) -> Iterator[None]:
        yield


def _clear(strip: slice, array: np.ndarray) -> None:
    array[strip] = 0
