"""What the scheduler knows of tasks, replies and queries. Each method brings its own kinds."""

import pickle
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from ..errors import InputError, PniseError, SolverError
from .trace import Step, Teamwork, Trace

Clock = Callable[[], float]


@dataclass
class Reply:
    steps: list[Step] = field(default_factory=list)
    outcome: Any = None  # Of a type that only the task's own query knows.
    failure: PniseError | None = None
    sizes: tuple[int, int] = (0, 0)  # Of the task and the reply as messages, for the replay.
    teamwork: Teamwork = Teamwork()  # noqa: RUF009 (a tuple)
    rank: int = 0


@dataclass(frozen=True, eq=False)
class Task(ABC):
    """Some work for one query, which any rank can do."""

    query: int
    parent: int = field(default=-1, kw_only=True)  # The row of the trace that gave rise to it.

    @abstractmethod
    def run(self, solver: Any, clock: Clock) -> Reply: ...

    def where(self) -> str:
        """Completes "the solver failed ..."."""
        return f"on query {self.query}"


class QueryState(Protocol):
    """The progress of one query. Which tasks it has never depends on the order of replies."""

    @property
    def failure(self) -> str:
        """Why the query has no solution, if it has none."""

    @property
    def is_waiting(self) -> bool:
        """Whether it may have more tasks later, although `take` gives none now."""

    def take(self) -> Task | None:
        """The most useful task that the run's limits allow, if any."""

    def sent_away(self, task: Any) -> Task:
        """What the master should keep of a task while another rank has it."""

    def absorb(self, task: Any, reply: Reply, trace: Trace) -> None:
        """Take in a reply, and add its steps to the trace."""

    def fail(self, message: str) -> None:
        """Take in, in place of a reply, that the query has no solution."""

    def release(self) -> None:
        """Free whatever only further tasks would need."""


class Teammate(Protocol):
    """One rank's part in the team of its node."""

    def help(self) -> bool:
        """Work on another rank's task for a moment. False if none needs it."""

    def handle_for(self, buffer: memoryview, may_copy: bool) -> int | None:
        """What to send a rank of this node in place of these bytes, if they can be shared."""

    def bytes_of(self, handle: int, size: int) -> memoryview: ...


def perform(solver: Any, task: Task, clock: Clock) -> Reply:
    """Never raises: a failure travels back as a value."""
    try:
        reply = task.run(solver, clock)
        reply.teamwork = solver.teamwork()
    except (InputError, SolverError) as error:
        return Reply(failure=error)
    except MemoryError as error:
        return Reply(failure=SolverError(f"out of memory ({error}); use fewer ranks a node"))
    except BaseException:  # Even sys.exit in a user's function must not leave the job hanging.
        details = traceback.format_exc().rstrip()
        return Reply(failure=SolverError(f"the solver failed {task.where()}:\n{details}"))
    try:
        reply.sizes = _size(task), _size(reply)
    except Exception as error:  # Refused on one rank too, so that a script acts alike on many.
        cause = f"a solution must be something that pickle can send: {error}"
        return Reply(failure=SolverError(cause))
    return reply


def _size(message: Any) -> int:
    buffers: list[pickle.PickleBuffer] = []
    header = pickle.dumps(message, 5, buffer_callback=buffers.append)
    return len(header) + sum(buffer.raw().nbytes for buffer in buffers)
