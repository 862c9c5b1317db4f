"""Classes that are the values of a raster, on any grid and in any coordinate system."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.rasters import Layer, open_layer
from ...geo.crs import same_crs, transformer
from ...geo.window import Window
from ...storage.atomic import FilePath
from ..showing.route_lines import Ground
from .cutting import counted_off

# A straight segment bends in another system, by about a millimetre over this many metres.
STRAIGHT_METRES = 200.0
TILE = 2048  # Routes may be scattered over a whole country, so no more is read at once.


class ClassRaster:
    outside = "no data"

    def __init__(
        self, path: FilePath, ground: Ground, band: int | None = None, nodata: Sequence[float] = ()
    ) -> None:
        self._layer = open_layer(path, band, nodata)
        self._grid, self._ground, self._transformer = self._layer.grid, ground, None
        self._shape = self._grid.rows, self._grid.columns
        self.warnings: list[str] = []
        own, routes = self._grid, ground.grid
        if ground.description.grid and routes.matches(own):
            self._grid = routes
        elif not (own.transform and routes.transform):
            raise InputError(
                f"{path}: its grid ({own}) is not the run's, and one of the two has no "
                "georeferencing to match them by"
            )
        elif bool(own.crs) != bool(routes.crs):
            self.warnings.append(
                f"{path}: {'the run' if own.crs else 'it'} states no coordinate system, so its "
                "coordinates are taken as the map's"
            )
        elif own.crs and routes.crs and not same_crs(own.crs, routes.crs):
            self._transformer = transformer(routes.crs, own.crs)
            if self._transformer is None:
                raise InputError(f"{path}: the run's coordinates cannot be converted to its own")

    def cuts(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts = np.ones(len(starts), int)
        if self._transformer:
            parts += (self._ground.metres(starts, ends) / STRAIGHT_METRES).astype(int)
        segment, part = counted_off(parts)
        step = ((ends - starts) / parts[:, None])[segment]
        first = self._in_own_system(starts[segment] + part[:, None] * step)
        last = self._in_own_system(starts[segment] + (part[:, None] + 1) * step, first[0])
        segments, shares = [], []
        for begin, end, size in zip(
            self._positions(first), self._positions(last), self._shape, strict=True
        ):
            crossing, share = whole_numbers_passed(begin, end, size)
            segments.append(segment[crossing])
            shares.append((part[crossing] + share) / parts[segment[crossing]])
        return np.concatenate(segments), np.concatenate(shares)

    def classes_at(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A point on the line between two cells goes to the later one, as an end does."""
        places = self._positions(self._in_own_system(points))
        shape = np.array(self._shape)[:, None]
        inside = np.flatnonzero(((places >= 0) & (places <= shape)).all(axis=0))
        values = self._values_at(np.minimum(places[:, inside].astype(int), shape - 1))
        return inside[~np.isnan(values)], values[~np.isnan(values)]

    def touches(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.empty(0, int), np.empty(0)

    def label(self, key: Any) -> str:
        with np.errstate(over="ignore"):
            is_single = key != np.round(key) and np.float32(key) == key
        return str(np.float32(key)) if is_single else f"{key + 0.0:.15g}"

    def _values_at(self, cells: np.ndarray) -> np.ndarray:
        """`cells` is (2, n): rows and columns."""
        if isinstance(self._layer, Layer):
            return np.asarray(self._layer.values[tuple(cells)])
        values, tiles = np.empty(cells.shape[1]), (self._grid.columns, 1) @ (cells // TILE)
        for own in (tiles == tile for tile in np.unique(tiles)):
            (top, left), (bottom, right) = cells[:, own].min(axis=1), cells[:, own].max(axis=1)
            part = self._layer.read(Window.of(top, bottom + 1, left, right + 1))
            values[own] = part[cells[0, own] - top, cells[1, own] - left]
        return values

    def _in_own_system(self, points: np.ndarray, near_x: Any = None) -> np.ndarray:
        """(2, n). A longitude takes the turn of the globe that is nearest to `near_x`."""
        x, y = points.T
        if self._transformer:
            x, y = map(np.array, self._transformer.transform(x.tolist(), y.tolist()))
            x, y = (np.where(np.isfinite(values), values, np.nan) for values in (x, y))
        if self._grid.is_geographic:
            near_x = self._grid.corners()[0].mean() if near_x is None else near_x
            x = x + 360 * np.round((near_x - x) / 360)
        return np.array([x, y])

    def _positions(self, xy: np.ndarray) -> np.ndarray:
        """Fractional rows and columns, without the rounding that would move a point off a line."""
        return np.round(self._grid.position(*xy), 8)


def whole_numbers_passed(
    begin: np.ndarray, end: np.ndarray, most: int
) -> tuple[np.ndarray, np.ndarray]:
    """Which of the moves pass a number from 0 to `most`, and how far along they do."""
    low = np.maximum(np.floor(np.minimum(begin, end)) + 1, 0)
    high = np.minimum(np.floor(np.maximum(begin, end)), most)
    move, number = counted_off(np.nan_to_num(high - low + 1).clip(min=0).astype(int))
    return move, (low[move] + number - begin[move]) / (end - begin)[move]
