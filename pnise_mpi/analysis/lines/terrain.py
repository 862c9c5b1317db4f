"""What the search for alternatives needs to know of a raster, or of a graph with coordinates."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from ...result import Route
from ..comparing.patches import placed
from ..comparing.reach import part_of, reach_of
from ..comparing.weighted_network import WeightedNetwork
from ..showing.route_lines import Ground
from .drawn import Line
from .graph_prices import node_places
from .nearness import Zone, line_of
from .raster_prices import RasterPrices
from .turns import headings, turns_between


class Terrain(ABC):
    def __init__(
        self, problem: Any, query: int, weight: Any, within: float, ground: Ground
    ) -> None:
        self._problem, self._query, self.ground = problem, query, ground
        self.reach = reach_of(WeightedNetwork(part_of(problem, query), weight), query, within)
        self._part = self.reach.network.part

    @property
    @abstractmethod
    def vias(self) -> list[np.ndarray]:
        """The nodes of each, as routes number them."""

    @abstractmethod
    def marks(self, zone: Zone) -> np.ndarray:
        """For `WeightedNetwork`: what measures a route's length in the zone."""

    @abstractmethod
    def least_share(self, route: Route, marks: np.ndarray) -> float:
        """Of its length in the zone: a quick estimate, which errs on the low side."""

    @abstractmethod
    def priced(self, route: Route) -> tuple[Route, np.ndarray]:
        """The route as a result would hold it, and its objectives."""

    def is_simple(self, nodes: np.ndarray) -> bool:
        """A graph's arcs may cross without meeting, as on a bridge."""
        return len(np.unique(nodes)) == len(nodes)


def terrain_within(problem: Any, query: int, weight: Any, within: float, ground: Ground) -> Terrain:
    kind = RasterTerrain if ground.description.grid else GraphTerrain
    return kind(problem, query, weight, within, ground)


class RasterTerrain(Terrain):
    @property
    def vias(self) -> list[np.ndarray]:
        return [self._part.window.nodes(own, self._part.grid) for own in self._part.stops[0][1:-1]]

    def marks(self, zone: Zone) -> np.ndarray:
        return zone.cells(placed(self.ground.grid).window(*self._part.window))

    def least_share(self, route: Route, marks: np.ndarray) -> float:
        lengths = np.hypot(*np.diff(np.divmod(route.nodes, self.ground.grid.columns)))
        inside = marks.ravel()[self._part.window.cells(route.nodes, self._part.grid)]
        return float(lengths @ (inside[:-1] & inside[1:]) / (lengths.sum() or 1))

    def priced(self, route: Route) -> tuple[Route, np.ndarray]:
        xy = line_of(route, self.ground)
        turns = turns_between(headings(xy[:-1], xy[1:], self.ground))
        return route, self._prices.price(Line("", [xy], turns, {}), self._query).z

    def is_simple(self, nodes: np.ndarray) -> bool:
        import shapely

        cells = np.column_stack(np.divmod(nodes, self.ground.grid.columns))
        return super().is_simple(nodes) and (len(nodes) < 4 or shapely.LineString(cells).is_simple)

    @cached_property
    def _prices(self) -> RasterPrices:
        return RasterPrices(self._problem, self.ground)


class GraphTerrain(Terrain):
    @property
    def vias(self) -> list[np.ndarray]:
        return self.ground.description.stops[self._query][1:-1]

    def marks(self, zone: Zone) -> np.ndarray:
        starts, ends = self._arcs
        is_near = zone.holds(starts) | zone.holds(ends) | zone.holds((starts + ends) / 2)
        near = np.flatnonzero(is_near & ~np.isnan(starts + ends).any(axis=1))
        marks = np.zeros(len(starts))
        marks[near] = zone.lengths_of(starts[near], ends[near])
        return marks

    def least_share(self, route: Route, marks: np.ndarray) -> float:
        length = self.ground.metres(*self._arcs[:, route.arcs]).sum()
        return float(marks[route.arcs].sum() / (length or 1))

    def priced(self, route: Route) -> tuple[Route, np.ndarray]:
        edges = self._problem.edges
        return route._replace(arcs=edges.numbered(route.arcs)), edges.cost[route.arcs].sum(axis=0)

    @cached_property
    def _arcs(self) -> np.ndarray:
        """(2, arcs, 2): where their tails lie, and their heads."""
        edges = self._problem.edges
        return np.asarray(node_places(edges, self.ground)[np.array([edges.tail, edges.head])])
