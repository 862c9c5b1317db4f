"""The solver of routes with any number of objectives but two."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...nise.envelope.solver import EnvelopeSolver, Optimum
from ..solver import RouteSolver
from .wide import BlendSearch


class ManyRouteSolver(EnvelopeSolver):
    """`pairs` solve the same queries on the same arcs, each with the next two objectives."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self.pairs, self.objectives = pairs, objectives
        self._search: BlendSearch | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_search": None}

    def facts(self) -> dict[str, Any]:
        return self.pairs[0].facts()

    def has_route(self, query: int) -> bool:
        search = self._own_search()
        with search._blender.blended(np.ones(self.objectives)):
            return search.solver.has_route(query)

    def gateway_costs(self, query: int, weights: Sequence[float]) -> np.ndarray:
        """For each cell or graph node, the cost of the best route through it; inf if none is."""
        return self._own_search().gateway_costs(query, np.array(weights, float))

    def optimum(self, query: int, weights: Sequence[float]) -> Optimum:
        search = self._own_search()
        search.settled = 0
        nodes, arcs, z = search.best_path(query, np.array(weights, float))
        return Optimum(z.tolist(), search.solver.route_of(query, nodes, arcs), search.settled)

    def _own_search(self) -> BlendSearch:
        if self._search is None:
            self._search = BlendSearch(self.pairs, self.objectives)
        return self._search
