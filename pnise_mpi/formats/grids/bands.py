"""One band of a binary raster that GDAL has open, with every kind of missing cell as NaN."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.nodata import drop_invalid, float_type, without_nodata
from ...geo.threads import at_once, shares_of
from ...geo.window import Window
from ...storage.atomic import FilePath
from .gdal import UNREADABLE, gdal_errors, grid_of, open_raster, small_cache
from .layer import Layer, choose_band, require_real, require_room, unpack
from .netcdf import attributes_of, placed_by_axes

CELLS_A_READ = 1 << 20


def checked_band(dataset: Any, path: FilePath, band: int | None) -> int:
    if not dataset.count:
        raise InputError(f"{path}: name one of its layers: {', '.join(dataset.subdatasets)}")
    others = max(dataset.count - len(_alphas(dataset)), 1)
    band = choose_band(path, band, dataset.count if band else others)
    require_real(path, dataset.dtypes[band - 1])
    _require_whole(dataset, path)
    return band


def unit_of(dataset: Any, band: int) -> str | None:
    return dataset.units[band - 1] or dataset.tags(band).get("units") or None


def read_band(
    dataset: Any,
    path: FilePath,
    band: int | None,
    nodata: Sequence[float],
    window: Window | None = None,
    narrow: bool = False,
) -> Layer:
    """If `narrow`, values are float32 wherever the stored type makes that exact."""
    band, whole = checked_band(dataset, path, band), grid_of(dataset, path)
    is_netcdf = dataset.driver == "netCDF"
    rows, columns = window if window and not is_netcdf else Window.whole(whole)
    grid, packing = (
        whole.window(rows, columns),
        (dataset.scales[band - 1], dataset.offsets[band - 1]),
    )
    kind = float_type(dataset.dtypes[band - 1], narrow and packing == (1, 0))
    require_room(path, grid.rows, grid.columns, kind)

    # GDAL passes over missing_value beside a _FillValue, and over one limit without the other.
    attributes = attributes_of(dataset, band) if is_netcdf else {}
    markers = np.ravel(attributes.get("missing_value", ()))
    nodata = [*nodata, *(markers.tolist() if markers.dtype.kind == "f" else ())]
    values: np.ndarray = np.empty((grid.rows, grid.columns), kind)
    block = dataset.block_shapes[band - 1][0]
    height = max(CELLS_A_READ // (grid.columns * block), 1) * block

    def fill(tops: Sequence[int]) -> None:
        """A dataset serves one thread only."""
        with (
            gdal_errors(path, UNREADABLE),
            open_raster(path) if tops[0] else nullcontext(dataset) as own,
        ):
            for top in tops:
                part, first = values[top : top + height], rows.start + top
                strip = (first, first + len(part)), (columns.start, columns.stop)
                _read_window(own, band, strip, _alphas(own) - {band}, nodata, part)

    shares = shares_of(range(0, grid.rows, height), 0 if is_netcdf else values.size)
    with small_cache():
        at_once([partial(fill, tops) for tops in shares])
    if packing == (1, 0):  # Packed files give their limits now in stored units, now in true ones.
        limits = {
            k: v for k in ("valid_min", "valid_max") if isinstance(v := attributes.get(k), float)
        }
        drop_invalid(values, limits, str(path))
    unpack(values, *packing)
    layer = Layer(values, grid, unit_of(dataset, band))
    return placed_by_axes(layer, dataset, band, path) if is_netcdf else layer


def _alphas(dataset: Any) -> set[int]:
    from rasterio.enums import ColorInterp

    return {band for band, use in enumerate(dataset.colorinterp, 1) if use == ColorInterp.alpha}


def _read_window(
    dataset: Any, band: int, window: Any, alphas: set[int], nodata: Sequence[float], out: np.ndarray
) -> None:
    from rasterio.enums import ColorInterp, MaskFlags

    own = dataset.nodatavals[band - 1]
    if dataset.dtypes[band - 1] == out.dtype.name:
        raw = dataset.read(band, window=window, out=out)
    else:
        raw = dataset.read(band, window=window)
    # GDAL's own mask heeds only one of nodata, alpha and a mask band, and no palette.
    hidden = [dataset.read(alpha, window=window) == 0 for alpha in alphas]
    if dataset.colorinterp[band - 1] == ColorInterp.palette:
        hidden.append(np.isin(raw, _transparent_entries(dataset, band)))
    flags = dataset.mask_flag_enums[band - 1]
    adds_nothing = flags == [MaskFlags.nodata] and own is not None and np.isnan(own)
    if MaskFlags.all_valid not in flags and not adds_nothing:
        hidden.append(dataset.read_masks(band, window=window) == 0)
    without_nodata(raw, [own, *nodata], out)
    for cells in hidden:
        np.copyto(out, np.nan, where=cells)


def _transparent_entries(dataset: Any, band: int) -> list[int]:
    try:
        return [entry for entry, colour in dataset.colormap(band).items() if colour[3] == 0]
    except ValueError:  # It claims a palette but has none.
        return []


def _require_whole(dataset: Any, path: FilePath) -> None:
    """Where a file of these two formats is cut short, GDAL makes up zeros."""
    if dataset.driver not in ("ENVI", "netCDF"):
        return
    if not (file := Path(dataset.files[0] if dataset.files else "")).is_file():
        return
    needed = dataset.height * dataset.width * sum(np.dtype(t).itemsize for t in dataset.dtypes)
    if dataset.driver == "ENVI":
        header = dataset.tags(ns="ENVI")
        is_plain = header.get("file_compression", "0") == "0"
        needed += int(offset) if (offset := header.get("header_offset", "")).isdigit() else 0
    else:
        with file.open("rb") as stream:
            is_plain = stream.read(3) == b"CDF"
    if is_plain and (size := file.stat().st_size) < needed:
        raise InputError(f"{path}: the file is cut short: {size:,} bytes, but it needs {needed:,}")
