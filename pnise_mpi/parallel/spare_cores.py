"""Letting a run of one rank compile on several cores."""

import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from .world import usable_cores


def on_spare_cores(parts: Sequence[Callable[[], Any]]) -> None:
    """Each part in a copy of this process, so only its files last. Without such cores, none."""
    if sys.platform != "linux" or len(usable_cores()) < 2:
        return
    running: list[int] = []
    try:
        with warnings.catch_warnings():  # The parts take no lock that a library's thread may hold.
            warnings.simplefilter("ignore", DeprecationWarning)
            for part in parts:
                running.append(os.fork() or _do_and_exit(part))
        while running:
            _wait_for(running[-1])
            running.pop()
    except OSError:  # No room for another process. The caller does what is left undone.
        pass
    finally:
        for process in running:
            os.kill(process, signal.SIGKILL)
            _wait_for(process)


def _wait_for(process: int) -> None:
    with suppress(ChildProcessError):  # How it ends if this process ignores its children.
        os.waitpid(process, 0)


def _do_and_exit(part: Callable[[], Any]) -> NoReturn:
    try:
        part()
    finally:
        os._exit(0)
