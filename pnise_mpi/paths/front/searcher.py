"""The box searcher for routes: a task is one or more rounds, and a solution is a list of steps."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...nise.box_tasks import BoxSearcher, Finding, Part
from ...nise.boxes import Goal
from ...nise.plan import has_queries_after
from ...result import Route
from ..solver import RouteSolver
from .aiming import frontier_profile
from .first_band import first_band, first_groups
from .rehearsal import rehearse
from .rounds import Hint, Round
from .workspace import LabelSearch, Routes, Stopped, joined

# Work is counted in arcs, at about ten million a second. A task goes on by itself while it has one
# part left, while its parts are small, or while other pairs keep the other ranks busy. It hands
# them back to be shared, or to be saved.
SMALL_BAND, SHARED_AFTER, SAVED_AFTER = 150_000, 300_000, 20_000_000
SHARED_AMONG_PAIRS = 5_000_000
IDLE_SHARE = 0.2  # Of its memory, what a rank keeps between tasks; the rest is for others.
# On the master a step is held as 32 bits, and as 64 in the result.
STEP_BYTES, ROUTE_BYTES = 13, 700


class RouteBoxSearcher(BoxSearcher):
    @cached_property
    def _labels(self) -> LabelSearch:
        """Made on first use, so that each rank has its own and none is in shared memory."""
        return LabelSearch()

    def divide(self, solver: RouteSolver, goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
        return first_groups(goal, boxes)

    def search(self, solver: RouteSolver, query: int, goal: Goal, part: Part) -> Finding:
        finding, allowance = Finding(parts=[part]), self.allowance.for_part(part)
        found: list[Routes] = []
        stays_local = has_queries_after(query, len(solver.trips))
        spare_bytes = allowance.memory * IDLE_SHARE if stays_local else 0.0
        while True:
            part = finding.parts.pop()
            one_round = Round(goal, part, self._labels, allowance, solver.trips[query])
            try:
                finding.parts += self._advance(solver, query, goal, part, one_round)
            except Stopped:
                finding.parts.append(Part(one_round.boxes, part.effort))
            except MemoryError:
                del self._labels
                halves = _fewer_triangles(goal, one_round.boxes)
                finding.parts += [Part(boxes, part.effort) for boxes in halves]
                finding.too_large = None if halves else part._replace(boxes=one_round.boxes)
            found += one_round.found
            finding.work += one_round.work
            must_stop = finding.too_large or self.allowance.should_stop()
            if must_stop or not _goes_on(finding, spare_bytes):
                break
        if self._labels.nbytes > self.allowance.memory * IDLE_SHARE:
            del self._labels
        routes = joined(found)
        finding.points, finding.solutions = routes.values, routes
        steps = len(routes.steps) * solver.naming.arrays_a_route
        finding.solution_bytes = STEP_BYTES * steps + ROUTE_BYTES * len(routes.values)
        return finding

    def unpack(
        self, solver: RouteSolver, query: int, solutions: Sequence[Any], index: int
    ) -> Route:
        _, starts, all_steps = solutions
        steps, trip = all_steps[starts[index] : starts[index + 1]], solver.trips[query]
        nodes = np.empty(len(steps) + 1, np.int64)
        nodes[0], nodes[1:] = trip.source, solver.naming.heads(trip, steps)
        return solver.route_of(query, nodes, steps)

    def warm_up(self, solver: RouteSolver) -> None:
        rehearse(solver)

    def _advance(
        self, solver: RouteSolver, query: int, goal: Goal, part: Part, one_round: Round
    ) -> list[Part]:
        if part.hint:
            return one_round.run(part.hint)
        limits, memory, scouts = (
            goal.limits(part.boxes),
            one_round.allowance.memory,
            not part.effort,
        )
        band, is_partial = first_band(solver, query, goal, limits, memory, scouts)
        if not is_partial:
            return one_round.run(Hint(band, frontier_profile(goal))) if band else []
        if not (band and one_round.scout(Hint(band, frontier_profile(goal)))) and not scouts:
            raise MemoryError("the band")
        groups = first_groups(goal, one_round.boxes) if len(one_round.boxes) else []
        return [Part(boxes, part.effort + 1) for boxes in groups]


def _goes_on(finding: Finding, spare_bytes: float) -> bool:
    """`spare_bytes` is how much of bands the task may hold rather than share."""
    hints = [part.hint for part in finding.parts]
    if not (hints and all(hints)):
        return False
    if len(hints) == 1:
        return finding.work < SAVED_AFTER
    if sum(hint.nbytes for hint in hints) < spare_bytes:
        return finding.work < SHARED_AMONG_PAIRS
    are_small = all(len(hint.band.steps) < SMALL_BAND for hint in hints)
    return are_small and finding.work < SHARED_AFTER


def _fewer_triangles(goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
    """Two halves, whose bands are narrower; none if the boxes lie in one triangle."""
    edges = goal.edges_under(boxes)
    middle = edges.searchsorted(edges[[0, -1]].mean(), "right")
    return np.split(boxes, [middle]) if middle < len(boxes) else []
