"""A query that goes on from its corners: the other solutions found, and the boxes still open."""

import heapq
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from .box_tasks import BoxSearch, Finding, Part
from .boxes import NO_BUDGET, NO_POINTS, Goal, Staircase, boxes_between, outermost, staircase
from .geometry import Probe
from .protocol import Reply, Task
from .state import NiseState
from .tasks import Solver
from .trace import Trace

# A resumed task searches the whole network again, so more than these are grouped anew.
MOST_RESUMED_PARTS = 64
# Other parts may fit where one does not. But in a vast front thousands would fail, slowly.
MOST_TOO_LARGE = 8
CORNERS_SHARE = 0.2  # Of the progress bar.


@dataclass
class FrontPlan:
    """What all queries' second phases share, the master's room for solutions included."""

    solver: Solver
    tolerance: float = 0.0
    budget: tuple[float, float] = NO_BUDGET
    room: float = np.inf
    solution_bytes: int = 0
    hint_bytes: int = 0
    has_peers: bool = False  # Whether ranks share their memory, so that running alone helps.
    running: int = 0
    is_taken_over: bool = False  # By a part that runs alone.

    @property
    def is_full(self) -> bool:
        return self.solution_bytes > self.room


class Batch(NamedTuple):
    points: np.ndarray
    solutions: Sequence[Any]
    is_packed: bool


class FrontState:
    """Tasks share nothing, so which of them exist never depends on the order of replies."""

    def __init__(self, corners: NiseState, plan: FrontPlan) -> None:
        self.corners, self.query, self.plan = corners, corners.query, plan
        self.goal: Goal | None = None  # Known once the supported frontier is.
        self._too_large: list[Part] = []
        self._batches: list[Batch] = []
        self._supported = NO_POINTS
        self._resumed: list[Part] | None = None
        self._pending: list[tuple[bool, float, int, BoxSearch]] = []  # Largest error first.
        self._running: list[BoxSearch] = []
        self._opened = count()

    @property
    def failure(self) -> str:
        return self.corners.failure

    @property
    def is_waiting(self) -> bool:
        """Pending tasks may only be waiting for other queries' tasks to end."""
        has_more = self._pending and not self._has_given_up
        return bool(self.corners.is_waiting or self._running or has_more)

    @property
    def _has_given_up(self) -> bool:
        return self.plan.is_full or len(self._too_large) >= MOST_TOO_LARGE

    @property
    def lacks_memory(self) -> bool:
        return bool(self._too_large or (self._pending and self.plan.is_full))

    def resume(self, points: np.ndarray, solutions: list[Any], parts: list[Part] | None) -> None:
        """Without `parts`, every box between the points is searched again."""
        self._batches.append(Batch(points, solutions, False))
        self._resumed = parts

    def begin_if_ready(self, parent: int) -> None:
        """Once the corners are all known. `parent` is the row of the trace that completed them."""
        if self.corners.is_waiting or self.failure or not self.corners.is_complete():
            return
        plan, searcher, frontier = self.plan, self.plan.solver.searcher, self.corners.frontier()
        assert searcher is not None
        self._supported = np.array([point.probe[1:] for point in frontier])
        corners = self._supported[[point.extreme for point in frontier]]
        self.goal = goal = Goal(corners, plan.solver.accuracy, plan.tolerance, plan.budget)
        if len(corners) == 1:
            return
        known, parts = self._staircase().points, self._resumed
        if parts is None or len(parts) > MOST_RESUMED_PARTS:
            boxes = np.concatenate([p.boxes for p in parts]) if parts else boxes_between(known)
            boxes = goal.left_open(outermost(boxes), known)
            groups = searcher.divide(plan.solver, goal, boxes) if len(boxes) else []
            parts = [Part(group) for group in groups]
        for part in parts:
            self._open(part._replace(boxes=goal.left_open(part.boxes, NO_POINTS)), parent)

    def take(self) -> Task | None:
        plan = self.plan
        if self.goal is None:
            return self.corners.take()
        if not self._pending or self._has_given_up or plan.is_taken_over:
            return None
        runs_alone = self._pending[0][0]
        if runs_alone and plan.running:
            return None
        plan.running, plan.is_taken_over = plan.running + 1, runs_alone
        task = heapq.heappop(self._pending)[-1]
        self._running.append(task)
        self.plan.hint_bytes -= _hint_bytes(task.part)
        return task

    def sent_away(self, task: Task) -> Task:
        return self.corners.sent_away(task)

    def absorb(self, task: Any, reply: Reply, trace: Trace) -> None:
        if self.goal is None:
            self.corners.absorb(task, reply, trace)
            if not self.corners.hints:  # Each open interval has some.
                self.begin_if_ready(len(trace) - 1)
        else:
            self._running.remove(task)
            self._absorb_finding(reply.outcome, trace.add(task, reply))

    def fail(self, message: str) -> None:
        self.corners.fail(message)

    def release(self) -> None:
        self.corners.release()

    def _absorb_finding(self, finding: Finding, row: int) -> None:
        if len(finding.points):
            self._batches.append(Batch(finding.points, finding.solutions, True))
            self.plan.solution_bytes += finding.solution_bytes
        if finding.too_large and self.plan.has_peers and not self.plan.is_taken_over:
            self._open(finding.too_large._replace(runs_alone=True), row)
        elif finding.too_large:
            self._too_large.append(finding.too_large._replace(hint=None))
        self.plan.running, self.plan.is_taken_over = self.plan.running - 1, False
        for part in finding.parts:
            self._open(part, row)

    def open_parts(self) -> Iterator[Part]:
        tasks = [*(entry[-1] for entry in self._pending), *self._running]
        yield from (task.part for task in tasks)
        yield from self._too_large

    def error(self) -> float:
        if (goal := self.goal) is None:
            return self.corners.error()
        errors = [goal.errors(part.boxes).max() for part in self.open_parts()]
        if goal.tolerance and len(goal.corners) > 1:
            known, exact = self._staircase().points, replace(goal, tolerance=0.0)
            unproven = exact.left_open(boxes_between(known), known)
            errors.append(min(goal.errors(unproven).max(initial=0), goal.tolerance))
        return float(max(errors, default=0))

    def closed_share(self) -> float:
        """For a progress bar: the corners, and then the triangles with no open box."""
        if self.goal is None:
            return CORNERS_SHARE * self.corners.closed_share()
        boxes = np.concatenate([NO_POINTS, *(part.boxes for part in self.open_parts())])
        still_open = len(np.unique(self.goal.edges_under(boxes)))
        return 1 - (1 - CORNERS_SHARE) * still_open / max(len(self.goal.corners) - 1, 1)

    def count(self) -> int:
        """The solutions found so far, some of which may yet prove dominated."""
        return self.corners.count() + sum(len(batch.points) for batch in self._batches)

    def found(self) -> tuple[NiseState, np.ndarray, list[Any]]:
        """The corners as this phase has improved them, and the points and solutions it adds."""
        assert self.goal is not None
        stairs, corners = self._staircase(), copy(self.corners)
        supported, hull = stairs.supported, corners.frontier()
        probes, solutions = {probe.weight: probe for probe in corners.probes}, {}
        for index, place in stairs.replacements.items():
            weight = hull[index].probe.weight
            probes[weight] = Probe(weight, *supported[index].tolist())
            solutions[weight] = self._solutions(np.array([place]))[0]
        corners.probes, corners.solutions = list(probes.values()), corners.solutions | solutions
        points, places = stairs.others, stairs.places
        if self.goal.optimised is not None:
            best = self.goal.best(np.r_[points, supported])
            kept = [best] if best is not None and best < len(points) else []
            points, places = points[kept], places[kept]
        return corners, points, self._solutions(places)

    def _solutions(self, places: np.ndarray) -> list[Any]:
        """Given their places among all the batches' points."""
        solver, solutions = self.plan.solver, []
        assert solver.searcher is not None
        starts = np.cumsum([0, *(len(batch.points) for batch in self._batches)])
        numbers = starts.searchsorted(places, "right") - 1
        indices, unpack = places - starts[numbers], solver.searcher.unpack
        for number, index in zip(numbers.tolist(), indices.tolist(), strict=True):
            _, stored, is_packed = self._batches[number]
            solutions.append(
                unpack(solver, self.query, stored, index) if is_packed else stored[index]
            )
        return solutions

    def _staircase(self) -> Staircase:
        found = np.concatenate([NO_POINTS, *(batch.points for batch in self._batches)])
        return staircase(self._supported, found, self.plan.solver.accuracy)

    def _open(self, part: Part, parent: int) -> None:
        goal, plan = self.goal, self.plan
        assert goal is not None
        if not len(part.boxes):
            return
        if plan.solution_bytes + plan.hint_bytes + _hint_bytes(part) > plan.room:
            part = part._replace(hint=None)
        plan.hint_bytes += _hint_bytes(part)
        error, task = (
            goal.errors(part.boxes).max(),
            BoxSearch(self.query, goal, part, parent=parent),
        )
        heapq.heappush(self._pending, (part.runs_alone, -error, next(self._opened), task))


def _hint_bytes(part: Part) -> int:
    return 0 if part.hint is None else part.hint.nbytes
