"""The tasks of NISE, and what they ask of a solver. Hints and solutions are opaque here."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..errors import SolverError
from .box_tasks import BoxSearcher
from .geometry import Accuracy, Probe, Weight, next_weight
from .protocol import Clock, Reply, Task, Teammate
from .trace import Step, Teamwork


class Hint(Protocol):
    """What a solver learnt at one end of an interval. It only saves time, so it may be dropped."""

    def arrays(self) -> tuple[np.ndarray, ...]:
        """For a checkpoint. `Solver.hint_from` takes them back."""


Hints = tuple[Hint | None, Hint | None]
NO_HINTS: Hints = (None, None)
# Saving more hints would outlast the seconds that SLURM allows after its signal.
MOST_SAVED_BYTES = 500e6


def hint_bytes(hints: Hints) -> int:
    return sum(array.nbytes for hint in hints if hint for array in hint.arrays())


class Interval(NamedTuple):
    left: Probe
    right: Probe
    hints: Hints = NO_HINTS


class Answer(NamedTuple):
    """An optimum, and hints for the intervals to its left and right."""

    z1: float
    z2: float
    solution: Any
    left_hints: Hints = NO_HINTS
    right_hints: Hints = NO_HINTS
    settled: int = 0


class Optima(NamedTuple):
    """The outcome of a task. A solution is left out where an end of its interval is as good."""

    probes: list[Probe]
    solutions: dict[Weight, Any]
    left_hints: Hints = NO_HINTS
    right_hints: Hints = NO_HINTS


class TaskSizes(Protocol):
    """What a query's state asks of a solver."""

    def is_quick(self, task: "Split") -> bool:
        """Whether closing the task's whole interval costs less than sharing it out."""

    def is_wide(self, task: "Split") -> bool:
        """Whether it is one of those that come few at a time, if the solver `takes_turns`."""


class OneByOne:
    """The sizes under which no task closes a whole interval, and none waits for its turn."""

    def is_quick(self, task: "Split") -> bool:
        return False

    def is_wide(self, task: "Split") -> bool:
        return False


class Solver(OneByOne, ABC):
    """Minimises weighted sums. Ranks that share one only read its arrays."""

    accuracy = Accuracy()
    scale: tuple[float, float] | None = None  # Typical sizes of the objectives, if known.
    prunes = False
    takes_turns = False  # Whether its widest tasks should come few at a time, each to a team.
    searcher: BoxSearcher | None = None  # Set only for a run that needs one.

    @abstractmethod
    def solve(self, task: "Solve") -> Answer: ...

    def split(self, task: "Split") -> Answer:
        """The same inside an interval, for a solver that can use its hints."""
        return self.solve(task)

    def close(self, task: "Split") -> Answer:
        """The same again, where the answer's hints will be used next and on this rank only."""
        return self.split(task)

    def hint_from(self, arrays: tuple[np.ndarray, ...]) -> Hint | None:
        return None

    def facts(self) -> dict[str, Any]:
        """Figures for the result file."""
        return {}

    def warm_up(self) -> None:
        """Do what would otherwise slow down the first solve."""
        return

    def warm_up_parts(self) -> list[Callable[[], Any]]:
        """Pieces of that which leave their results in a cache, so that ranks can share them."""
        return []

    def has_compiled(self) -> bool:
        """Whether this process has missed that cache, so that warming up is likely to be slow."""
        return False

    def team_bytes(self, ranks: int) -> int:
        """The most shared memory that a node's ranks could use, if they can work as a team."""
        return 0

    def join_team(self, memory: Any, rank: int, ranks: int, map_pages: Any) -> Teammate:
        raise NotImplementedError

    def teamwork(self) -> Teamwork:
        """Since the last call."""
        return Teamwork()


@dataclass(frozen=True, eq=False)
class Solve(Task):
    """One weight. On its own it is an opening, which lies in no interval yet."""

    weight: Weight

    def run(self, solver: Solver, clock: Clock) -> Reply:
        start, answer = clock(), self._answer(solver)
        if not (math.isfinite(answer.z1) and math.isfinite(answer.z2)):
            raise SolverError(f"the answer {self.where()} is not finite")
        probe = Probe(self.weight, answer.z1, answer.z2)
        solutions = {self.weight: answer.solution} if self._is_new(probe, solver.accuracy) else {}
        return Reply(
            [Step(*self.weight, answer.z1, answer.z2, start, clock(), answer.settled)],
            Optima([probe], solutions, answer.left_hints, answer.right_hints),
        )

    def where(self) -> str:
        return f"at weights {tuple(self.weight)}"

    def _answer(self, solver: Solver) -> Answer:
        return solver.solve(self)

    def _is_new(self, probe: Probe, accuracy: Accuracy) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Split(Solve):
    """The weight at which an interval's two ends tie."""

    interval: Interval

    def children(self, optima: Optima, accuracy: Accuracy, parent: int) -> Iterator["Split"]:
        """The splits of those intervals beside the new optimum that are still open."""
        (left, right, _), (probe,) = self.interval, optima.probes
        for child in (
            Interval(left, probe, optima.left_hints),
            Interval(probe, right, optima.right_hints),
        ):
            if weight := next_weight(child.left, child.right, accuracy):
                yield type(self)(self.query, weight, child, parent=parent)

    def _answer(self, solver: Solver) -> Answer:
        return solver.split(self)

    def _is_new(self, probe: Probe, accuracy: Accuracy) -> bool:
        return not any(accuracy.covers(end, probe) for end in self.interval[:2])


@dataclass(frozen=True, eq=False)
class Close(Split):
    """A split and all that follow from it, without asking again."""

    def run(self, solver: Solver, clock: Clock) -> Reply:
        steps, found = list[Step](), Optima([], {})
        # Depth first, so that few hints are held at once.
        stack: list[Split] = [Close(self.query, self.weight, self.interval)]
        while stack:
            task = stack.pop()
            reply = Split.run(task, solver, clock)
            stack += reversed([*task.children(reply.outcome, solver.accuracy, len(steps))])
            steps.append(reply.steps[0]._replace(parent=task.parent))
            found.probes.extend(reply.outcome.probes)
            found.solutions.update(reply.outcome.solutions)
        return Reply(steps, found)

    def _answer(self, solver: Solver) -> Answer:
        return solver.close(self)
