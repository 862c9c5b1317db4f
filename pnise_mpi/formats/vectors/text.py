"""GeoJSON and KML that were edited as text: their encodings, and what GDAL would silently skip."""

import json
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...errors import InputError
from ..text import open_bytes, read_text
from .names import suffix_of

DECLARED_ENCODING = re.compile(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")


def decoded(file: Path) -> str:
    with open_bytes(file) as stream:
        declared = DECLARED_ENCODING.match(stream.read(200).decode("latin-1"))
    return read_text(file, declared[1] if declared else None)


@contextmanager
def as_gdal_reads(file: Path) -> Iterator[Path]:
    """The file itself, or a plain UTF-8 copy."""
    if suffix_of(file) not in (".geojson", ".json") or file.is_dir():
        yield file
        return
    text = decoded(file)
    _check_feature_types(text, file)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, file.name.removesuffix(".gz"))
        copy.write_text(text, "utf-8")
        yield copy


def _check_feature_types(text: str, path: Path) -> None:
    if text.count('"Feature"') >= text.count('"geometry"'):
        return
    types = []
    with suppress(ValueError, LookupError, TypeError, AttributeError):  # GDAL says what is wrong.
        types = [feature.get("type") for feature in json.loads(text)["features"]]
    for index, kind in enumerate(types):
        if kind != "Feature":
            raise InputError(f"{path}, feature {index}: its type must be 'Feature', not {kind!r}")
