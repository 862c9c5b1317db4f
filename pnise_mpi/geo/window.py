"""A rectangle of a raster's cells."""

from typing import Any, NamedTuple

import numpy as np

from .grid import Grid


class Window(NamedTuple):
    """`array[window]` is its part of an array of the whole raster.

    A *node* is row * columns + column in the whole raster, and a *cell* is the same in the window.
    """

    rows: slice
    columns: slice

    @classmethod
    def of(cls, top: int, bottom: int, left: int, right: int) -> "Window":
        return cls(slice(int(top), int(bottom)), slice(int(left), int(right)))

    @classmethod
    def whole(cls, grid: Grid) -> "Window":
        return cls.of(0, grid.rows, 0, grid.columns)

    @property
    def edges(self) -> tuple[int, int, int, int]:
        """Top, bottom, left and right, which is the order of sides everywhere."""
        return self.rows.start, self.rows.stop, self.columns.start, self.columns.stop

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows.stop - self.rows.start, self.columns.stop - self.columns.start

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def open_sides(self, grid: Grid) -> np.ndarray:
        """Whether the raster goes on beyond each side."""
        return np.asarray(np.not_equal(self.edges, self.whole(grid).edges))

    def padded(self, cells: Any, grid: Grid) -> "Window":
        """Wider by one number of cells, or by one for each side, as far as the raster goes."""
        edges = self.edges + np.multiply(cells, (-1, 1, -1, 1))
        return self.of(*edges.clip(0, (grid.rows, grid.rows, grid.columns, grid.columns)))

    def within(self, outer: "Window") -> "Window":
        """The same cells, counted from the corner of `outer`."""
        top, _, left, _ = outer.edges
        return self.of(*np.subtract(self.edges, (top, top, left, left)))

    def contains(self, other: "Window") -> bool:
        return bool((np.subtract(other.edges, self.edges) * (1, -1, 1, -1) >= 0).all())

    def cell(self, index: int) -> tuple[int, int]:
        """The whole raster's row and column of a cell, as messages give them."""
        row, column = divmod(int(index), self.shape[1])
        return row + self.rows.start, column + self.columns.start

    def holds(self, nodes: np.ndarray, grid: Grid) -> np.ndarray:
        (row, column), (top, bottom, left, right) = np.divmod(nodes, grid.columns), self.edges
        return np.asarray((top <= row) & (row < bottom) & (left <= column) & (column < right))

    def nodes(self, cells: np.ndarray, grid: Grid) -> np.ndarray:
        row, column = np.divmod(np.asarray(cells, np.int64), self.shape[1])
        return np.asarray((row + self.rows.start) * grid.columns + column + self.columns.start)

    def cells(self, nodes: np.ndarray, grid: Grid) -> np.ndarray:
        row, column = np.divmod(np.asarray(nodes, np.int64), grid.columns)
        return np.asarray((row - self.rows.start) * self.shape[1] + column - self.columns.start)
