"""How a projection stretches the ground, and lengths of moves that undo it."""

import logging
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..errors import InputError
from .crs import horizontal, map_unit
from .grid import Grid, strips
from .ground import geodesics
from .window import Window

log = logging.getLogger("pnise_mpi")
# (down, right). The lengths of three directions fix those of all; the fourth evens them out.
DIRECTIONS = np.array([(0, 1), (1, 0), (1, 1), (1, -1)])
NOTABLE_DISTORTION = 0.01
NOTABLE_REMAINDER = 0.001


def check_lengths(grid: Grid, ground_lengths: bool) -> None:
    """Refuse lengths that cannot be measured, and warn of those that will be far off."""
    if not ground_lengths:
        warn_if_degrees(grid)
        _warn_of_scale(grid)
    elif not (grid.crs and grid.transform):
        raise InputError(
            "--ground-lengths needs georeferenced rasters with a coordinate system; "
            "--crs states one"
        )
    elif not grid.is_geographic and (remainder := _stretching(grid)[1]) > NOTABLE_REMAINDER:
        log.warning(
            "%s changes the cells' shape along a row, so ground lengths in the costs are off by "
            "up to %.1f%%; on rasters warped to a conformal system, such as UTM, they are true",
            *(_name(grid), 100 * remainder),
        )
    grid.require_on_globe()


def move_lengths(
    grid: Grid, moves: np.ndarray, per_map_unit: bool, ground_lengths: bool, rows: slice
) -> np.ndarray:
    """(1 or `rows`, moves). Ground lengths are the middle column's; see `scaled_to_ground`."""
    if not ground_lengths or grid.is_geographic:
        return grid.move_lengths(moves, per_map_unit or ground_lengths, rows)
    # Measured downwards, so that a move and its reverse agree to the last bit.
    backward = (moves[:, 0] < 0) | ((moves[:, 0] == 0) & (moves[:, 1] < 0))
    down, right = np.where(backward, -moves.T, moves.T)
    top = np.arange(grid.rows)[rows, None] - down * backward
    return grid.ground_distances(top, (grid.columns - 1 - right) / 2, down, right)


def scaled_to_ground(
    layers: Sequence[np.ndarray], grid: Grid, window: Window | None = None
) -> tuple[np.ndarray, ...]:
    """Costs times each cell's size on the ground over that of its row's middle cell.

    A network has one set of lengths a row, so what changes along a row goes into the costs.
    """
    if grid.is_geographic:
        return tuple(layers)
    rows, columns = window or Window.whole(grid)
    scaled = tuple(np.empty(layer.shape) for layer in layers)
    for strip in strips(*layers[0].shape):
        own_rows = slice(rows.start + strip.start, rows.start + strip.stop)
        factors = spread(_stretching(grid)[0], grid, own_rows, columns)
        for layer, result in zip(layers, scaled, strict=True):
            np.multiply(layer[strip], factors, out=result[strip])
    return scaled


@lru_cache(maxsize=4)
def _stretching(grid: Grid) -> tuple[np.ndarray, float]:
    """Those factors on the lattice, and the most by which one misses a move's true length."""
    rows, columns = lattice(grid)
    middle = _centred_metres(grid, rows, np.array([(grid.columns - 1) / 2]))
    ratios = _centred_metres(grid, rows, columns) / middle
    ratios[~np.isfinite(ratios).all(axis=-1) | (ratios == 0).any(axis=-1)] = 1
    factors = np.exp(np.log(ratios).mean(axis=-1))
    return factors, float(np.abs(factors[..., None] / ratios - 1).max())


def lattice(grid: Grid, most: int = 129) -> tuple[np.ndarray, np.ndarray]:
    """Rows and columns, evenly apart, at which to sample what changes slowly over the map."""
    rows, columns = (np.linspace(0, n - 1, min(n, most)) for n in (grid.rows, grid.columns))
    return rows, columns


def spread(
    samples: np.ndarray, grid: Grid, strip: slice, columns: slice = slice(None)
) -> np.ndarray:
    """Samples on a lattice, interpolated to the cells of some rows and columns."""
    wanted = np.arange(strip.start, strip.stop), np.arange(grid.columns)[columns]
    for axis, size in enumerate((grid.rows, grid.columns)):
        last = samples.shape[axis] - 1
        place = wanted[axis] * (last / max(size - 1, 1))
        before = place.astype(np.intp)
        share = np.expand_dims(place - before, 1 - axis)
        low, high = (samples.take(i, axis, mode="clip") for i in (before, before + 1))
        samples = low + share * (high - low)
    return samples


def warn_if_degrees(grid: Grid) -> None:
    """A grid with no coordinate system is taken to be flat, which degrees are not."""
    if grid.crs or not grid.transform:
        return
    x, y = grid.corners()
    cell = float(grid.distances(0, 0, 1))
    fits = x.min() >= -180 - cell and x.max() <= 360 + cell and np.abs(y).max() <= 90 + cell
    at_origin = np.hypot(x, y).min() <= cell  # As made-up coordinates are.
    if fits and ((cell < 1 and not at_origin) or np.isclose(np.ptp(x), 360)):
        log.warning(
            "the grid has no coordinate system, but its coordinates look like degrees (x from "
            "%.6g to %.6g, y from %.6g to %.6g); if they are, add --crs EPSG:4326, or lengths "
            "will be wrong",
            *(x.min(), x.max(), y.min(), y.max()),
        )


def _warn_of_scale(grid: Grid) -> None:
    if not (grid.crs and grid.transform) or grid.is_geographic:
        return
    on_map = grid.distances(0, *DIRECTIONS.T) * map_unit(grid.crs)
    ratios = _centred_metres(grid, *lattice(grid, 9)) / on_map
    ratios = ratios[ratios > 0]
    if len(ratios) and max(np.abs(ratios - 1).max(), np.ptp(ratios)) > NOTABLE_DISTORTION:
        log.warning(
            "the scale of %s distorts the costs: on the ground, moves are %.1f%% to %.1f%% of "
            "their length on the map; --ground-lengths makes costs per metre on the ground",
            *(_name(grid), 100 * ratios.min(), 100 * ratios.max()),
        )


def _centred_metres(grid: Grid, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """(rows, columns, directions): the ground lengths of moves with their middles in cells."""
    assert grid.crs is not None
    row, column = rows[:, None, None] + 0.5, columns[None, :, None] + 0.5
    down, right = DIRECTIONS.T / 2
    start, end = grid.xy(row - down, column - right), grid.xy(row + down, column + right)
    return geodesics(*start, *end, grid.crs)


def _name(grid: Grid) -> str:
    name = str(horizontal(grid.crs).name)
    return "the projection" if name == "unknown" else name
