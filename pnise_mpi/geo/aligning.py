"""Putting a layer's values on another grid."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ..errors import InputError
from .crs import horizontal, map_unit, same_crs, transformer
from .grid import Grid

log = logging.getLogger("pnise_mpi")
THIN = 0.1  # What covers more of a layer than this share is no thin feature,
SPECK = 4  # and nor are this few cells.


def with_stated_crs(grids: Sequence[Grid], crs: str | None) -> list[Grid]:
    """Apply --crs. It replaces the first grid's system, and that of each grid that shares it.

    A layer that is plainly in another system keeps its own, so that it can still be aligned.
    """
    if not crs:
        return list(grids)
    first, *others = grids
    # Then the first is right, and the option is for a layer that lies elsewhere and states none.
    if first.crs and any(not grid.crs and not _overlap(first, grid) for grid in others):
        return [replace(grid, crs=grid.crs or crs) for grid in grids]

    def shares(grid: Grid) -> bool:
        if not grid.crs or (first.crs and same_crs(first.crs, grid.crs)):
            return True
        return flips_between(replace(grid, crs=None), first) is not None

    return [replace(grid, crs=crs) if shares(grid) else grid for grid in grids]


def reordered(values: np.ndarray, own: Grid, grid: Grid) -> np.ndarray | None:
    """The values in the order of `grid`, if the two have the same cells, south-up or not."""
    flips = flips_between(own, grid)
    return None if flips is None else flipped(values, *flips)


def flipped(values: np.ndarray, rows: bool, columns: bool) -> np.ndarray:
    """The values on `Grid.flipped`."""
    return np.ascontiguousarray(values[:: -1 if rows else 1, :: -1 if columns else 1])


def resampled(
    costs: np.ndarray, own: Grid, grid: Grid, outside: float = np.nan, name: str = "a layer"
) -> np.ndarray:
    """As `sampled`, but a cell is also a barrier if one of the layer's lies in it.

    Otherwise a wall that is thinner than a cell would slip between two centres.
    """
    result = sampled(costs, own, grid, outside)
    closed = ~np.isfinite(costs)
    result[_holding(_rim(closed) + 0.5, own, grid)] = np.nan
    if not _are_parallel(own, grid):
        result[_holding(_pinches(closed), own, grid)] = np.nan

    highest = np.max(costs, initial=0, where=~closed)
    if (dearest := costs == highest).mean() < THIN:
        taken = result[_holding(np.argwhere(dearest) + 0.5, own, grid)]
        if (taken < highest / 2).sum() > max(len(taken) / 4, SPECK):
            log.warning(
                "%s: its highest cost, %g, is in features too thin for the grid, whose cells take "
                "the cost under their centres, so routes may cross them for less; use the finer "
                "grid, or burn them with `costs vector`",
                *(name, highest),
            )
    return result


def sampled(values: np.ndarray, own: Grid, grid: Grid, outside: float = np.nan) -> np.ndarray:
    """Each cell of `grid` takes the value under its centre, or `outside` if there is none.

    Every centre is projected. GDAL's warper interpolates, and so misses by up to an eighth of a
    cell, which picks the neighbour for some cells in a hundred.
    """
    if not (own.transform and grid.transform):
        raise InputError("cannot align layers unless both are georeferenced")
    result, overlaps = np.full((grid.rows, grid.columns), float(outside)), False
    for strip in grid.strips():
        rows = np.arange(strip.start, strip.stop)[:, None]
        row, column = _positions(own, grid, rows + 0.5, np.arange(grid.columns) + 0.5)
        inside = (row >= 0) & (row < own.rows) & (column >= 0) & (column < own.columns)
        found = values[row[inside].astype(np.intp), column[inside].astype(np.intp)]
        result[strip][inside] = found
        overlaps = overlaps or not np.isnan(found).all()
    if not overlaps:
        raise InputError(f"it has no data inside the first layer ({grid})")
    return result


def window_around(own: Grid, grid: Grid | None) -> tuple[slice, slice]:
    """The rows and columns of `own` that cover `grid`, with a margin; all of them if in doubt."""
    whole = slice(0, own.rows), slice(0, own.columns)
    if grid is None or not (own.transform and grid.transform):
        return whole
    shares = np.linspace(0, 1, 65)
    places = _positions(own, grid, grid.rows * shares[:, None], grid.columns * shares)
    window = []
    for place, size in zip(places, (own.rows, own.columns), strict=True):
        # An edge may bulge between two samples, though by less than they are apart.
        margin = 2 + max(np.abs(np.diff(place, axis=axis)).max() for axis in (0, 1))
        if not np.isfinite(margin):
            return whole
        first = int(np.clip(place.min() - margin, 0, size - 1))
        window.append(slice(first, int(np.clip(place.max() + margin, first + 1, size))))
    return window[0], window[1]


def _rim(closed: np.ndarray) -> np.ndarray:
    """The rows and columns of the closed cells that lie beside an open one, or on the edge."""
    inner = np.zeros_like(closed)
    inner[1:-1, 1:-1] = closed[:-2, 1:-1] & closed[2:, 1:-1] & closed[1:-1, :-2] & closed[1:-1, 2:]
    return np.argwhere(closed & ~inner)


def _pinches(closed: np.ndarray) -> np.ndarray:
    """The corners at which a diagonal wall has no width."""
    a, b, c, d = closed[:-1, :-1], closed[:-1, 1:], closed[1:, :-1], closed[1:, 1:]
    return np.argwhere((a == d) & (b == c) & (a != b)) + 1.0


def _are_parallel(own: Grid, grid: Grid) -> bool:
    is_turned = any(one.affine[1] or one.affine[3] for one in (own, grid))
    return not is_turned and (not (own.crs and grid.crs) or same_crs(own.crs, grid.crs))


def _holding(places: np.ndarray, own: Grid, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """The cells of `grid` that hold these rows and columns of `own`.

    One on a line goes to the earlier cell, whose centre `sampled` sends forward.
    """
    row, column = (np.ceil(place) - 1 for place in _positions(grid, own, *places.T))
    inside = (row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns)
    return row[inside].astype(np.intp), column[inside].astype(np.intp)


def flips_between(own: Grid, grid: Grid) -> tuple[bool, ...] | None:
    """Whether to reverse the rows, and whether the columns, to make `own` match `grid`."""
    ways = product((False, True), repeat=2)
    return next((flips for flips in ways if grid.matches(own.flipped(*flips))), None)


def _overlap(first: Grid, second: Grid) -> bool:
    """Whether their coordinates do, as mere numbers."""
    if not (first.transform and second.transform):
        return True
    pairs = zip(first.corners(), second.corners(), strict=True)
    return all(a.min() < b.max() and b.min() < a.max() for a, b in pairs)


def _positions(
    own: Grid, grid: Grid, row: np.ndarray, column: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """From fractional rows and columns of `grid` to those of `own`; NaN where there are none."""
    x, y = grid.xy(row, column)
    if own.crs and grid.crs and not same_crs(own.crs, grid.crs):
        if (project := transformer(grid.crs, own.crs)) is None:
            names = (horizontal(crs).name for crs in (own.crs, grid.crs))
            raise InputError(f"cannot align it: nothing converts {' to '.join(names)}")
        # pyproj takes an array of one value for a number, so it is never given one.
        projected = project.transform(np.append(x, 0), np.append(y, 0))
        x, y = (np.where(np.isfinite(v), v, np.nan)[:-1].reshape(x.shape) for v in projected)
    if own.crs and own.is_geographic:  # Longitudes may run from -180 or from 0.
        turn, middle = 2 * np.pi / map_unit(own.crs), own.corners()[0].mean()
        x = x - turn * np.floor((x - middle) / turn + 0.5)
    # A centre on a line between cells goes to the later one, however it was rounded.
    rows, columns = (np.round(place, 9) for place in own.position(x, y))
    return rows, columns
