"""A source, a via stop or a target, however it is given, and where it lies on the raster."""

import operator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.burning import cells_by_shape
from ...geo.features import Features, as_features
from ...geo.grid import Grid
from ...geo.placing import extents, on_grid, outline
from ...geo.window import Window

Cell = tuple[int, int]
ROUNDING = 1e-4  # Of a cell: more than burning moves any shape.


@dataclass(eq=False)
class CellStop:
    """A stop has *parts*: each of its features, or all of its cells as one."""

    what: str  # How messages call it.
    grid: Grid
    nodes: np.ndarray

    @cached_property
    def edges(self) -> np.ndarray:
        """A row for each part: the edges of a window that holds it, or NaN if it is off the map."""
        rows, columns = np.divmod(self.nodes, self.grid.columns)
        return np.array([[rows.min(), rows.max() + 1, columns.min(), columns.max() + 1]])

    def nodes_in(self, window: Window, parts: np.ndarray) -> list[np.ndarray]:
        """Those of each of some parts, ascending."""
        return [self.nodes[window.holds(self.nodes, self.grid)] for _ in parts]

    def nearest(self, cell: Cell) -> Cell:
        rows, columns = np.divmod(self.nodes, self.grid.columns)
        index = np.hypot(rows - cell[0], columns - cell[1]).argmin()
        return int(rows[index]), int(columns[index])


@dataclass(eq=False)
class FeatureStop:
    what: str
    grid: Grid
    features: Features  # In the grid's coordinates.

    @cached_property
    def edges(self) -> np.ndarray:
        import shapely

        top, left, bottom, right = shapely.bounds(self._in_cells).T
        edges = np.column_stack([top, bottom, left, right]) + ROUNDING * np.array([-1, 1, -1, 1])
        last_cells = np.repeat([self.grid.rows - 1, self.grid.columns - 1], 2)
        return np.asarray(np.floor(edges).clip(0, last_cells) + np.array([0, 1, 0, 1]))

    @cached_property
    def names(self) -> list[str]:
        return self.features.distinct_names()

    def nodes_in(self, window: Window, parts: np.ndarray) -> list[np.ndarray]:
        import shapely

        shapes, around = self.features.shapes[parts], window.padded(2, self.grid)
        if around != Window.whole(self.grid):
            top, bottom, left, right = around.edges
            reach = outline(self.grid.window(*Window.of(top - 1, bottom + 1, left - 1, right + 1)))
            too_long = ~shapely.contains(reach, shapes)
            shapes[too_long] = shapely.intersection(shapes[too_long], reach)
        return [own[window.holds(own, self.grid)] for own in cells_by_shape(shapes, self.grid)]

    def nearest(self, cell: Cell) -> Cell:
        import shapely

        point = shapely.Point(np.add(cell, 0.5))
        shape = self._in_cells[np.nanargmin(shapely.distance(self._in_cells, point))]
        row, column = shapely.shortest_line(shape, point).coords[0]
        return min(int(row), self.grid.rows - 1), min(int(column), self.grid.columns - 1)

    def off_the_map(self, index: int) -> str:
        return f"{self.what}, {self.features.where(index)}, is off the map; {extents(self.grid)}"

    @cached_property
    def _in_cells(self) -> np.ndarray:
        """What lies on the map, with rows and columns for coordinates."""
        import shapely

        shapes = shapely.transform(self.features.shapes, self.grid.position, interleaved=False)
        area = shapely.box(-1e-7, -1e-7, self.grid.rows + 1e-7, self.grid.columns + 1e-7)
        overhang = ~shapely.contains(area, shapes)
        shapes[overhang] = shapely.intersection(shapely.make_valid(shapes[overhang]), area)
        return shapes


Stop = CellStop | FeatureStop


def find_stop(given: Any, what: str, grid: Grid) -> Stop:
    """`given` is a (row, column), a list of them, a boolean mask, or geometries."""
    if (features := as_features(given, what)) is not None:
        stop = FeatureStop(what, grid, on_grid(features, grid))
        if np.isnan(stop.edges).all():
            raise InputError(stop.off_the_map(0) + none_is_open(len(features)))
        return stop
    if is_mask(given):
        nodes = np.flatnonzero(checked_mask(given, what, grid))
    elif _lists_places(given):
        nodes = np.unique(np.array([_node(cell, what, grid) for cell in given], np.int64))
    else:
        nodes = np.array([_node(given, what, grid)])
    if not len(nodes):
        raise InputError(f"{what} has no cells")
    return CellStop(what, grid, nodes)


def extent(stop: Stop) -> Window:
    (top, _, left, _), (_, bottom, _, right) = np.nanmin(stop.edges, 0), np.nanmax(stop.edges, 0)
    return Window.of(top, bottom, left, right)


def none_is_open(features: int) -> str:
    return f" (and none of its {features:,} features has an open cell)" * (features > 1)


def via_stops(via: Any) -> list[Any]:
    """A single (row, column), mask or geometry is one stop."""
    if via is None:
        return []
    return list(via) if _lists_places(via) and not is_mask(via) else [via]


def is_mask(given: Any) -> bool:
    return getattr(given, "dtype", None) == np.dtype(bool) and given.ndim == 2


def checked_mask(mask: Any, what: str, grid: Grid) -> np.ndarray:
    if mask.shape != (grid.rows, grid.columns):
        raise InputError(
            f"{what}: the mask's shape is {mask.shape}, but the layers' is "
            f"{(grid.rows, grid.columns)}"
        )
    return np.asarray(np.ma.filled(mask, False))


def _lists_places(given: Any) -> bool:
    """As against the two numbers of one cell."""

    def is_number(item: Any) -> bool:
        return np.isscalar(item) or getattr(item, "ndim", None) == 0

    is_list = isinstance(given, list | tuple | np.ndarray) and not is_number(given)
    return is_list and not any(map(is_number, given))


def _node(cell: Any, what: str, grid: Grid) -> int:
    rows, columns = grid.rows, grid.columns
    try:
        row, column = map(operator.index, cell)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be (row, column) in whole numbers, not {cell!r}") from None
    if not (0 <= row < rows and 0 <= column < columns):
        fits_swapped = 0 <= column < rows and 0 <= row < columns
        raise InputError(
            f"{what}, cell ({row}, {column}), is outside the grid: rows run from 0 to {rows - 1} "
            f"and columns from 0 to {columns - 1}"
            + ("; swapping its two numbers would fit" if fits_swapped else "")
        )
    return row * columns + column
