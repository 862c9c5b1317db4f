"""The *wander* of an arc, which decides between routes that cost the same.

On a raster it is the arc's length, plus a trace of its distance from the straight line between
the stops. So of the shortest ties, the straightest wins. On a graph it is 1.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint64

from ..jit import helper

STRAYING = 1e-9  # A cell off the line, in cells of length.
LEAST_WANDER = 1e-3  # Of an arc that goes nowhere, so that no cycle is free.
# Routes tie at an arc if they differ by no more than this share: a few roundings.
TIE = 2.0**-49


class Ruler(NamedTuple):
    """Where a network's nodes lie, in cell widths. A graph has no columns."""

    rows: int = 0
    columns: int = 0
    row_height: float = 1.0
    heading_bits: int = 0
    stops: np.ndarray = np.empty((0, 2))  # The middle (y, x) of each; empty for a plain raster.

    def between(self, source: int, target: int) -> "Ruler":
        """The ruler of a query with these ends."""
        if len(self.stops) or not self.columns:
            return self
        return self._replace(stops=self._places(np.array([source, target])))

    def through(self, stops: Sequence[np.ndarray], heading_bits: int) -> "Ruler":
        middles = np.array([self._places(cells).mean(axis=0) for cells in stops])
        return self._replace(heading_bits=heading_bits, stops=middles)

    def span(self, source: int, target: int) -> float:
        """The length of the straight lines from stop to stop."""
        return float(np.hypot(*np.diff(self.between(source, target).stops, axis=0).T).sum())

    def _places(self, cells: np.ndarray) -> np.ndarray:
        return np.column_stack(np.divmod(cells, self.columns)) * (self.row_height, 1.0)


@helper
def locate(ruler: Ruler, node: int) -> tuple[float, float, float]:
    """A node's y, x and what it adds to an arc's wander. y is NaN if it lies nowhere."""
    if not ruler.columns:
        return np.nan, 0.0, 1.0 - LEAST_WANDER
    row, column = divmod(uint64(node >> ruler.heading_bits), uint64(ruler.columns))
    leg, row = divmod(row, uint64(ruler.rows))
    if leg + uint64(1) >= uint64(len(ruler.stops)):  # A hub.
        return np.nan, 0.0, 0.0
    y, x = row * ruler.row_height, float(column)
    from_y, from_x = ruler.stops[leg, 0], ruler.stops[leg, 1]
    down, right = ruler.stops[leg + uint64(1), 0] - from_y, ruler.stops[leg + uint64(1), 1] - from_x
    aside = abs((y - from_y) * right - (x - from_x) * down) / (abs(down) + abs(right) + 1)
    return y, x, STRAYING * aside


@helper
def wander(tail: tuple[float, float, float], head: tuple[float, float, float]) -> float:
    """Of the arc between two places that `locate` gave."""
    length = np.sqrt((head[0] - tail[0]) ** 2 + (head[1] - tail[1]) ** 2)
    return (length if length > LEAST_WANDER else LEAST_WANDER) + head[2]
