"""Points from a CSV file, whose other columns are their attributes."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geo.features import Features
from .. import numerals
from ..csv_rows import Dialect
from ..grids.sidecars import read_projection
from ..tables import Columns, open_sheet
from ..text import first_characters
from .names import VectorName, no_such_layer

TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
FORMS: list[Columns] = [
    {
        "lon": ("lon", "longitude", "lng", "long", "lon_dd", "long_dd"),
        "lat": ("lat", "latitude", "lat_dd"),
    },
    {
        "x": ("x", "easting", "point_x", "x_coord"),
        "y": ("y", "northing", "point_y", "y_coord"),
    },
]


def has_wkt(file: Path) -> bool:
    """Such a table, as QGIS saves one, is GDAL's to read."""
    header = first_characters(file).partition("\n")[0]
    return bool(re.search(r"(?i)(^|[,;\t])\W*_?wkt", header))


def read_csv_points(name: VectorName, file: Path, dialect: Dialect) -> Features:
    import shapely

    if name.layer and name.layer.lower() != file.stem.lower():
        raise no_such_layer(name, [file.stem])
    sheet = open_sheet(file, FORMS, dialect)
    axes = list(sheet.places)
    sheet.warn_of_rivals(axes, "to read another, rename this one")
    titles = {f"column {place}": title for place, title in enumerate(sheet.header[1]) if title}
    for role in titles:
        sheet.assign(role, int(role.split()[1]))
    table = sheet.read()
    x, y = table.numbers(*axes)
    crs = read_projection(file).crs if "x" in axes else "EPSG:4326"
    if "lon" in axes:
        for row in np.flatnonzero((np.abs(x) > 360) | (np.abs(y) > 90))[:1]:
            raise InputError(
                f"{table.where(row)}: {x[row]:.10g}, {y[row]:.10g} is no longitude and latitude; "
                "are the columns swapped, or should they be named x and y?"
            )
    # The coordinates show which of 1.000 and 1,000 is a thousand.
    written = "".join(cell for axis in axes for cell in table.cells[axis])
    marks = [mark for mark in ".," if mark in written]
    usual = "," if table.delimiter == ";" else "."
    decimal = dialect.decimal or (marks[0] if len(marks) == 1 else usual)
    fields = {title: _column(table.cells[role], decimal) for role, title in titles.items()}
    fields |= {table.titles[axes[0]]: x, table.titles[axes[1]]: y}
    return Features(str(name), shapely.points(x, y), np.arange(len(x)) + 1, fields, crs)


def _column(cells: Sequence[str], decimal: str) -> np.ndarray:
    """Text, so that 007 stays a name. Numbers get a decimal point and no other marks."""
    if all(numerals.FORMS[decimal].fullmatch(cell) for cell in cells if cell):
        cells = [cell.translate(numerals.TO_PYTHON[decimal]) for cell in cells]
    return np.array([cell or None for cell in cells], object)
