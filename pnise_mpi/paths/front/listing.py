"""On a small sparse graph, listing a whole front is usually quicker than finding its corners.

NISE and the boxes then take their answers from that list. A front that is too large to list is
found in the usual way.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...nise.box_tasks import Finding, Part
from ...nise.boxes import Goal, efficient, is_under
from ...nise.tasks import Answer, Solve, Split
from ..solver import RouteSolver
from .best_first import efficient_routes
from .searcher import RouteBoxSearcher, add_routes, route_in
from .workspace import Routes

MOST_LISTS = 64  # That a rank keeps, since a query's boxes may come long after its corners.


class IsListed(NamedTuple):
    """The hint that an interval's answers are in the list. It is empty, so it is never saved."""

    def arrays(self) -> tuple[np.ndarray, ...]:
        return ()


@dataclass
class ListingSolver(RouteSolver):
    most_labels: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self.scale = None  # So the two ends are its only openings.
        self._lists: dict[int, Routes | None] = {}

    def listed(self, query: int) -> Routes | None:
        if query not in self._lists:
            if len(self._lists) == MOST_LISTS:
                del self._lists[next(iter(self._lists))]
            routes = efficient_routes(self.trips[query], self.searches.exact, self.most_labels)
            self._lists[query] = routes and _without_dominated(routes, self)
        return self._lists[query]

    def solve(self, task: Solve) -> Answer:
        return self._from_list(task) or super().solve(task)

    def split(self, task: Split) -> Answer:
        return self._from_list(task) or super().split(task)

    def is_quick(self, task: Split) -> bool:
        return isinstance(task.interval.hints[0], IsListed) or super().is_quick(task)

    def warm_up(self) -> None:
        super().warm_up()
        efficient_routes(self.stand_in().trips[0], self.searches.exact, 1 << 16)
        self.searches.exact.take_settled()

    def _from_list(self, task: Solve) -> Answer | None:
        if not (routes := self.listed(task.query)):
            return None
        best, hints = int((routes.values @ task.weight).argmin()), (IsListed(), IsListed())
        (z1, z2), settled = routes.values[best].tolist(), self.searches.exact.take_settled()
        return Answer(z1, z2, route_in(self, task.query, routes, best), hints, hints, settled)


class ListingSearcher(RouteBoxSearcher):
    def attached_to(self, solver: RouteSolver) -> RouteSolver:
        if solver.prunes and self.is_slight(solver):
            most_labels = int(self.tuning.listed_labels_an_arc * solver.network.arcs)
            solver = ListingSolver(solver.trips, solver.no_route, True, solver.naming, most_labels)
        attached: RouteSolver = super().attached_to(solver)
        return attached

    def search(self, solver: RouteSolver, query: int, goal: Goal, part: Part) -> Finding:
        routes = solver.listed(query) if isinstance(solver, ListingSolver) else None
        if goal.tolerance or not routes:
            return super().search(solver, query, goal, part)
        inside = np.flatnonzero(is_under(routes.values, goal.limits(part.boxes)))
        return add_routes(Finding(), routes.chosen(inside), solver)


def _without_dominated(routes: Routes, solver: RouteSolver) -> Routes:
    """Of routes that tie, the last to arrive has the fewest arcs."""
    last = len(routes.values) - 1
    return routes.chosen(last - efficient(routes.values[::-1], solver.accuracy))
