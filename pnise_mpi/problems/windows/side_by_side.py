"""Solving queries that each have their own window. A rank reads one when a task needs it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...nise.box_tasks import BoxSearcher, Finding, Part
from ...nise.boxes import Goal
from ...nise.envelope.solver import EnvelopeSolver, Optimum, Region, Survey
from ...nise.tasks import Answer, Hint, Solve, Split


class SideBySide(EnvelopeSolver):
    """Passes each task to a solver of that query alone, in which it is query 0.

    One `usual` solver is built at once. It answers what the master asks about any query.
    """

    def __init__(self, build: Callable[[int], Any], usual_query: int, queries: int) -> None:
        self._build, self._usual_query, self.queries = build, usual_query, queries
        self.usual = usual = build(usual_query)
        self.accuracy, self.scale, self.prunes = usual.accuracy, usual.scale, usual.prunes
        if isinstance(usual, EnvelopeSolver):
            self.floors, self.searches_regions = usual.floors, usual.searches_regions
        self._latest: dict[int, Any] = {}
        self._searcher: BoxSearcher | None = None

    @property
    def searcher(self) -> BoxSearcher | None:
        return self._searcher

    @searcher.setter
    def searcher(self, inner: BoxSearcher | None) -> None:
        self._searcher = _Searcher(inner) if inner else None

    def of(self, query: int) -> Any:
        if query == self._usual_query:
            return self.usual
        if query not in self._latest:
            self._latest.clear()
            self._latest[query] = self._build(query)
        return self._latest[query]

    def solve(self, task: Solve) -> Answer:
        return self._forward("solve", task)

    def split(self, task: Split) -> Answer:
        return self._forward("split", task)

    def close(self, task: Split) -> Answer:
        return self._forward("close", task)

    def optimum(self, query: int, weights: Sequence[float]) -> Optimum:
        found: Optimum = self.of(query).optimum(0, weights)
        return found

    def survey(self, query: int, region: Region, slack: np.ndarray) -> Survey:
        found: Survey = self.of(query).survey(0, region, slack)
        return found

    def is_quick(self, task: Split) -> bool:
        return bool(self.usual.is_quick(replace(task, query=0)))

    def suits_regions(self, tolerance: float) -> bool:
        return bool(self.usual.suits_regions(tolerance))

    def hint_from(self, arrays: tuple[np.ndarray, ...]) -> Hint | None:
        hint: Hint | None = self.usual.hint_from(arrays)
        return hint

    def facts(self) -> dict[str, Any]:
        return dict(self.usual.facts())

    def warm_up(self) -> None:
        self.usual.warm_up()

    def _forward(self, method: str, task: Solve) -> Answer:
        answer: Answer = getattr(self.of(task.query), method)(replace(task, query=0))
        return answer


class _Searcher(BoxSearcher):
    def __init__(self, inner: BoxSearcher) -> None:
        self._inner = inner

    def divide(self, solver: SideBySide, goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
        return self._inner.divide(solver.usual, goal, boxes)

    def search(self, solver: SideBySide, query: int, goal: Goal, part: Part) -> Finding:
        """The routes are unpacked here, since the master has not read this window."""
        inner, own = self._inner, solver.of(query)
        inner.allowance = self.allowance
        # A searcher that sees later queries keeps an early one's bands on this rank.
        own.trips = own.trips[:1] * solver.queries
        finding = inner.search(own, query, goal, part)
        packed, count = finding.solutions, len(finding.points)
        finding.solutions = [inner.unpack(own, 0, packed, index) for index in range(count)]
        return finding

    def warm_up(self, solver: SideBySide) -> None:
        self._inner.warm_up(solver.usual)
