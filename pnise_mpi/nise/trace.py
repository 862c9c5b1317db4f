"""The record of who solved what and when, which result files keep and the replay reads."""

from operator import add
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from .protocol import Reply, Task


class Teamwork(NamedTuple):
    """The part of a task that other ranks could join. All but `jobs` are seconds."""

    wall: float = 0.0  # As the task's own rank saw it.
    work: float = 0.0  # Of all the ranks that joined.
    span: float = 0.0  # What any number of them would need.
    jobs: int = 0

    def plus(self, other: "Teamwork") -> "Teamwork":
        return Teamwork._make(map(add, self, other))


class Step(NamedTuple):
    """One solve of a task."""

    w1: float
    w2: float
    z1: float
    z2: float
    start: float
    end: float
    settled: int = 0
    parent: int = -1  # An earlier step of the same task, if it follows from one.
    boxes: int = 0  # How many a box search was given; 0 for a weighted sum.


class TraceRow(NamedTuple):
    """The steps of one task share `task`, and the first has its sizes and its teamwork."""

    query: int
    task: int
    parent: int
    w1: float
    w2: float
    z1: float
    z2: float
    rank: int
    start: float
    end: float
    settled: int
    task_bytes: int
    reply_bytes: int
    boxes: int = 0
    team_wall: float = 0.0
    team_work: float = 0.0
    team_span: float = 0.0
    team_jobs: int = 0


class Trace(list[TraceRow]):
    @classmethod
    def of(cls, array: np.ndarray) -> "Trace":
        return cls(TraceRow(*row) for row in array.tolist())

    def as_array(self) -> np.ndarray:
        return np.array(self, list(TraceRow.__annotations__.items()))

    def add(self, task: "Task", reply: "Reply") -> int:
        """Returns the row of the reply's first step."""
        first, sizes, teamwork = len(self), reply.sizes, reply.teamwork
        for step in reply.steps:
            parent = task.parent if step.parent < 0 else first + step.parent
            work = (reply.rank, step.start, step.end, step.settled, *sizes, step.boxes, *teamwork)
            self.append(TraceRow._make((task.query, first, parent, *step[:4], *work)))
            sizes, teamwork = (0, 0), Teamwork()
        return first
