"""The features that FILE[:LAYER[:FILTER]] names, whatever the file's format."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geo.crs import parse_crs
from ...geo.features import Features, repaired
from ...geo.grid import Grid
from ...geo.placing import in_crs, on_grid
from ...geo.surroundings import surroundings
from ...geo.window import Window
from ...storage.atomic import FilePath
from ..csv_rows import Dialect
from ..text import open_bytes
from .containers import dataset
from .csv_points import TABLE_SUFFIXES, has_wkt, read_csv_points
from .filters import passing
from .gdal import MOST_DEGREES, Area, read_with_gdal
from .kml import linked_files, read_kml
from .kml_files import KML_SUFFIXES
from .names import SIDECARS, VectorName, split_member, split_name, suffix_of
from .wkb import parsed

RASTER_SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".npy")
USUAL = Dialect()


def read_features(
    name: FilePath, crs: str | None = None, *, dialect: Dialect = USUAL, lines: bool = False
) -> Features:
    """At least one, in `crs` or else in their own.

    With `lines`, a file's only layer of lines need not be named.
    """
    return in_crs(_usable(_selected(split_name(name), dialect, lines)), crs)


def read_features_on(
    name: FilePath, grid: Grid, margin: float = 0.0, *, dialect: Dialect = USUAL
) -> Features:
    """In the grid's coordinates. What is over `margin` metres off the grid may be cut away."""
    return on_grid(read_features(name, dialect=dialect), grid, margin)


def read_features_near(
    name: FilePath,
    grid: Grid,
    margin: float = 0.0,
    window: Window | None = None,
    *,
    dialect: Dialect = USUAL,
) -> Features:
    """As `read_features_on`, but those far from the grid or its window may be left unread."""
    parts = split_name(name)
    area = partial(surroundings, grid, margin=margin, window=window)
    features = _selected(parts, dialect, area=area if grid.crs and grid.transform else None)
    if len(features):
        return on_grid(_usable(features), grid, margin, window)
    if parts.where:
        _selected(parts, dialect)  # A filter that nothing passes anywhere is a slip.
    return replace(features, crs=grid.crs, is_on_map=True)


def sidecars(path: FilePath) -> list[Path]:
    """The other files that decide what a file's features are."""
    file = Path(path)
    if suffix_of(file) in KML_SUFFIXES:
        return linked_files(file)
    return [
        sidecar
        for suffix in SIDECARS.get(file.suffix.lower(), ())
        for sidecar in (file.with_suffix(suffix), file.with_suffix(suffix.upper()))
        if sidecar.is_file()
    ]


def _selected(
    name: VectorName, dialect: Dialect, lines: bool = False, area: Area | None = None
) -> Features:
    """There may be none only within an `area`."""
    if not (path := split_member(name.path)[0]).is_dir():
        with open_bytes(path) as stream:
            if not stream.read(1):
                raise InputError(f"{path}: the file is empty")
    if name.path.lower().endswith(RASTER_SUFFIXES):
        raise InputError(f"{name.path}: this is a raster, but a vector file is needed here")
    with dataset(name) as (file, layer):
        within = name._replace(layer=layer)
        if suffix_of(file) in KML_SUFFIXES:
            features = read_kml(within, file)
        elif suffix_of(file) in TABLE_SUFFIXES and not has_wkt(file):
            features = read_csv_points(within, file, dialect)
        else:
            features = read_with_gdal(within, file, area, lines)
    features.source = str(name)
    if name.where:
        features = features.some(passing(features, name.where))
    if not (len(features) or area):
        cause = "no feature passes the filter" if name.where else "the layer has no features"
        raise InputError(f"{name}: {cause}")
    return features


def _usable(features: Features) -> Features:
    import shapely

    features = repaired(parsed(features))
    # GeoJSON that states no system is in degrees by its standard, but often is not.
    claims_degrees = features.crs and parse_crs(features.crs).is_geographic
    if claims_degrees and np.abs(shapely.total_bounds(features.shapes)).max() > MOST_DEGREES:
        return replace(features, crs=None)
    return features
