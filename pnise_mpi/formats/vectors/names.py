"""How a vector input is named: FILE, FILE:LAYER, FILE:LAYER:FILTER or FILE::FILTER."""

import os
from pathlib import Path
from typing import NamedTuple

from ...storage.atomic import FilePath

SUFFIXES = (
    *(".gpkg", ".shp", ".shz", ".geojson", ".geojsonl", ".json", ".kml", ".kmz", ".gpx", ".gml"),
    *(".fgb", ".gdb", ".sqlite", ".dxf", ".tab", ".mif", ".zip"),
)
# The other files that decide what a file's features are.
SIDECARS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg"),
    ".tab": (".dat", ".map", ".id"),
    ".mif": (".mid",),
}


class VectorName(NamedTuple):
    path: str
    layer: str = ""
    where: str = ""  # An SQL condition on the attributes.

    def __str__(self) -> str:
        return ":".join(self).rstrip(":")


def split_name(name: FilePath) -> VectorName:
    """A file whose own name has colons is found too."""
    parts = str(name).split(":")
    cuts = range(len(parts), 0, -1)
    cut = next((cut for cut in cuts if os.path.exists(":".join(parts[:cut]))), 1)
    layer, _, where = ":".join(parts[cut:]).partition(":")
    return VectorName(":".join(parts[:cut]), layer, where)


def is_vector(name: FilePath) -> bool:
    """Told from the file's suffix."""
    return Path(split_name(name).path.removesuffix(".gz")).suffix.lower() in SUFFIXES


def sidecars(path: FilePath) -> list[Path]:
    file = Path(path)
    return [
        sidecar
        for suffix in SIDECARS.get(file.suffix.lower(), ())
        for sidecar in (file.with_suffix(suffix), file.with_suffix(suffix.upper()))
        if sidecar.is_file()
    ]
