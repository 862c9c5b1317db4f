"""`pnise costs sum`, `max` and `product`: folding many criteria into one cost raster."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.rasters import Layer, open_layer, read_layer
from ..geo.aligning import reordered, resampled, with_stated_crs
from ..geo.crs import crs_text
from ..geo.grid import Grid
from ..memory import require_memory
from ..problems.labelled_rasters import placed_layers
from ..problems.raster import check_costs
from ..storage.atomic import FilePath
from .cost_output import check_raster_output, is_file_name, one_cost, save_costs
from .layers import is_length
from .request import naming

log = logging.getLogger("pnise_mpi")
# Under each, a barrier's NaN wins.
METHODS = {"sum": np.add, "max": np.maximum, "product": np.multiply}
UNCOVERED = -1.0  # No cost is negative.


def combine_costs(
    layers: Sequence[Any],
    output: FilePath | None = None,
    *,
    method: str = "sum",
    weights: Sequence[float] | None = None,
    like: FilePath | None = None,
    background: float | str | None = None,
    band: int | None = None,
    nodata: Sequence[float] = (),
    crs: str | None = None,
    overwrite: bool = False,
) -> np.ndarray:
    """Return, and write, the "sum", "max" or "product" of the layers, each times its weight.

    A layer is a raster file, an array or "length". All are put on the grid of `like`, or else of
    the first. A barrier in any is one in the result; so is a cell that a layer does not cover,
    unless `background` gives its cost in that layer.
    """
    layers = [layers] if is_file_name(layers) else list(layers)
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}")
    factors = _checked_weights(weights, len(layers))
    outside = None if background is None else one_cost(background, "--background")
    check_raster_output(output, [*layers, like], overwrite)
    markers, crs = np.atleast_1d(nodata).tolist(), crs_text(crs)

    # One layer at a time, so that any number of them fit in memory.
    first = open_layer(like, 1, ()).grid if like else None
    total, grid = None, None
    for place, (source, factor) in enumerate(zip(layers, factors, strict=True), 1):
        if is_length(source):
            continue
        name = str(source) if is_file_name(source) else f"layer {place}"
        layer = _read(source, name, band, markers, None if crs else first)
        first = first or layer.grid
        target, own = with_stated_crs([first, layer.grid], crs)
        grid = grid or target
        require_memory(24 * grid.rows * grid.columns, f"{name}: combining it", "crop or coarsen it")
        if (values := reordered(layer.values, own, grid)) is None:
            values = _resampled(layer.values, own, grid, outside, name)
        else:
            grid = replace(grid, transform=grid.transform or own.transform, crs=grid.crs or own.crs)
        if method == "product":
            _warn_of_zeros(values, name)
        with np.errstate(invalid="ignore"):  # A barrier stays one, even times 0.
            values = values * factor
            total = values if total is None else METHODS[method](total, values, out=total)
    if total is None or grid is None:
        raise InputError("give at least one raster to combine")
    total[np.isinf(total)] = np.nan
    for source, factor in zip(layers, factors, strict=True):
        if is_length(source):
            METHODS[method](total, factor, out=total)
    return save_costs(output, total, grid)


def _checked_weights(weights: Sequence[float] | None, count: int) -> np.ndarray:
    try:
        factors = np.ones(count) if weights is None else np.array(weights, np.float64, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"--weights must be numbers, not {weights!r}") from None
    if factors.shape != (count,):
        raise InputError(f"--weights needs one number for each of {count} layers, not {weights}")
    if not ((factors >= 0) & (factors < np.inf)).all():
        raise InputError(f"--weights must be finite and 0 or more, not {weights}")
    return factors


def _warn_of_zeros(values: np.ndarray, name: str) -> None:
    if (values == 0).mean() > 0.5:
        log.warning(
            "%s is 0 in most cells, which the product makes free; a layer of factors needs 1 "
            "where nothing changes, as from `costs vector --background 1`",
            name,
        )


def _read(
    source: Any, name: str, band: int | None, nodata: list[float], around: Grid | None
) -> Layer:
    if is_file_name(source):
        layer = read_layer(source, band, nodata, around)
    else:
        (values,), grid = placed_layers([source], [name])
        layer = Layer(np.where(np.isin(values, nodata), np.nan, values), grid)
    check_costs(layer.values, name)
    return layer


def _resampled(
    values: np.ndarray, own: Grid, grid: Grid, outside: float | None, name: str
) -> np.ndarray:
    if not (own.transform and grid.transform):
        raise InputError(
            f"{name}: it has {own}, but the result has {grid}, and layers cannot be aligned "
            "unless both are georeferenced"
        )
    with naming(name):
        result = resampled(values, own, grid, UNCOVERED, name)
    uncovered = result == UNCOVERED
    if outside is None and uncovered.any():
        log.warning(
            "%s does not cover %s cells, which become barriers; --background gives them a cost",
            *(name, f"{uncovered.sum():,}"),
        )
    result[uncovered] = np.nan if outside is None else outside
    return result
