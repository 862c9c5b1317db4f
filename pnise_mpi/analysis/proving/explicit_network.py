"""A second, plain reading of a routing problem, on SciPy. It shares no code with the search."""

from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...problems.graph import GraphProblem
from ...problems.raster import RasterProblem
from ...result import Route
from .explicit_maps import GraphMap, RasterMap, joined, require_room_for
from .explicit_raster import border_cells

ROUTES_AT_ONCE = 100
TIE = 1e-14  # Relative: two sums that differ only by the order of their terms.


class Arcs(NamedTuple):
    """A query's whole network, by tail. Some arcs may be free or parallel."""

    first_out: np.ndarray
    head: np.ndarray
    costs: np.ndarray  # (objectives, arcs)
    source: int
    target: int


class Reference:
    """With `may_leave`, a window of a raster gains a node for all that lies outside it."""

    def __init__(self, problem: RasterProblem | GraphProblem, may_leave: bool = False) -> None:
        self._map = RasterMap(problem) if isinstance(problem, RasterProblem) else GraphMap(problem)
        self._stops, self._lists_arcs = problem.stops, isinstance(problem, GraphProblem)
        self._border: np.ndarray | None = None
        if may_leave and isinstance(problem, RasterProblem):
            self._border, self._is_beyond = border_cells(problem), problem.beyond
        self._kept: tuple[int | None, Arcs] | None = None
        self._ranges: dict[int, np.ndarray] = {}

    def arcs(self, query: int) -> Arcs:
        stops = self._stops[query]
        is_plain = self._map.states == 1 and [*map(len, stops)] == [1, 1] and self._border is None
        key = None if is_plain else query  # Plain queries differ only in their ends.
        if self._kept is None or self._kept[0] != key:
            self._kept = None
            self._kept = key, self._plain() if is_plain else self._through_stops(query)
        if is_plain:
            return self._kept[1]._replace(source=int(stops[0][0]), target=int(stops[1][0]))
        return self._kept[1]

    def matrix(self, *weights: float, query: int = 0) -> Any:
        return self._matrix(np.array(weights) @ self.arcs(query).costs, query)

    def least(self, weights: np.ndarray, limit: float, query: int) -> float:
        """The best route's cost, or infinity if that is over the limit."""
        arcs = self.arcs(query)
        return float(self._reach(weights @ arcs.costs, query, limit)[arcs.target])

    def ranges(self, query: int) -> np.ndarray:
        """Of two objectives, between the ends of the front, which no route dominates."""
        if query not in self._ranges:
            self._ranges[query] = self._find_ranges(query)
        return self._ranges[query]

    def _find_ranges(self, query: int) -> np.ndarray:
        arcs, ends = self.arcs(query), []
        for first, second in (arcs.costs, arcs.costs[::-1]):
            reach = self._reach(first, query)
            is_tied = reach.repeat(np.diff(arcs.first_out)) + first <= reach[arcs.head] * (1 + TIE)
            among_ties = self._reach(np.where(is_tied, second, np.inf), query)
            ends.append((reach[arcs.target], among_ties[arcs.target]))
        (least1, most2), (least2, most1) = ends
        return np.fmax([float(most1) - float(least1), float(most2) - float(least2)], 0)

    def _reach(self, costs: np.ndarray, query: int, limit: float = np.inf) -> np.ndarray:
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(self._matrix(costs, query), indices=self.arcs(query).source, limit=limit)

    def _matrix(self, costs: np.ndarray, query: int) -> Any:
        """Built from its parts, so that SciPy neither adds up parallel arcs nor drops free ones."""
        from scipy.sparse import csr_array

        arcs = self.arcs(query)
        return csr_array((costs, arcs.head, arcs.first_out), (len(arcs.first_out) - 1,) * 2)

    def price(self, routes: list[Route], query: int) -> tuple[np.ndarray, dict[int, str]]:
        """Each route's costs, and by index why any breaks a rule; those cost NaN."""
        costs = np.full((len(routes), self._map.objectives), np.nan)
        places = [self._map.positions(route.nodes) for route in routes]
        faults = {
            index: fault
            for index, route in enumerate(routes)
            if (fault := self._fault(route, places[index], self._stops[query]))
        }
        sound = [index for index in range(len(routes)) if index not in faults]
        for begin in range(0, len(sound), ROUTES_AT_ONCE):
            batch = sound[begin : begin + ROUTES_AT_ONCE]
            first = np.cumsum([0, *(len(places[index]) for index in batch[:-1])])
            joined = np.concatenate([places[index] for index in batch])
            steps = self._map.step_costs([routes[index] for index in batch], joined, first)
            steps[:, first] = 0
            costs[batch] = np.add.reduceat(steps, first, axis=1).T
            for index, start in zip(batch, first, strict=True):
                if np.isnan(costs[index, 0]):
                    step = int(np.isnan(steps[0, start + 1 :]).argmax())
                    faults[index] = self._no_arc(routes[index], step)
        return costs, dict(sorted(faults.items()))

    def _fault(self, route: Route, places: np.ndarray, stops: list[np.ndarray]) -> str:
        if not (len(places) and _among(places[0], stops[0]) and _among(places[-1], stops[-1])):
            return "it does not run from the source to the target"
        if places.min() < 0:
            return "it has a node that the network lacks"
        if self._lists_arcs and (route.arcs is None or len(route.arcs) != len(places) - 1):
            return "its list of arcs does not fit its nodes"
        for number, stop in enumerate(stops[1:-1], 1):
            if not (passes := _among(places, stop)).any():
                return f"it does not pass via point {number} in its turn"
            places = places[passes.argmax() :]
        return ""

    def _no_arc(self, route: Route, step: int) -> str:
        text = f"step {step}, from node {route.nodes[step]} to {route.nodes[step + 1]}, is no arc"
        return text + " or turns too sharply" * (self._map.states > 1)

    def _plain(self) -> Arcs:
        tail, head, costs = self._map.arcs(np.empty(0, int))
        return Arcs(_first_out(tail, self._map.places), head.astype(np.int32), costs, 0, 0)

    def _through_stops(self, query: int) -> Arcs:
        """A copy of the arcs for each leg, and free ones that join the legs and the two ends."""
        stops, size = self._stops[query], self._map.places * self._map.states
        arcs = self._map.arcs(stops[0] if self._border is None else np.r_[stops[0], self._border])
        if (legs := len(stops) - 1) > 1:
            require_room_for(legs * len(arcs.tail), self._map.objectives)
            starts = range(0, legs * size, size)
            arcs = joined((arcs.tail + start, arcs.head + start, arcs.costs) for start in starts)
        *outside, source, target = range(legs * size, legs * size + legs + 2)
        tail, head = self._links(query, source, outside, target)
        first_out = _first_out(arcs.tail, target + 1)
        places = first_out[tail]
        return Arcs(
            first_out + _first_out(tail, target + 1),
            np.insert(arcs.head.astype(np.int32, copy=False), places, head),
            np.insert(arcs.costs, places, 0, axis=1),
            source,
            target,
        )

    def _links(self, query: int, source: int, outside: list[int], target: int) -> np.ndarray:
        """The free arcs' tails, in order, and their heads. Each leg has its own outside."""
        stops, states = self._stops[query], self._map.states
        size = self._map.places * states

        def at(stop: np.ndarray, leg: int) -> np.ndarray:
            return (leg * size + stop[:, None] * states + np.arange(states)).ravel()

        def setting_out(stop: np.ndarray, leg: int) -> np.ndarray:
            return at(stop, leg)[states - 1 :: states]

        links: list[tuple[Any, Any]] = [
            *((at(stop, leg), at(stop, leg + 1)) for leg, stop in enumerate(stops[1:-1])),
            (source, setting_out(stops[0], 0)),
            (at(stops[-1], len(stops) - 2), target),
        ]
        if (border := self._border) is not None:
            for leg, node in enumerate(outside):
                links += [(at(border, leg), node), (node, setting_out(border, leg))]
            stops_outside = pairwise([source, *outside, target])
            links += compress(stops_outside, self._is_beyond[query])
        ends = np.hstack([np.broadcast_arrays(*np.atleast_1d(*link)) for link in links])
        return ends[:, np.argsort(ends[0])]

    def route_costs(self, route: Route) -> tuple[float, float]:
        costs, faults = self.price([route], 0)
        if faults:
            raise ValueError(faults[0])
        return costs[0, 0], costs[0, 1]


def _among(places: Any, stop: np.ndarray) -> Any:
    if not len(stop):
        return np.zeros(np.shape(places), bool)
    return stop.take(stop.searchsorted(places), mode="clip") == places


def _first_out(tail: np.ndarray, nodes: int) -> np.ndarray:
    return tail.searchsorted(np.arange(nodes + 1, dtype=tail.dtype)).astype(np.int32)
