"""Features from any vector file that GDAL reads."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geo.crs import parse_crs
from ...geo.features import Features, repaired
from ...geo.grid import Grid
from ...geo.placing import in_crs, on_grid
from ...storage.atomic import FilePath
from ..text import open_bytes
from .names import VectorName, split_name
from .text import as_gdal_reads

LIKE_A_FILTER = re.compile(r"[<=>]| (in|is|like|between) ", re.IGNORECASE)
RASTER_SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".npy")


def read_features(name: FilePath, crs: str | None = None) -> Features:
    """The features of FILE[:LAYER[:FILTER]], at least one, in `crs` or else in their own."""
    parts = split_name(name)
    if not Path(parts.path).is_dir():
        with open_bytes(parts.path) as stream:
            if not stream.read(1):
                raise InputError(f"{parts.path}: the file is empty")
    if parts.path.lower().endswith(RASTER_SUFFIXES):
        raise InputError(f"{parts.path}: this is a raster, but a vector file is needed here")
    with as_gdal_reads(parts.path) as path:
        layers = _choose_layers(parts, path)
        features = _joined([_read_layer(parts, path, layer) for layer in layers])
    if not len(features):
        cause = "no feature passes the filter" if parts.where else "the layer has no features"
        raise InputError(f"{parts}: {cause}")
    return in_crs(_without_false_degrees(repaired(features)), crs)


def read_features_on(name: FilePath, grid: Grid, margin: float = 0.0) -> Features:
    """In the grid's coordinates. What is over `margin` metres off the grid may be cut away."""
    return on_grid(read_features(name), grid, margin)


@contextmanager
def _gdal_errors(name: VectorName, path: str, failure: str) -> Iterator[None]:
    from pyogrio import errors

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (errors.DataSourceError, errors.DataLayerError, ValueError) as error:
        cause = str(error).split("; It might help")[0].split(" Set SHAPE_RESTORE_SHX")[0]
        raise InputError(f"{name}: {failure} (GDAL: {cause.replace(path, name.path)})") from None


def _choose_layers(name: VectorName, path: str) -> list[str]:
    import pyogrio

    with _gdal_errors(name, path, "not a readable vector file"):
        layers = [layer for layer, geometry in pyogrio.list_layers(path) if geometry]
    if not layers:
        raise InputError(f"{name}: it has no points, lines or polygons")
    if name.layer:
        if chosen := [layer for layer in layers if layer == name.layer] or [
            layer for layer in layers if layer.lower() == name.layer.lower()
        ]:
            return chosen[:1]
        advice = ""
        if LIKE_A_FILTER.search(name.layer):
            layer = layers[0] if len(layers) > 1 else ""
            advice = f'; a filter comes third, as in "{VectorName(name.path, layer, name.layer)}"'
        raise InputError(
            f"{name.path}: there is no layer {name.layer!r}; it has {', '.join(layers)}{advice}"
        )
    # The layers of a KML file are only the folders of one drawing.
    if len(layers) > 1 and Path(path).suffix.lower() not in (".kml", ".kmz"):
        raise InputError(
            f"{name.path}: it has the layers {', '.join(layers)}; "
            f"choose one, as in {name._replace(layer=layers[0])}"
        )
    return layers


def _read_layer(name: VectorName, path: str, layer: str) -> Features:
    import shapely
    from pyogrio.raw import read

    failure = "cannot read it"
    if name.where:
        failure += f", or cannot apply the filter. {_filter_advice(name, path, layer)}"
    with _gdal_errors(name, path, failure):
        meta, ids, blobs, columns = read(
            path,
            layer=layer,
            where=name.where or None,
            force_2d=True,
            return_fids=True,
            datetime_as_string=True,
        )
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(blobs, on_invalid="fix")
    crs = meta["crs"]
    if crs and parse_crs(crs).name.lower().startswith("undefined"):  # A GeoPackage's "none".
        crs = None
    features = Features(
        str(name), shapes, ids, dict(zip(meta["fields"], columns, strict=True)), crs
    )
    for index in np.flatnonzero(shapely.is_missing(shapes)).tolist():
        if blobs[index] is not None:
            raise InputError(f"{features.where(index)}: its geometry is damaged")
    return features


def _filter_advice(name: VectorName, path: str, layer: str) -> str:
    import pyogrio

    with _gdal_errors(name, path, "cannot read it"):
        attributes = ", ".join(pyogrio.read_info(path, layer)["fields"]) or "none"
    return f"Text needs 'single quotes', and the attributes are: {attributes}"


def _joined(layers: list[Features]) -> Features:
    if len(layers) == 1:
        return layers[0]

    def column(name: str) -> np.ndarray:
        return np.concatenate([part.fields.get(name, np.full(len(part), None)) for part in layers])

    shapes = np.concatenate([part.shapes for part in layers])
    fields = {name: column(name) for part in layers for name in part.fields}
    return replace(layers[0], shapes=shapes, ids=np.arange(len(shapes)) + 1, fields=fields)


def _without_false_degrees(features: Features) -> Features:
    """GeoJSON that states no system is in degrees by its standard, but often is not."""
    import shapely

    claims_degrees = features.crs and parse_crs(features.crs).is_geographic
    if claims_degrees and np.abs(shapely.total_bounds(features.shapes)).max() > 400:
        return replace(features, crs=None)
    return features
