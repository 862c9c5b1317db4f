"""What GDAL overlooks in a Shapefile: parts that disagree, and text in no stated encoding."""

import codecs
import logging
import struct
from itertools import chain
from pathlib import Path

import numpy as np

from ...errors import InputError
from ..text import open_bytes

log = logging.getLogger("pnise_mpi")
SHX_HEADER, SHX_RECORD = 100, 8
CAUSE = "one of its files is cut short or belongs to another version"
VAGUE_CODE_PAGES = (0, 0x57)  # None, and "whatever this computer uses".


def check_parts(file: Path, name: str) -> None:
    """GDAL stops without a word at the end of the shortest part."""
    index, table = _part(file, ".shx"), _part(file, ".dbf")
    if not index:
        return  # GDAL does say so.
    shapes = max(index.stat().st_size - SHX_HEADER, 0) // SHX_RECORD
    # Each record's place and length, in pairs of bytes and without its own header of four.
    with open_bytes(index) as stream:
        words = np.frombuffer(stream.read()[SHX_HEADER:], ">u4", 2 * shapes).astype(np.int64)
    if shapes and 2 * (words[::2] + 4 + words[1::2]).max() > file.stat().st_size:
        raise InputError(f"{name}: its .shx lists shapes that its .shp lacks; {CAUSE}")
    if not table:
        return
    rows, start, width = struct.unpack("<4xIHH", _start(table).ljust(12, b"\0")[:12])
    rows = max(min(rows, (table.stat().st_size - start) // max(width, 1)), 0)
    if rows != shapes:
        raise InputError(
            f"{name}: it has {shapes:,} shapes, but {table.name} has {rows:,} records; {CAUSE}"
        )


def states_encoding(file: Path) -> bool:
    page, table = _part(file, ".cpg"), _part(file, ".dbf")
    if not table or (page and _start(page).strip()):
        return True
    return _start(table).ljust(32, b"\0")[29] not in VAGUE_CODE_PAGES


def guessed_text(fields: dict[str, np.ndarray], name: str) -> dict[str, np.ndarray]:
    """From names and values that were read as Latin-1, which keeps every byte."""
    columns = [column for column in fields.values() if column.dtype == object]
    texts = {text for text in chain(fields, *columns) if isinstance(text, str)}
    accented = {text: text.encode("latin-1", "replace") for text in texts if not text.isascii()}
    try:
        # A field's width may cut its last letter in two, so that proves nothing.
        spelled = {t: codecs.utf_8_decode(raw, "strict", False)[0] for t, raw in accented.items()}
        is_utf8 = not spelled or not all(map(str.isascii, spelled.values()))
    except UnicodeDecodeError:
        is_utf8 = False
    if not is_utf8:
        spelled = {text: raw.decode("cp1252", "backslashreplace") for text, raw in accented.items()}
        log.warning(
            "%s: it has no .cpg file to name its encoding, so its text is read as Windows-1252",
            name,
        )
    for column in columns if spelled else ():
        column[:] = [spelled.get(text, text) for text in column]
    return {spelled.get(title, title): column for title, column in fields.items()}


def _part(file: Path, suffix: str) -> Path | None:
    parts = file.with_suffix(suffix), file.with_suffix(suffix.upper())
    return next(filter(Path.is_file, parts), None)


def _start(file: Path) -> bytes:
    with open_bytes(file) as stream:
        return bytes(stream.read(32))
