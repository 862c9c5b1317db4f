"""Waking the master when a reply comes, so that it need not take time from rank 0 to poll."""

import os
import select
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

POLL_RESOLUTION = 1e-3


class Bell:
    """A pipe. A ring may be lost or come twice, so whoever waits must still look now and then."""

    def __init__(self, heard_at: int, rung_at: int) -> None:
        self._heard_at, self._rung_at = heard_at, rung_at
        os.set_blocking(rung_at, False)

    def ring(self) -> None:
        with suppress(BlockingIOError):  # It is ringing already.
            os.write(self._rung_at, b"!")

    def wait(self, seconds: float) -> bool:
        """Whether it rang in that time."""
        watch = select.poll()  # `select.select` fails in a process with a thousand open files.
        watch.register(self._heard_at, select.POLLIN)
        if seconds < POLL_RESOLUTION and not watch.poll(0):
            time.sleep(seconds)
        has_rung = watch.poll(int(seconds / POLL_RESOLUTION))
        return bool(has_rung and os.read(self._heard_at, 1 << 16))


def node_bell(is_leader: bool, gather: Callable[[Any], list[Any]]) -> Bell | None:
    """Every rank of the node must call it. All get None if any cannot open the pipe."""
    name, pipe = None, None
    with ExitStack() as stack:
        if is_leader:
            with suppress(OSError):
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="pnise-"))
                os.mkfifo(name := os.path.join(folder, "bell"))
        if name := gather(name)[0]:
            with suppress(OSError):
                pipe = os.open(name, os.O_RDWR)
        return Bell(pipe, pipe) if all(gather(pipe is not None)) and pipe is not None else None
