"""Doing a few things at once. NumPy, GDAL, zlib and hashlib all work without the GIL."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")


def at_once(jobs: Sequence[Callable[[], Value]]) -> list[Value]:
    """Each on a thread of its own. The first one's error comes first."""

    def run(job: Callable[[], Value], outcome: Future[Value]) -> None:
        try:
            outcome.set_result(job())
        except BaseException as error:
            outcome.set_exception(error)

    outcomes: list[Future[Value]] = [Future() for _ in jobs]
    for pair in zip(jobs, outcomes, strict=True):
        try:
            threading.Thread(target=run, args=pair, daemon=True).start()  # Ctrl-C must not wait.
        except RuntimeError:  # A limit on threads or on address space.
            run(*pair)
    wait(outcomes)  # Even after a failure, so as to leave nothing running and no temporary file.
    return [outcome.result() for outcome in outcomes]
