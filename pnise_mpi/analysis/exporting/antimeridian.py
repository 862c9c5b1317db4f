"""Shapes in degrees, cut at 180 degrees of longitude as RFC 7946 asks."""

from itertools import pairwise
from typing import Any

import numpy as np

from ...geo.burning import simple_parts


def cut_line(points: np.ndarray) -> list[list[list[float]]]:
    jumps = np.flatnonzero(np.abs(np.diff(points[:, 0])) > 180) + 1
    parts = [part.tolist() for part in np.split(points, jumps)]
    for before, after in pairwise(parts):
        (lon1, lat1), (lon2, lat2) = before[-1], after[0]
        edge = 180.0 if lon1 > 0 else -180.0
        lat = lat1 + (lat2 - lat1) * (edge - lon1) / ((lon2 + 2 * edge - lon1) or 1)
        before.append([edge, lat])
        after.insert(0, [-edge, lat])
    return parts


def cut_polygon(polygon: Any) -> list[Any]:
    """Its edges must be short, so that one which leaps is known to go the other way round."""
    import shapely

    outer, *holes = map(_enclosed, shapely.get_rings(polygon))
    parts = simple_parts([outer.difference(shapely.union_all(holes))])[0]
    return [part for part in parts if part.area]


def _enclosed(ring: Any) -> Any:
    import shapely
    from shapely.affinity import translate

    points = shapely.get_coordinates(ring)[:-1]
    points = np.roll(points, -np.abs(points[:, 1]).argmin(), axis=0)
    lon, lat = np.vstack([points, points[:1]]).T
    # A corner on a pole has no longitude of its own: it is an edge between its neighbours'.
    for place in np.flatnonzero(np.abs(lat) == 90)[::-1]:
        lon[place] = lon[place + 1]
        lon, lat = np.insert(lon, place, lon[place - 1]), np.insert(lat, place, lat[place])
    lon = lon - 360 * np.cumsum(np.round(np.diff(lon, prepend=lon[0]) / 360))
    points = np.column_stack([lon, lat])
    if abs(lon[-1] - lon[0]) > 180:  # It circles a pole. Its nearest point has a clear way there.
        turn, nearest = [lon[-1] - lon[0], 0], np.abs(lat).argmax()
        points = np.vstack([points[nearest:-1], points[: nearest + 1] + turn])
        pole = np.copysign(90, lat[nearest])
        points = np.vstack([points, [points[-1, 0], pole], [points[0, 0], pole]])
    area = shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)
    west, east = (round(edge / 360) for edge in (points[:, 0].min(), points[:, 0].max()))
    world = shapely.box(-180, -90, 180, 90)
    sides = [translate(area, -360 * turns).intersection(world) for turns in range(west, east + 1)]
    return shapely.union_all([side for side in simple_parts(sides)[0] if side.area], grid_size=1e-8)
