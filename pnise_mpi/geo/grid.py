"""A raster's size and georeferencing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from .crs import horizontal, parse_crs, same_crs, transformer
from .ground import metres_between

Transform = tuple[float, float, float, float, float, float]
# Headers that put every cell within this share of a cell of each other describe one grid.
HEADER_NOISE = 1e-3
LONLAT = "OGC:CRS84"
CELLS_A_STRIP = 1 << 16


def strips(rows: int, columns: int) -> Iterator[slice]:
    """A few rows at a time, so that temporary arrays stay in the cache however large the map."""
    height = max(CELLS_A_STRIP // max(columns, 1), 1)
    return (slice(top, min(top + height, rows)) for top in range(0, rows, height))


@dataclass(frozen=True)
class Grid:
    """x = a*column + b*row + c and y = d*column + e*row + f, as in rasterio's Affine."""

    rows: int
    columns: int
    transform: Transform | None = None
    crs: str | None = None

    def __str__(self) -> str:
        a, b, c, d, e, f = self.affine
        text = f"{self.rows} rows x {self.columns} columns"
        if self.transform:
            text += f", origin ({c:.12g}, {f:.12g}), cell {a:.12g} x {e:.12g}"
            text += f", rotation ({b:.6g}, {d:.6g})" if b or d else ""
        return text + (f", CRS {parse_crs(self.crs).name}" if self.crs else "")

    @property
    def affine(self) -> Transform:
        """Without georeferencing, cells are unit squares with the origin at the bottom left."""
        return self.transform or (1.0, 0.0, 0.0, 0.0, -1.0, float(self.rows))

    @property
    def is_geographic(self) -> bool:
        return bool(self.crs and self.transform and horizontal(self.crs).is_geographic)

    @property
    def has_lonlat(self) -> bool:
        return bool(self.crs and self.transform and transformer(self.crs, LONLAT))

    @property
    def length_unit(self) -> str:
        """That of `ground_distances`."""
        if not self.transform:
            return "cells"
        return "metre" if self.crs else "map units"

    def strips(self) -> Iterator[slice]:
        return strips(self.rows, self.columns)

    def window(self, rows: slice, columns: slice) -> "Grid":
        a, b, _, d, e, _ = self.affine
        x, y = self.xy(rows.start, columns.start)
        size = rows.stop - rows.start, columns.stop - columns.start
        return Grid(*size, self.transform and (a, b, x, d, e, y), self.crs)

    def flipped(self, rows: bool, columns: bool) -> "Grid":
        """The same cells, with the rows or the columns counted from the other end."""
        a, b, _, d, e, _ = self.affine
        x, y = self.xy(self.rows * rows, self.columns * columns)
        down, right = (-1 if flip else 1 for flip in (rows, columns))
        transform = (a * right, b * down, x, d * right, e * down, y)
        return replace(self, transform=self.transform and transform)

    def xy(self, row: Any, column: Any) -> tuple[Any, Any]:
        """(0, 0) is the outer corner of the first cell."""
        a, b, c, d, e, f = self.affine
        return a * column + b * row + c, d * column + e * row + f

    def centres(self, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.xy(nodes // self.columns + 0.5, nodes % self.columns + 0.5)

    def position(self, x: Any, y: Any) -> tuple[Any, Any]:
        """The fractional (row, column) of a point."""
        a, b, c, d, e, f = self.affine
        area = a * e - b * d
        return (a * (y - f) - d * (x - c)) / area, (e * (x - c) - b * (y - f)) / area

    def cell_at(self, x: float, y: float) -> tuple[int, int] | None:
        """A point on a line between cells goes to the later one; the outer edge is inside."""
        place = [round(value, 9) for value in self.position(x, y)]
        if not (0 <= place[0] <= self.rows and 0 <= place[1] <= self.columns):
            return None
        return min(int(place[0]), self.rows - 1), min(int(place[1]), self.columns - 1)

    def corners(self) -> tuple[np.ndarray, np.ndarray]:
        return self.xy(np.array([0, 0, 1, 1]) * self.rows, np.array([0, 1, 1, 0]) * self.columns)

    def to_lonlat(self, x: Any, y: Any) -> tuple[Any, Any]:
        return transformer(self.crs, LONLAT).transform(x, y)

    def from_lonlat(self, lon: float, lat: float) -> tuple[float, float]:
        x, y = transformer(self.crs, LONLAT).transform(lon, lat, direction="INVERSE")
        if self.is_geographic and x < self.corners()[0].min():
            x += 360  # Grids that run from 0 to 360 degrees.
        return x, y

    def matches(self, other: "Grid") -> bool:
        """What one grid leaves unstated cannot differ."""
        if (self.rows, self.columns) != (other.rows, other.columns):
            return False
        if self.transform and other.transform:
            places = [self.position(x, y) for x, y in zip(*other.corners(), strict=True)]
            own = [(0, 0), (0, self.columns), (self.rows, self.columns), (self.rows, 0)]
            if not np.allclose(places, own, rtol=0, atol=HEADER_NOISE):
                return False
        return not (self.crs and other.crs) or same_crs(self.crs, other.crs)

    def distances(self, row: Any, down: Any, right: Any) -> np.ndarray:
        """Lengths of moves from cells of `row`: map units, or metres on the ellipsoid."""
        a, b, _, d, e, _ = self.affine
        if not self.is_geographic:
            return np.asarray(np.hypot(a * right + b * down, d * right + e * down))
        assert self.crs is not None
        if b or d:
            raise InputError("a rotated longitude/latitude grid cannot be used; warp it first")
        crs = horizontal(self.crs)
        degrees = math.degrees(crs.axis_info[0].unit_conversion_factor)
        # Measured from the upper end, so that a move and its reverse agree to the last bit.
        top = np.minimum(row, row + down) + 0.5
        top, bottom, span = np.broadcast_arrays(top, top + np.abs(down), np.abs(right * a))
        latitudes = [np.clip(self.xy(r, 0)[1] * degrees, -90, 90) for r in (top, bottom)]
        geodesic = crs.get_geod().inv(0 * span, latitudes[0], span * degrees, latitudes[1])
        return np.asarray(geodesic[2])

    def require_on_globe(self) -> None:
        latitudes = self.xy(np.array([0.5, self.rows - 0.5]), 0)[1]
        if self.is_geographic and np.abs(latitudes).max() > 100:
            raise InputError(f"the grid ({self}) lies beyond the poles; its CRS must be wrong")

    def move_lengths(
        self, moves: np.ndarray, per_map_unit: bool, rows: slice = slice(None)
    ) -> np.ndarray:
        """(1 or rows, moves), in cell widths (the middle row's) unless `per_map_unit`."""
        self.require_on_globe()
        row = np.arange(self.rows)[rows, None] if self.is_geographic else np.zeros((1, 1), int)
        lengths = self.distances(row, moves[None, :, 0], moves[None, :, 1])
        middle = np.array([(self.rows - 1) / 2])
        return lengths if per_map_unit else lengths / self.distances(middle, 0, 1)

    def ground_distances(self, row: Any, column: Any, down: Any, right: Any) -> np.ndarray:
        """True lengths of moves from the centres of cells, in `length_unit`."""
        start, end = (
            self.xy(row + 0.5, column + 0.5),
            self.xy(row + down + 0.5, column + right + 0.5),
        )
        return metres_between(*start, *end, self.crs if self.transform else None)
