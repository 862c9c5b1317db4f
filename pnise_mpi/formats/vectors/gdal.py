"""One layer of a vector file, through GDAL."""

import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.crs import parse_crs
from ...geo.features import Features
from .names import VectorName, no_such_layer
from .shapefiles import check_parts, guessed_text, states_encoding
from .text import as_gdal_reads

# pyogrio takes a path for a URL, in which these have meanings.
URL_MARKS = re.compile(r"[!;?\t\r\n]")
MOST_DEGREES = 400
FEW_FEATURES = 1000
Area = Callable[[str], Any]  # Given the file's coordinate system, the part to read; None is all.


def read_with_gdal(name: VectorName, file: Path, area: Area | None, lines: bool) -> Features:
    """The shapes are still WKB. With `lines`, a lone layer of lines needs no naming."""
    import pyogrio

    is_shapefile = file.suffix.lower() == ".shp"
    if is_shapefile:
        check_parts(file.resolve(), name.path)
    guesses = is_shapefile and not states_encoding(file.resolve())
    with as_gdal_reads(file) as readable, without_url_marks(readable) as path:
        with _gdal_errors(name, file, path, "not a readable vector file"):
            layer = _choose_layer(name, path, lines)
        with _gdal_errors(name, file, path, "cannot read it"):
            encoding = "ISO-8859-1" if guesses else None
            about = pyogrio.read_info(path, layer, encoding)
            if about["features"] == 0:
                raise InputError(f"{name}: the layer has no features")
            crs = about["crs"]
            if crs and parse_crs(crs).name.lower().startswith("undefined"):  # A GeoPackage's none.
                crs = None
            mask = area(crs) if area and crs and _is_worth_searching(crs, about) else None
            meta, ids, blobs, columns = _read(path, mask, layer=layer, encoding=encoding)
    fields = dict(zip(meta["fields"], columns, strict=True))
    fields = guessed_text(fields, name.path) if guesses else fields
    if (key := about["fid_column"]) and key.lower() in name.where.lower():
        fields.setdefault(key, ids)
    return Features(str(name), blobs, ids, fields, crs)


@contextmanager
def without_url_marks(file: Path) -> Iterator[str]:
    """A path to the file that pyogrio takes as it is, through links if need be."""
    file = file.resolve()
    if not URL_MARKS.search(str(file)):
        yield str(file)
        return
    with tempfile.TemporaryDirectory(prefix="pnise-") as folder:
        for part in {file, *(f for f in file.parent.iterdir() if f.stem == file.stem)}:
            Path(folder, URL_MARKS.sub("_", part.name)).symlink_to(part)
        yield str(Path(folder, URL_MARKS.sub("_", file.name)))


@contextmanager
def _gdal_errors(name: VectorName, file: Path, path: str, failure: str) -> Iterator[None]:
    from pyogrio import errors

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except (errors.DataSourceError, errors.DataLayerError, ValueError) as error:
        cause = str(error).split("; It might help")[0].split(" Set SHAPE_RESTORE_SHX")[0]
        cause = cause.replace(str(Path(path).with_suffix("")), str(file.with_suffix("")))
        raise InputError(f"{name}: {failure} (GDAL: {cause})") from None


def _choose_layer(name: VectorName, path: str, lines: bool) -> str:
    import pyogrio

    kinds = {layer: kind for layer, kind in pyogrio.list_layers(path) if kind}
    if not kinds:
        raise InputError(f"{name}: it has no points, lines or polygons")
    if name.layer in kinds:
        return name.layer
    wanted = URL_MARKS.sub("_", name.layer).lower()
    layers = [layer for layer in kinds if not wanted or URL_MARKS.sub("_", layer).lower() == wanted]
    if not wanted and len(layers) > 1:
        if path.lower().endswith(".gpx"):  # It always lists five, two of which repeat vertices.
            layers = [
                layer
                for layer in ("waypoints", "routes", "tracks")
                if pyogrio.read_info(path, layer, force_feature_count=True)["features"]
            ]
        layers = [layer for layer in layers if not lines or "LineString" in kinds[layer]]
    if len(layers) != 1:
        raise no_such_layer(name, list(kinds))
    return str(layers[0])


def _is_worth_searching(crs: str, about: dict[str, Any]) -> bool:
    """A small layer is read whole, and so checked whole. Many that claim degrees have none."""
    bounds = about["total_bounds"]
    fits = not parse_crs(crs).is_geographic or (bounds and np.abs(bounds).max() <= MOST_DEGREES)
    return bool(fits) and not 0 <= about["features"] <= FEW_FEATURES


def _read(path: str, mask: Any, **options: Any) -> Any:
    from pyogrio import errors
    from pyogrio.raw import read

    options |= {"force_2d": True, "return_fids": True, "datetime_as_string": True}
    if mask is not None:
        with suppress(errors.DataLayerError):  # GDAL cannot search some shapes that we can mend.
            return read(path, mask=mask, **options)
    return read(path, **options)
