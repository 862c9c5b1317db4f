"""The base of every problem whose solutions are routes."""

from ..nise.box_tasks import BoxSearcher
from .base import Problem


class RouteProblem(Problem):
    """Its `build` gives a `RouteSolver`."""

    def box_searcher(self, exact_front: bool) -> BoxSearcher:
        from ..paths.front.searcher import RouteBoxSearcher

        return RouteBoxSearcher()
