"""GeoPackage and Shapefile, through GDAL."""

import logging
import shutil
import tempfile
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.vectors.gdal import without_url_marks
from ...geo.crs import parse_crs
from ...storage.atomic import FilePath, replacing
from ...storage.solutions import storable
from ..showing.solution_rows import Row
from .batches import batches
from .shapes import Drawing

log = logging.getLogger("pnise_mpi")
BYTES_A_POINT = 16
FULL = "is the disk full?"
FEWER = "choose fewer routes, as with --supported or --shortlist N"
# A Shapefile's field has a name of at most 10 characters, and text of at most 254 bytes.
SHORT_NAMES = {
    "exchange_rate": "rate",
    "extra_percent": "extra_pct",
    "overlap_percent": "overlap",
    "sharpest_turn": "sharpest",
    "source_feature": "source",
    "target_feature": "target",
    "within_percent": "within_pct",
}
LONGEST_TEXT, LARGEST_SHAPEFILE = 254, 2**31
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
SHAPEFILE_INDEXES = (".qix", ".sbn", ".sbx", ".qpj")


def write_geopackage(output: FilePath, drawing: Drawing) -> None:
    with replacing(output) as draft:
        # Older GIS programs warn about later versions.
        _write(
            output, draft, drawing, drawing.rows, driver="GPKG", dataset_options={"VERSION": "1.2"}
        )


def shapefile_parts(output: FilePath, suffixes: tuple[str, ...] = SHAPEFILE_PARTS) -> list[Path]:
    path = Path(output)
    return [path.with_suffix(s.upper() if path.suffix.isupper() else s) for s in suffixes]


def write_shapefile(output: FilePath, drawing: Drawing) -> None:
    assert drawing.shapes is not None
    if drawing.shapes.point_count * BYTES_A_POINT >= LARGEST_SHAPEFILE:
        raise InputError(f"{output}: a Shapefile holds at most 2 GB; write a .gpkg, or {FEWER}")
    rows = [
        {SHORT_NAMES.get(n, n): _shortened(value) for n, value in row.items() if n != "solution"}
        for row in drawing.rows
    ]
    finals = dict(
        zip((".shp", *SHAPEFILE_PARTS), [Path(output), *shapefile_parts(output)], strict=True)
    )
    stale = shapefile_parts(output, SHAPEFILE_INDEXES)
    # No part takes its place until all are written.
    with tempfile.TemporaryDirectory() as folder, ExitStack() as drafts:
        made = Path(folder, f"{drawing.name}.shp")  # Its layer has the file's name.
        _write(output, made, drawing, rows, driver="ESRI Shapefile", encoding="UTF-8")
        for suffix, final in finals.items():
            if made.with_suffix(suffix).exists():
                shutil.copyfile(made.with_suffix(suffix), drafts.enter_context(replacing(final)))
            else:
                stale.append(final)
    for path in stale:
        path.unlink(missing_ok=True)


def _shortened(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return storable(value).encode()[:LONGEST_TEXT].decode(errors="ignore")


def _write(
    output: FilePath, file: Path, drawing: Drawing, rows: list[Row], **settings: Any
) -> None:
    from pyogrio import errors, read_info
    from pyogrio.raw import write

    shapes, done = drawing.shapes, 0
    names = list(rows[0]) if rows else ["z1", "z2"]
    columns = [_column([row[name] for row in rows]) for name in names]
    if shapes:
        crs = shapes.grid.crs and parse_crs(shapes.grid.crs).to_wkt()
        settings |= {"geometry_type": shapes.kind, "crs": crs}
    blobs = shapes.wkb() if shapes else [b""] * len(rows)
    with warnings.catch_warnings(record=True) as caught, without_url_marks(file) as path:
        warnings.simplefilter("always", RuntimeWarning)
        warnings.filterwarnings("ignore", "'crs' was not provided")
        try:
            for batch in batches(blobs, lambda blob: len(blob) // BYTES_A_POINT):
                geometry = np.array(batch, object) if shapes else None
                values = [column[done : done + len(batch)] for column in columns]
                write(
                    path, geometry, values, names, layer=drawing.name, append=done > 0, **settings
                )
                done += len(batch)
            stored = read_info(path)["features"]
        except (errors.DataSourceError, errors.DataLayerError) as error:
            raise InputError(f"{output}: cannot write it; {FULL} (GDAL: {error})") from None
    if stored != done:  # GDAL may not report a full disk.
        raise InputError(f"{output}: only {stored:,} of {done:,} features were written; {FULL}")
    for warning in caught[:1]:
        log.warning("GDAL: %s", warning.message)


def _column(values: list[Any]) -> np.ndarray:
    if any(isinstance(value, str) for value in values):
        return np.array([storable(value) for value in values], object)
    return np.array([np.nan if value is None else value for value in values])
