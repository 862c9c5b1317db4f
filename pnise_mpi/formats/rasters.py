"""One layer from any raster file, as floats with NaN for its barriers."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geo.aligning import window_around
from ..geo.grid import Grid
from ..geo.window import Window
from ..storage.atomic import FilePath
from .grids import npy
from .grids.archives import Unpacked, gunzipped, split_archive, unpacked
from .grids.bands import read_band
from .grids.gdal import grid_of, open_raster, opened
from .grids.layer import Layer, choose_band
from .grids.netcdf import SIGNATURES
from .grids.parts import RasterFile
from .grids.text_grids import FORMATS, read_text_grid, text_format
from .grids.virtual import Mosaic
from .text import first_characters, open_bytes


def read_layer(
    path: FilePath,
    band: int | None = None,
    nodata: Sequence[float] = (),
    around: Grid | None = None,
    narrow: bool = False,
) -> Layer:
    """`nodata` adds to the file's own value. Bands count from 1.

    With `around`, a format that allows it gives only the part that covers that grid. With
    `narrow`, values may be float32 where that is exact.
    """
    if archive := split_archive(path):
        with unpacked(*archive) as member:
            return _read_file(member, band, nodata, around, narrow)
    if _is_gzipped_netcdf(file := container_of(path)):  # Through gzip, GDAL would lose its axes.
        with gunzipped(file) as plain:
            if file != Path(path):
                variable = str(path).rpartition(":")[2]
                plain = Unpacked(Path(f"netcdf:{plain.file}:{variable}"), str(path))
            return _read_file(plain, band, nodata, around, narrow)
    return _read_file(path, band, nodata, around, narrow)


def open_layer(path: FilePath, band: int | None, nodata: Sequence[float]) -> RasterFile | Layer:
    """A file that can be read in parts is only opened. Any other is read now."""
    if dataset := _opened_for_parts(path):
        return RasterFile(dataset, path, band, nodata)
    return read_layer(path, band, nodata, narrow=True)


def is_read_in_parts(path: FilePath) -> bool:
    """False for a file that is no raster."""
    with suppress(InputError):
        if dataset := _opened_for_parts(path):
            dataset.close()
            return True
    return False


def _opened_for_parts(path: FilePath) -> Any:
    is_packed = split_archive(path) or Path(path).suffix.lower() == ".gz"
    if is_packed or container_of(path) != Path(path) or _own_format(path):
        return None
    dataset = opened(path)
    return dataset.close() if dataset.driver in (*FORMATS, "netCDF") else dataset


def container_of(path: FilePath) -> Path:
    """The file behind a name such as netcdf:FILE:VARIABLE or A.zip/B.tif; else the path itself."""
    if archive := split_archive(path):
        return archive[0]
    parts = [] if Path(path).exists() else str(path).split(":")[1:]
    return next((p for part in parts if (p := Path(part.strip('"'))).is_file()), Path(path))


def _is_gzipped_netcdf(file: Path) -> bool:
    if file.suffix.lower() != ".gz" or not file.is_file():
        return False
    with open_bytes(file) as stream:
        return stream.read(4) in SIGNATURES


def _own_format(path: FilePath) -> Any:
    """The module that reads the file, if its start shows that this is not a job for GDAL."""
    if container_of(path) != Path(path) or Path(path).is_dir():
        return None
    with open_bytes(path) as stream:
        start = stream.read(len(npy.MAGIC))
    if not start:
        raise InputError(f"{path}: the file is empty")
    return npy if start == npy.MAGIC else text_format(first_characters(path))


def _read_file(
    path: FilePath, band: int | None, nodata: Sequence[float], around: Grid | None, narrow: bool
) -> Layer:
    if (form := _own_format(path)) is npy:
        return npy.read_npy(path, band, nodata, narrow)
    if form is None:
        with open_raster(path) as dataset:
            if dataset.driver not in FORMATS:
                window = Window(*window_around(grid_of(dataset, path), around))
                if dataset.driver == "VRT":
                    Mosaic(dataset, path).check(window)
                return read_band(dataset, path, band, nodata, window, narrow)
            form = FORMATS[dataset.driver]
    choose_band(path, band, 1)
    return read_text_grid(path, form, nodata)
