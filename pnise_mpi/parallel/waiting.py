"""Waiting without spinning: blocking MPI calls burn a core and delay signal handlers."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
POLL_SECONDS = 6e-5  # About what waking up to poll takes from a solver on the same core.
LONGEST_PAUSE = 4e-3


def back_off(waited: float, longest: float) -> float:
    """A pause that adds little to the wait so far."""
    return min(max(waited / 16, 2e-5), longest)


def thrifty_pause(waited: float) -> float:
    """Beside a busy solver: the pause that makes the polls' cost plus the message's delay least."""
    return min(math.sqrt(2 * POLL_SECONDS * max(waited, POLL_SECONDS)), LONGEST_PAUSE)


def wait_for(
    poll: Callable[[], T | None],
    meanwhile: Callable[[], bool] = bool,
    sleep: Callable[[float], object] | None = None,
) -> T:
    """`meanwhile` does a little of some other work, and says whether there was any."""
    start = time.perf_counter()
    while not (value := poll()):
        if meanwhile():
            start = time.perf_counter()
        else:
            waited = time.perf_counter() - start
            (sleep or time.sleep)(back_off(waited, 1e-3 if waited < 0.25 else LONGEST_PAUSE))
    return value
