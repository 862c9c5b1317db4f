"""Waking the master when a reply comes, so that it need not take time from rank 0 to poll."""

import os
import select
import tempfile
import threading
import time
from contextlib import ExitStack, suppress

from .shared_file import GatherOnNode, shared_folder

POLL_RESOLUTION = 1e-3


class Bell:
    """For one process. Rings may merge, so whoever waits must look for every reply."""

    def __init__(self) -> None:
        self._rung = threading.Event()

    def ring(self) -> None:
        self._rung.set()

    def wait(self, seconds: float) -> bool:
        """Whether it rang in that time."""
        if has_rung := self._rung.wait(seconds):
            self._rung.clear()
        return has_rung


class NodeBell(Bell):
    """A pipe that every rank of a node has open."""

    def __init__(self, pipe: int) -> None:
        self._pipe = pipe

    def ring(self) -> None:
        with suppress(BlockingIOError):  # It is ringing already.
            os.write(self._pipe, b"!")

    def wait(self, seconds: float) -> bool:
        watch = select.poll()  # `select.select` fails in a process with a thousand open files.
        watch.register(self._pipe, select.POLLIN)
        if seconds < POLL_RESOLUTION and not watch.poll(0):
            time.sleep(seconds)
        has_rung = watch.poll(int(seconds / POLL_RESOLUTION))
        return bool(has_rung and os.read(self._pipe, 1 << 16))


def node_bell(is_leader: bool, gather: GatherOnNode) -> NodeBell | None:
    """Every rank of the node must call it. All get None if any cannot open the pipe."""
    name, bell = None, None
    with ExitStack() as stack:
        if is_leader:
            with suppress(OSError):
                folder = tempfile.TemporaryDirectory(
                    prefix="pnise-", dir=shared_folder(), ignore_cleanup_errors=True
                )
                os.mkfifo(name := os.path.join(stack.enter_context(folder), "bell"))
        if name := gather(name)[0]:
            with suppress(OSError):
                bell = NodeBell(os.open(name, os.O_RDWR | os.O_NONBLOCK))
        return bell if all(gather(bell is not None)) else None
