"""Rasters in files, which the solver reads by windows. The checks still see the whole map."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import rasterio
from rasterio.transform import Affine, xy

import pnise_mpi

from .networks import Stops
from .rasters import CELL, RasterMap

CRS = "EPSG:32611"


@contextmanager
def small_windows() -> Iterator[None]:
    """No option makes a small raster go by windows, so this lowers the solver's thresholds."""
    with (
        patch("pnise_mpi.problems.windows.problem.READ_WHOLE_CELLS", 0),
        patch.multiple("pnise_mpi.problems.windows.growing", LEAST_MARGIN=3, WHOLE_SHARE=0.9),
    ):
        yield


class FiledMap(RasterMap):
    def problem(self, queries: list[Stops], folder: Path) -> Any:
        options = dict(self.rules)
        if "elevation" in options:
            options["elevation"] = self._raster(folder / "heights.tif", options["elevation"])
        if (closed := options.pop("barriers", None)) is not None and closed.any():
            options["barriers"] = self._points(folder / "walls", [(np.flatnonzero(closed), {})])
        if via := queries[0][1:-1]:
            options["via_file"] = self._points(folder / "via", [(stop, {}) for stop in via])
        ends = [
            (stops[end], {"pair": f"pair {number}", "role": role})
            for number, stops in enumerate(queries)
            for end, role in ((0, "source"), (-1, "target"))
        ]
        options["pairs"] = self._points(folder / "pairs", ends)
        files = [self._raster(folder / f"{k}.tif", layer) for k, layer in enumerate(self.layers)]
        return pnise_mpi.read_problem(*files, radius=self.radius, **options)

    @property
    def _transform(self) -> Affine:
        return Affine(CELL, 0, 500_000, 0, -CELL * self.aspect, 4_000_000)

    def _raster(self, path: Path, values: np.ndarray) -> str:
        rows, columns = values.shape
        tiles = {"tiled": True, "blockxsize": 16, "blockysize": 16}
        with rasterio.open(
            path, "w", "GTiff", columns, rows, 1, CRS, self._transform, values.dtype, **tiles
        ) as file:
            file.write(values, 1)
        return str(path)

    def _points(self, stem: Path, features: list[tuple[np.ndarray, dict[str, str]]]) -> str:
        """Each feature is the centres of some cells."""

        def geometry(nodes: np.ndarray) -> dict[str, Any]:
            centres = xy(self._transform, *np.divmod(nodes, self.layers.shape[2]))
            return {"type": "MultiPoint", "coordinates": np.column_stack(centres).tolist()}

        collection = {
            "type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": CRS}},
            "features": [
                {"type": "Feature", "geometry": geometry(nodes), "properties": properties}
                for nodes, properties in features
            ],
        }
        path = stem.with_suffix(".geojson")
        path.write_text(json.dumps(collection))
        return str(path)
