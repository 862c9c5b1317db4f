"""The rasters of a run, on one grid."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..formats.rasters import Layer, read_layer
from ..geo.aligning import reordered, resampled, with_stated_crs
from ..geo.axes import metres_in
from ..geo.crs import crs_text
from ..geo.grid import Grid
from ..geo.heights import metres_a_unit, warn_of_unmarked_holes
from ..problems.raster import check_costs
from ..problems.routing import require_raster_room
from ..storage.atomic import FilePath
from .request import Request, naming


def is_length(name: object) -> bool:
    """Whether a layer is the word that stands for a cost of 1 in every cell."""
    return isinstance(name, str) and name == "length" and not Path(name).is_file()


def read_layers(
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
) -> tuple[list[np.ndarray], Grid]:
    markers, count = np.atleast_1d(nodata).tolist(), len(request.files)
    bands = (band1, band2, band3, band4, band5, band6)
    for number in (n for n, band in enumerate(bands, 1) if n > count and band is not None):
        raise InputError(f"--band{number} needs a layer {number}, but the last is layer {count}")
    wanted = [(f, band) for f, band in zip(request.files, bands, strict=False) if not is_length(f)]
    if not wanted or len(wanted) < count - 1:
        raise InputError("only one layer can be `length`, and another must be a raster file")
    files = [file for file, _ in wanted]
    layers = _at_once([partial(_read_costs, file, band, markers) for file, band in wanted])
    require_raster_room(layers[0].values.size, 0, 1, request.setup)
    grids = with_stated_crs([layer.grid for layer in layers], crs_text(crs))
    grid, values = grids[0], [layers[0].values]
    for layer, own, file in list(zip(layers, grids, files, strict=True))[1:]:
        values.append(_on_grid(Layer(layer.values, own), file, grid, files[0], align))
        grid = replace(grid, transform=grid.transform or own.transform, crs=grid.crs or own.crs)
    if len(layers) < count:
        values.insert(request.files.index("length"), np.ones(values[0].shape))
    return values, grid


def read_heights(
    path: FilePath,
    grid: Grid,
    *,
    nodata: float | Sequence[float] = (),
    crs: str | None = None,
    align: bool = False,
    height_unit: str | None = None,
) -> np.ndarray:
    """An elevation model on the costs' `grid`, in metres, with NaN where it has no height."""
    if height_unit and not metres_in(height_unit):
        raise InputError(
            f"--height-unit takes a unit such as m, cm, ft or us-ft, not {height_unit!r}"
        )
    layer = read_layer(path, None, np.atleast_1d(nodata).tolist())
    own = with_stated_crs([grid, layer.grid], crs_text(crs))[1]
    heights = _on_grid(layer._replace(grid=own), path, grid, "the map of costs", align)
    warn_of_unmarked_holes(heights, str(path))
    heights *= metres_in(height_unit) or metres_a_unit(
        layer.unit, layer.grid.crs, own.crs or grid.crs, str(path)
    )
    return heights


def _read_costs(path: FilePath, band: int | None, nodata: Sequence[float]) -> Layer:
    layer = read_layer(path, band, nodata)
    check_costs(layer.values, str(path))
    return layer


def _at_once(readers: list[Callable[[], Layer]]) -> list[Layer]:
    """Each on a thread of its own: NumPy, GDAL and zlib all work without the GIL."""

    def run(read: Callable[[], Layer], outcome: Future[Layer]) -> None:
        try:
            outcome.set_result(read())
        except BaseException as error:
            outcome.set_exception(error)

    outcomes: list[Future[Layer]] = [Future() for _ in readers]
    for job in zip(readers, outcomes, strict=True):
        try:
            threading.Thread(target=run, args=job, daemon=True).start()  # Ctrl-C must not wait.
        except RuntimeError:  # A limit on threads or on address space.
            run(*job)
    wait(outcomes)  # Even after a failure, so as to leave nothing running and no temporary file.
    return [outcome.result() for outcome in outcomes]


def _on_grid(layer: Layer, path: FilePath, grid: Grid, owner: str, align: bool) -> np.ndarray:
    if (values := reordered(layer.values, layer.grid, grid)) is not None:
        return values
    if not align:
        only_crs = grid.matches(replace(layer.grid, crs=None))
        raise InputError(
            f"the grids differ: {owner} has {grid}, but {path} has {layer.grid}; "
            + ("if one system is wrong, --crs states it for both; else " if only_crs else "")
            + "--align resamples the second onto the first"
        )
    with naming(path):
        return resampled(layer.values, layer.grid, grid)
