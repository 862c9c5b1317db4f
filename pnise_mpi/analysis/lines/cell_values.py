"""What a run's rasters and rules hold in any cells, read a tile at a time if they are huge."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...geo.distortion import scaled_to_ground
from ...geo.window import Window
from ...problems.rules.width import mean_costs
from ...problems.windows.held_warnings import held_warnings
from ...problems.windows.problem import WindowedProblem

TILE, TILES_KEPT = 256, 64


class Tile(NamedTuple):
    clip: Any
    costs: list[np.ndarray]  # A closed cell keeps its costs, so a line gains nothing by a breach.


class Values(NamedTuple):
    costs: np.ndarray  # (objectives, cells)
    causes: np.ndarray  # What closes each cell, as a position in `CellValues.cause_names`.
    heights: np.ndarray
    stops: list[np.ndarray]  # The nodes of the query's stops in those tiles.


class CellValues:
    def __init__(self, problem: Any) -> None:
        self._problem, self._raster = problem, problem.raster
        self._is_windowed = isinstance(problem, WindowedProblem)
        self._tile = lru_cache(TILES_KEPT)(self._read)
        self._checked: set[int] = set()
        self.cause_names: list[str] = []

    def at(self, cells: np.ndarray, query: int) -> Values:
        """`cells` are (n, 2) rows and columns of the whole raster."""
        count, stop_count = len(cells), len(self._raster.stops[query])
        values = Values(
            np.empty((len(self._raster.layers), count)),
            np.empty(count, int),
            np.full(count, np.nan),
            [np.empty(0, np.int64)] * stop_count,
        )
        columns = self._raster.grid.columns
        numbers = cells // TILE @ (columns, 1) * self._is_windowed
        for number in np.unique(numbers).tolist():
            clip, costs = self._tile(*divmod(number, columns), query * self._is_windowed)
            own = np.flatnonzero(numbers == number)
            place = tuple((cells[own] - clip.window.edges[::2]).T)
            values.costs[:, own] = [layer[place] for layer in costs]
            values.causes[own], self.cause_names = clip.closures.cause[place], clip.closures.names
            if clip.rules.elevation is not None:
                values.heights[own] = clip.rules.elevation[place]
            for index, stop in enumerate(clip.stops[0] if self._is_windowed else ()):
                nodes = clip.window.nodes(stop, clip.grid)
                values.stops[index] = np.concatenate([values.stops[index], nodes])
        return values

    def _read(self, row: int, column: int, query: int) -> Tile:
        clip, grid = self._problem, self._raster.grid
        if self._is_windowed:
            if query not in self._checked:
                self._problem.part(query)  # It refuses inputs that have changed since the run.
                self._checked.add(query)
            tile = Window.of(*(TILE * np.array([row, row + 1, column, column + 1])))
            with held_warnings():  # The run gave them.
                clip = self._raster.clip(tile.padded(0, grid), [query])
        costs = clip.layers
        if clip.rules.width or clip.ground_lengths:
            costs = [np.asarray(layer, float) for layer in costs]
        if clip.rules.width:
            means = mean_costs(costs, clip.rules.ruler, clip.rules.width)
            costs = [np.where(np.isfinite(a), a, b) for a, b in zip(means, costs, strict=True)]
        if clip.ground_lengths:
            costs = list(scaled_to_ground(costs, grid, clip.window))
        return Tile(clip, costs)
