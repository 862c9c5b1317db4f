"""The cells that points, lines and polygons touch.

A point is the cell that contains it. A line or a polygon is every cell that it enters, however
slightly, so its cells form a wall that no move can pass. A polygon does not take a cell with
which it only shares an edge. GDAL's rasteriser is not used, because it loses a sliver that lies
along a line of the grid and cannot tell which of several overlapping shapes took a cell.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .grid import Grid
from .window import Window

# Positions are rounded to this many decimals of a cell, which is above a reprojection's noise.
DECIMALS = 7
# Moves a line just off every corner that it meets: no line between corners has this slope.
NUDGE = np.array([1, 2**0.5]) * 1e-5
POINT, LINE, RING, POLYGON = range(4)  # Shapely's type ids; higher ones are collections.
SHAPES_AT_ONCE = 20_000


class Runs(NamedTuple):
    """Shape `owner` touches `length` cells of one row, from the flat cell `first` on."""

    owner: np.ndarray
    first: np.ndarray
    length: np.ndarray


class Segments(NamedTuple):
    owner: np.ndarray
    start: np.ndarray  # (segments, 2): fractional row and column.
    end: np.ndarray


def touched(shapes: Any, grid: Grid, window: Window | None = None) -> np.ndarray:
    """A mask of the cells of the grid, or of its window, that any shapely geometry touches."""
    if window:
        wider = window.padded(1, grid)  # A grid's outer edge is inside it, but a window's is not.
        return touched(shapes, grid.window(*wider))[window.within(wider)]
    changes = np.zeros(grid.rows * grid.columns + 1, np.int32)
    for begin in range(0, len(shapes), SHAPES_AT_ONCE):
        runs = _runs(shapes[begin : begin + SHAPES_AT_ONCE], grid)
        np.add.at(changes, runs.first, 1)
        np.add.at(changes, runs.first + runs.length, -1)
    return (np.cumsum(changes[:-1], dtype=np.int32) > 0).reshape(grid.rows, grid.columns)


def cells_by_shape(shapes: Any, grid: Grid, unbroken: bool = False) -> Iterator[np.ndarray]:
    """Each shape's flat cells, ascending; none for a shape that is off the grid.

    An `unbroken` line also takes one cell beside each corner that it passes exactly. Its cells
    then share edges, so no move crosses it without entering one, and a route can follow it.
    """
    for begin in range(0, len(shapes), SHAPES_AT_ONCE):
        batch = shapes[begin : begin + SHAPES_AT_ONCE]
        runs = _runs(batch, grid, unbroken)
        order = np.argsort(runs.owner)
        bounds = runs.owner[order].searchsorted(np.arange(len(batch) + 1))
        for index in range(len(batch)):
            own = order[bounds[index] : bounds[index + 1]]
            cells = np.sort(_ranges(runs.first[own], runs.length[own])[1])
            yield cells[np.diff(cells, prepend=-1) > 0]


def simple_parts(shapes: Any) -> tuple[np.ndarray, np.ndarray]:
    """The single points, lines and polygons of the shapes, and the shape of each."""
    import shapely

    parts, owners = np.asarray(shapes, object), np.arange(len(shapes))
    while (shapely.get_type_id(parts) > POLYGON).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owners = owners[index]
    return parts, owners


def _runs(shapes: Any, grid: Grid, unbroken: bool = False) -> Runs:
    import shapely

    parts, owners = simple_parts(shapes)
    kinds = shapely.get_type_id(parts)
    thin, areas = np.isin(kinds, (POINT, LINE, RING)), kinds == POLYGON

    vertices, part = _vertices(parts[thin], grid)
    lines = _segments(vertices, part)
    of_thin = [_cells_at(vertices, part, grid), *_along(lines, grid, unbroken)]

    rings, polygon = shapely.get_rings(parts[areas], return_index=True)
    edges = _segments(*_vertices(rings, grid))
    edges = edges._replace(owner=polygon[edges.owner])
    of_areas = [_outlines(edges, grid), _interiors(edges, grid)]
    of_areas += _along(_without_width(edges), grid, unbroken)

    found = [
        runs._replace(owner=owners[chosen][runs.owner])
        for chosen, group in ((thin, of_thin), (areas, of_areas))
        for runs in group
    ]
    return Runs(*map(np.concatenate, zip(*found, strict=True)))


def _vertices(parts: np.ndarray, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    import shapely

    points, part = shapely.get_coordinates(parts, return_index=True)
    return np.column_stack(grid.position(*points.T)).round(DECIMALS), part


def _segments(vertices: np.ndarray, part: np.ndarray) -> Segments:
    joined = part[:-1] == part[1:]
    return Segments(part[:-1][joined], vertices[:-1][joined], vertices[1:][joined])


def _pieces(segments: Segments, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """The middles of the pieces into which the grid's lines cut the segments, and their owners."""
    start, span = segments.start, segments.end - segments.start
    every = np.arange(len(start))
    cuts = [(every, np.zeros(len(start))), (every, np.ones(len(start)))]
    for axis, size in enumerate((grid.rows, grid.columns)):
        low, high = np.sort([start[:, axis], segments.end[:, axis]], axis=0).clip(-1, size + 1)
        index, line = _ranges(np.floor(low) + 1, np.ceil(high) - np.floor(low) - 1)
        cuts.append((index, (line - start[index, axis]) / span[index, axis]))
    index, share = map(np.concatenate, zip(*cuts, strict=True))
    order = np.lexsort((share, index))
    index, share = index[order], share[order]
    # Where a segment passes through a corner, its two cuts there are one.
    length = np.diff(share) * np.abs(span).max(axis=1)[index[1:]]
    is_piece = (np.diff(index) == 0) & (length > 0.1**DECIMALS)
    index, middle = index[1:][is_piece], (share[:-1] + share[1:])[is_piece] / 2
    return start[index] + middle[:, None] * span[index], segments.owner[index]


def _cells_at(places: np.ndarray, owner: np.ndarray, grid: Grid) -> Runs:
    """A place on a line between cells goes to the later one; the outer edge is inside."""
    size = np.array([grid.rows, grid.columns])
    inside = ((places >= 0) & (places <= size)).all(axis=1)
    row, column = np.minimum(places[inside].astype(np.int64), size - 1).T
    return Runs(owner[inside], row * grid.columns + column, np.ones(len(row), np.int64))


def _along(lines: Segments, grid: Grid, unbroken: bool) -> list[Runs]:
    nudged = [Segments(lines.owner, lines.start + NUDGE, lines.end + NUDGE)] if unbroken else []
    return [_cells_at(*_pieces(segments, grid), grid) for segments in (lines, *nudged)]


def _outlines(edges: Segments, grid: Grid) -> Runs:
    places, polygon = _pieces(edges, grid)
    enters = (places != np.floor(places)).all(axis=1)
    return _cells_at(places[enters], polygon[enters], grid)


def _without_width(edges: Segments) -> Segments:
    """The edges of polygons too thin to have any width after rounding, which count as lines."""
    offsets = edges.start - edges.start[np.searchsorted(edges.owner, edges.owner)]
    spans = edges.end - edges.start
    areas = np.bincount(edges.owner, offsets[:, 0] * spans[:, 1] - offsets[:, 1] * spans[:, 0])
    return Segments(*(part[areas[edges.owner] == 0] for part in edges))


def _interiors(edges: Segments, grid: Grid) -> Runs:
    """The cells whose centres are inside: along each row, between alternate crossings."""
    (row0, column0), (row1, column1) = edges.start.T, edges.end.T
    first, last = np.ceil(np.sort([row0, row1], axis=0) - 0.5).clip(0, grid.rows)
    index, row = _ranges(first, last - first)
    share = (row + 0.5 - row0[index]) / (row1 - row0)[index]
    crossing = column0[index] + share * (column1 - column0)[index]
    column = np.ceil(crossing - 0.5).clip(0, grid.columns).astype(np.int64)
    order = np.lexsort((column, row, edges.owner[index]))
    enter, leave = order[::2], order[1::2]
    first_cell = row[enter] * grid.columns + column[enter]
    return Runs(edges.owner[index[enter]], first_cell, column[leave] - column[enter])


def _ranges(first: np.ndarray, count: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ranges of integers laid end to end, after the index of the range that each is in."""
    count = np.maximum(count, 0).astype(np.int64)
    index = np.repeat(np.arange(len(count)), count)
    return index, np.arange(len(index)) + (first.astype(np.int64) - count.cumsum() + count)[index]
