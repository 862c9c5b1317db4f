"""What every raster reader returns, and the checks that they share."""

import logging
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geo.grid import Grid
from ...memory import require_memory
from ...storage.atomic import FilePath

log = logging.getLogger("pnise_mpi")


class Layer(NamedTuple):
    values: np.ndarray  # float64 unless a narrow layer was asked for, with NaN for missing cells.
    grid: Grid
    unit: str | None = None  # Of the values, if the file states one.


class TextGrid(NamedTuple):
    """A text file's values as it lists them, and what its header says of them."""

    values: np.ndarray
    grid: Grid
    nodata: float | None = None
    scale: float = 1.0
    offset: float = 0.0


def choose_band(path: FilePath, band: int | None, count: int) -> int:
    if band is None and count > 1:
        log.warning("%s has %d bands; using band 1 (--band1 and --band2 choose)", path, count)
    if band is not None and not 1 <= band <= count:
        raise InputError(f"{path}: there is no band {band}; it has {count}")
    return band or 1


def require_real(path: FilePath, dtype: str) -> None:
    if not dtype.startswith(("bool", "int", "uint", "float")):
        raise InputError(f"{path}: it holds {dtype} values, not real numbers")


def require_room(path: FilePath, rows: int, columns: int, kind: type = np.float64) -> None:
    """For two such layers, since a run reads both at once."""
    what = f"{path}: a grid of {rows:,} rows and {columns:,} columns"
    require_memory((2 * np.dtype(kind).itemsize + 2) * rows * columns, what, "crop or coarsen it")


def unpack(values: np.ndarray, scale: float, offset: float) -> None:
    if (scale, offset) != (1, 0):
        values *= scale
        values += offset
