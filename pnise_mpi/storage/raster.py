"""A result's grid, its windows and its previews, in HDF5."""

from typing import Any

import numpy as np

from ..geo.grid import Grid
from ..geo.preview import Preview
from ..geo.window import Window
from ..result import Description, QueryWindow
from .solutions import put, put_texts


def write_raster(file: Any, description: Description) -> None:
    if not ((grid := description.grid) and description.preview):
        return
    group = file.create_group("raster")
    group.attrs.update(shape=(grid.rows, grid.columns), crs=grid.crs or "")
    if grid.transform:
        group.attrs["transform"] = grid.transform
    _write_preview(group, "preview", description.preview)
    if windows := description.windows:
        put(group, "windows", np.array([own.window.edges for own in windows], np.int64))
        put_texts(group, "window_checksums", [own.checksum for own in windows])
        group["previews/0"] = group["preview"]
        for query, own in enumerate(windows[1:], 1):
            _write_preview(group, f"previews/{query}", own.preview)


def read_raster(file: Any, description: Description) -> None:
    if (group := file.get("raster")) is None:
        return
    stated = group.attrs
    transform: Any = tuple(stated["transform"].tolist()) if "transform" in stated else None
    rows, columns = stated["shape"].tolist()
    description.grid = Grid(rows, columns, transform, stated["crs"] or None)
    description.preview = _read_preview(group["preview"])
    if "windows" in group:
        listed = zip(group["windows"][()], group["window_checksums"].asstr()[()], strict=True)
        description.windows = [
            QueryWindow(Window.of(*edges), checksum, _read_preview(group[f"previews/{query}"]))
            for query, (edges, checksum) in enumerate(listed)
        ]


def _write_preview(group: Any, name: str, preview: Preview) -> None:
    put(group, name, preview.levels)
    first_cell = preview.top, preview.left
    group[name].attrs.update(ranges=preview.ranges, step=preview.step, first_cell=first_cell)


def _read_preview(stored: Any) -> Preview:
    top, left = map(int, stored.attrs.get("first_cell", (0, 0)))
    return Preview(stored[()], stored.attrs["ranges"], int(stored.attrs["step"]), top, left)
