"""The lines of `--lines`, and the ground that they share with the routes and with each other."""

import math
from typing import Any

import numpy as np

from ...result import Description
from ..lines.scoring import ScoredLine
from ..showing.route_lines import Ground, geojson_points
from ..wording import number, objective_keys, objective_names
from .route_web import RouteWeb

Segments = tuple[np.ndarray, np.ndarray]  # Their starts and their ends.
NEAR = 1e-3  # Of a usual step. Files round their coordinates, so this near counts as on.
LEAST_SHARED = 30  # Times that reach. Less is a crossing, not a stretch in common.


def lines_data(lines: list[ScoredLine], web: RouteWeb, ground: Ground) -> list[dict[str, Any]]:
    import shapely

    steps = web.segments(ground)
    sizes = np.hypot(*(steps[1] - steps[0]).T)
    reach = NEAR * (float(np.median(sizes)) if len(sizes) else 0)
    # A union takes each stretch once, however often a line runs over it.
    shapes = [shapely.union_all([shapely.LineString(p) for p in line.parts]) for line in lines]
    stretches = list(map(_segments_of, shapes))
    data: list[dict[str, Any]] = []
    for line, shape, own in zip(lines, shapes, stretches, strict=True):
        longest = shapely.LineString(max(line.parts, key=len))
        data.append(
            {
                "name": line.name,
                "parts": [part.astype(float) for part in line.parts],
                "lonlat": [geojson_points(part, ground.grid).astype(float) for part in line.parts],
                "xy": longest.interpolate(0.5, normalized=True).coords[0],
                "length": line.length_m,
                "groundLength": float(ground.metres(*own).sum()),
                "sharedWithSteps": _lengths_on(shape, steps, reach, ground),
                "sharedWithLines": [
                    float(_lengths_on(shape, earlier, reach, ground).sum())
                    for earlier in stretches[: len(data)]
                ],
                "remarks": _remarks(line, ground.description),
                "properties": _properties(line, ground),
            }
        )
    return data


def _segments_of(shape: Any) -> Segments:
    import shapely

    points, part = shapely.get_coordinates(shapely.get_parts(shape), return_index=True)
    is_joined = part[:-1] == part[1:]
    return points[:-1][is_joined], points[1:][is_joined]


def _lengths_on(shape: Any, segments: Segments, reach: float, ground: Ground) -> np.ndarray:
    """How much of each segment runs along a shape."""
    import shapely

    pieces, band = shapely.linestrings(np.stack(segments, axis=1)), shapely.buffer(shape, reach)
    shapely.prepare(band)
    shares = shapely.covers(band, pieces).astype(float)
    for piece in np.flatnonzero(shapely.intersects(band, pieces) & (shares == 0)):
        inside = shapely.length(shapely.get_parts(shapely.intersection(pieces[piece], band)))
        shares[piece] = inside[inside > LEAST_SHARED * reach].sum() / pieces[piece].length
    return np.asarray(shares * ground.metres(*segments))


def _remarks(line: ScoredLine, description: Description) -> list[str]:
    rest = " at no loss in any other objective" * (len(line.savings) > 1)
    savings = [
        f"Route {saving.route} has {number(saving.percent, 3)}% less {name}{rest}."
        for saving, name in zip(line.savings, objective_names(description), strict=True)
        if saving.route is not None
    ]
    unknown = "Its costs are unknown." * bool(np.isnan(line.z).any())
    return list(filter(None, [line.notes, unknown, *savings]))


def _properties(line: ScoredLine, ground: Ground) -> dict[str, Any]:
    """Under the names of the routes' columns."""
    costs = (value if math.isfinite(value) else None for value in line.z.tolist())
    return {
        "pair": line.pair,
        **dict(zip(objective_keys(ground.description), costs, strict=True)),
        "marks": line.name,
        "length_m": line.length_m if ground.crs else None,
        "angles": line.angles,
        "sharpest_turn": line.sharpest_turn,
    }
