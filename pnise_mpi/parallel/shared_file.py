"""Memory for all the ranks of a node, as a file that has no name once they have mapped it.

Unlike an MPI window, it costs only the pages that are used, and lasts while any array views it.
"""

import mmap
import os
import resource
import shutil
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

import psutil

from .pages import HUGE_PAGE, aligning

FOLDER = "/dev/shm"
GatherOnNode = Callable[[Any], list[Any]]


def shared_folder() -> str | None:
    """None stands for the usual temporary one."""
    return FOLDER if os.path.isdir(FOLDER) else None


def shared_room() -> float:
    """A mapping too large for /dev/shm is granted, and then kills the rank that fills it."""
    return shutil.disk_usage(FOLDER).free if os.path.isdir(FOLDER) else float("inf")


def spare_room() -> float:
    """What can be mapped without crowding out MPI's own files, or this rank's private arrays."""
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    addresses = (limit - psutil.Process().memory_info().vms) / 2 if limit > 0 else float("inf")
    return min(0.8 * shared_room(), addresses)


def shared_file(size: int, is_leader: bool, gather: GatherOnNode) -> mmap.mmap | None:
    """Every rank of the node must call it. All get None if any cannot map the file."""
    size, memory, name = min(gather(size)) // HUGE_PAGE * HUGE_PAGE, None, None
    with ExitStack() as stack:
        if is_leader and size > 0:
            with suppress(OSError):
                folder = shared_folder()
                file = stack.enter_context(tempfile.NamedTemporaryFile(prefix="pnise-", dir=folder))
                file.truncate(size)
                name = file.name
        if name := gather(name)[0]:
            with suppress(OSError), open(name, "r+b") as opened, aligning(size):
                memory = mmap.mmap(opened.fileno(), size)
        return memory if all(gather(memory is not None)) else None
