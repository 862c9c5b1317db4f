"""Routes as lines and regions as areas, in the spelling of each format."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ...geo.grid import Grid
from ...result import Route
from ..showing.route_lines import Ground, geojson_points
from ..showing.solution_rows import Row
from ..showing.steps import Steps
from .antimeridian import cut_line, cut_polygon
from .batches import batches


class Shapes(Protocol):
    """Each method gives one geometry for each feature."""

    grid: Grid
    kind: str
    point_count: int

    def wkb(self) -> Iterator[bytes]: ...
    def geojson(self) -> Iterator[str]: ...
    def kml(self) -> Iterator[str]: ...


@dataclass
class Drawing:
    """Features to write: their attributes, and for people a title and an RGB colour each."""

    name: str
    rows: list[Row]
    titles: list[str]
    colours: list[bytes]
    shapes: Shapes | None


class Lines:
    """Routes share their nodes, so each node is placed and spelled only once."""

    kind = "LineString"

    def __init__(self, routes: Sequence[Route], ground: Ground) -> None:
        self.grid, self._routes, self._ground = ground.grid, routes, ground
        self.point_count = sum(len(route.nodes) for route in routes)

    @cached_property
    def _nodes(self) -> np.ndarray:
        nodes = np.unique(np.array([route.nodes[0] for route in self._routes], np.int64))
        for steps in map(Steps, batches(self._routes, lambda route: len(route.nodes))):
            nodes = np.unique(np.concatenate([nodes, steps.tails, steps.heads]))
        return nodes

    @cached_property
    def _xy(self) -> np.ndarray:
        return self._ground.xy(self._nodes)

    def wkb(self) -> Iterator[bytes]:
        if self._ground.places is None:  # A cell is quicker to place than to look up.
            lines = (self._ground.xy(_two_or_more(route.nodes)) for route in self._routes)
        else:
            lines = (self._xy.take(path, axis=0) for path in self._paths())
        return (struct.pack("<BII", 1, 2, len(xy)) + xy.astype("<f8").tobytes() for xy in lines)

    def geojson(self) -> Iterator[str]:
        points = geojson_points(self._xy, self.grid)
        texts = _spelled("[{!r},{!r}]", points)
        may_wrap = self.grid.has_lonlat and len(points) and np.ptp(points[:, 0]) > 180
        for path in self._paths():
            if may_wrap and len(parts := cut_line(points[path])) > 1:
                yield f'{{"type":"MultiLineString","coordinates":{parts}}}'
            else:
                yield f'{{"type":"LineString","coordinates":[{",".join(texts[path].tolist())}]}}'

    def kml(self) -> Iterator[str]:
        for points in self.spelled("{:.8f},{:.8f} "):
            yield (
                "<LineString><tessellate>1</tessellate>"
                f"<coordinates>{points.rstrip()}</coordinates></LineString>"
            )

    def spelled(self, template: str) -> Iterator[str]:
        """Each route as one text: the template, filled with each node's longitude and latitude."""
        texts = _spelled(template, geojson_points(self._xy, self.grid))
        return ("".join(texts[path].tolist()) for path in self._paths())

    def _paths(self) -> Iterator[np.ndarray]:
        return (self._nodes.searchsorted(_two_or_more(route.nodes)) for route in self._routes)


class Areas:
    """Shapely multipolygons in the grid's coordinates."""

    kind = "MultiPolygon"

    def __init__(self, areas: Sequence[Any], grid: Grid) -> None:
        import shapely

        self.grid, self._areas = grid, areas
        self.point_count = int(shapely.get_num_coordinates(areas).sum())

    def wkb(self) -> Iterator[bytes]:
        return (area.wkb for area in self._areas)

    def geojson(self) -> Iterator[str]:
        import shapely

        return (shapely.to_geojson(area) for area in self._in_degrees())

    def kml(self) -> Iterator[str]:
        def boundary(side: str, ring: Any) -> str:
            points = " ".join(f"{x:.8f},{y:.8f}" for x, y in ring.coords)
            return (
                f"<{side}BoundaryIs><LinearRing><coordinates>{points}</coordinates></LinearRing>"
                f"</{side}BoundaryIs>"
            )

        for area in self._in_degrees():
            polygons = (
                f"<Polygon><tessellate>1</tessellate>{boundary('outer', part.exterior)}"
                f"{''.join(boundary('inner', hole) for hole in part.interiors)}</Polygon>"
                for part in area.geoms
            )
            yield f"<MultiGeometry>{''.join(polygons)}</MultiGeometry>"

    def _in_degrees(self) -> Iterator[Any]:
        import shapely

        a, b, _, d, e, _ = self.grid.affine
        for area in self._areas:
            # An edge that is straight on the map bends in degrees, so it keeps every cell's corner.
            area = shapely.segmentize(area, 1.001 * max(np.hypot(a, d), np.hypot(b, e)))
            area = shapely.transform(area, lambda points: geojson_points(points, self.grid))
            parts = list(shapely.get_parts(area))
            if self.grid.has_lonlat and area.bounds[2] - area.bounds[0] > 180:
                parts = [side for part in parts for side in cut_polygon(part)]
            yield shapely.orient_polygons(shapely.MultiPolygon(parts))


def _two_or_more(nodes: np.ndarray) -> np.ndarray:
    """A line needs two points."""
    return nodes if len(nodes) > 1 else nodes.repeat(2)


def _spelled(template: str, points: np.ndarray) -> np.ndarray:
    return np.array([template.format(x, y) for x, y in points.tolist()], object)
