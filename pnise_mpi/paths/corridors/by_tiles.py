"""The searches of a raster: tiles give the bounds, and leave Dijkstra only the near ties."""

import numpy as np

from ..exact.search import Pair, Path, new_labels
from ..networks.network import Trip
from ..networks.subset import EVERY_NODE
from ..teams.team import Team
from ..tiles.search import TileSearch
from ..tiles.window import FULL
from .by_dijkstra import DETOUR, ByDijkstra, Measured, Reached, Solved
from .corridor import Corridor
from .fuel import coarse_bounds, fine_bounds, set_hopes, within

# The first limit of an opening, in costs of a straight route over average ground.
FIRST_LIMIT = 4
# A route that uses less of the fuel than this loses too much to rounding.
LEAST_USE = FULL // 64
ATTEMPTS = 4


def allowance_of(trip: Trip) -> int:
    """About the most fuel that a route loses to rounding: a unit for each move."""
    return 4 * round((trip.network.nodes >> trip.network.ruler.heading_bits) ** 0.5) + 4096


def explored(
    team: Team, trip: Trip, weight: Pair, detour: float, is_blind: bool = False
) -> tuple[TileSearch, int] | None:
    """With no bounds to go by, follow every route up to `detour` times the shortest.

    Returns the search and that radius; or None, if no limit that was tried lets a route through.
    """
    sample = trip.network.sample
    usual_arc = float(sample.mean(axis=0) @ weight) if len(sample) else 0.0
    limit, may_shrink = FIRST_LIMIT * usual_arc * (trip.network.ruler.span(*trip.ends) + 8), True
    for _ in range(ATTEMPTS):
        tiles = TileSearch(team, trip, weight, limit, is_blind=is_blind)
        radius = tiles.explore(detour, allowance_of(trip))
        if radius > FULL:
            limit *= 32
        elif radius < LEAST_USE and may_shrink:
            limit, may_shrink = 2 * radius * tiles.unit, False
        else:
            tiles.backward(radius)
            return tiles, radius
        del tiles  # Before the next one is made.
    return None


class ByTiles(ByDijkstra):
    def best(self, trip: Trip, weight: Pair, distance: float | None = None) -> Path | None:
        found = explored(self.team, trip, weight, 1.0)
        return (found and self._path(trip, weight, *found)) or super().best(trip, weight, distance)

    def opening(self, trip: Trip, weight: Pair) -> Solved | None:
        found = explored(self.team, trip, weight, DETOUR)
        if found and (path := self._path(trip, weight, *found)):
            return path, self._opening_bounds(found[0], path.cost(weight), found[1])
        del found
        return super().opening(trip, weight)

    def inside(self, trip: Trip, corridor: Corridor) -> Solved | None:
        weight = corridor.weight
        tiles = TileSearch(self.team, trip, weight, corridor.blend.limit, corridor.nodes)
        corridor.nodes, corridor.ends = tiles.nodes, list(map(tiles.team.shared, corridor.ends))
        set_hopes(tiles, corridor)
        tiles.forward(has_hopes=True)
        tiles.backward()
        if (path := self._path(trip, weight, tiles, FULL)) is None:
            return None
        if not len(tiles.nodes) and corridor.ends[0].dtype == np.uint16:
            return path, coarse_bounds(tiles, path.cost(weight), None)
        return path, fine_bounds(tiles)

    def measure(self, trip: Trip, weight: Pair, limit: float, among: np.ndarray) -> Measured:
        tiles = self._flooded(trip, weight, limit, among)
        slots = tiles.slots if len(among) else slice(tiles.size)
        from_source, to_target = _costs(tiles, slots)
        # Going back, the search left out what would pass the limit.
        np.minimum(to_target, FULL * tiles.unit - from_source, out=to_target)
        return Measured(from_source, to_target, self._path(trip, weight, tiles, FULL))

    def under(self, trip: Trip, weight: Pair, limit: float) -> Reached:
        return reached_by(self._flooded(trip, weight, limit, EVERY_NODE))

    def _opening_bounds(self, tiles: TileSearch, optimum: float, radius: int) -> np.ndarray:
        return coarse_bounds(tiles, optimum, radius)

    def _flooded(self, trip: Trip, weight: Pair, limit: float, among: np.ndarray) -> TileSearch:
        tiles = TileSearch(self.team, trip, weight, limit, among)
        tiles.behind[tiles.slots] = FULL
        tiles.forward(has_hopes=len(among) > 0)
        tiles.backward()
        return tiles

    def _path(self, trip: Trip, weight: Pair, tiles: TileSearch, radius: int) -> Path | None:
        """An exactly shortest route, if one is shorter than `radius`.

        Only the nodes whose bounds are within a threshold are searched. A route that is found
        within that threshold is the shortest of all, since no better one can leave those nodes.
        """
        allowance, threshold, path = allowance_of(trip), 0, None
        self.exact.begin(trip, weight, tiles.shortest() * tiles.unit)
        self.exact.settled += tiles.settled
        while threshold < radius and path is None:
            threshold, allowance = min(tiles.shortest() + allowance, radius), allowance * 16
            nodes, slots = within(tiles, threshold)
            if len(nodes):
                ceilings = (tiles.behind[slots] - (FULL - threshold)) * tiles.unit
                with self.subsets.of(nodes, trip.network.nodes) as subset:
                    path = self.exact.shortest(new_labels(len(nodes), ceilings), subset)
        return path


def reached_by(tiles: TileSearch) -> Reached:
    nodes, slots = within(tiles, FULL)
    return Reached(nodes, *_costs(tiles, slots))


def _costs(tiles: TileSearch, slots: np.ndarray | slice) -> tuple[np.ndarray, np.ndarray]:
    return (FULL - tiles.ahead[slots]) * tiles.unit, (FULL - tiles.behind[slots]) * tiles.unit
