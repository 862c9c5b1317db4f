"""The rasters of a run, on one grid."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.rasters import Layer, open_layer
from ..geo.aligning import with_stated_crs
from ..geo.axes import metres_in
from ..geo.crs import crs_text
from ..geo.grid import Grid
from ..geo.heights import metres_a_unit
from ..geo.threads import at_once
from ..geo.window import Window
from ..problems.routing import require_raster_room
from ..problems.windows import problem as windowed
from ..storage.atomic import FilePath
from .file_layers import CostFile, FileLayer, HeightFile
from .request import Request


def is_length(name: object) -> bool:
    """Whether a layer is the word that stands for a cost of 1 in every cell."""
    return isinstance(name, str) and name == "length" and not Path(name).is_file()


def open_costs(
    request: Request,
    *,
    band1: int | None = None,
    band2: int | None = None,
    band3: int | None = None,
    band4: int | None = None,
    band5: int | None = None,
    band6: int | None = None,
    nodata: float | Sequence[float] = (),
    crs: str | None = None,
    align: bool = False,
) -> list[CostFile]:
    """Those that are files, on the first one's grid."""
    markers, count = np.atleast_1d(nodata).tolist(), len(request.files)
    bands = (band1, band2, band3, band4, band5, band6)
    for number in (n for n, band in enumerate(bands, 1) if n > count and band is not None):
        raise InputError(f"--band{number} needs a layer {number}, but the last is layer {count}")
    wanted = [(f, band) for f, band in zip(request.files, bands, strict=False) if not is_length(f)]
    if not wanted:
        raise InputError("only one of two layers can be `length`: a run needs a raster file")
    sources = at_once([partial(open_layer, file, band, markers) for file, band in wanted])
    grids = with_stated_crs([source.grid for source in sources], crs_text(crs))
    grid, layers = grids[0], []
    for (file, _), source, own in zip(wanted, sources, grids, strict=True):
        layers.append(CostFile(file, source, own, grid))
        layers[-1].require_fit(wanted[0][0], align)
        grid = replace(grid, transform=grid.transform or own.transform, crs=grid.crs or own.crs)
    return [replace(layer, grid=grid) for layer in layers]


def open_heights(
    path: FilePath,
    grid: Grid,
    *,
    nodata: float | Sequence[float] = (),
    crs: str | None = None,
    align: bool = False,
    height_unit: str | None = None,
) -> HeightFile:
    """An elevation model on the costs' `grid`, in metres, with NaN where it has no height."""
    if height_unit and not metres_in(height_unit):
        raise InputError(
            f"--height-unit takes a unit such as m, cm, ft or us-ft, not {height_unit!r}"
        )
    source = open_layer(path, None, np.atleast_1d(nodata).tolist())
    own = with_stated_crs([grid, source.grid], crs_text(crs))[1]
    layer = HeightFile(str(path), source, own, grid)
    layer.require_fit("the map of costs", align)
    layer.metres = metres_in(height_unit) or metres_a_unit(
        source.unit, source.grid.crs, own.crs or grid.crs, str(path)
    )
    return layer


def read_unless_large(layers: Sequence[FileLayer], request: Request) -> list[Any]:
    """Arrays, or else the layers as they are, to be read a window at a time."""
    whole, most = Window.whole(layers[0].grid), windowed.READ_WHOLE_CELLS
    held = [layer.source.values.size for layer in layers if isinstance(layer.source, Layer)]
    if whole.size > most and all(cells <= most for cells in held):
        return list(layers)
    require_raster_room(whole.size, 0, 1, request.setup)
    return at_once([partial(getitem, layer, whole) for layer in layers])
