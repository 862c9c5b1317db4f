"""The part of the world around a map, in the coordinates of a file that may hold all of it."""

from typing import Any

import numpy as np

from .crs import horizontal, same_crs, transformer
from .grid import Grid
from .ruler import Ruler
from .window import Window

SAMPLES = 33  # Along each side of the map.
WIDEST_DEGREES = 90  # A map that spans more has no surroundings worth telling from the rest.


def surroundings(grid: Grid, crs: str, margin: float, window: Window | None = None) -> Any:
    """A shapely area in `crs` that holds the grid, or its window, and `margin` metres around it.

    None if that cannot be told.
    """
    import shapely

    assert grid.crs is not None
    grid = grid.window(*window) if window else grid
    cells = 2 + (grid.rows + grid.columns) / 20
    if margin:
        cells += 4 * margin / Ruler(grid).middle_cell().min()
    rows, columns = (np.linspace(-cells, n + cells, SAMPLES) for n in (grid.rows, grid.columns))
    x, y = grid.xy(rows[:, None], columns)
    if grid.is_geographic:
        y = y.clip(-90, 90)
        if max(np.ptp(x), np.ptp(y)) > WIDEST_DEGREES:
            return None
    bounds = x.min(), y.min(), x.max(), y.max()
    if not grid.is_geographic and same_crs(grid.crs or "", crs):
        return shapely.box(*bounds)
    if (conversion := transformer(grid.crs, crs)) is None:
        return None
    if horizontal(crs).is_geographic:
        boxes = _in_degrees(*conversion.transform_bounds(*bounds))
    else:
        boxes = _either_side_of_a_seam(np.stack(conversion.transform(x, y), axis=-1))
    return shapely.union_all([shapely.box(*box) for box in boxes]) if boxes else None


def _in_degrees(west: float, south: float, east: float, north: float) -> list[Any]:
    if not np.isfinite([west, south, east, north]).all():
        return []
    east += 360 * (east < west)
    # Some files count longitude from 0 to 360.
    return [(west + turn, south, east + turn, north) for turn in (-360, 0, 360)]


def _either_side_of_a_seam(lattice: np.ndarray) -> list[Any]:
    """One box around the points, or two if the edge of a world map runs between them."""
    if not np.isfinite(lattice).all():
        return []
    step = max(np.median(np.linalg.norm(np.diff(lattice, axis=a), axis=-1)) for a in (0, 1))
    points = lattice.reshape(-1, 2)
    points = points[points[:, 0].argsort()]
    gaps = np.diff(points[:, 0])
    is_torn = gaps.max() > 10 * max(step, np.partition(gaps, -2)[-2])
    sides = np.split(points, [gaps.argmax() + 1]) if is_torn else [points]
    return [(*side.min(axis=0) - 2 * step, *side.max(axis=0) + 2 * step) for side in sides]
