"""A binary raster that stays open, so that windows can be read from it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...geo.window import Window
from ...storage.atomic import FilePath
from .bands import checked_band, read_band, unit_of
from .gdal import UNREADABLE, gdal_errors, grid_of, opened
from .virtual import Mosaic


class RasterFile:
    """A copy that is sent to another rank opens the file anew."""

    def __init__(
        self, dataset: Any, path: FilePath, band: int | None, nodata: Sequence[float]
    ) -> None:
        self._path, self._nodata, self._dataset = path, nodata, dataset
        self._mosaic: Mosaic | None = None
        with gdal_errors(path, UNREADABLE):
            self._band = checked_band(dataset, path, band)
            self.grid, self.unit = grid_of(dataset, path), unit_of(dataset, self._band)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_dataset": None, "_mosaic": None}

    def read(self, window: Window) -> np.ndarray:
        """In float32 where the file's type makes that exact."""
        dataset = self._dataset = self._dataset or opened(self._path)
        with gdal_errors(self._path, UNREADABLE):
            if dataset.driver == "VRT":
                self._mosaic = self._mosaic or Mosaic(dataset, self._path)
                self._mosaic.check(window)
            layer = read_band(dataset, self._path, self._band, self._nodata, window, narrow=True)
        if window == Window.whole(self.grid):  # Nothing more will be asked of it.
            self._dataset = dataset.close()
        return layer.values
