"""GDAL's virtual rasters (VRT), which can turn what their sources lack into free cells."""

import logging
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...geo.window import Window
from ...storage.atomic import FilePath
from ..text import first_characters
from .bands import read_band
from .gdal import open_raster
from .text_grids import read_text_grid, text_format

log = logging.getLogger("pnise_mpi")
DEEPEST = 4  # Of mosaics within mosaics, since one may name itself.


class Tile(NamedTuple):
    """Edges are top, bottom, left and right."""

    file: str
    edges: list[float]  # In the mosaic.
    own_edges: list[float] | None  # In the tile's file, if they are stated.


class Mosaic:
    """It may have many thousands of tiles, so only those under a window are looked at."""

    def __init__(self, dataset: Any, path: FilePath) -> None:
        from xml.etree import ElementTree

        from rasterio.enums import MaskFlags

        self._path, self._whole = path, [0.0, dataset.height, 0.0, dataset.width]
        root = ElementTree.fromstring(dataset.tags(ns="xml:VRT").get("xml:VRT", "<none/>"))
        self._folder = os.path.dirname(dataset.name)
        sources = root.findall("VRTRasterBand/*[SourceFilename]")
        self._tiles = [self._tile(source) for source in sources] or [
            Tile(file, self._whole, None) for file in dataset.files[1:]
        ]
        self._edges = np.array([tile.edges for tile in self._tiles]).reshape(-1, 4)
        is_unmasked = dataset.count and MaskFlags.all_valid in dataset.mask_flag_enums[0]
        self._hides_gaps = bool(is_unmasked and sources)
        self._inner: dict[str, Mosaic | None] = {}

    def check(self, window: Window, depth: int = 0) -> None:
        """GDAL reads the tiles itself, so a text grid among them must be one that it gets right."""
        top, bottom, left, right = window.edges
        tops, bottoms, lefts, rights = self._edges.T
        meets = (tops < bottom) & (top < bottoms) & (lefts < right) & (left < rights)
        if self._hides_gaps:
            self._warn_of_gaps(window, self._edges[meets])
        for tile in (self._tiles[index] for index in np.flatnonzero(meets)):
            if tile.file not in self._inner:
                self._inner[tile.file] = self._inspect(tile.file)
            if (inner := self._inner[tile.file]) and depth < DEEPEST:
                inner.check(inner._part_under(window, tile), depth + 1)

    def _tile(self, source: Any) -> Tile:
        name = source.find("SourceFilename")
        folder = self._folder if name.get("relativeToVRT") == "1" else ""
        edges, own_edges = _edges(source.find("DstRect")), _edges(source.find("SrcRect"))
        return Tile(os.path.join(folder, name.text or ""), edges or self._whole, own_edges)

    def _part_under(self, window: Window, tile: Tile) -> Window:
        """The part of this mosaic that another's window takes in, where this is its `tile`."""
        own, outer = (
            np.reshape(edges, (2, 2)) for edges in (tile.own_edges or self._whole, tile.edges)
        )
        shares = ((np.reshape(window.edges, (2, 2)) - outer[:, :1]) / np.diff(outer)).clip(0, 1)
        (top, bottom), (left, right) = own[:, :1] + shares * np.diff(own)
        return Window.of(top, np.ceil(bottom), left, np.ceil(right))

    def _inspect(self, file: str) -> "Mosaic | None":
        if not Path(file).is_file():
            return None
        start = first_characters(file)
        if "<VRTDataset" in start:
            with open_raster(file) as source:
                return Mosaic(source, self._path)
        if form := text_format(start):
            right = read_text_grid(file, form, ()).values
            with open_raster(file) as source:
                given = read_band(source, file, 1, ()).values
            if right.shape != given.shape or not np.allclose(right, given, 1e-6, 0, equal_nan=True):
                raise InputError(
                    f"{self._path}: GDAL misreads its source {file}; give that file itself, or a "
                    f"GeoTIFF made by: pnise costs sum {file} -o OUT.tif"
                )
        return None

    def _warn_of_gaps(self, window: Window, tiles: np.ndarray) -> None:
        import shapely

        boxes = np.vstack([window.edges, np.add(tiles, (-0.5, 0.5, -0.5, 0.5))])
        area, *covered = shapely.box(*boxes.T[[0, 2, 1, 3]])
        if area.difference(shapely.union_all(covered)).area:
            log.warning(
                "%s: its sources leave gaps, which GDAL fills with 0; to make them barriers, give "
                "it a nodata value or add --nodata 0",
                self._path,
            )


def _edges(rectangle: Any) -> list[float] | None:
    if rectangle is None:
        return None
    x, y, width, height = (float(rectangle.get(key)) for key in ("xOff", "yOff", "xSize", "ySize"))
    return [y, y + height, x, x + width]
