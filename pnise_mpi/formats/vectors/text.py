"""What GDAL would refuse or silently skip in GeoJSON and KML that were edited as text."""

import json
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...errors import InputError
from ..text import open_bytes, read_text

TEXT_SUFFIXES = (".geojson", ".json", ".kml")
DECLARED_ENCODING = re.compile(r"""\A(<\?xml[^>]*encoding=["'])([\w.-]+)""")


@contextmanager
def as_gdal_reads(path: str) -> Iterator[str]:
    """The file's own path, or that of a plain UTF-8 copy."""
    name = Path(path).name.removesuffix(".gz")
    if not name.lower().endswith(TEXT_SUFFIXES) or Path(path).is_dir():
        yield str(Path(path).resolve())
        return
    with open_bytes(path) as stream:
        declared = DECLARED_ENCODING.match(stream.read(200).decode("latin-1"))
    text = read_text(path, declared[2] if declared else None)
    _check_feature_types(text, path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, name)
        copy.write_text(DECLARED_ENCODING.sub(r"\1UTF-8", text), "utf-8")
        yield str(copy)


def _check_feature_types(text: str, path: str) -> None:
    if text.count('"Feature"') >= text.count('"geometry"'):
        return
    types = []
    with suppress(ValueError, LookupError, TypeError, AttributeError):  # GDAL says what is wrong.
        types = [feature.get("type") for feature in json.loads(text)["features"]]
    for index, kind in enumerate(types):
        if kind != "Feature":
            raise InputError(f"{path}, feature {index}: its type must be 'Feature', not {kind!r}")
