"""GDAL's virtual rasters (VRT), which can turn what their sources lack into free cells."""

import logging
import os
from operator import itemgetter
from pathlib import Path
from typing import Any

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


class Mosaic:
    """It may have many thousands of tiles, so only those under a window are looked at.

    Edges are top, bottom, left and right.
    """

    def __init__(self, dataset: Any, path: FilePath) -> None:
        from xml.etree import ElementTree

        from rasterio.enums import MaskFlags

        self._path, self._folder = path, os.path.dirname(dataset.name)
        self._whole = np.array([0.0, dataset.height, 0.0, dataset.width])
        try:  # Twice as quick as asking GDAL, which forgives more.
            root = ElementTree.parse(dataset.name).getroot()
        except (OSError, ElementTree.ParseError):
            root = ElementTree.fromstring(dataset.tags(ns="xml:VRT").get("xml:VRT", "<none/>"))
        parts = (part for band in root.findall("VRTRasterBand") for part in band)
        self._tiles = [part for part in parts if part.find("SourceFilename") is not None]
        self._edges = self._edges_of(self._tiles, "DstRect")
        self._unplaced = [] if self._tiles else dataset.files[1:]  # As in a warped raster.
        self._hides_gaps = self._tiles and MaskFlags.all_valid in dataset.mask_flag_enums[0]
        self._inner: dict[str, Mosaic | None] = {}

    def check(self, window: Window, depth: int = 0) -> None:
        """GDAL reads the tiles itself, so a text grid among them must be one that it gets right."""
        top, bottom, left, right = window.edges
        tops, bottoms, lefts, rights = self._edges.T
        meets = (tops < bottom) & (top < bottoms) & (lefts < right) & (left < rights)
        if self._hides_gaps:
            self._warn_of_gaps(window, self._edges[meets])
        under = [(self._file_of(self._tiles[n]), n) for n in np.flatnonzero(meets).tolist()]
        for file, index in (*under, *((file, None) for file in self._unplaced)):
            if file not in self._inner:
                self._inner[file] = self._inspect(file)
            if (inner := self._inner[file]) and depth < DEEPEST:
                inner.check(self._part_of(inner, index, window), depth + 1)

    def _edges_of(self, tiles: list[Any], tag: str) -> np.ndarray:
        """A tile that states no rectangle has all of this mosaic's."""
        whole, of = (
            (0, self._whole[1], 0, self._whole[3]),
            itemgetter("yOff", "ySize", "xOff", "xSize"),
        )
        found = (tile.find(tag) for tile in tiles)
        spans = np.array([whole if box is None else of(box.attrib) for box in found], float)
        return spans.reshape(-1, 2, 2).cumsum(axis=2).reshape(-1, 4)

    def _file_of(self, tile: Any) -> str:
        name = tile.find("SourceFilename")
        return os.path.join(self._folder * (name.get("relativeToVRT") == "1"), name.text or "")

    def _part_of(self, inner: "Mosaic", tile: int | None, window: Window) -> Window:
        """What a window of this mosaic takes in of another, which is one of its tiles."""
        if tile is None:
            return Window.of(*inner._whole)
        own = inner._edges_of([self._tiles[tile]], "SrcRect").reshape(2, 2)
        placed = self._edges[tile].reshape(2, 2)
        shares = ((np.reshape(window.edges, (2, 2)) - placed[:, :1]) / np.diff(placed)).clip(0, 1)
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
