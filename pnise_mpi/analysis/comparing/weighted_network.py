"""One query's network at one weight, and searches of it from both ends.

This is all that detours and alternatives use of `paths`.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...problems.base import Setup
from ...problems.graph import GraphProblem
from ...result import Route

SETUP = Setup(prune=False, network="raster")


class Path(NamedTuple):
    route: Route  # On a graph, its arcs are positions in the problem's `edges`.
    cost: float
    marked: float  # Its length on marked land, in the unit of the marks.
    nodes: np.ndarray  # The network's own.


class WeightedNetwork:
    """An arc has its weighted cost, and perhaps a second one that a search adds `penalty` times.

    `marks` gives that: a cost for each cell, or for each arc of a graph. `part` is a problem with
    one query.
    """

    def __init__(self, part: Any, weight: Any, marks: np.ndarray | None = None) -> None:
        self.part, self.weight = part, np.asarray(weight, float)
        # A network has two costs. If they can be the objectives, it serves for any weight.
        self._has_objectives = marks is None and len(weight) == 2
        mix = np.eye(2) if self._has_objectives else np.outer((1, 0), weight)
        build = _of_graph if isinstance(part, GraphProblem) else _of_raster
        self._solver = build(part, mix, 0.0 if marks is None else marks)
        self._trip, self._search = self._solver.trips[0], self._solver.searches.exact
        self.source, self.target = self._trip.ends
        self._searched_at: Any = (1.0, 0.0)  # The weight of the last search.

    def marked(self, marks: np.ndarray) -> "WeightedNetwork":
        return WeightedNetwork(self.part, self.weight, marks)

    def at(self, weight: Any) -> "WeightedNetwork":
        """The same part at another weight, in place of this network."""
        if not self._has_objectives:
            return WeightedNetwork(self.part, weight)
        self.weight = np.asarray(weight, float)
        return self

    def distances(
        self, penalty: float = 0.0, ceilings: np.ndarray | None = None, back: bool = False
    ) -> np.ndarray:
        """Each node's, from the source or `back` to the target; inf unless under its ceiling."""
        from ...paths.exact.search import new_labels

        label = new_labels(self._trip.network.nodes, np.inf if ceilings is None else ceilings)
        self._searched_at = tuple(self.weight.tolist()) if self._has_objectives else (1.0, penalty)
        self._search.begin(self._trip, self._searched_at)
        (self._search.to_target if back else self._search.from_source)(label)
        distances = label[:-1]
        if ceilings is not None:
            distances[distances >= ceilings] = np.inf
        return distances

    def best(self, ahead: np.ndarray) -> Path:
        """From the distances of the last search, which must have reached the target."""
        return self._path(self._nodes(self._trip, ahead))

    def through(self, node: int, ahead: np.ndarray, behind: np.ndarray) -> Path:
        """The best path through a node, from the distances of the last two searches."""
        trip, network = self._trip, self._trip.network
        turned = replace(network, forward=network.backward, backward=network.forward)
        first = self._nodes(trip._replace(target=node), ahead)
        second = self._nodes(trip._replace(network=turned, source=self.target, target=node), behind)
        return self._path(np.concatenate([first, second[-2::-1]]))

    def repriced(self, path: Path) -> Path:
        """A path of a network that differs from this one only in its marks."""
        return self._path(path.nodes)

    def by_place(self, values: np.ndarray) -> np.ndarray:
        """For each graph node or each cell of the part's core, the least value of its nodes."""
        least, part = self._solver.naming.numbering(self._trip).least(values), self.part
        if isinstance(part, GraphProblem):
            return np.asarray(least)
        return np.asarray(least.reshape(part.window.shape)[part.core.within(part.window)])

    def _nodes(self, trip: Any, distances: np.ndarray) -> np.ndarray:
        self._search.begin(trip, self._searched_at)
        return np.asarray(self._search.nodes(distances))

    def _path(self, nodes: np.ndarray) -> Path:
        from ...paths.exact.search import path_along

        nodes, arcs, cost, marked = path_along(self._trip, self._searched_at, nodes)
        if self._has_objectives:
            cost, marked = float(self.weight @ (cost, marked)), 0.0
        route = self._solver.route_of(0, nodes, arcs)
        if route.arcs is None:
            route = Route(self.part.window.nodes(route.nodes, self.part.grid))
        return Path(route, cost, marked, nodes)


def _of_raster(part: Any, mix: np.ndarray, marks: Any) -> Any:
    """`mix` has a row of weights for each of the two costs."""
    priced, turns = part.priced_layers(), part.rules.turn_costs(mix.shape[1])
    with np.errstate(invalid="ignore"):  # A barrier stays one even if its layer has no weight.
        first, second = (sum(map(np.multiply, row, priced)) for row in mix)
    rules = part.rules.allowed_moves(), None if turns is None else turns @ mix.T
    return part.solver([first, second + marks], part.stops, [""], SETUP, *rules)


def _of_graph(part: GraphProblem, mix: np.ndarray, marks: Any) -> Any:
    cost = part.edges.cost @ mix.T
    cost[:, 1] += marks
    return replace(part, edges=replace(part.edges, cost=cost, rows=None)).build(SETUP)
