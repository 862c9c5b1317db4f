"""Doing a few things at once. NumPy, GDAL, zlib and hashlib all work without the GIL."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from functools import partial
from typing import TypeVar

from .grid import strips

Item = TypeVar("Item")
Value = TypeVar("Value")
CELLS_A_THREAD, MOST_THREADS = 1 << 22, 16


def at_once(jobs: Sequence[Callable[[], Value]]) -> list[Value]:
    """Each on a thread of its own. The first one's error comes first."""

    def run(job: Callable[[], Value], outcome: Future[Value]) -> None:
        try:
            outcome.set_result(job())
        except BaseException as error:
            outcome.set_exception(error)

    if len(jobs) == 1:
        return [jobs[0]()]
    outcomes: list[Future[Value]] = [Future() for _ in jobs]
    for pair in zip(jobs, outcomes, strict=True):
        try:
            threading.Thread(target=run, args=pair, daemon=True).start()  # Ctrl-C must not wait.
        except RuntimeError:  # A limit on threads or on address space.
            run(*pair)
    wait(outcomes)  # Even after a failure, so as to leave nothing running and no temporary file.
    return [outcome.result() for outcome in outcomes]


def shares_of(items: Sequence[Value], cells: int) -> list[Sequence[Value]]:
    """Runs of the items, one for each thread that so many cells deserve."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = max(min(cells // CELLS_A_THREAD, cores or 1, MOST_THREADS, len(items)), 1)
    return [items[len(items) * n // count : len(items) * (n + 1) // count] for n in range(count)]


def mapped(work: Callable[[Item], Value], items: Sequence[Item], cells: int) -> list[Value]:
    """What `work` gives for each item, in order. Together they hold so many cells."""

    def work_through(share: Sequence[Item]) -> list[Value]:
        return [work(item) for item in share]

    jobs = [partial(work_through, share) for share in shares_of(items, cells)]
    return [value for done in at_once(jobs) for value in done]


def by_strips(work: Callable[[slice], Value], shape: tuple[int, ...]) -> list[Value]:
    """What `work` gives for each strip of rows, in order."""
    return mapped(work, [*strips(*shape)], shape[0] * shape[1])
