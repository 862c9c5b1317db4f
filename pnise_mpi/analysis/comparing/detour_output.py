"""Detours as polygons on a raster's map, or as a table of a graph's nodes."""

from typing import Any

import numpy as np

from ...formats.raster_output import write_blocks
from ...geo.grid import Grid
from ...geo.window import Window
from ...storage.atomic import FilePath, replacing
from ..exporting.shapes import Areas, Drawing
from ..exporting.vector_output import write_drawing
from ..showing.drawing import colour_bytes, route_colours
from ..showing.text_tables import as_csv
from .patches import Patch, hull, placed


def write_percentages(output: FilePath, patches: list[Patch], grid: Grid, crop: bool) -> None:
    extent = hull([patch.window for patch in patches]) if crop else Window.whole(grid)
    blocks = [
        (*window.within(extent).edges[::2], percent.astype(np.float32))
        for window, percent in patches
    ]
    write_blocks(output, blocks, placed(grid).window(*extent))


def write_bands(
    output: FilePath, patches: list[Patch], limits: list[float], slack: float, grid: Grid
) -> None:
    """One feature for each percentage. The widest is first, so the others are drawn over it."""
    import shapely

    rows, areas = [], []
    for limit in reversed(limits):
        bands = [Patch(window, percent <= limit + slack) for window, percent in patches]
        cells = sum(int(band.values.sum()) for band in bands)
        rows.append({"within_percent": limit, "cells": cells})
        areas.append(shapely.MultiPolygon([p for band in bands for p in _outline(band, grid)]))
    titles = [f"Within {limit:g}% of the best route" for limit in reversed(limits)]
    colours = colour_bytes(route_colours(len(limits))[::-1])
    write_drawing(output, Drawing("detours", rows, titles, colours, Areas(areas, grid)))


def _outline(band: Patch, grid: Grid) -> list[Any]:
    import rasterio.features
    import shapely

    affine = rasterio.Affine(*placed(grid).window(*band.window).affine)
    parts = rasterio.features.shapes(band.values.view(np.uint8), band.values, transform=affine)
    return [shapely.geometry.shape(part) for part, _ in parts]


def write_nodes(output: FilePath, percent: np.ndarray, names: np.ndarray) -> None:
    passed = np.flatnonzero(~np.isnan(percent))
    rows = [
        {"node": node, "detour_percent": value}
        for node, value in zip(names[passed].tolist(), percent[passed].tolist(), strict=True)
    ]
    with replacing(output) as draft:
        draft.write_bytes(as_csv(rows).encode(errors="backslashreplace"))
