"""Metres and headings between cells, for the rules that are stated in them.

A map whose scale is within 1% of true everywhere is measured as it is drawn, so that 30 m cells
are 30 m apart. Any other, such as one in degrees or in Web Mercator, is measured on the ground.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from .crs import map_unit
from .distortion import NOTABLE_DISTORTION, lattice, spread
from .grid import Grid
from .window import Window

# One disc serves a part of the map in which the scale varies by less than this.
EVEN_SCALE = 1e-3
SLACK = 1e-6  # A distance that is over its limit by this share is a header's rounding.
Block = tuple[range, range]  # Rows and columns.
Bars = list[tuple[int, int, int]]  # A disc's rows: cells down, the leftmost cell, and the count.


class Ruler:
    """It measures as on the whole grid, but gives arrays and blocks only for its `window`."""

    def __init__(self, grid: Grid, window: Window | None = None) -> None:
        self.grid, self.window = grid, window or Window.whole(grid)

    @cached_property
    def is_true_to_scale(self) -> bool:
        if not (self.grid.crs and self.grid.transform):
            return True
        if self.grid.is_geographic:
            return False
        rows, columns = lattice(self.grid, 9)
        scales = [
            self._on_ground(rows[:, None], columns, *move) / self._on_map(*move)
            for move in ((0, 1), (1, 0), (1, 1), (1, -1))
        ]
        return bool(np.abs(np.array(scales) - 1).max() <= NOTABLE_DISTORTION)

    @property
    def unit(self) -> float:
        """Metres in a unit of a projected map. Without a coordinate system, a unit is a metre."""
        return map_unit(self.grid.crs) if self.grid.crs and self.grid.transform else 1.0

    def middle_cell(self) -> np.ndarray:
        """The metres across, down and along a diagonal of the middle cell."""
        row, column = ((size - 1) / 2 for size in self._shape)
        return np.array([self._metres(row, column, *move) for move in ((0, 1), (1, 0), (1, 1))])

    def headings(self, moves: np.ndarray) -> np.ndarray:
        """In degrees on the map. A grid in degrees has the proportions of its middle row."""
        a, b, _, d, e, _ = self.grid.affine
        if self.grid.is_geographic:
            a, e, _ = self.middle_cell()
        down, right = moves.T
        return np.degrees(np.arctan2(d * right + e * down, a * right + b * down))

    def move_metres(self, down: int, right: int) -> Any:
        """The length of the move from each cell: one number, or an array of the window's shape."""
        if self.is_true_to_scale:
            return self._on_map(down, right)
        if self.grid.is_geographic:
            metres = self.grid.distances(np.r_[self.window.rows][:, None], down, right)
            return np.broadcast_to(metres, self.window.shape)
        rows, columns = lattice(self.grid)
        metres = self.grid.ground_distances(rows[:, None], columns, down, right)
        return spread(metres, self.grid, *self.window)

    def discs(self, radius: float) -> Iterator[tuple[Block, Bars]]:
        """Blocks that tile the window, each with the disc of `radius` metres around its cells."""
        blocks = [(range(self.grid.rows), range(self.grid.columns))]
        while blocks:
            rows, columns = blocks.pop()
            seen = _overlap(rows, self.window.rows), _overlap(columns, self.window.columns)
            if not all(seen):
                continue
            forms = self._forms(*(np.linspace(part[0], part[-1], 3) for part in (rows, columns)))
            found = [self._bars(form, radius) for form in forms.reshape(-1, 3)]
            scaled = forms / forms[1, 1, [0, 1, 0]] / 2
            down, across = (np.ptp(scaled, axis=axis).max() for axis in (0, 1))
            if max(down, across) < EVEN_SCALE or all(bars == found[0] for bars in found):
                yield seen, found[4]
            elif down > across:
                half = len(rows) // 2
                blocks += [(rows[:half], columns), (rows[half:], columns)]
            else:
                half = len(columns) // 2
                blocks += [(rows, columns[:half]), (rows, columns[half:])]

    def reach(self, radius: float) -> int:
        """The most rows or columns that one of those discs spans from its middle."""
        bars = (bar for _, disc in self.discs(radius) for bar in disc)
        return max(max(abs(down), -left, left + count - 1) for down, left, count in bars)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.grid.rows, self.grid.columns

    def _on_map(self, down: int, right: int) -> float:
        return float(self.grid.distances(0, down, right)) * self.unit

    def _on_ground(self, row: Any, column: Any, down: int, right: int) -> np.ndarray:
        """The length of a move whose middle is the cell's centre."""
        return self.grid.ground_distances(row - down / 2, column - right / 2, down, right)

    def _metres(self, row: Any, column: Any, down: int, right: int) -> np.ndarray:
        if self.is_true_to_scale:
            return np.full(np.broadcast(row, column).shape, self._on_map(down, right))
        return self._on_ground(row, column, down, right)

    def _forms(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """At each place, (p, q, s): a squared distance is p*right^2 + q*down^2 + 2*s*right*down."""
        across, down, falling, rising = (
            np.maximum(self._metres(rows[:, None], columns, *move), 1e-9) ** 2
            for move in ((0, 1), (1, 0), (1, 1), (1, -1))
        )
        return np.stack([across, down, (falling - rising) / 4], axis=-1)

    def _bars(self, form: np.ndarray, radius: float) -> Bars:
        """No more of the disc than can lie on the grid."""
        p, q, s = form
        rows, columns = self._shape
        down = np.arange(1 - rows, rows)
        room = (radius * (1 + SLACK)) ** 2 - (q - s * s / p) * down**2
        down, half = down[room >= 0], np.sqrt(room[room >= 0] / p)
        left = np.ceil(-s / p * down - half).clip(1 - columns)
        count = np.floor(-s / p * down + half).clip(max=columns - 1) - left + 1
        bars = np.column_stack([down, left, count])[count > 0].astype(np.int64)
        return [(down, left, count) for down, left, count in bars.tolist()]


def _overlap(block: range, window: slice) -> range:
    """Counted from the window's start."""
    first, last = max(block.start, window.start), min(block.stop, window.stop)
    return range(first - window.start, last - window.start)
