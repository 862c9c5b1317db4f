"""The solver of routes with any number of objectives but two."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...nise.envelope.solver import EnvelopeSolver, Optimum, Region, Survey
from ..solver import RouteSolver
from .surveying import Surveyor, Workspace


class ManyRouteSolver(EnvelopeSolver):
    """`pairs` solve the same queries on the same arcs, each with the next two objectives."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self.pairs, self.objectives = pairs, objectives
        self.searches_regions = pairs[0].prunes and objectives > 2
        self.naming = pairs[0].naming
        self._workspace: Workspace | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_workspace": None}

    def facts(self) -> dict[str, Any]:
        return self.pairs[0].facts()

    def suits_regions(self, tolerance: float) -> bool:
        """A rough answer in many objectives takes far fewer vertices than regions."""
        is_fine = self.objectives == 3 or tolerance < 10.0 ** (1 - self.objectives)
        return self.searches_regions and is_fine

    def has_route(self, query: int) -> bool:
        search = self._own_workspace().wide
        with search.blender.blended(np.ones(self.objectives)):
            return search.solver.has_route(query)

    def optimum(self, query: int, weights: Sequence[float]) -> Optimum:
        search = self._own_workspace().wide
        search.settled = 0
        nodes, arcs, z = search.best_path(query, np.array(weights, float))
        route = search.solver.route_of(query, nodes, arcs)
        return Optimum(z.tolist(), route, search.settled)

    def survey(self, query: int, region: Region, slack: np.ndarray) -> Survey:
        surveyor = Surveyor(self._own_workspace(), query, np.asarray(slack, float))
        regions, packer = surveyor.search(region), surveyor.packer
        routes = packer.routes(self.pairs[0], query)
        return Survey(packer.points(), routes, regions, int(surveyor.work))

    def warm_up(self) -> None:
        """Load or compile every kernel, by solving a tiny raster like the network."""
        count = self.objectives
        tiny = ManyRouteSolver([pair.stand_in() for pair in self.pairs], count)
        tiny.optimum(0, [1 / count] * count)
        regions = [Region(np.eye(count), np.full(count, np.inf))] if self.searches_regions else []
        while regions:
            regions += tiny.survey(0, regions.pop(), np.zeros(count)).regions
        self._own_workspace()

    def _own_workspace(self) -> Workspace:
        if self._workspace is None:
            self._workspace = Workspace(self.pairs, self.objectives)
        return self._workspace
