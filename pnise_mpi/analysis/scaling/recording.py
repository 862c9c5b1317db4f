"""A finished run's tasks, as query states and a solver that the scheduler can drive again."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...nise.geometry import Accuracy
from ...nise.plan import WIDE_BYTES_A_NODE, Plan
from ...nise.protocol import Clock, QueryState, Reply, Task
from ...nise.state import NiseState
from ...nise.tasks import Answer, Solve, Solver, Split
from ...nise.trace import Teamwork, Trace, TraceRow
from ...nise.whole_query import corners_state
from ...result import Result, probes_of


class Work(NamedTuple):
    seconds: float = 0.0
    task_bytes: int = 0
    reply_bytes: int = 0
    teamwork: Teamwork = Teamwork()
    returns_routes: bool = False  # Rather than bounds.


class Recording(Solver):
    """It answers each weight as the run did, and adds what that cost to `spent`."""

    def __init__(self, result: Result) -> None:
        has_failure = any(frontier.failure for frontier in result.frontiers)
        if not result.complete or result.info["resumes"] or has_failure:
            raise InputError("the run is incomplete, was resumed, or has a pair with no route")
        stored = result.info["plan"]
        self.plan = Plan(**{**stored, "accuracy": Accuracy(*stored["accuracy"])})
        self.accuracy, self.trace = self.plan.accuracy, Trace.of(result.trace)
        self.master_seconds = result.info["master_seconds"]
        self._wide_bytes = WIDE_BYTES_A_NODE * result.info.get("network_nodes", 0)
        self.spent: list[Work] = []
        self._has_nise = len(result.info["objectives"]) == 2
        self._probes = [probes_of(frontier) for frontier in result.frontiers]
        self._rows = {
            (row.query, row.w1, row.w2): n for n, row in enumerate(self.trace) if not row.boxes
        }

    def states(self, ranks: int) -> list[QueryState]:
        """Openings depend on the ranks, so NISE is run again. Other tasks come as recorded."""
        plan = replace(self.plan, ranks=ranks)
        children: list[dict[int, list[int]]] = [defaultdict(list) for _ in range(plan.queries)]
        for number, row in enumerate(self.trace):
            if self._comes_as_recorded(row) and row.task == number:
                follows = row.parent >= 0 and self._comes_as_recorded(self.trace[row.parent])
                children[row.query][self.trace[row.parent].task if follows else -1].append(number)
        return [
            RecordedState(q, children[q], corners_state(q, plan, self) if self._has_nise else None)
            for q in range(plan.queries)
        ]

    def _comes_as_recorded(self, row: TraceRow) -> bool:
        return bool(row.boxes) or not self._has_nise

    def solve(self, task: Solve) -> Answer:
        number = self._rows.get((task.query, *task.weight))
        if number is not None:
            self.spend(number)
            return Answer(self.trace[number].z1, self.trace[number].z2, None)
        if self.plan.prunes:
            raise InputError("with --start enhanced, other rank counts have other corridors")
        # Without pruning, the frontier answers any weight, at the cost of the nearest one solved.
        probes = self._probes[task.query]
        nearest = probes[np.abs(probes[:, 0] - task.weight.w1).argmin()]
        self.spend(self._rows[task.query, nearest[0], nearest[1]])
        z1, z2 = probes[(probes[:, 2:4] @ task.weight).argmin(), 2:4].tolist()
        return Answer(z1, z2, None)

    def is_quick(self, task: Split) -> bool:
        return self._has_more_steps(self._rows.get((task.query, *task.weight), len(self.trace)))

    def is_wide(self, task: Split) -> bool:
        number = self._rows.get((task.query, *task.weight))
        return number is not None and self.trace[number].task_bytes >= self._wide_bytes

    def spend(self, number: int) -> None:
        """A step's time runs from the end of the one before it in the same task."""
        row = self.trace[number]
        start = row.start if row.task == number else self.trace[number - 1].end
        teamwork = Teamwork(row.team_wall, row.team_work, row.team_span, row.team_jobs)
        sizes = row.task_bytes, row.reply_bytes
        self.spent.append(Work(row.end - start, *sizes, teamwork, self._has_more_steps(number)))

    def _has_more_steps(self, number: int) -> bool:
        return any(row.task == number for row in self.trace[number + 1 : number + 2])


@dataclass(frozen=True, eq=False)
class RecordedTask(Task):
    row: int

    def run(self, solver: Recording, clock: Clock) -> Reply:
        number = self.row
        while number < len(solver.trace) and solver.trace[number].task == self.row:
            solver.spend(number)
            number += 1
        return Reply()


class RecordedState:
    """Each task is ready once the one that gave rise to it is done, and `first` is complete."""

    failure = ""

    def __init__(self, query: int, children: dict[int, list[int]], first: NiseState | None) -> None:
        self._query, self._children, self._first = query, children, first
        self._ready = sorted(children[-1])  # A heap of rows, so that they keep the recorded order.
        self._running = 0

    @property
    def is_waiting(self) -> bool:
        return self._running > 0 or bool(self._first and self._first.is_waiting)

    def take(self) -> Task | None:
        if self._first and ((task := self._first.take()) or self._first.is_waiting):
            return task
        if not self._ready:
            return None
        self._running += 1
        return RecordedTask(self._query, heapq.heappop(self._ready))

    def sent_away(self, task: Task) -> Task:
        return task

    def absorb(self, task: Any, reply: Reply, trace: Trace) -> None:
        if self._first and not isinstance(task, RecordedTask):
            return self._first.absorb(task, reply, trace)
        self._running -= 1
        for child in self._children[task.row]:
            heapq.heappush(self._ready, child)

    def fail(self, message: str) -> None:
        raise InputError(message)

    def release(self) -> None:
        if self._first:
            self._first.release()
