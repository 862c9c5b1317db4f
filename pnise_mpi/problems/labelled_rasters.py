"""Rasters from arrays that describe themselves: xarray's, rioxarray's and pandas's.

They are recognised by their attributes, so that none of those libraries is needed.
"""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..geo.array_places import place_of
from ..geo.axes import direction_of, slack
from ..geo.crs import crs_text
from ..geo.grid import Grid
from ..geo.nodata import HUGE, drop_invalid, stated_numbers, without_nodata
from .base import numbers

log = logging.getLogger("pnise_mpi")
NODATA_KEYS = ("_FillValue", "missing_value", "fill_value", "nodata", "nodatavals")


@dataclass
class _Labelled:
    values: np.ndarray
    axes: tuple[Any, ...] = (None, None)  # Each dimension's direction, or else its name.
    labels: tuple[np.ndarray | None, ...] = (None, None)
    source: Any = None  # The xarray object, in the same order.


def placed_layers(
    arrays: Sequence[Any], names: Sequence[str], transform: Any = None, crs: Any = None
) -> tuple[list[np.ndarray], Grid]:
    """Layers of floats with NaN for barriers, all in the order of the first, and their grid.

    `transform` and `crs` win over what the arrays say.
    """
    transform, crs = _six_numbers(transform), crs_text(crs)
    layers = [_unpack(array, name) for array, name in zip(arrays, names, strict=True)]
    guide = next((layer for layer in layers if layer.axes != (None, None)), layers[0])
    rows, columns = layers[0].values.shape
    grid = Grid(rows, columns, transform, crs)
    for layer, name in zip(layers, names, strict=True):
        _reorder(layer, guide, name)
        if layer.values.shape != (rows, columns):
            sizes = f"{layers[0].values.shape} and {layer.values.shape}"
            raise InputError(f"the layers differ in size: {sizes}")
        if layer.source is None or not layer.values.size:
            continue
        own = place_of(layer.source, name, transform, crs)
        if not grid.matches(own):
            raise InputError(f"the grids differ: {names[0]} has {grid}, but {name} has {own}")
        grid = replace(grid, transform=grid.transform or own.transform, crs=grid.crs or own.crs)
    return [layer.values for layer in layers], grid


def _six_numbers(transform: Sequence[float] | None) -> Any:
    if transform is None:
        return None
    values = numbers(tuple(transform)[:6], "transform", 1, finite=True).tolist()
    if len(values) != 6 or values[0] * values[4] == values[1] * values[3]:
        raise InputError(f"the transform {values} gives cells no area")
    return tuple(values)


def _unpack(array: Any, name: str) -> _Labelled:
    if hasattr(array, "iloc") and getattr(array, "ndim", 0) == 2:
        values, (rows, columns) = array.to_numpy(), map(np.asarray, array.axes)
        if values.dtype == object:  # As with pandas's own missing value, which is no float.
            values = np.where(array.isna(), np.nan, values)
        return _Labelled(numbers(values, name, 2), ("index", "columns"), (rows, columns))
    if not all(hasattr(array, part) for part in ("dims", "coords", "attrs")):
        if isinstance(array, np.ndarray) and array.ndim == 2 and np.can_cast(array.dtype, "f4"):
            return _Labelled(np.asarray(np.ma.filled(array.astype("f4", copy=False), np.nan)))
        return _Labelled(numbers(array, name, 2))
    array = _one_map(array, name)
    stated = dict(array.coords)  # Asked directly, xarray makes up those that are missing.
    coordinates = [stated.get(dim) for dim in array.dims]
    axes = tuple(
        direction_of(dim, {} if coordinate is None else coordinate.attrs) or dim
        for dim, coordinate in zip(array.dims, coordinates, strict=True)
    )
    labels = tuple(None if c is None else np.asarray(c.values) for c in coordinates)
    return _Labelled(_decoded(array, name), axes, labels, array)


def _one_map(array: Any, name: str) -> Any:
    """Without a dataset around it, or a dimension of one band or one time."""
    if hasattr(array, "data_vars"):
        maps = [str(key) for key, variable in array.data_vars.items() if variable.ndim >= 2]
        if len(maps) != 1:
            raise InputError(f"{name}: pass one variable of the dataset: {', '.join(maps)}")
        array = array.set_coords([k for k in array.data_vars if not array[k].ndim])[maps[0]]
    for dim in sorted(array.dims, key=lambda dim: direction_of(dim, {}) is not None):
        if array.ndim > 2 and array.sizes[dim] == 1:
            array = array.isel({dim: 0})
    if array.ndim != 2:
        raise InputError(
            f"{name}: expected 2 dimensions, got {dict(array.sizes)}; choose one map with .sel()"
        )
    return array


def _decoded(array: Any, name: str) -> np.ndarray:
    """What xarray has applied already it has moved from `attrs` to `encoding`."""
    raw, attributes = np.asarray(array.values), array.attrs
    if raw.dtype.kind not in "iuf":
        raw = numbers(raw, name, 2)
    nodata = [value for key in NODATA_KEYS for value in stated_numbers(attributes, key, name)]
    encoding = getattr(array, "encoding", {})
    # xarray masks only exact matches, and so misses a huge marker that was rounded.
    nodata += [value for value in stated_numbers(encoding, "_FillValue", name) if abs(value) > HUGE]
    values = without_nodata(raw, nodata)
    if str(attributes.get("_Unsigned")).lower() == "true" and raw.dtype.kind == "i":
        values[values < 0] += 256.0**raw.dtype.itemsize
    # The valid range is in stored units, so it says nothing of values that were unpacked.
    if _packing(encoding, name) == (1, 0):
        drop_invalid(values, attributes, name)
    scale, offset = _packing(attributes, name)
    if (scale, offset) != (1, 0):
        values *= scale
        values += offset
    return values


def _packing(attributes: Mapping[str, Any], name: str) -> tuple[float, float]:
    scales = stated_numbers(attributes, "scale_factor", name) or stated_numbers(
        attributes, "scales", name
    )
    offsets = stated_numbers(attributes, "add_offset", name) or stated_numbers(
        attributes, "offsets", name
    )
    if len(set(scales)) > 1 or len(set(offsets)) > 1:
        raise InputError(f"{name}: it lists the scales of several bands; apply its own first")
    return (scales or [1.0])[0], (offsets or [0.0])[0]


def _reorder(layer: _Labelled, guide: _Labelled, name: str) -> None:
    """Put the dimensions of `layer`, and the cells along each, in the order of `guide`."""
    if layer is guide or layer.axes == (None, None):
        return
    if layer.axes == guide.axes[::-1] != guide.axes:
        layer.values, layer.labels = np.ascontiguousarray(layer.values.T), layer.labels[::-1]
        layer.axes, layer.source = guide.axes, layer.source.transpose()
    for axis, (own, wanted) in enumerate(zip(layer.labels, guide.labels, strict=True)):
        if own is None or wanted is None or len(own) != len(wanted) or np.array_equal(own, wanted):
            continue
        # A table's default labels, 0, 1, 2 and so on, say nothing of an array's coordinates.
        if (layer.source is None) != (guide.source is None) and any(
            np.array_equal(labels, np.arange(len(labels))) for labels in (own, wanted)
        ):
            continue
        order = _order_of(own, wanted)
        are_row_numbers = own.dtype.kind in "iu" and wanted.dtype.kind in "iu"
        name_no_cells = are_row_numbers or not {*own} & {*wanted}
        if order is None and layer.axes[axis] not in ("x", "y") and name_no_cells:
            log.warning(
                "%s and the first layer have unlike labels along %s, so are matched by position",
                *(name, layer.axes[axis]),
            )
            continue
        if order is None:
            raise InputError(
                f"the layers differ along {layer.axes[axis]}: {name} runs from {own[0]} to "
                f"{own[-1]}, but the first from {wanted[0]} to {wanted[-1]}; put them on one grid, "
                "or pass their .values to match them by position"
            )
        layer.values = layer.values.take(order, axis)
        if layer.source is not None:
            layer.source = layer.source.isel({layer.source.dims[axis]: order})


def _order_of(own: np.ndarray, wanted: np.ndarray) -> np.ndarray | None:
    """The places in `own` of the labels `wanted`, if each is there once."""
    if own.dtype.kind in "iuf" and wanted.dtype.kind in "iuf":
        order = np.argsort(own)[np.argsort(np.argsort(wanted))]
        step = np.diff(np.sort(wanted.astype(np.float64))).min() if len(wanted) > 1 else 1.0
        near = np.abs(own[order].astype(np.float64) - wanted) <= slack(wanted, step)
        return order if step and near.all() else None
    # read_csv gives a column's label as text, even if it was a number.
    places = {str(label): place for place, label in enumerate(own.tolist())}
    order = np.array([places.get(str(label), -1) for label in wanted.tolist()])
    return order if sorted(order) == list(range(len(own))) else None
