"""How a vector input is named: FILE, FILE:LAYER, FILE:LAYER:FILTER or FILE::FILTER."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...storage.atomic import FilePath

SUFFIXES = (
    *(".gpkg", ".shp", ".shz", ".geojson", ".geojsonl", ".json", ".kml", ".kmz", ".gpx", ".gml"),
    *(".fgb", ".gdb", ".sqlite", ".dxf", ".tab", ".mif", ".zip"),
)
SIDECARS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg"),
    ".tab": (".dat", ".map", ".id"),
    ".mif": (".mid",),
}
LIKE_A_FILTER = re.compile(r"[<=>]| (in|is|i?like|between) ", re.IGNORECASE)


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


def split_member(path: str) -> tuple[Path, str]:
    """A.zip/B.shp is the member B.shp of A.zip. Any other path has no member."""
    for holder in Path(path).parents:
        if holder.suffix.lower() == ".zip" and holder.is_file():
            return holder, str(Path(path).relative_to(holder))
    return Path(path), ""


def suffix_of(path: FilePath) -> str:
    return Path(str(path).lower().removesuffix(".gz")).suffix


def is_vector(name: FilePath) -> bool:
    """Told from the file's suffix."""
    return suffix_of(split_name(name).path) in SUFFIXES


def no_such_layer(name: VectorName, layers: list[str], is_needed: bool = True) -> InputError:
    listed = ", ".join(layers) or "none"
    if not name.layer:
        example = name._replace(layer=layers[0])
        return InputError(f"{name.path}: it has the layers {listed}; choose one, as in {example}")
    advice = ""
    if LIKE_A_FILTER.search(name.layer):
        layer = layers[0] if is_needed and len(layers) > 1 else ""
        advice = f'; a filter comes third, as in "{VectorName(name.path, layer, name.layer)}"'
    return InputError(f"{name.path}: there is no layer {name.layer!r}; it has {listed}{advice}")
