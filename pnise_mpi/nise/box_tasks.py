"""What passes between the scheduler and the search for unsupported solutions."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .boxes import NO_POINTS, Goal
from .protocol import Clock, Reply, Task
from .trace import Step


class Part(NamedTuple):
    """Open boxes that make one task."""

    boxes: np.ndarray
    effort: int = 0  # The searcher's own note of how hard it has tried. Checkpoints keep it.
    hint: Any = None  # What speeds the search up; it has `nbytes`, and may be dropped.
    runs_alone: bool = False  # No other box search is under way, so it may use their memory too.


@dataclass
class Finding:
    """The outcome of one task. Any part of its boxes that is not handed back is finished."""

    points: np.ndarray = field(default_factory=lambda: NO_POINTS)  # They need not be efficient.
    solutions: Sequence[Any] = ()  # One a point, as `BoxSearcher.unpack` takes them.
    parts: list[Part] = field(default_factory=list)
    too_large: Part | None = None  # Boxes whose search does not fit in memory.
    solution_bytes: int = 0  # What the solutions will take on the master, saving included.
    work: int = 0  # For the trace.


class Allowance(NamedTuple):
    """What one rank's search may use."""

    memory: float = math.inf
    should_stop: Callable[[], bool] = bool  # If so, hand back what is found and what is open.
    ranks_on_node: int = 1

    def for_part(self, part: Part) -> "Allowance":
        return self._replace(memory=self.memory * self.ranks_on_node) if part.runs_alone else self


class BoxSearcher(ABC):
    """Finds the solutions in boxes. Each call gets the problem's weighted-sum solver.

    What a task finds and hands back must depend only on the task, so that any ranks agree.
    """

    allowance = Allowance()

    def attached_to(self, solver: Any) -> Any:
        """The solver for a run with this searcher."""
        solver.searcher = self
        return solver

    @abstractmethod
    def divide(self, solver: Any, goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
        """The boxes of the first tasks. This runs on the master, so it must be quick."""

    @abstractmethod
    def search(self, solver: Any, query: int, goal: Goal, part: Part) -> Finding:
        """Make some progress, and hand back the rest."""

    def unpack(self, solver: Any, query: int, solutions: Sequence[Any], index: int) -> Any:
        """One solution of a finding, as the result holds it."""
        return solutions[index]

    def warm_up(self, solver: Any) -> None:
        """Do what would otherwise slow down the first search."""
        return


@dataclass(frozen=True, eq=False)
class BoxSearch(Task):
    """Its outcome is a `Finding`."""

    goal: Goal
    part: Part

    def run(self, solver: Any, clock: Clock) -> Reply:
        start, goal, boxes = clock(), self.goal, self.part.boxes
        finding = solver.searcher.search(solver, self.query, goal, self.part)
        weight = goal.edge_weights[goal.edges_under(boxes)[goal.errors(boxes).argmax()]]
        (w1, w2), (z1, z2) = weight.tolist(), boxes[0].tolist()
        step = Step(w1, w2, z1, z2, start, clock(), finding.work, boxes=len(boxes))
        return Reply([step], finding)

    def where(self) -> str:
        return f"in the box under {tuple(self.part.boxes[0].tolist())}"
