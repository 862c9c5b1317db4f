"""True lengths on the ground, from map coordinates in any coordinate system."""

from functools import lru_cache
from typing import Any

import numpy as np

from .crs import horizontal, map_unit

WGS84_RADIUS = 6_378_137.0


def metres_between(x1: Any, y1: Any, x2: Any, y2: Any, crs: str | None) -> np.ndarray:
    """Geodesics on the system's ellipsoid. With no system they are in map units, not metres."""
    on_map = np.hypot(np.subtract(x2, x1), np.subtract(y2, y1))
    if not crs:
        return np.asarray(on_map)
    metres = geodesics(x1, y1, x2, y2, crs)
    return np.where(np.isnan(metres), on_map * map_unit(crs), metres)


def geodesics(x1: Any, y1: Any, x2: Any, y2: Any, crs: str) -> np.ndarray:
    """Metres, or NaN off the globe: in a local system, or in the corners of a world map."""
    x1, y1, x2, y2 = np.broadcast_arrays(*(np.asarray(v, np.float64) for v in (x1, y1, x2, y2)))
    if (globe := _globe(crs)) is None:
        return np.full(x1.shape, np.nan)
    to_degrees, ellipsoid = globe
    # pyproj takes an array of one value for a number, so it is never given one.
    x, y = (np.concatenate([a.ravel(), [0, 0], b.ravel(), [0, 0]]) for a, b in ((x1, x2), (y1, y2)))
    lon, lat = (np.reshape(values, (2, -1)) for values in to_degrees.transform(x, y))
    lat = np.where(np.isfinite(lat), lat.clip(-90, 90), np.nan)
    return ellipsoid.inv(lon[0], lat[0], lon[1], lat[1])[2][:-2].reshape(x1.shape)


@lru_cache
def _globe(text: str) -> tuple[Any, Any] | None:
    """The way to degrees on the system's own datum, and that datum's ellipsoid."""
    import pyproj

    crs = horizontal(text)
    if crs.ellipsoid is None:
        return None  # A local system: a site plan, say.
    try:
        degrees = pyproj.crs.GeographicCRS(datum=crs.datum.to_json_dict())
        to_degrees = pyproj.Transformer.from_crs(crs, degrees, always_xy=True)
    except pyproj.exceptions.ProjError:
        return None
    ellipsoid = crs.get_geod()
    # Older spellings of Web Mercator name a sphere, though its latitudes are those of WGS 84.
    if ellipsoid.a == ellipsoid.b == WGS84_RADIUS:
        ellipsoid = pyproj.Geod(ellps="WGS84")
    return to_degrees, ellipsoid
