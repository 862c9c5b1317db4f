"""One rank working through a query alone, so that its corridors need not travel."""

from dataclasses import dataclass
from typing import Any

from ..errors import SolverError
from .plan import Plan
from .protocol import Clock, Reply, Task, perform
from .state import NiseState
from .tasks import NO_HINTS, Solver, TaskSizes
from .trace import Trace

# A query that takes longer is handed back, so that stops and checkpoints stay prompt.
MOST_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class WholeQuery(Task):
    """Its outcome lists the replies to the query's own tasks."""

    plan: Plan

    def run(self, solver: Solver, clock: Clock) -> Reply:
        state, stages = NiseState(self.query, self.plan, solver), list[Reply]()
        deadline = clock() + MOST_SECONDS
        while task := state.take():
            if stages and clock() > deadline:
                return Reply(outcome=stages)
            reply = perform(solver, task, clock)
            if reply.failure:  # After the first task, the master's own attempt will report it.
                return Reply(outcome=stages) if stages else reply
            stages.append(reply)
            try:
                state.absorb(task, reply, Trace())
            except SolverError:  # The master will meet it too.
                return Reply(outcome=stages)
        for reply in stages:
            reply.outcome = reply.outcome._replace(left_hints=NO_HINTS, right_hints=NO_HINTS)
        return Reply(outcome=stages)


class WholeQueryState(NiseState):
    """Takes in the stages as if it had handed each out, and shares out whatever they leave open."""

    def take(self) -> Task | None:
        if self._has_begun or self.probes or self.failure:
            return super().take()
        self._has_begun, self._running = True, 1
        return WholeQuery(self.query, self.plan)

    def absorb(self, task: Any, reply: Reply, trace: Trace) -> None:
        if not isinstance(task, WholeQuery):
            return super().absorb(task, reply, trace)
        self._running = 0
        self._begin()
        for stage in reply.outcome:
            stage.rank = reply.rank
            self.absorb(self.take(), stage, trace)


def corners_state(query: int, plan: Plan, sizes: TaskSizes) -> NiseState:
    return (WholeQueryState if plan.goes_whole(query) else NiseState)(query, plan, sizes)
