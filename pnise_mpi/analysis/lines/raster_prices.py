"""Pricing lines on a run's rasters, and checking them against its rules."""

from typing import Any

import numpy as np

from ...geo.distortion import scaled_to_ground
from ...geo.ruler import SLACK
from ...problems.rules.closures import NO_DATA, OPEN
from ...problems.rules.turns import ANGLE_SLACK
from ...problems.rules.width import mean_costs
from ..showing.route_lines import Ground
from ..wording import counted
from .drawn import Line
from .prices import Price
from .strides import Strides, length_options
from .wording import length_text


class RasterPrices:
    """A closed cell still costs what the layers say, so that a line gains nothing by a breach."""

    def __init__(self, problem: Any, ground: Ground) -> None:
        self._problem, self._ground, self._rules = problem, ground, problem.rules
        self._grid = problem.description.grid
        self._length_options = length_options(ground.description, problem)
        layers = problem.layers
        if self._rules.width:
            means = mean_costs(layers, self._rules.ruler, self._rules.width)
            layers = [np.where(np.isfinite(a), a, b) for a, b in zip(means, layers, strict=True)]
        self._layers = scaled_to_ground(layers, self._grid) if problem.ground_lengths else layers

    def price(self, line: Line) -> Price:
        grid, ground = self._grid, self._ground
        strides = Strides.of(*line.segments, grid)
        stride, share, cells = strides.in_cells(grid)
        costs = np.array([layer[tuple(cells.T)] for layer in self._layers], float)
        is_known = np.isfinite(costs)
        lengths = strides.lengths(grid, *self._length_options)[stride] * share
        z = np.where(is_known, costs, 0) @ lengths
        z += line.turns.sum() * np.array(self._rules.turn_cost or 0.0)
        if not line.has_no_length:
            z[~is_known.any(axis=1)] = np.nan

        metres = ground.metres(*strides.xy(grid))[stride] * share
        causes = self._problem.closures.cause[tuple(cells.T)]
        price = Price(z, float(metres[causes != OPEN].sum()), nodes=cells @ (grid.columns, 1))
        for cause in np.unique(causes[causes != OPEN]).tolist():
            length = length_text(metres[causes == cause].sum(), ground)
            lack = ", where a cost is missing" if cause == NO_DATA else ""
            price.faults.append(f"runs for {length} in {self._problem.closures.names[cause]}{lack}")
        if off_map := self._off_map(line, strides):
            price.off_map_m = off_map
            price.faults.append(f"runs for {length_text(off_map, ground)} off the map, at no cost")
        price.faults += [*self._squeezes(cells), *self._sharp_turns(line), *self._climbs(strides)]
        return price

    def _off_map(self, line: Line, strides: Strides) -> float:
        starts, ends = line.segments
        spans = np.subtract(self._grid.position(*ends.T), self._grid.position(*starts.T))
        on_map = np.hypot(*(strides.ends - strides.starts).T)
        whole = np.hypot(*spans)
        outside = whole - np.bincount(strides.segment, on_map, len(whole))
        leaving = outside > 1e-6
        metres = self._ground.metres(starts[leaving], ends[leaving])
        return float(metres @ (outside[leaving] / whole[leaving]))

    def _squeezes(self, cells: np.ndarray) -> list[str]:
        """A diagonal wall holds, though a line through one of its corners is in neither cell."""
        cause, (rows, columns) = self._problem.closures.cause, cells.T
        is_diagonal = (np.abs(np.diff(cells, axis=0)) == 1).all(axis=1)
        is_walled = (cause[rows[:-1], columns[1:]] != OPEN) & (
            cause[rows[1:], columns[:-1]] != OPEN
        )
        is_open = cause[rows, columns] == OPEN
        count = int((is_diagonal & is_walled & is_open[:-1] & is_open[1:]).sum())
        return [f"slips between barrier cells at {counted(count, 'corner')}"] if count else []

    def _sharp_turns(self, line: Line) -> list[str]:
        limit = self._rules.max_turn
        if limit is None or not (count := int((line.turns > limit + ANGLE_SLACK).sum())):
            return []
        return [
            f"breaks --max-turn {limit:g} at {counted(count, 'angle')}, with up to "
            f"{line.sharpest_turn:.4g} degrees"
        ]

    def _climbs(self, strides: Strides) -> list[str]:
        elevation, limit, ruler = self._rules.elevation, self._rules.max_grade, self._rules.ruler
        if elevation is None:
            return []
        rises = np.abs(_heights(elevation, strides.ends) - _heights(elevation, strides.starts))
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


def _heights(elevation: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Interpolated between the cells' centres. NaN near a cell that has no height."""
    places = (places - 0.5).clip(0, np.array(elevation.shape) - 1)
    (top, left), (bottom, right) = (side(places).astype(int).T for side in (np.floor, np.ceil))
    down, across = (places % 1).T
    with np.errstate(invalid="ignore"):
        upper, lower = (
            elevation[row, left] * (1 - across) + elevation[row, right] * across
            for row in (top, bottom)
        )
        return np.asarray(upper * (1 - down) + lower * down)
