"""The land within a distance of some features."""

from itertools import pairwise, product

import numpy as np

from .features import Features
from .grid import Grid
from .placing import in_crs, on_grid, outline
from .ruler import Ruler
from .window import Window

ARC_SEGMENTS = 32  # To a quarter circle, which is then at most 0.03% too small.
# An equidistant projection is true to 0.1% over a tile as wide as this.
TILE_METRES = 600_000


def buffered(
    shapes: np.ndarray, metres: float, grid: Grid, window: Window | None = None
) -> np.ndarray:
    """Shapes in the grid's coordinates that cover the given ones and `metres` around them.

    Those that cannot reach the grid, or its `window`, may be left out.
    """
    import shapely

    ruler, part = Ruler(grid), grid.window(*window) if window else grid
    if not ruler.is_true_to_scale:
        around = shapely.box(*_bounds(part, _margin(metres, part)))
        return _on_the_ground(shapes[shapely.intersects(shapes, around)], metres, grid)
    near = shapely.dwithin(shapes, shapely.box(*_bounds(part, 1)), metres / ruler.unit)
    rims = shapely.buffer(shapes[near], metres / ruler.unit, quad_segs=ARC_SEGMENTS)
    return np.concatenate([shapes[near], rims])


def within_reach(shapes: np.ndarray, metres: float, grid: Grid) -> np.ndarray:
    """Whether each shape is on the grid or within `metres` of it."""
    import shapely

    area, ruler = outline(grid), Ruler(grid)
    if not metres or ruler.is_true_to_scale:
        return np.asarray(shapely.dwithin(area, shapes, metres / ruler.unit))
    reaches = shapely.intersects(area, shapes)
    around = shapely.box(*_bounds(grid, _margin(metres, grid)))
    for index in np.flatnonzero(shapely.intersects(around, shapes) & ~reaches):
        widened = _on_the_ground(shapes[[index]], metres, grid)
        reaches[index] = shapely.intersects(area, widened).any()
    return np.asarray(reaches)


def _margin(metres: float, grid: Grid) -> float:
    """Plenty of cells to hold this distance."""
    return float(1 + 3 * metres / Ruler(grid).middle_cell().min())


def _on_the_ground(shapes: np.ndarray, metres: float, grid: Grid) -> np.ndarray:
    import shapely

    cell, margin = Ruler(grid).middle_cell()[:2], _margin(metres, grid)
    count = (
        int(min((max(grid.rows, grid.columns) + 2 * margin) * cell.max() // TILE_METRES, 63)) + 2
    )
    west, south, east, north = _bounds(grid, margin)
    spans = pairwise(np.linspace(west, east, count)), pairwise(np.linspace(south, north, count))
    found, numbers = [shapes], np.arange(len(shapes))
    for (x1, x2), (y1, y2) in product(*spans):
        tile = shapely.box(x1, y1, x2, y2)
        if not (meets := shapely.intersects(shapes, tile)).any():
            continue
        lon, lat = grid.to_lonlat((x1 + x2) / 2, (y1 + y2) / 2)
        local = f"+proj=aeqd +lon_0={lon} +lat_0={np.clip(lat, -90, 90)} +datum=WGS84"
        cut = shapely.intersection(shapes[meets], tile)
        flat = in_crs(Features("the buffer", cut, numbers[meets], {}, grid.crs), local)
        flat.shapes = shapely.buffer(flat.shapes, metres, quad_segs=ARC_SEGMENTS)
        found.append(on_grid(flat, grid).shapes)
    return np.concatenate(found)


def _bounds(grid: Grid, margin: float) -> tuple[float, float, float, float]:
    """West, south, east and north of the grid and `margin` cells around it."""
    rows = np.array([-margin, grid.rows + margin])
    x, y = grid.xy(rows[:, None], np.array([-margin, grid.columns + margin]))
    return x.min(), y.min(), x.max(), y.max()
