"""Searches of the network itself, at one weight at a time, by the means of two objectives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import NoSolutionError
from ..bounds import CLOSED
from ..corridors import Region
from ..hints import EVERY_NODE
from ..routes import add_up
from ..search import Search
from ..solver import RouteSolver
from ..tiles.guiding import GuidedOpening
from ..tiles.solving import WideSearch
from .blending import Blender
from .pricing import costs_of, totals_of

FIRST_COST = (1.0, 0.0)


class Path(NamedTuple):
    """A route as the network numbers it."""

    nodes: np.ndarray
    arcs: np.ndarray
    z: np.ndarray


class BlendSearch:
    """One rank's workspace."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self._pairs, self._objectives = pairs, objectives
        self._blender = Blender(pairs)
        self.solver = self._blender.solver
        self.settled = 0

    def best_path(self, query: int, weights: np.ndarray) -> Path:
        with self._blender.blended(weights):
            search, whole, wide = self._begin(query, None)
            nodes = _route_by_tiles(wide) if wide else None
            if nodes is None:
                whole.label.fill(np.inf)
                search.settle(whole.network, whole.label, *whole.ends)
                if whole.label[whole.target] < np.inf:
                    nodes = search.route(whole.network, whole.label, *whole.ends)
                whole.label.fill(CLOSED)
            self.settled += search.settled
            if nodes is not None:
                return self.path_of(query, nodes)
        raise NoSolutionError(self.solver.no_route[query])

    def gateway_costs(self, query: int, weights: np.ndarray) -> np.ndarray:
        with self._blender.blended(weights):
            return self.solver.gateway_costs(query, FIRST_COST)

    def path_of(self, query: int, nodes: np.ndarray) -> Path:
        """Of parallel arcs, it takes the best in the blend."""
        network = self.solver._network(query)
        if network.has_turns:
            nodes = self.solver._numbering(query).straight_start(nodes)
        arcs = np.empty(len(nodes) - 1, np.int64)
        add_up(network.forward, *FIRST_COST, nodes, arcs)
        return Path(nodes, arcs, totals_of(self.costs_of(query, nodes, arcs)))

    def costs_of(self, query: int, tails: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        layouts = [pair._network(query).forward for pair in self._pairs]
        return costs_of(layouts, tails, arcs)[: self._objectives]

    def _begin(self, query: int, limit: float | None) -> tuple[Search, Region, WideSearch | None]:
        search, whole = self.solver.workspace(query)
        search.begin(*FIRST_COST, whole.network.bucket_width(*FIRST_COST, limit))
        tiles = self.solver._own_workspace().tiles
        return search, whole, tiles and WideSearch(tiles, search, whole)


def _route_by_tiles(wide: WideSearch) -> np.ndarray | None:
    if wide.whole.network.has_turns:
        nodes = GuidedOpening(wide).route()
        wide.whole.label.fill(CLOSED)
        return nodes
    nodes = wide.route(wide.survey(1.0), EVERY_NODE)
    wide.clear()
    return nodes
