"""NumPy's .npy arrays."""

import math
from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...geo.grid import Grid, strips
from ...geo.nodata import float_type, without_nodata
from ...storage.atomic import FilePath
from ..text import most_bytes, open_bytes
from .layer import Layer, choose_band, require_real, require_room

MAGIC = b"\x93NUMPY"


def read_npy(
    path: FilePath, band: int | None, nodata: Sequence[float], narrow: bool = False
) -> Layer:
    """Read straight into the result, as mapping the file would hold it in memory twice."""
    formats, damaged = np.lib.format, f"{path}: not a whole .npy array of numbers"
    with open_bytes(path) as stream:
        try:
            is_first = formats.read_magic(stream) == (1, 0)
            header = formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0
            shape, by_column, dtype = header(stream)
        except Exception as error:  # A damaged header fails in many ways.
            raise InputError(f"{damaged} ({error})") from None
        if len(shape) not in (2, 3) or min(shape) < 1:
            raise InputError(f"{path}: expected rows x columns, but its shape is {shape}")
        require_real(path, dtype.name)
        if stream.tell() + math.prod(shape) * dtype.itemsize > most_bytes(path):
            raise InputError(f"{damaged} (it is cut short)")
        bands, rows, columns = (1, *shape)[-3:]
        index = choose_band(path, band, bands) - 1
        require_room(path, rows, columns, float_type(dtype, narrow))
        values: np.ndarray = np.empty((rows, columns), float_type(dtype, narrow))
        # Stored by column, the bands of each cell lie side by side.
        target, depth = (values.T, bands) if by_column else (values, 1)
        stream.seek(stream.tell() + (0 if by_column else index * values.size * dtype.itemsize))
        for strip in strips(*target.shape):
            out = target[strip]
            is_direct = dtype == out.dtype and not by_column
            raw = out if is_direct else np.empty((*out.shape, depth), dtype)
            if stream.readinto(raw.view(np.uint8).data.cast("B")) != raw.nbytes:
                raise InputError(f"{damaged} (it is cut short)")
            without_nodata(raw if is_direct else raw[..., index % depth], nodata, out)
    return Layer(values, Grid(rows, columns))
