"""What the page's map shows besides the routes, and how it is tied to the Earth."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...geo.crs import map_unit
from ...geo.grid import Grid
from ...geo.preview import BARRIER, Preview
from ...result import Description
from ..showing.route_lines import Ground, preview_transform
from .run_facts import short_names

LATTICE_SIZE, WINDOW_LATTICE_SIZE = 49, 13
Box = np.ndarray  # The least x and y, and then the greatest.


def length_unit(description: Description, ground: Ground | None) -> str | None:
    """Of the lengths that the page is given."""
    if ground:
        return "m" if ground.crs else ground.grid.length_unit
    return "arcs" if description.ends else None


def map_data(ground: Ground) -> dict[str, Any]:
    data = {
        "inDegrees": ground.grid.is_geographic,
        "hasLonLat": ground.grid.has_lonlat,
        "unitLength": map_unit(ground.crs) if ground.crs else 1.0,
        "dots": ground.dots().astype(np.float64),
    }
    if grid := ground.description.grid:
        a, b, c, d, e, f = grid.affine
        data |= {"cells": (a, d, b, e, c, f), "shape": (grid.rows, grid.columns)}
    return data


def area_data(ground: Ground, query: int, box: Box) -> dict[str, Any]:
    """All of the map or, on a large raster, the query's window and the `box` that it opens on."""
    description, (low, high) = ground.description, ground.extent()
    if description.windows:
        top, bottom, left, right = description.window_of(query).edges
        corners = ground.grid.xy(np.repeat([top, bottom], 2), np.tile([left, right], 2))
        points = np.vstack([np.column_stack(corners), box])
        low, high = points.min(axis=0), points.max(axis=0)
    size = WINDOW_LATTICE_SIZE if description.windows else LATTICE_SIZE
    preview = description.preview_of(query)
    return {
        "extent": [*low.tolist(), *high.tolist()],
        "aspect": replace(ground, view=(low, high)).aspect(),
        "earth": _earth(ground.grid, low, high, size) if ground.grid.has_lonlat else None,
        "preview": preview and _preview(preview, ground),
    }


def _earth(grid: Grid, low: np.ndarray, high: np.ndarray, size: int) -> dict[str, Any]:
    """The upward direction at each point of a lattice, from which web/map/earth.js works."""
    x, y = np.meshgrid(*np.linspace(low, high, size).T)
    lon, lat = np.radians(grid.to_lonlat(x.ravel(), y.ravel()))
    with np.errstate(invalid="ignore"):  # A map's corners may lie off the globe.
        normals = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    return {"size": size, "normals": np.column_stack(normals)}


def _preview(preview: Preview, ground: Ground) -> dict[str, Any]:
    names, step = short_names(ground.description), preview.step
    notes = []
    if ground.description.windows:
        notes.append("The map shows only the window that was read of a larger raster.")
    if step > 1:
        notes.append(
            f"The background is coarser than the routes: each of its squares is {step} by {step} "
            "cells, so a barrier or a dear spot may look wider than it is, and a gap in one shut."
        )
    return {
        "levels": list(preview.levels),
        "height": preview.levels.shape[1],
        "width": preview.levels.shape[2],
        "transform": preview_transform(ground.description, preview),
        "legends": [_legend(name, *span) for name, span in zip(names, preview.ranges, strict=True)],
        "hasBarriers": bool((preview.levels[0] == BARRIER).any()),
        "note": " ".join(notes),
    }


def _legend(name: str, low: float, high: float) -> list[str]:
    """The words on either side of the ramp. A preview's range leaves out the rarest costs."""
    if low == high:
        return [f"Cost of a cell in {name}: {low:,.6g} nearly everywhere"]
    return [f"Cost of a cell in {name}: {low:,.6g} or less", f"{high:,.6g} or more"]
