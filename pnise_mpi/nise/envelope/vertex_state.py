"""One query's search, vertex by vertex: a solve confirms a vertex, or cuts it off.

The vertices take their turns in one order, wide gaps first. Ranks solve ahead of that order,
and an answer waits for its turn, so what is found never depends on the ranks or on timing.
"""

import heapq
import math
from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from ..plan import Plan
from ..protocol import Reply, Task
from ..trace import Trace
from .bounds import Bounds
from .corners import corners_among
from .envelope import Vertex
from .findings import Findings, error_of, slack_for, spans
from .solver import Optimum
from .tasks import Question, Weigh, weighted
from .vertices import usual_sizes

# Quick solves go several to a task. But each may cut another's vertex off, which wastes a solve.
TASK_SECONDS, TASK_SHARE = 5e-3, 1 / 40
GROWTH = 1.5  # The ranges are measured again whenever the points have grown by this factor.
GOLDEN = (5**0.5 - 1) / 2
# How narrow its gap is, in powers of 4; a tie-break; the vertex; the row of the trace behind it.
Turn = tuple[int, float, Vertex, int]


class VertexState:
    lacks_memory = False

    def __init__(self, query: int, plan: Plan, floors: np.ndarray) -> None:
        self.query, self.failure = query, ""
        self._plan, self._floors, self._objectives = plan, floors, len(floors)
        # The openings find each objective's least value. Only then is there an envelope.
        self._openings = list(range(self._objectives))
        self._ideal: dict[int, float] = {}
        self._early: dict[int, Optimum] = {}
        self._recalled = np.empty((0, self._objectives + 1))
        self._bounds: Bounds | None = None
        self._turns: list[Turn] = []
        self._unasked: list[Turn] = []
        self._asked: dict[int, list[Vertex]] = {}
        self._answers: dict[Vertex, tuple[Optimum, int]] = {}
        self._numbers, self._tickets = count(), count()
        self._running, self._solve_seconds = 0, math.inf
        self._ranges, self._slack = [0.0], [0.0]
        self._measured = self._surplus = 0  # The points at that time, and how many were no corners.

    @property
    def is_waiting(self) -> bool:
        return self._running > 0

    def restore(self, saved: Findings) -> None:
        self._recalled, pairs = (
            saved.floors,
            zip(saved.corners.tolist(), saved.solutions, strict=True),
        )
        self._early = {self._objectives + n: Optimum(*pair) for n, pair in enumerate(pairs)}
        for *weights, floor in saved.floors.tolist():
            if weights.count(0) == self._objectives - 1:
                self._ideal[weights.index(1)] = floor
        self._openings = [k for k in self._openings if k not in self._ideal]
        self._begin_if_ready(-1)

    def take(self) -> Task | None:
        if self._openings:
            objective = self._openings.pop(0)
            weights = tuple(float(k == objective) for k in range(self._objectives))
            self._running += 1
            return Weigh(self.query, [Question(weights)], objective, self._plan.stops_early)
        if not (bounds := self._bounds) or self._is_full():
            return None
        wanted = min(TASK_SECONDS / self._solve_seconds, TASK_SHARE * len(self._unasked))
        vertices, parent = list[Vertex](), -1
        while self._unasked and len(vertices) < max(wanted, 1):
            *_, vertex, row = heapq.heappop(self._unasked)
            if self._is_open(bounds, vertex):
                vertices.append(vertex)
                parent = max(parent, row)
        if not vertices:
            return None
        self._asked[ticket := next(self._tickets)] = vertices
        self._running += 1
        questions = [
            Question(v.weights, v.height - max(bounds.noise(v), weighted(v.weights, self._slack)))
            for v in vertices
        ]
        return Weigh(self.query, questions, ticket, self._plan.stops_early, parent=parent)

    def sent_away(self, task: Task) -> Task:
        return task

    def absorb(self, task: Weigh, reply: Reply, trace: Trace) -> None:
        self._running -= 1
        first = trace.add(task, reply)
        self._solve_seconds = (reply.steps[-1].end - reply.steps[0].start) / len(reply.steps) + 1e-9
        if self._bounds:
            for vertex, (optimum, step) in zip(
                self._asked.pop(task.ticket), reply.outcome, strict=True
            ):
                self._answers[vertex] = optimum, first + step
            self._take_turns(self._bounds)
        elif not self.failure:
            self._early[task.ticket] = optimum = reply.outcome[0][0]
            self._ideal[task.ticket] = optimum.z[task.ticket]
            self._begin_if_ready(first)

    def fail(self, message: str) -> None:
        self._running -= 1
        self.failure = message
        self._openings.clear()

    def release(self) -> None:
        self._turns, self._unasked, self._answers = [], [], {}

    def count(self) -> int:
        return len(self._bounds.solutions) - self._surplus if self._bounds else len(self._early)

    def error(self) -> float:
        """Roughly, for a progress bar."""
        if not self._bounds:
            return math.inf
        return 4.0 ** -self._turns[0][0] if self._turns else 0.0

    def closed_share(self) -> float:
        if not self._bounds:
            return 0.0
        vertices = self._bounds.envelope.vertices
        return 1 - sum(turn[2] in vertices for turn in self._turns) / len(vertices)

    def findings(self) -> Findings:
        if not (bounds := self._bounds):
            corners, solutions = self._corners_of(self._early_optima())
            floors = [(*np.eye(self._objectives)[k], z) for k, z in self._ideal.items()]
            table = np.reshape(floors, (-1, self._objectives + 1))
            is_over = bool(self.failure)
            return Findings(corners, solutions, 0.0 if is_over else math.inf, is_over, table)
        found = [Optimum(bounds.envelope.points[n], bounds.solutions[n]) for n in bounds.corners()]
        corners, solutions = np.array([o.z for o in found]), [o.solution for o in found]
        if self._answers and self._turns and not self._plan.max_solutions:  # They lost their turn.
            corners, solutions = self._corners_of(found + [a for a, _ in self._answers.values()])
        rows = np.array([(*v.weights, v.floor, bounds.gap(v)) for v in bounds.envelope.vertices])
        error = error_of(rows[:, :-2], rows[:, -1], spans(corners))
        return Findings(corners, solutions, error, not error, rows[:, :-1])

    def _early_optima(self) -> list[Optimum]:
        return [self._early[key] for key in sorted(self._early)]

    def _corners_of(self, optima: list[Optimum]) -> tuple[np.ndarray, list[Any]]:
        points = np.reshape([optimum.z for optimum in optima], (-1, self._objectives))
        kept = corners_among(points, self._plan.accuracy.relative, self._floors)
        return points[kept], [optima[index].solution for index in kept]

    def _begin_if_ready(self, row: int) -> None:
        if len(self._ideal) < self._objectives:
            return
        optima, accuracy = self._early_optima(), self._plan.accuracy
        optima = [optima[n] for n in np.random.default_rng(0).permutation(len(optima))]
        points, solutions = [o.z for o in optima], [o.solution for o in optima]
        if accuracy.floors_unknown:
            self._floors = usual_sizes(np.array(points)) / 100
        ideal = [self._ideal[k] for k in range(self._objectives)]
        self._bounds = Bounds(points, solutions, ideal, accuracy.relative, self._floors)
        if len(self._recalled):
            self._bounds.recall(self._recalled)
        self._early.clear()
        self._measure(self._bounds, row)

    def _take_turns(self, bounds: Bounds) -> None:
        row = -1
        while self._turns and not self._is_full():
            vertex = self._turns[0][2]
            is_open = self._is_open(bounds, vertex)
            if is_open and vertex not in self._answers:
                return
            heapq.heappop(self._turns)
            answer = self._answers.pop(vertex, None)
            if is_open and answer:
                (z, solution, _), row = answer
                bounds.note_optimum(vertex, z)
                if self._is_open(bounds, vertex):
                    self._queue(bounds, bounds.add(vertex, z, solution), row)
            if self._needs_measuring(bounds):
                self._measure(bounds, row)

    def _needs_measuring(self, bounds: Bounds) -> bool:
        """The ranges shrink when a point proves to be no corner, and that may reopen vertices."""
        points = len(bounds.solutions)
        if not self._plan.stops_early or points == self._measured:
            return False
        return not self._turns or self._is_full() or points >= GROWTH * self._measured

    def _measure(self, bounds: Bounds, row: int) -> None:
        corners = np.array(bounds.envelope.points)[bounds.corners()]
        self._measured, self._surplus = len(bounds.solutions), len(bounds.solutions) - len(corners)
        self._ranges = spans(corners).tolist()
        self._slack = slack_for(self._plan.tolerance, spans(corners)).tolist()
        self._turns, self._unasked = [], []
        self._queue(bounds, bounds.envelope.vertices, row)
        known = {*self._answers, *(vertex for asked in self._asked.values() for vertex in asked)}
        self._unasked = sorted(turn for turn in self._turns if turn[2] not in known)

    def _queue(self, bounds: Bounds, vertices: Iterable[Vertex], row: int) -> None:
        for vertex in vertices:
            if self._is_open(bounds, vertex):
                unit = weighted(vertex.weights, self._ranges) or 1.0
                narrowness = -math.frexp((vertex.height - vertex.floor) / unit)[1] // 2
                # Vertices that arose together tend to be cut off together, so scatter them.
                number = next(self._numbers)
                turn = narrowness, number * (1 + number * GOLDEN % 1), vertex, row
                heapq.heappush(self._turns, turn)
                heapq.heappush(self._unasked, turn)

    def _is_open(self, bounds: Bounds, vertex: Vertex) -> bool:
        gap = bounds.gap(vertex) if vertex.neighbours else 0.0
        return gap > 0 and gap > weighted(vertex.weights, self._slack)

    def _is_full(self) -> bool:
        return self.count() >= (self._plan.max_solutions or math.inf)
