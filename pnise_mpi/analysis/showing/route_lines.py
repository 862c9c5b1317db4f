"""Where routes run: through a raster's cell centres, or through a graph's placed nodes."""

import logging
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.coordinates import read_coordinates
from ...geo.crs import crs_text, parse_crs, same_crs
from ...geo.grid import Grid
from ...geo.ground import metres_between
from ...geo.preview import Preview
from ...result import Description
from ...storage.atomic import FilePath

log = logging.getLogger("pnise_mpi")
MOST_DOTS = 40_000
VIEW_MARGIN = 0.15  # Beside the routes, as a share of their longer side.
LEAST_MARGIN = 5  # Cells.
WIDE_VIEW = 0.5  # A view that would span this much of the map shows all of it.


@dataclass
class Ground:
    description: Description
    grid: Grid  # For a graph, only its CRS means anything.
    places: dict[str, tuple[float, float]] | None = None
    path: FilePath = ""
    view: tuple[np.ndarray, np.ndarray] | None = None  # The part to draw, if not all of it.

    @property
    def crs(self) -> str | None:
        """A coordinate system says nothing of a raster that has no transform."""
        return self.grid.crs if self.grid.transform else None

    def xy(self, nodes: np.ndarray) -> np.ndarray:
        """(nodes, 2) in map coordinates."""
        if self.places is None:
            return np.column_stack(self.grid.centres(nodes))
        try:
            return np.array(
                [self.places[str(n)] for n in node_names(nodes, self.description)]
            ).reshape(-1, 2)
        except KeyError as error:
            raise InputError(f"{self.path}: node {error} has no coordinates") from None

    def metres(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """On the ground, between (n, 2) points. With no coordinate system, in map units."""
        return metres_between(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1], self.crs)

    def for_geojson(self, nodes: np.ndarray) -> np.ndarray:
        return geojson_points(self.xy(nodes), self.grid)

    def dots(self) -> np.ndarray:
        """A sample of a graph's nodes, to draw behind its routes."""
        points = np.array(list((self.places or {}).values())).reshape(-1, 2)
        low, high = self.extent()
        points = points[(np.abs(points - (low + high) / 2) <= (high - low).max()).all(axis=1)]
        return points[:: len(points) // MOST_DOTS + 1]

    def cropped(self, points: np.ndarray, margin: float = 0) -> "Ground":
        """With its view narrowed to these (n, 2) points."""
        box = [points.min(axis=0) - margin, points.max(axis=0) + margin]
        low, high = np.clip(box, *self.extent())
        return replace(self, view=(low, high)) if (high > low).all() else self

    def around(self, points: np.ndarray) -> "Ground":
        """With its view on these points, unless they fill much of it already."""
        cell = 0 if self.places else np.abs(np.array(self.grid.affine)[[0, 1, 3, 4]]).max()
        margin = max(VIEW_MARGIN * np.ptp(points, axis=0).max(), LEAST_MARGIN * cell)
        close = self.cropped(points, margin)
        return close if close.span() < WIDE_VIEW * self.span() else self

    def span(self) -> float:
        """The longer side of the view."""
        return float(np.ptp(self.extent(), axis=0).max())

    def extent(self) -> tuple[np.ndarray, np.ndarray]:
        if self.view:
            return self.view
        points = np.array(
            list(self.places.values()) if self.places else np.column_stack(self.grid.corners())
        )
        low, high = points.min(axis=0), points.max(axis=0)
        margin = 0.03 * ((high - low).max() or 1) if self.places else 0
        return low - margin, high + margin

    def area(self) -> Grid:
        """The raster's grid, or one cell that covers a graph's nodes."""
        if self.places is None:
            return self.grid
        (left, bottom), (right, top) = np.array(self.extent()).tolist()
        return Grid(1, 1, (right - left, 0, left, 0, bottom - top, top), self.grid.crs)

    def aspect(self) -> float:
        """How much longer a unit of y is than a unit of x."""
        latitude = np.mean(self.extent(), axis=0)[1] if self.grid.is_geographic else 0
        return float(1 / max(np.cos(np.radians(latitude)), 0.05))


def geojson_points(points: np.ndarray, grid: Grid) -> np.ndarray:
    """Longitude and latitude, to a millimetre, if they are known; else map coordinates."""
    if not grid.has_lonlat:
        return points
    lon, lat = grid.to_lonlat(points[:, 0].tolist(), points[:, 1].tolist())
    if not (np.isfinite(lon).all() and (np.abs(lat) <= 90).all()):
        raise InputError("the routes lie outside their coordinate system; is the CRS right?")
    return np.column_stack([(np.array(lon) + 180) % 360 - 180, lat]).round(8)


def node_names(nodes: Any, description: Description) -> list[Any]:
    labels, numbers = description.labels, np.asarray(nodes).tolist()
    return [labels[node] for node in numbers] if labels else list(numbers)


def ground_of(
    description: Description, coordinates: FilePath | None = None, crs: Any = None
) -> Ground | None:
    """None if the solutions have no place on a map."""
    if coordinates is not None and description.kind != "graph":
        raise InputError(
            f"--coordinates places a graph's nodes; this is a {description.kind} result"
        )
    crs = crs_text(crs)
    if grid := description.grid:
        if crs and grid.crs and not same_crs(crs, grid.crs):
            log.warning(
                "--crs relabels the run's coordinates, which were in %s, and does not convert "
                "them; for longitudes and latitudes, leave it out and write .geojson or .kml",
                parse_crs(grid.crs).name,
            )
        return Ground(description, Grid(grid.rows, grid.columns, grid.transform, crs or grid.crs))
    if coordinates is None:
        return None
    places, implied = read_coordinates(coordinates, crs)
    return Ground(description, Grid(1, 1, (1, 0, 0, 0, 1, 0), crs or implied), places, coordinates)


def preview_transform(description: Description, preview: Preview | None = None) -> list[float]:
    """From a preview's pixels to map coordinates, in the order (a, d, b, e, c, f)."""
    grid, preview = description.grid, preview or description.preview
    assert grid and preview
    a, b, _, d, e, _ = grid.affine
    return [*(value * preview.step for value in (a, d, b, e)), *grid.xy(preview.top, preview.left)]
