"""The searches of a raster with turns. Tiles know no headings, but no turn saves anything."""

from typing import NamedTuple

import numpy as np

from ..exact.dijkstra import CLOSED
from ..exact.search import Pair, Path, new_labels
from ..networks.network import Trip
from ..tiles.window import FULL
from .by_dijkstra import ByDijkstra, Solved, record_coarse, turn_round
from .by_tiles import allowance_of, explored

# The limits to try, in multiples of the best cost without turns.
LIMITS = (1.02, 1.06, 1.15, 1.4)


class Guided(NamedTuple):
    path: Path
    label: np.ndarray
    limit: float
    from_source: np.ndarray  # The tiles' bounds, as a column with a row for each cell.
    to_target: np.ndarray


class ByGuidance(ByDijkstra):
    """Dijkstra's algorithm, under ceilings from a search that ignores turns."""

    def best(self, trip: Trip, weight: Pair, distance: float | None = None) -> Path | None:
        guided = self._guided(trip, weight)
        return guided.path if guided else super().best(trip, weight, distance)

    def opening(self, trip: Trip, weight: Pair) -> Solved | None:
        """A ceiling that a search did not get under is a bound, and so is what the tiles gave."""
        if not (guided := self._guided(trip, weight)):
            return super().opening(trip, weight)
        path, label, limit, from_source, to_target = guided
        values, per_step = self._coarse_room(trip, path, weight)
        by_cell = _by_cell(trip, label, len(to_target))
        np.maximum(by_cell, from_source, out=by_cell)
        turn_round(label[:-1], np.inf, limit, per_step, values)
        self.exact.to_target(label)
        np.maximum(by_cell, to_target, out=by_cell)
        record_coarse(label[:-1], per_step, values)
        return path, values

    def _guided(self, trip: Trip, weight: Pair) -> Guided | None:
        """None if there is no route within the last limit."""
        if not (found := explored(self.team, trip, weight, LIMITS[-1])):
            return None
        tiles, radius = found
        ahead = np.minimum(FULL - tiles.ahead[: tiles.size, None], radius)
        behind = np.minimum(FULL - tiles.behind[: tiles.size, None], radius - ahead)
        from_source, to_target = ahead * tiles.unit, behind * tiles.unit
        least = (tiles.shortest() + allowance_of(trip)) * tiles.unit
        self.exact.begin(trip, weight)
        self.exact.settled += tiles.settled
        for limit in (least * multiple for multiple in LIMITS):
            label = new_labels(trip.network.nodes, limit)
            _by_cell(trip, label, tiles.size)[:] = np.maximum(limit - to_target, CLOSED)
            self.exact.from_source(label)
            if self.exact.at_target(label) < limit:
                return Guided(self.exact.path(label), label, limit, from_source, to_target)
        return None


def _by_cell(trip: Trip, label: np.ndarray, cells: int) -> np.ndarray:
    return label[: cells << trip.network.ruler.heading_bits].reshape(cells, -1)
