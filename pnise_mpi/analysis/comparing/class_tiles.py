"""Reading a raster of classes only where the routes run."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...formats.rasters import read_layer
from ...geo.grid import Grid
from ...geo.window import Window
from ...storage.atomic import FilePath
from ..showing.route_lines import Ground
from .class_raster import ClassRaster
from .cutting import ClassMap
from .patches import hull

TILE = 2048  # Cells of the run's own raster.


def raster_under(
    path: FilePath,
    starts: np.ndarray,
    ends: np.ndarray,
    ground: Ground,
    band: int | None = None,
    nodata: Sequence[float] = (),
) -> ClassMap:
    if ground.description.windows:
        return ClassTiles(path, ground, band, nodata)
    around = area_under(starts, ends, ground)
    return ClassRaster(read_layer(path, band, nodata, around), ground, path)


def area_under(starts: np.ndarray, ends: np.ndarray, ground: Ground) -> Grid:
    """The map, and whatever a drawn line adds to it."""
    area = ground.area()
    whole = Window.whole(area)
    window = hull([whole, window_under(starts, ends, area)])
    return area if window == whole else area.window(*window)


def window_under(starts: np.ndarray, ends: np.ndarray, grid: Grid) -> Window:
    """It may reach beyond the grid."""
    if not len(starts):
        return Window.of(0, 1, 0, 1)
    rows, columns = np.floor(grid.position(*np.concatenate([starts, ends]).T))
    return Window.of(rows.min(), rows.max() + 1, columns.min(), columns.max() + 1)


class ClassTiles:
    """For a run on windows, whose routes may be scattered over a whole country."""

    outside = ClassRaster.outside
    label = staticmethod(ClassRaster.label)
    touches = staticmethod(ClassRaster.touches)

    def __init__(
        self, path: FilePath, ground: Ground, band: int | None, nodata: Sequence[float]
    ) -> None:
        self._path, self._ground, self._options = path, ground, (band, nodata)
        self.warnings: list[str] = []

    def cuts(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tiles = self._tiles(starts, ends)
        return _gathered((own, *tile.cuts(starts[own], ends[own])) for own, tile in tiles)

    def classes_at(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tiles = self._tiles(points, points)
        return _gathered((own, *tile.classes_at(points[own])) for own, tile in tiles)

    def _tiles(self, starts: np.ndarray, ends: np.ndarray) -> Iterator[tuple[Any, ClassRaster]]:
        """The segments that start in each tile, and the classes around them."""
        grid = self._ground.grid
        places = np.column_stack(grid.position(*starts.T)) // TILE
        tiles, owners = np.unique(places, axis=0, return_inverse=True)
        for own in (np.flatnonzero(owners == number) for number in range(len(tiles))):
            around = grid.window(*window_under(starts[own], ends[own], grid))
            layer = read_layer(self._path, *self._options, around)
            tile = ClassRaster(layer, self._ground, self._path)
            self.warnings[:] = tile.warnings
            yield own, tile


def _gathered(parts: Iterator[tuple[np.ndarray, ...]]) -> tuple[np.ndarray, np.ndarray]:
    """From each tile's own numbers, positions among those, and a value for each position."""
    numbers, values = [np.empty(0, int)], [np.empty(0)]
    for own, places, found in parts:
        numbers.append(own[places])
        values.append(found)
    return np.concatenate(numbers), np.concatenate(values)
