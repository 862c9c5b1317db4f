"""The box searcher for routes: a task is one or more rounds, and a solution is a list of steps."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...nise.box_tasks import Allowance, BoxSearcher, Finding, Part
from ...nise.boxes import Goal
from ...nise.plan import has_queries_after
from ...result import Route
from ..corridors.by_dijkstra import Reached
from ..networks.subgraph import wanders_of
from ..solver import RouteSolver
from ..teams.team import Team
from .aiming import frontier_profile
from .first_band import band_of, first_band, first_groups
from .rounds import Hint, Round
from .tuning import Tuning
from .workspace import LabelSearch, Routes, Stopped, joined

IDLE_SHARE = 0.2  # Of its memory, what a rank keeps between tasks; the rest is for others.
# On the master a step is held as 32 bits, and as 64 in the result.
STEP_BYTES, ROUTE_BYTES = 13, 700


class RouteBoxSearcher(BoxSearcher):
    tuning = Tuning()

    @cached_property
    def _labels(self) -> LabelSearch:
        """Made on first use, so that each rank has its own and none is in shared memory."""
        return LabelSearch()

    def is_slight(self, solver: RouteSolver) -> bool:
        network, tuning = solver.network, self.tuning
        return network.arcs <= min(tuning.slight_arcs, tuning.slight_degree * network.nodes)

    def divide(self, solver: RouteSolver, goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
        if self.is_slight(solver) and len(boxes) <= self.tuning.one_group_boxes:
            return [boxes]
        return first_groups(goal, boxes, self.tuning)

    def search(self, solver: RouteSolver, query: int, goal: Goal, part: Part) -> Finding:
        finding, allowance = Finding(parts=[part]), self.allowance.for_part(part)
        found: list[Routes] = []
        trip, team = solver.trips[query], solver.searches.team
        stays_local = has_queries_after(query, len(solver.trips))
        spare_bytes = allowance.memory * IDLE_SHARE if stays_local else 0.0
        while True:
            part = finding.parts.pop()
            one_round = Round(goal, part, self._labels, allowance, trip, self.tuning, team)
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
            if must_stop or not _goes_on(finding, spare_bytes, self.tuning):
                break
        if self._labels.nbytes > self.allowance.memory * IDLE_SHARE:
            del self._labels
        return add_routes(finding, joined(found), solver)

    def unpack(
        self, solver: RouteSolver, query: int, solutions: Sequence[Any], index: int
    ) -> Route:
        return route_in(solver, query, solutions, index)

    def warm_up(self, solver: RouteSolver) -> None:
        """One round on a tiny raster's whole front calls every kernel but straightening's.

        Its band is the whole raster, so that it needs none of the solver's own searches.
        """
        tiny, everything = solver.stand_in(), np.array([[1e9, 1e9]])
        goal, trip, tuning = Goal(np.eye(2)[::-1], solver.accuracy), tiny.trips[0], Tuning()
        nodes = np.arange(trip.network.nodes, dtype=np.uint32)
        unbounded = Reached(nodes, *np.zeros((2, len(nodes))))
        band = band_of(tiny, 0, (0.5, 0.5), 1e9, unbounded, tuning.usual_degree, np.inf)
        assert band is not None
        one_round = Round(
            goal, Part(everything, 1), LabelSearch(), Allowance(), trip, tuning, Team()
        )
        one_round.run(Hint(band, frontier_profile(goal)))
        wanders_of(band.arcs, np.zeros(band.nodes, np.int64), trip.ruler)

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
        band, is_partial = first_band(solver, query, goal, limits, memory, scouts, self.tuning)
        if not is_partial:
            return one_round.run(Hint(band, frontier_profile(goal))) if band else []
        if not (band and one_round.scout(Hint(band, frontier_profile(goal)))) and not scouts:
            raise MemoryError("the band")
        groups = first_groups(goal, one_round.boxes, self.tuning) if len(one_round.boxes) else []
        return [Part(boxes, part.effort + 1) for boxes in groups]


def add_routes(finding: Finding, routes: Routes, solver: RouteSolver) -> Finding:
    finding.points, finding.solutions = routes.values, routes
    steps = len(routes.steps) * solver.naming.arrays_a_route
    finding.solution_bytes = STEP_BYTES * steps + ROUTE_BYTES * len(routes.values)
    return finding


def route_in(solver: RouteSolver, query: int, routes: Sequence[Any], index: int) -> Route:
    _, starts, all_steps = routes
    steps, trip = all_steps[starts[index] : starts[index + 1]], solver.trips[query]
    nodes = np.empty(len(steps) + 1, np.int64)
    nodes[0], nodes[1:] = trip.source, solver.naming.heads(trip, steps)
    return solver.route_of(query, nodes, steps)


def _goes_on(finding: Finding, spare_bytes: float, tuning: Tuning) -> bool:
    """`spare_bytes` is how much of bands the task may hold rather than share."""
    hints = [part.hint for part in finding.parts]
    if not (hints and all(hints)):
        return False
    if len(hints) == 1:
        return finding.work < tuning.saved_after
    if sum(hint.nbytes for hint in hints) < spare_bytes:
        return finding.work < tuning.shared_among_pairs
    are_small = all(len(hint.band.steps) < tuning.small_band for hint in hints)
    return are_small and finding.work < tuning.shared_after


def _fewer_triangles(goal: Goal, boxes: np.ndarray) -> list[np.ndarray]:
    """Two halves, whose bands are narrower; none if the boxes lie in one triangle."""
    edges = goal.edges_under(boxes)
    middle = edges.searchsorted(edges[[0, -1]].mean(), "right")
    return np.split(boxes, [middle]) if middle < len(boxes) else []
