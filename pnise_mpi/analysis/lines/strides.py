"""A line on a raster as *strides*, none longer than a move, and their pieces in each cell.

A stride has one length, which its pieces share in proportion. That is how a move is priced, so a
route costs the same as a line as it did in its run, even where the map's scale varies.
"""

from typing import Any, NamedTuple

import numpy as np

from ...geo.grid import Grid
from ...result import Description
from ..comparing.class_raster import whole_numbers_passed
from ..comparing.cutting import counted_off, pieces

LONGEST_MOVE = 2.24  # Cells.


class Strides(NamedTuple):
    """Places are fractional (row, column)."""

    segment: np.ndarray  # The one that each is part of.
    starts: np.ndarray
    ends: np.ndarray

    @classmethod
    def of(cls, starts: np.ndarray, ends: np.ndarray, grid: Grid) -> "Strides":
        """Of the parts of segments, given in map coordinates, that are on the grid."""
        starts, ends = (np.column_stack(grid.position(*xy.T)).round(7) for xy in (starts, ends))
        low, high = _shares_inside(starts, ends, grid)
        spans = ends - starts
        starts, spans = starts + low[:, None] * spans, spans * (high - low).clip(0)[:, None]
        lengths = np.hypot(*spans.T)
        repeats = np.gcd(*spans.round().astype(np.int64).T)
        are_moves = (spans == spans.round()).all(axis=1) & (lengths < LONGEST_MOVE * repeats)
        counts = np.where(are_moves, repeats, np.ceil(lengths)).astype(np.int64)
        segment, number = counted_off(counts)
        step = spans[segment] / counts[segment, None]
        first = starts[segment] + number[:, None] * step
        return cls(segment, first, first + step)

    def xy(self, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
        return np.column_stack(grid.xy(*self.starts.T)), np.column_stack(grid.xy(*self.ends.T))

    def lengths(self, grid: Grid, per_map_unit: bool, ground_lengths: bool) -> np.ndarray:
        """In the unit of a run's costs, as `geo.distortion.move_lengths` gives those of moves."""
        row, (down, right) = self.starts[:, 0] - 0.5, (self.ends - self.starts).T
        if ground_lengths and not grid.is_geographic:
            right = np.where((down < 0) | ((down == 0) & (right < 0)), -right, right)
            top, middle = np.minimum(row, row + down), (grid.columns - 1 - right) / 2
            return grid.ground_distances(top, middle, np.abs(down), right)
        lengths = grid.distances(row, down, right)
        if per_map_unit or ground_lengths:
            return lengths
        return lengths / grid.distances(np.array([(grid.rows - 1) / 2]), 0, 1)

    def in_cells(self, grid: Grid) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each piece's stride, its share of that stride, and its (row, column), in order.

        A piece on the line between two cells is in the later one, as an end is.
        """
        shape = np.array([grid.rows, grid.columns])
        cuts = map(whole_numbers_passed, self.starts.T, self.ends.T, shape)
        stride, low, high = pieces(len(self.starts), *map(np.concatenate, zip(*cuts, strict=True)))
        along = (self.ends - self.starts)[stride] * ((low + high) / 2)[:, None]
        return stride, high - low, (self.starts[stride] + along).astype(np.int64).clip(0, shape - 1)


def length_options(description: Description, problem: Any) -> tuple[bool, bool]:
    """A run's `per_map_unit` and `ground_lengths`. Of one on arrays, only the problem knows."""
    if request := description.request:
        return bool(request.get("per_map_unit")), bool(request.get("ground_lengths"))
    return problem.raster.per_map_unit, problem.raster.ground_lengths


def _shares_inside(starts: np.ndarray, ends: np.ndarray, grid: Grid) -> tuple[np.ndarray, ...]:
    """How far along each segment it enters and leaves the grid. If it misses, it leaves first."""
    shape, spans = np.array([grid.rows, grid.columns]), ends - starts
    with np.errstate(divide="ignore", invalid="ignore"):
        near, far = np.sort([-starts / spans, (shape - starts) / spans], axis=0)
    near = np.where(spans == 0, (starts < 0) | (starts > shape), near)
    far = np.where(spans == 0, 1, far)
    return near.max(axis=1).clip(0, 1), far.min(axis=1).clip(0, 1)
