"""The land near some routes, and how much of another route runs on it."""

from typing import Any

import numpy as np

from ...geo.buffers import buffered
from ...geo.grid import Grid
from ...result import Route
from ..showing.route_lines import Ground

# A buffer's arcs are polygons inside the true circles, and a route exactly that far off is near.
WIDER = 1.001


def line_of(route: Route, ground: Ground) -> np.ndarray:
    """Its vertices, of which a line needs two."""
    return ground.xy(route.nodes.repeat(2) if len(route.nodes) < 2 else route.nodes)


class Zone:
    """The land within some distance of one or more lines."""

    def __init__(self, areas: list[Any], ground: Ground) -> None:
        import shapely

        self._area, self._ground = shapely.union_all(areas), ground
        self._edge = self._area.boundary
        shapely.prepare([self._area, self._edge])

    @classmethod
    def around(cls, xy: np.ndarray, metres: float, ground: Ground) -> "Zone":
        import shapely

        shapes = buffered(np.array([shapely.LineString(xy)]), WIDER * metres, ground.area())
        return cls([shape for shape in shapes if shape.area], ground)

    @classmethod
    def union(cls, zones: list["Zone"]) -> "Zone":
        return cls([zone._area for zone in zones], zones[0]._ground)

    def share_of(self, xy: np.ndarray) -> float:
        """Of a line's length on the ground."""
        length = self._ground.metres(xy[:-1], xy[1:]).sum()
        return min(float(self.lengths_of(xy[:-1], xy[1:]).sum() / length), 1) if length else 1.0

    def lengths_of(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Each segment's, inside the zone."""
        import shapely

        segments = np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))
        shares = self.holds(starts).astype(float)
        is_cut = shapely.intersects(self._edge, segments) & (starts != ends).any(axis=1)
        inside = shapely.intersection(segments[is_cut], self._area)
        shares[is_cut] = shapely.length(inside) / shapely.length(segments[is_cut])
        return np.asarray(shares * self._ground.metres(starts, ends))

    def holds(self, xy: np.ndarray) -> np.ndarray:
        import shapely

        return np.asarray(shapely.intersects_xy(self._area, *xy.T))

    def cells(self, grid: Grid) -> np.ndarray:
        """A mask of those whose centres are inside."""
        import rasterio.features

        shape, transform = (grid.rows, grid.columns), rasterio.Affine(*grid.affine)
        return np.asarray(
            rasterio.features.geometry_mask([self._area], shape, transform, invert=True)
        )
