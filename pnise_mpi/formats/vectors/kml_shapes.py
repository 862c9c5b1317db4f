"""A KML placemark's geometry."""

import re
from typing import Any
from xml.etree.ElementTree import Element


def shape_of(parent: Element) -> Any:
    """A shapely geometry, or None. Raises ValueError for coordinates that are not numbers."""
    import shapely

    parts = [part for part in map(_shape, parent) if part is not None]
    if len(parts) < 2:
        return parts[0] if parts else None
    kinds = {part.geom_type for part in parts}
    if kinds in ({"Point"}, {"LineString"}, {"Polygon"}):
        return getattr(shapely, f"Multi{kinds.pop()}")(parts)
    return shapely.GeometryCollection(parts)


def _shape(element: Element) -> Any:
    import shapely

    match element.tag:
        case "MultiGeometry" | "MultiTrack":
            return shape_of(element)
        case "Point" | "LineString" | "LinearRing":
            return _line(_points(element))
        case "Track":
            places = (place.text or "" for place in element.iterfind("coord"))
            return _line([_pair(place.split()) for place in places if place.strip()])
        case "Model" if element.find("Location") is not None:
            axes = (element.findtext(f"Location/{axis}", "") for axis in ("longitude", "latitude"))
            return shapely.Point(_pair(list(axes)))
        case "Polygon":
            outer, holes = (
                [_points(ring) for ring in element.iterfind(f"{side}BoundaryIs/LinearRing")]
                for side in ("outer", "inner")
            )
            if len(outer) > 1:
                raise ValueError("a polygon has several outer boundaries")
            if not outer or len(outer[0]) < 3:
                return _line(outer[0]) if outer else None
            return shapely.Polygon(outer[0], [hole for hole in holes if len(hole) > 2])
    return None


def _line(points: list[tuple[float, float]]) -> Any:
    import shapely

    if len(points) > 1:
        return shapely.LineString(points)
    return shapely.Point(points[0]) if points else None


def _points(element: Element) -> list[tuple[float, float]]:
    """Google Earth forgives spaces beside the commas."""
    text = re.sub(r"\s*,\s*", ",", element.findtext("coordinates", ""))
    return [_pair(point.rstrip(",").split(",")) for point in text.split()]


def _pair(numbers: list[str]) -> tuple[float, float]:
    if len(numbers) not in (2, 3):
        raise ValueError(f"{','.join(numbers)[:60]!r} is not LON,LAT or LON,LAT,HEIGHT")
    return float(numbers[0]), float(numbers[1])
