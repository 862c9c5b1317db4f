"""Bringing features into a map's coordinates."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError
from .burning import simple_parts
from .crs import map_unit, parse_crs, same_crs, transformer
from .features import Features
from .grid import Grid
from .surroundings import surroundings
from .window import Window

log = logging.getLogger("pnise_mpi")
# An edge is straight in its file's own system, so it is cut this finely before it is projected.
LONGEST_EDGE_METRES = 500.0
EARTH_RADIUS = 6_371_000.0
CURE = "assign it one in a GIS, restore its .prj, or in a CSV of degrees name the columns lon,lat"


def in_crs(features: Features, crs: str | None) -> Features:
    """Where either system is unknown, the coordinates stay as they are."""
    import shapely

    if not (crs and features.crs) or same_crs(crs, features.crs):
        return replace(features, crs=crs or features.crs)
    own, wanted = parse_crs(features.crs), parse_crs(crs)
    if (conversion := transformer(features.crs, crs)) is None:
        raise InputError(
            f"{features.source}: its coordinate system, {own.name}, cannot be converted to the "
            f"map's, {wanted.name}"
        )
    shapes = shapely.segmentize(features.shapes, LONGEST_EDGE_METRES / _unit_metres(features.crs))
    shapes = shapely.transform(shapes, conversion.transform, interleaved=False)
    points, owner = shapely.get_coordinates(shapes, return_index=True)
    for index in owner[~np.isfinite(points).all(axis=1)][:1]:
        raise InputError(
            f"{features.where(index)}: it cannot be converted from {own.name} to {wanted.name}; "
            "it is too far from the map, or the file states the wrong coordinate system"
        )
    if wanted.is_geographic and not own.is_geographic:
        west, _, east, _ = shapely.bounds(shapes).T
        for index in np.flatnonzero(east - west > 180).tolist():
            shapes[index] = _untorn(shapes[index], features.where(index))
    return replace(features, shapes=shapes, crs=crs)


def on_grid(
    features: Features, grid: Grid, margin: float = 0.0, window: Window | None = None
) -> Features:
    """In the grid's coordinates.

    What is over `margin` metres off the grid, or off its `window`, may be cut away.
    """
    if features.is_on_map:
        return features
    if not grid.transform:
        raise InputError(
            f"{features.source}: its features have coordinates, but the rasters have none"
        )
    if bool(grid.crs) != bool(features.crs):
        _require_overlap(features, grid)
    elif grid.crs and features.crs and not same_crs(grid.crs, features.crs):
        features = _clipped(features, surroundings(grid, features.crs, margin, window))
    placed = in_crs(features, grid.crs)
    placed = _round_the_world(placed, grid) if grid.is_geographic else placed
    return replace(placed, is_on_map=True)


def extents(grid: Grid) -> str:
    """For a message about features that miss the grid."""
    x, y = grid.corners()
    return (
        f"the map's x runs from {x.min():.10g} to {x.max():.10g} and its y from {y.min():.10g} to "
        f"{y.max():.10g}" + (f" ({parse_crs(grid.crs).name})" if grid.crs else "")
    )


def _unit_metres(crs: str) -> float:
    return map_unit(crs) * (EARTH_RADIUS if parse_crs(crs).is_geographic else 1)


def outline(grid: Grid) -> Any:
    import shapely

    return shapely.Polygon(np.column_stack(grid.corners()))


def _require_overlap(features: Features, grid: Grid) -> None:
    """With only one system known, the coordinates are trusted if they fall on the map."""
    import shapely

    unknown, cure = (
        ("the rasters state", "state the rasters' with --crs")
        if features.crs
        else ("it states", CURE)
    )
    if not shapely.intersects(features.shapes, outline(grid)).any():
        raise InputError(
            f"{features.source}: {unknown} no coordinate system, and as they stand its "
            f"coordinates are off the map; {cure}"
        )
    log.warning(
        "%s: %s no coordinate system, so its coordinates are taken as the map's",
        *(features.source, unknown),
    )


def _clipped(features: Features, area: Any) -> Features:
    """A projection folds or tears what lies far from its own part of the Earth."""
    import shapely

    if area is None:
        return features
    shapes = features.shapes.copy()
    shapely.prepare(area)
    shapes[~shapely.intersects(area, shapes)] = shapely.Point()
    partly_outside = ~shapely.contains(area, shapes)
    shapes[partly_outside] = shapely.intersection(shapes[partly_outside], area)
    return replace(features, shapes=shapes)


def _untorn(shape: Any, where: str) -> Any:
    """A part that crosses 180 degrees runs on past it, instead of leaping round the world."""
    import shapely

    def leaps(part: Any) -> bool:
        lines = shapely.get_rings(part) if part.geom_type == "Polygon" else [part]
        steps = (np.diff(shapely.get_coordinates(line)[:, 0]) for line in lines)
        return any((np.abs(step) > 180).any() for step in steps)

    def eastwards(points: np.ndarray) -> np.ndarray:
        return np.column_stack([points[:, 0] % 360, points[:, 1]])

    parts = simple_parts([shape])[0].tolist()
    parts = [shapely.transform(part, eastwards) if leaps(part) else part for part in parts]
    if any(map(leaps, parts)):
        raise InputError(f"{where}: it circles a pole, which a grid in degrees cannot show")
    return shapely.GeometryCollection(parts)


def _round_the_world(features: Features, grid: Grid) -> Features:
    """A grid and a file may give one longitude numbers that are 360 degrees apart."""
    import shapely.affinity

    x, shapes = grid.corners()[0], features.shapes.copy()
    for turn in (360, -360):
        west, _, east, _ = shapely.bounds(features.shapes).T
        is_beyond = west < x.min() if turn > 0 else east > x.max()
        for index in np.flatnonzero(is_beyond & (west + turn < x.max()) & (east + turn > x.min())):
            moved = shapely.affinity.translate(features.shapes[index], turn)
            shapes[index] = shapely.GeometryCollection([shapes[index], moved])
    return replace(features, shapes=shapes)
