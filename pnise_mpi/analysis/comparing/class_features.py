"""Classes that are the features of a vector layer, or the values of one of its attributes."""

from collections import Counter
from typing import Any

import numpy as np

from ...geo.burning import simple_parts
from ...geo.features import Features
from .cutting import NO_CLASS

PAST_THE_END = 1e-9  # Of an edge: a cut too many does no harm, but one too few does.
NO_VALUE = "no value"


class ClassFeatures:
    outside = "outside every feature"

    def __init__(self, features: Features, attribute: str | None) -> None:
        import shapely

        self._source = features.source
        self.warnings: list[str] = []
        labels = _values(features.field(attribute)) if attribute else _names(features)
        keys = {label: key for key, label in enumerate(dict.fromkeys(labels))}
        self._labels = list(keys)
        parts, owners = simple_parts(features.shapes)
        part_keys = np.array([keys[label] for label in labels], int)[owners]
        has_area = shapely.get_dimensions(parts) == 2
        self._polygons, self._polygon_keys = parts[has_area], part_keys[has_area]
        self._others, self._other_keys = parts[~has_area], part_keys[~has_area]

    def cuts(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        import shapely

        tree = shapely.STRtree(_lines(starts, ends))
        near = np.unique(tree.query(self._polygons)[0])
        corners, ring = shapely.get_coordinates(
            shapely.get_rings(self._polygons[near]), return_index=True
        )
        edges = np.flatnonzero(ring[:-1] == ring[1:])
        edge, segment = tree.query(_lines(corners[edges], corners[edges + 1]))
        corner, along = corners[edges[edge]], (ends - starts)[segment]
        side, offset = corners[edges[edge] + 1] - corner, corner - starts[segment]
        with np.errstate(divide="ignore", invalid="ignore"):  # Parallel lines never cross.
            on_segment, on_edge = (_cross(offset, v) / _cross(along, side) for v in (side, along))
        crosses = np.abs(on_edge - 0.5) <= 0.5 + PAST_THE_END
        return segment[crosses], on_segment[crosses]

    def classes_at(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A point on the border between two polygons goes to the one that is first in the file."""
        import shapely

        tree = shapely.STRtree(shapely.points(points))
        polygon, point = tree.query(self._polygons, "intersects")
        shapely.prepare(self._polygons[np.unique(polygon)])
        counts = shapely.contains_xy(self._polygons[polygon], *points[point].T)
        bordering = np.flatnonzero(~np.isin(point, point[counts]))
        counts[bordering[np.unique(point[bordering], return_index=True)[1]]] = True
        point, keys = np.unique([point[counts], self._polygon_keys[polygon[counts]]], axis=1)
        if len(twice := np.flatnonzero(point[1:] == point[:-1])):
            first, second = map(self.label, keys[twice[0] : twice[0] + 2])
            self.warnings.append(
                f"{self._source}: {first!r} and {second!r} overlap on a route. Each gets its full "
                "length, so the lengths add up to more than the route's"
            )
        return point, keys

    def touches(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        import shapely

        other, segment = shapely.STRtree(_lines(starts, ends)).query(self._others, "intersects")
        return segment, self._other_keys[other]

    def label(self, key: Any) -> str:
        return self._labels[key]


def _names(features: Features) -> list[str]:
    """Features that share a name are told apart by their numbers."""
    names = [features.name(index) for index in range(len(features))]
    counts = Counter([*names, NO_CLASS])
    return [
        name if counts[name] == 1 else f"{name} (feature {number})"
        for name, number in zip(names, features.ids, strict=True)
    ]


def _values(column: np.ndarray) -> list[str]:
    def spelled(value: Any) -> str:
        if isinstance(value, float):  # Whole numbers with gaps are read so.
            return NO_VALUE if np.isnan(value) else f"{value:.15g}"
        return NO_VALUE if value is None else str(value).strip() or NO_VALUE

    return [spelled(value) for value in column.tolist()]


def _lines(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    import shapely

    return np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))


def _cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.asarray(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0])
