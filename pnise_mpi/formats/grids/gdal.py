"""Opening rasters through GDAL, from any thread, with its failures as messages."""

import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...geo.grid import Grid
from ...storage.atomic import FilePath

CACHE_BYTES = 64 << 20
UNREADABLE = "not a readable raster"
_lock = threading.RLock()  # Warning filters and GDAL's cache belong to the whole process.
_cache_sizes: list[int] = []  # The size that each reader at work found.


@contextmanager
def gdal_errors(path: FilePath, failure: str) -> Iterator[None]:
    import rasterio
    from rasterio._err import CPLE_BaseError

    errors = rasterio.errors
    try:
        with rasterio.Env(
            GRASSASCIIGRID_DATATYPE="Float64",
            GTIFF_REPORT_COMPD_CS="YES",  # Older GeoTIFFs would lose their unit of height.
            CPL_VSIL_GZIP_WRITE_PROPERTIES="NO",
        ):
            yield
    except (errors.RasterioError, errors.CRSError, CPLE_BaseError, UnicodeError) as error:
        raise InputError(f"{path}: {failure} (GDAL: {error.__cause__ or error})") from None


@contextmanager
def unplaced_allowed() -> Iterator[None]:
    from rasterio.errors import NotGeoreferencedWarning

    with _lock, warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        yield


def opened(path: FilePath) -> Any:
    """The caller must close it, and read it within `gdal_errors`."""
    import rasterio

    name = str(Path(path).resolve()) if Path(path).exists() else os.fspath(path)
    name = f"/vsigzip/{name}" if name.lower().endswith(".gz") else name
    with gdal_errors(path, UNREADABLE), unplaced_allowed():
        return rasterio.open(name)


@contextmanager
def open_raster(path: FilePath) -> Iterator[Any]:
    with gdal_errors(path, UNREADABLE), opened(path) as dataset:
        yield dataset


@contextmanager
def small_cache() -> Iterator[None]:
    """Each block is read once, so GDAL's usual cache, a twentieth of all memory, is wasted."""
    from rasterio.env import get_gdal_config, set_gdal_config

    with _lock:
        _cache_sizes.append(get_gdal_config("GDAL_CACHEMAX"))
        set_gdal_config("GDAL_CACHEMAX", CACHE_BYTES)
    try:
        yield
    finally:
        with _lock:
            set_gdal_config("GDAL_CACHEMAX", _cache_sizes.pop())


def grid_of(dataset: Any, path: FilePath) -> Grid:
    placed = dataset.crs or not dataset.transform.is_identity
    transform: Any = tuple(dataset.transform)[:6] if placed else None
    if dataset.transform.is_degenerate:
        raise InputError(f"{path}: its cells have no area: the transform is {transform}")
    crs = dataset.crs.to_wkt() if dataset.crs else None
    return Grid(dataset.height, dataset.width, transform, crs)
