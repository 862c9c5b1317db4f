"""The searches of a raster with turns, whose openings keep bounds for cells and not for nodes.

A row of such bounds holds the least over a cell's headings. Hubs are grouped in the same way.
"""

import numpy as np
from numba import int32, uint64

from ..exact.search import Pair, Path
from ..jit import kernel
from ..networks.network import Trip
from ..tiles.search import TileSearch
from ..tiles.window import FULL
from ..vectors import add, filled, greater, largest, load, subtract, where
from .blend import FROM_SOURCE, TO_TARGET, Blend
from .bounds import COARSE_STEPS, in_float32, steps_a_cost
from .by_dijkstra import DETOUR, Reached, Solved
from .by_tiles import ByTiles, allowance_of, explored, reached_by
from .corridor import WIDE_SHARE, Corridor
from .fuel import coarse_bounds, hope, within

# Limits in multiples of the best cost without turns. Beyond the last, that is a poor bound.
NEARLY_FREE = (1.004, 1.015)


class ByHeadings(ByTiles):
    """A search that is blind to turns comes first, since it is far quicker and often enough."""

    def best(self, trip: Trip, weight: Pair, distance: float | None = None) -> Path | None:
        found = explored(self.team, trip, weight, NEARLY_FREE[-1], is_blind=True)
        path = found and self._guided(trip, weight, found[0])
        return path or super().best(trip, weight, distance)

    def opening(self, trip: Trip, weight: Pair) -> Solved | None:
        found = explored(self.team, trip, weight, DETOUR, is_blind=True)
        if found and (path := self._guided(trip, weight, found[0])):
            return path, coarse_bounds(found[0], path.cost(weight), found[1])
        del found
        return super().opening(trip, weight)

    def inside(self, trip: Trip, corridor: Corridor) -> Solved | None:
        """A corridor of every node becomes one of the nodes that the search reached."""
        if len(corridor.nodes):
            return super().inside(trip, corridor)
        team, weight, bits = self.team, corridor.weight, trip.network.ruler.heading_bits
        ends = [team.shared(_by_cell(end, trip)) for end in corridor.ends]
        tiles = TileSearch(team, trip, weight, corridor.blend.limit)
        test = corridor.scaled_blend(), 1 / tiles.unit
        team.by_strips(len(ends[0]), _hope_strip, tiles.behind, bits, ends, test)
        tiles.forward(has_hopes=True)
        tiles.backward()
        if (path := self._path(trip, weight, tiles, FULL)) is None:
            return None
        nodes = corridor.nodes = within(tiles, FULL)[0]
        new = coarse_bounds(tiles, path.cost(weight), None)
        del tiles
        new = self._rows(new, nodes, 0)
        corridor.ends = [self._rows(end, nodes, bits) for end in ends]
        if ends[0].dtype != new.dtype:
            return path, team.shared(in_float32(new, path.cost(weight)))
        return path, new

    def under(self, trip: Trip, weight: Pair, limit: float) -> Reached:
        blind = TileSearch(self.team, trip, weight, limit, is_blind=True)
        blind.forward(has_hopes=False)
        blind.backward()
        cells = within(blind, FULL)[0]
        if not 0 < len(cells) <= WIDE_SHARE * blind.size:
            del blind, cells
            return super().under(trip, weight, limit)
        return reached_by(self._among(trip, weight, limit, blind, cells))

    def _guided(self, trip: Trip, weight: Pair, blind: TileSearch) -> Path | None:
        """The best route, if its turns cost nearly nothing."""
        self.exact.settled += blind.settled
        for multiple in NEARLY_FREE:
            radius = min(int(blind.shortest() * multiple) + allowance_of(trip), FULL)
            tiles = self._among(trip, weight, radius * blind.unit, blind, within(blind, radius)[0])
            if path := self._path(trip, weight, tiles, FULL):
                return path
        return None

    def _among(
        self, trip: Trip, weight: Pair, limit: float, blind: TileSearch, cells: np.ndarray
    ) -> TileSearch:
        """Search these cells with their headings, hoping for no more than a blind search found."""
        headings = np.arange(1 << trip.network.ruler.heading_bits, dtype=np.uint32)
        nodes = (cells[:, None] * np.uint32(len(headings)) + headings).ravel()
        nodes = nodes[: nodes.searchsorted(np.uint32(trip.network.nodes))]
        tiles = TileSearch(self.team, trip, weight, limit, nodes)
        rest = np.minimum((FULL - blind.behind[cells]) * (blind.unit / tiles.unit), FULL)
        hopes = (FULL - rest.astype(np.int32)).repeat(len(headings))
        tiles.behind[tiles.slots] = hopes[: len(nodes)]
        tiles.forward(has_hopes=True)
        tiles.backward()
        return tiles

    def _rows(self, values: np.ndarray, nodes: np.ndarray, bits: int) -> np.ndarray:
        rows = self.team.array((len(nodes), 2), values.dtype)
        self.team.by_strips(len(nodes), _take_strip, values, nodes, bits, rows)
        return rows

    def _opening_bounds(self, tiles: TileSearch, optimum: float, radius: int) -> np.ndarray:
        bits = tiles.heading_bits
        values = self.team.array((-(-tiles.size >> bits), 2), np.uint16)
        scale = radius, min(tiles.unit * steps_a_cost(optimum), 1e6)
        labels = tiles.ahead, tiles.behind
        self.team.by_strips(len(values), _coarsen_strip, labels, bits, values, scale)
        return values


def _by_cell(values: np.ndarray, trip: Trip) -> np.ndarray:
    """Dijkstra's openings, and those in older checkpoints, have a row for each node."""
    if len(values) < trip.network.nodes:
        return values
    firsts = np.arange(0, len(values), 1 << trip.network.ruler.heading_bits)
    return np.minimum.reduceat(values, firsts)


def _take_strip(
    strip: slice, values: np.ndarray, nodes: np.ndarray, bits: int, rows: np.ndarray
) -> None:
    values.take(nodes[strip] >> bits, axis=0, out=rows[strip], mode="clip")


def _hope_strip(
    strip: slice, behind: np.ndarray, bits: int, ends: list[np.ndarray], test: tuple[Blend, float]
) -> None:
    _set_hopes(behind[strip.start << bits :], 1 << bits, *(end[strip] for end in ends), *test)


@kernel
def _set_hopes(
    behind: np.ndarray,
    headings: int,
    left: np.ndarray,
    right: np.ndarray,
    blend: Blend,
    per_unit: float,
) -> None:
    for cell in range(len(left)):
        most = int32(hope(left, right, blend, per_unit, cell))
        if most:
            for heading in range(headings):
                behind[uint64(cell * headings + heading)] = most


def _coarsen_strip(
    strip: slice,
    labels: tuple[np.ndarray, np.ndarray],
    bits: int,
    values: np.ndarray,
    scale: tuple[int, float],
) -> None:
    _coarsen(*(fuel[strip.start << bits :] for fuel in labels), 1 << bits, values[strip], *scale)


@kernel
def _coarsen(
    ahead: np.ndarray,
    behind: np.ndarray,
    headings: int,
    values: np.ndarray,
    radius: int,
    per_step: float,
) -> None:
    """A node that the backward search left out is on no route shorter than `radius`."""
    own, zeros = (1 << headings) - 1, filled(int32(0))
    full, far = filled(int32(FULL)), filled(int32(FULL - radius))
    for cell in range(len(values)):
        before = greater(load(ahead, cell * headings), far)
        after = greater(load(behind, cell * headings), add(far, subtract(full, before)))
        from_source = FULL - largest(where(own, before, zeros))
        to_target = FULL - largest(where(own, after, zeros))
        values[cell, FROM_SOURCE] = int32(min(from_source * per_step, COARSE_STEPS))
        values[cell, TO_TARGET] = int32(min(to_target * per_step, COARSE_STEPS))
