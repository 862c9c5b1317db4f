"""Keeping back warnings that would come again for every window."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("pnise_mpi")


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Those of this thread and its readers. The main thread's pass, unless this is that one."""
    held: list[str] = []
    main = threading.main_thread().ident
    spared = None if threading.get_ident() == main else main

    def passes(record: logging.LogRecord) -> bool:
        if record.thread == spared:
            return True
        held.append(record.getMessage())
        return False

    log.addFilter(passes)
    try:
        yield held
    finally:
        log.removeFilter(passes)
