"""A raster file as a layer of a run: any window of it, on the run's own grid."""

from abc import abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..formats.grids.parts import RasterFile
from ..formats.rasters import Layer
from ..geo.aligning import flipped, flips_between, resampled, sampled, window_around
from ..geo.grid import Grid
from ..geo.heights import warn_of_unmarked_holes
from ..geo.window import Window
from ..problems.rules.costs import check_costs
from ..problems.windows.raster_map import UnreadLayer
from .request import naming


@dataclass(eq=False)
class FileLayer(UnreadLayer):
    name: str
    source: RasterFile | Layer
    own: Grid  # The file's, after any --crs.
    grid: Grid

    def require_fit(self, owner: str, align: bool) -> None:
        """`owner` is what gave the run its grid."""
        if flips_between(self.own, self.grid):
            return
        if not align:
            only_crs = self.grid.matches(replace(self.own, crs=None))
            raise InputError(
                f"the grids differ: {owner} has {self.grid}, but {self.name} has {self.own}; "
                + ("if one system is wrong, --crs states it for both; else " if only_crs else "")
                + "--align resamples the second onto the first"
            )
        if not (self.own.transform and self.grid.transform):
            raise InputError(f"{self.name}: cannot align layers unless both are georeferenced")

    def __getitem__(self, window: Window) -> np.ndarray:
        if flips := flips_between(self.own, self.grid):
            spans = zip(window, (self.own.rows, self.own.columns), flips, strict=True)
            stored = (slice(n - s.stop, n - s.start) if flip else s for s, n, flip in spans)
            return flipped(self._read(Window(*stored)), *flips)
        part = self.grid.window(*window)
        with naming(self.name):
            around = Window(*window_around(self.own, part))
        values = self._read(around)
        try:
            with naming(self.name):
                return self._resampled(values, self.own.window(*around), part)
        except InputError:  # It has no data here, which is a fault only if it has none anywhere.
            if window == Window.whole(self.grid):
                raise
            return np.full(window.shape, np.nan)

    def _stored(self, window: Window) -> np.ndarray:
        if isinstance(self.source, Layer):
            return self.source.values[window]
        return self.source.read(window)

    @abstractmethod
    def _read(self, window: Window) -> np.ndarray:
        """A window of the file's own grid."""

    @abstractmethod
    def _resampled(self, values: np.ndarray, own: Grid, grid: Grid) -> np.ndarray: ...


class CostFile(FileLayer):
    def _read(self, window: Window) -> np.ndarray:
        values = self._stored(window)
        check_costs(values, self.name, window)
        return values

    def _resampled(self, values: np.ndarray, own: Grid, grid: Grid) -> np.ndarray:
        return resampled(values, own, grid, name=self.name)


class HeightFile(FileLayer):
    metres = 1.0  # In a unit of its heights.

    def _read(self, window: Window) -> np.ndarray:
        heights = self._stored(window).astype(np.float64, copy=False)
        warn_of_unmarked_holes(heights, self.name)
        return heights if self.metres == 1 else heights * self.metres

    def _resampled(self, values: np.ndarray, own: Grid, grid: Grid) -> np.ndarray:
        return sampled(values, own, grid)
