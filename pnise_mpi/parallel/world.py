"""The ranks of a job. This base class is the job of one process with no MPI."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, TypeVar

from ..nise.tasks import Solver
from .bell import Bell

Error = TypeVar("Error", bound=BaseException)


class World:
    rank, size, nodes = 0, 1, 1
    node_rank, node_size = 0, 1
    library = ""

    def __init__(self) -> None:
        self.cores = len(usable_cores())

    def bell(self) -> tuple[Bell, set[int]]:
        """For a master, and the ranks that will ring it when they reply."""
        return Bell(), {0}

    def send(self, message: Any, rank: int) -> None:
        raise NotImplementedError("there is no other rank")

    def poll(self) -> tuple[int, Any] | None:
        """A waiting message and its sender, if there is one."""
        return None

    def broadcast(self, value: Any) -> Any:
        """Rank 0's value, on every rank."""
        return value

    def gather_all(self, value: Any) -> list[Any]:
        return [value]

    @contextmanager
    def share(self, value: Any) -> Iterator[Any]:
        """Rank 0's value on every rank, with its arrays stored once a node."""
        yield value

    @contextmanager
    def teamed(self, solver: Solver) -> Iterator[None]:
        """While it lasts, the ranks of each node are a team, if the solver can use one."""
        yield

    @contextmanager
    def on_all_cores(self) -> Iterator[None]:
        """While the node's other ranks only wait, rank 0's threads may use their cores too."""
        yield

    def help(self) -> bool:
        """Work on another rank's task for a moment. False if none needs it."""
        return False

    def abort(self, code: int) -> NoReturn:
        """End every rank now, even in the middle of a solve."""
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)


def agreed(error: Error) -> Error:
    """Mark an exception that every rank raises, so that none is left waiting."""
    vars(error)["on_every_rank"] = True
    return error


def is_agreed(error: BaseException) -> bool:
    return "on_every_rank" in vars(error)


def usable_cores() -> set[int]:
    if hasattr(os, "sched_getaffinity"):
        return os.sched_getaffinity(0)
    return set(range(os.cpu_count() or 1))
