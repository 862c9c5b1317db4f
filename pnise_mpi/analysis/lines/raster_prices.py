"""Pricing lines on a run's rasters, and checking them against its rules."""

from itertools import product
from typing import Any

import numpy as np

from ...geo.ruler import SLACK
from ...problems.rules.closures import NO_DATA, OPEN
from ..showing.route_lines import Ground
from ..wording import counted
from .cell_values import CellValues
from .drawn import Line
from .prices import Price
from .strides import Strides
from .turns import LEAST_TURN
from .wording import length_text


class RasterPrices:
    def __init__(self, problem: Any, ground: Ground) -> None:
        self._raster, self._ground, self._values = problem.raster, ground, CellValues(problem)
        self._grid, self._rules = problem.raster.grid, problem.raster.rules

    def price(self, line: Line, query: int) -> Price:
        grid, ground, raster = self._grid, self._ground, self._raster
        strides = Strides.of(*line.segments, grid)
        stride, share, cells = strides.in_cells(grid)
        costs, causes, _, stops = self._values.at(cells, query)
        is_known = np.isfinite(costs)
        lengths = strides.lengths(grid, raster.per_map_unit, raster.ground_lengths)[stride] * share
        z = np.where(is_known, costs, 0) @ lengths
        z += line.turns.sum() * np.array(self._rules.turn_cost or 0.0)
        if not line.has_no_length:
            z[~is_known.any(axis=1)] = np.nan

        metres = ground.metres(*strides.xy(grid))[stride] * share
        price = Price(z, float(metres[causes != OPEN].sum()), 0, cells @ (grid.columns, 1), stops)
        for cause in np.unique(causes[causes != OPEN]).tolist():
            length = length_text(metres[causes == cause].sum(), ground)
            price.faults.append(f"runs for {length} in {self._closed_by(cause)}")
        if off_map := self._off_map(line, strides):
            price.off_map_m = off_map
            price.faults.append(f"runs for {length_text(off_map, ground)} off the map, at no cost")
        price.faults += self._squeezes(cells, causes, query)
        price.faults += [*self._sharp_turns(line), *self._climbs(strides, query)]
        return price

    def _closed_by(self, cause: int) -> str:
        name = self._values.cause_names[cause]
        short_names = self._ground.description.rules.get("barriers", [])
        for barrier, short_name in zip(self._rules.barriers, short_names, strict=True):
            name = name.replace(barrier.name, short_name)
        return name + ", where a cost is missing" * (cause == NO_DATA)

    def _off_map(self, line: Line, strides: Strides) -> float:
        starts, ends = line.segments
        spans = np.subtract(self._grid.position(*ends.T), self._grid.position(*starts.T))
        on_map = np.hypot(*(strides.ends - strides.starts).T)
        whole = np.hypot(*spans)
        outside = whole - np.bincount(strides.segment, on_map, len(whole))
        leaving = outside > 1e-6
        metres = self._ground.metres(starts[leaving], ends[leaving])
        return float(metres @ (outside[leaving] / whole[leaving]))

    def _squeezes(self, cells: np.ndarray, causes: np.ndarray, query: int) -> list[str]:
        """A diagonal wall holds, though a line through one of its corners is in neither cell."""
        steps = np.diff(cells, axis=0)
        is_diagonal = (
            (np.abs(steps) == 1).all(axis=1) & (causes[:-1] == OPEN) & (causes[1:] == OPEN)
        )
        sides = ((cells[:-1] + steps * axis)[is_diagonal] for axis in ((1, 0), (0, 1)))
        one, other = (self._values.at(side, query).causes != OPEN for side in sides)
        count = int((one & other).sum())
        return [f"slips between barrier cells at {counted(count, 'corner')}"] if count else []

    def _sharp_turns(self, line: Line) -> list[str]:
        limit = self._rules.max_turn
        if limit is None or not (count := int((line.turns > limit + LEAST_TURN).sum())):
            return []
        return [
            f"breaks --max-turn {limit:g} at {counted(count, 'angle')}, with up to "
            f"{line.sharpest_turn:.4g} degrees"
        ]

    def _climbs(self, strides: Strides, query: int) -> list[str]:
        if (limit := self._rules.max_grade) is None:
            return []
        ruler = self._rules.ruler
        rises = np.abs(self._heights(strides.ends, query) - self._heights(strides.starts, query))
        moves = (strides.ends - strides.starts).T
        if ruler.is_true_to_scale:
            runs = self._grid.distances(0, *moves) * ruler.unit
        else:
            runs = self._grid.ground_distances(*(strides.starts.T - 0.5), *moves)
        is_steep = rises > runs * limit / 100 * (1 + 100 * SLACK)
        if not is_steep.any():
            return []
        return [
            f"breaks --max-grade {limit:g} for {length_text(runs[is_steep].sum(), self._ground)}, "
            f"with up to {100 * (rises / runs)[is_steep].max():.3g}%"
        ]

    def _heights(self, places: np.ndarray, query: int) -> np.ndarray:
        """Interpolated between the cells' centres. NaN near a cell that has no height."""
        places = (places - 0.5).clip(0, (self._grid.rows - 1, self._grid.columns - 1))
        heights = np.zeros(len(places))
        for is_later in product((False, True), repeat=2):
            cells = np.where(is_later, np.ceil(places), np.floor(places)).astype(np.int64)
            shares = np.where(is_later, places % 1, 1 - places % 1).prod(axis=1)
            heights += shares * self._values.at(cells, query).heights
        return heights
