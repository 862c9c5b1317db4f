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
    """An arc has its weighted cost, and a second one that a search adds `penalty` times.

    `marks` gives that: a cost for each cell, or for each arc of a graph. `part` is a problem with
    one query.
    """

    def __init__(self, part: Any, weight: Any, marks: Any = 0.0) -> None:
        self.part, self._weight = part, np.asarray(weight, float)
        build = _of_graph if isinstance(part, GraphProblem) else _of_raster
        self._solver = build(part, self._weight, marks)
        self._trip, self._search = self._solver.trips[0], self._solver.searches.exact
        self.source, self.target = self._trip.ends
        self._penalised = (1.0, 0.0)  # The weight of the last search.

    def marked(self, marks: np.ndarray) -> "WeightedNetwork":
        return WeightedNetwork(self.part, self._weight, marks)

    def distances(
        self, penalty: float = 0.0, ceilings: np.ndarray | None = None, back: bool = False
    ) -> np.ndarray:
        """Each node's, from the source or `back` to the target; inf unless under its ceiling."""
        from ...paths.exact.search import new_labels

        label = new_labels(self._trip.network.nodes, np.inf if ceilings is None else ceilings)
        self._penalised = (1.0, penalty)
        self._search.begin(self._trip, self._penalised)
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
        self._search.begin(trip, self._penalised)
        return np.asarray(self._search.nodes(distances))

    def _path(self, nodes: np.ndarray) -> Path:
        from ...paths.exact.search import path_along

        nodes, arcs, cost, marked = path_along(self._trip, self._penalised, nodes)
        route = self._solver.route_of(0, nodes, arcs)
        if route.arcs is None:
            route = Route(self.part.window.nodes(route.nodes, self.part.grid))
        return Path(route, cost, marked, nodes)


def _of_raster(part: Any, weight: np.ndarray, marks: Any) -> Any:
    with np.errstate(invalid="ignore"):  # A barrier stays one even if its layer has no weight.
        cost = sum(w * layer for w, layer in zip(weight, part.priced_layers(), strict=True))
    if (turns := part.rules.turn_costs(len(weight))) is not None:
        turns = (turns @ weight)[..., None] * (1.0, 0.0)
    layers = [cost, np.broadcast_to(marks, np.shape(cost))]
    return part.solver(layers, part.stops, [""], SETUP, part.rules.allowed_moves(), turns)


def _of_graph(part: GraphProblem, weight: np.ndarray, marks: Any) -> Any:
    cost = np.column_stack(np.broadcast_arrays(part.edges.cost @ weight, marks))
    return replace(part, edges=replace(part.edges, cost=cost, rows=None)).build(SETUP)
