"""One query's search, region by region. Regions share nothing, so their order decides nothing."""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..plan import Plan
from ..protocol import Reply, Task
from ..trace import Trace
from .corners import corners_among, distinct
from .findings import Findings, error_of, slack_for, spans
from .solver import Region
from .tasks import Explore

# With more hints than this waiting, the deepest regions go first, since they end soonest.
MOST_HINT_BYTES = 300e6
Lineage = tuple[int, ...]


class RegionState:
    """A tolerance needs the ranges. They are measured only when no task is under way."""

    lacks_memory = False

    def __init__(self, query: int, plan: Plan, floors: np.ndarray) -> None:
        self.query, self.failure = query, ""
        self._plan, self._floors, self._objectives = plan, floors, len(floors)
        self._found: dict[Lineage, tuple[np.ndarray, Sequence[Any]]] = {}
        self._ranges, self._slack = np.zeros(len(floors)), np.zeros(len(floors))
        self._pending: dict[Lineage, Explore] = {}
        self._running: dict[Lineage, Explore] = {}
        self._resting: list[Explore] = []  # Within the tolerance, or waiting for the ranges.
        self._widest: list[tuple[float, Lineage]] = []
        self._hint_bytes, self._closed_share = 0, 0.0
        self._shares: dict[Lineage, float] = {(0,): 1.0}
        whole = Region(np.eye(len(floors)), np.full(len(floors), np.inf))
        self._open(Explore(query, whole, self._slack, (0,)))

    @property
    def is_waiting(self) -> bool:
        return bool(self._running)

    def restore(self, saved: Findings) -> None:
        self._found[()] = saved.corners, saved.solutions
        if saved.regions is not None:
            self._pending.clear()
            self._resting = [
                Explore(self.query, Region(rows[:, :-1], rows[:, -1]), self._slack, (number,))
                for number, rows in enumerate(saved.regions, 1)
            ]
            self._shares = {task.lineage: 1 / len(saved.regions) for task in self._resting}
            self._measure()

    def take(self) -> Task | None:
        if not self._pending:
            return None
        lineage = next(reversed(self._pending)) if self._hint_bytes > MOST_HINT_BYTES else ()
        while lineage not in self._pending:
            lineage = heapq.heappop(self._widest)[1]
        task = self._pending.pop(lineage)
        self._hint_bytes -= _hint_bytes(task)
        self._running[lineage] = self.sent_away(task)
        return task

    def sent_away(self, task: Explore) -> Explore:
        return replace(task, region=task.region._replace(hint=None))

    def absorb(self, task: Explore, reply: Reply, trace: Trace) -> None:
        del self._running[task.lineage]
        row, (points, solutions, regions, _) = trace.add(task, reply), reply.outcome
        if len(points):
            self._found[task.lineage] = points, solutions
        share, regions = self._shares.pop(task.lineage), [r for r in regions if r.gaps.max() > 0]
        self._closed_share += 0 if regions else share
        for number, region in enumerate(regions):
            child = Explore(self.query, region, self._slack, (*task.lineage, number), parent=row)
            self._shares[child.lineage] = share / len(regions)
            if self._plan.tolerance and not self._slack.any():
                self._resting.append(child)
            else:
                self._open(child)
        if self._resting and not (self._pending or self._running):
            self._measure()

    def fail(self, message: str) -> None:
        self.failure = message
        self._running.clear()
        self._pending.clear()

    def release(self) -> None:
        self._widest.clear()

    def count(self) -> int:
        """Some may be found twice, or prove to be no corners."""
        return sum(len(points) for points, _ in self._found.values())

    def error(self) -> float:
        """Roughly, for a progress bar."""
        return self._error(self._open_regions(), self._ranges)

    def closed_share(self) -> float:
        return self._closed_share + sum(self._shares[task.lineage] for task in self._resting)

    def findings(self) -> Findings:
        corners, places = self._corners()
        solutions, regions = [found[index] for found, index in places], self._open_regions()
        error, floors = self._error(regions, spans(corners)), np.empty((0, self._objectives + 1))
        return Findings(corners, solutions, error, not len(regions), floors, regions)

    def _corners(self) -> tuple[np.ndarray, list[tuple[Sequence[Any], int]]]:
        """With the place of each one's solution."""
        found = [self._found[lineage] for lineage in sorted(self._found)]
        points = np.concatenate([np.empty((0, self._objectives)), *(part for part, _ in found)])
        places = [(solutions, index) for part, solutions in found for index in range(len(part))]
        rounding = self._plan.accuracy.relative, self._floors
        kept = distinct(points, *rounding)
        kept = kept[corners_among(points[kept], *rounding)]
        return points[kept], [places[index] for index in kept.tolist()]

    def _open_regions(self) -> np.ndarray:
        tasks = [*self._pending.values(), *self._running.values(), *self._resting]
        tasks.sort(key=lambda task: task.lineage)
        rows = [np.column_stack(task.region[:2]) for task in tasks]
        return np.reshape(rows, (-1, self._objectives, self._objectives + 1))

    def _error(self, regions: np.ndarray, ranges: np.ndarray) -> float:
        return error_of(regions[..., :-1], regions[..., -1], ranges)

    def _measure(self) -> None:
        self._ranges = spans(self._corners()[0])
        self._slack = slack_for(self._plan.tolerance, self._ranges)
        resting, self._resting = self._resting, []
        for task in resting:
            self._open(replace(task, slack=self._slack))

    def _open(self, task: Explore) -> None:
        weights, gaps, _ = task.region
        if (gaps <= weights @ self._slack).all():
            self._resting.append(task)
            return
        if self._found and not self._ranges.any():  # A first guess, to put the regions in order.
            self._ranges = spans(np.concatenate([points for points, _ in self._found.values()]))
        self._pending[task.lineage] = task
        self._hint_bytes += _hint_bytes(task)
        heapq.heappush(self._widest, (-error_of(weights, gaps, self._ranges), task.lineage))


def _hint_bytes(task: Explore) -> int:
    return int(getattr(task.region.hint, "nbytes", 0))
