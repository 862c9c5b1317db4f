"""Searches of the network itself, at one weight at a time, by the means of two objectives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint64

from ...errors import NoSolutionError
from ..bounds import CLOSED
from ..corridors import Region
from ..hints import EVERY_NODE
from ..jit import kernel
from ..routes import add_up
from ..search import Search
from ..solver import RouteSolver
from ..tiles.guiding import GuidedOpening
from ..tiles.solving import WideSearch
from ..tiles.window import FULL
from .blending import Blender
from .polytope import SAME
from .pricing import costs_of, totals_of

FIRST_COST = (1.0, 0.0)
TRACE = 1e-9  # The part of a route's weighted cost that an objective takes, to break ties.


class Path(NamedTuple):
    """A route as the network numbers it."""

    nodes: np.ndarray
    arcs: np.ndarray
    z: np.ndarray


class Measured(NamedTuple):
    path: Path | None  # The best, if any is under the limit.
    through: np.ndarray  # For each node, a lower bound on the routes through it.
    progress: np.ndarray  # It rises along good routes.


class BlendSearch:
    """One rank's workspace."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self._pairs, self._objectives = pairs, objectives
        self.blender = Blender(pairs)
        self.solver = self.blender.solver
        self.settled = 0

    def best_path(self, query: int, weights: np.ndarray) -> Path:
        with self.blender.blended(weights):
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

    def measure(self, query: int, weights: np.ndarray, nodes: np.ndarray, limit: float) -> Measured:
        """Search among `nodes` from both ends, following the routes that cost under `limit`."""
        is_whole = len(nodes) == self.solver._network(query).nodes
        with self.blender.blended(weights, None if is_whole else nodes):
            search, whole, wide = self._begin(query, limit / 2)
            if wide and not whole.network.has_turns:
                route, *costs = _measure_by_tiles(wide, nodes, limit)
            else:
                route, *costs = _measure_by_dijkstra(search, whole, nodes, limit)
            self.settled += search.settled
            return Measured(None if route is None else self.path_of(query, route), *costs)

    def undominated(self, query: int, weights: np.ndarray, path: Path, ties: np.ndarray) -> Path:
        """An optimum that is not needlessly dear in the objectives that have no weight.

        `path` is any optimum, and `ties` hold the nodes of all the others.
        """
        value, is_ignored = path.z @ weights, weights == 0
        if not path.z[is_ignored].any():
            return path
        traces = max(TRACE * value, 1e-100) / np.where(path.z > 0, path.z, 1)
        nudged = np.where(is_ignored, traces, weights)
        other = self.measure(query, nudged, ties, 2 * (path.z @ nudged)).path
        return other if other and other.z @ weights <= value * (1 + SAME) else path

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


def _measure_by_tiles(
    wide: WideSearch, nodes: np.ndarray, limit: float
) -> tuple[np.ndarray | None, np.ndarray, np.ndarray]:
    tiles, through, progress = wide.tiles, np.empty(len(nodes)), np.empty(len(nodes), np.int32)
    tiles.begin(wide.whole, FIRST_COST, limit)
    tiles.flood()
    tiles.backward()
    _read_budgets(nodes, tiles.ahead, tiles.behind, tiles.unit, through, progress)
    route = wide.route(FULL, nodes)
    wide.clear()
    return route, through, progress


@kernel
def _read_budgets(
    nodes: np.ndarray,
    ahead: np.ndarray,
    behind: np.ndarray,
    unit: float,
    through: np.ndarray,
    progress: np.ndarray,
) -> None:
    for index in range(len(nodes)):
        node = uint64(nodes[index])
        from_source, to_target = FULL - ahead[node], FULL - behind[node]
        through[index] = min(from_source + to_target, FULL) * unit
        progress[index] = from_source - to_target


def _measure_by_dijkstra(
    search: Search, whole: Region, nodes: np.ndarray, limit: float
) -> tuple[np.ndarray | None, np.ndarray, np.ndarray]:
    """A ceiling that a search does not get under is a bound too."""
    label, route = whole.label, None
    label[nodes] = limit
    search.settle(whole.network, label, whole.source)
    if 0 <= label[whole.target] < limit:
        route = search.route(whole.network, label, *whole.ends)
    from_source = label[nodes]
    label[nodes] = limit - from_source
    search.settle(whole.network, label, whole.target, back=True)
    to_target = label[nodes]
    label[nodes] = label[whole.source] = label[whole.target] = CLOSED
    return route, from_source + to_target, from_source - to_target
