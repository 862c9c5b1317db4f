"""The one state machine that the master and the replay drive: all queries, one pool of ranks."""

from collections.abc import Sequence

from ..errors import NoSolutionError
from .protocol import QueryState, Reply, Task
from .trace import Trace


class Scheduler:
    def __init__(self, states: Sequence[QueryState], trace: Trace | None = None) -> None:
        self.states, self.trace = states, trace or Trace()
        self.active: list[int] = []  # The queries that have begun and are not over.
        self.begun = 0

    def next_task(self) -> Task | None:
        """Early queries go first, so that few hold hints at once."""
        index = 0
        while index < len(self.active) or self.begun < len(self.states):
            if index == len(self.active):
                self.active.append(self.begun)
                self.begun += 1
            state = self.states[self.active[index]]
            if task := state.take():
                return task
            if state.is_waiting:
                index += 1
            else:
                state.release()
                del self.active[index]
        return None

    def sent_away(self, task: Task) -> Task:
        return self.states[task.query].sent_away(task)

    def absorb(self, task: Task, reply: Reply) -> None:
        """Raises the reply's failure, unless it is one query of several that has no solution."""
        state = self.states[task.query]
        if isinstance(reply.failure, NoSolutionError) and len(self.states) > 1:
            state.fail(str(reply.failure))
        elif reply.failure:
            raise reply.failure
        else:
            state.absorb(task, reply, self.trace)
