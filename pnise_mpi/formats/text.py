"""Opening input files however they were saved: gzipped, with a byte-order mark, in UTF-16."""

import codecs
import gzip
import hashlib
import io
import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from ..memory import require_memory
from ..storage.atomic import FilePath

log = logging.getLogger("pnise_mpi")
MOST_GZIP_RATIO = 1032  # The limit of the deflate format.
BLOCK = 1 << 24
# The least memory that reading takes for each byte and line of a file, and for each parsed cell.
BYTE_BYTES, LINE_BYTES, CELL_BYTES = 4, 150, 70
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@contextmanager
def open_bytes(path: FilePath) -> Iterator[Any]:
    """The file's content, unzipped. Failures while reading become messages too."""
    try:
        if Path(path).is_fifo():
            raise InputError(f"{path}: cannot read from a pipe; save the input to a file first")
        with Path(path).open("rb") as stream:
            yield gzip.GzipFile(fileobj=stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the gzip file is damaged or cut short ({error})") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None


def most_bytes(path: FilePath) -> int:
    """The most that the file's content can hold."""
    with open_bytes(path) as stream:
        ratio = MOST_GZIP_RATIO if isinstance(stream, gzip.GzipFile) else 1
    return Path(path).stat().st_size * ratio


def marked_encoding(start: bytes) -> str | None:
    for mark, encoding in MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[:40:2], start[1:40:2]
    if len(odd) > 1 and odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if len(odd) > 1 and even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return None


@contextmanager
def open_text(path: FilePath) -> Iterator[IO[str]]:
    """For formats of plain ASCII; any other byte becomes U+FFFD, which no parser accepts."""
    with open_bytes(path) as stream:
        encoding = marked_encoding(stream.peek(64)) or "utf-8"
        with io.TextIOWrapper(stream, encoding, errors="replace") as text:
            yield text


def first_characters(path: FilePath) -> str:
    with open_text(path) as stream:
        return stream.read(1 << 14)


def require_reading_room(path: FilePath, needed: float, size: str) -> None:
    if needed > 4 * BLOCK:
        require_memory(needed, f"{path}: reading {size}", "use a smaller input, or more memory")


def _read_within_memory(path: FilePath) -> bytes:
    """Gives up as soon as the file is too large to parse, since gzip may hide a thousandfold."""
    blocks, size, lines = [], 0, 0
    with open_bytes(path) as stream:
        unpacked = " unpacked" if isinstance(stream, gzip.GzipFile) else ""
        while block := stream.read(BLOCK):
            blocks.append(block)
            size += len(block)
            lines += block.count(b"\n") or block.count(b"\r")
            so_far = f"its first {lines:,} lines ({size / 1e6:,.0f} MB{unpacked})"
            require_reading_room(path, BYTE_BYTES * size + LINE_BYTES * lines, so_far)
    return b"".join(blocks)


def read_ascii(path: FilePath) -> str:
    """All that `open_text` would give."""
    content = _read_within_memory(path)
    text = content.decode(marked_encoding(content) or "utf-8", "replace")
    return _with_newlines(text)


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """All of a file that may hold names, with its line ends as newlines."""
    content = _read_within_memory(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: a spreadsheet or zip archive; save or unpack it as CSV")
    stated = marked_encoding(content) or encoding
    try:
        text = content.decode(stated or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if stated:
            raise InputError(f"{path}, line {line}: not valid {stated}") from None
        log.warning(
            "%s, line %d: not UTF-8, so it is read as Windows-1252; --encoding names another",
            *(path, line),
        )
        # Byte by byte, since rows pasted together may be partly UTF-8. Bytes that the code page
        # leaves out must still keep different names apart.
        escaped = content.decode("utf-8", "surrogateescape")
        stray = {
            0xDC00 + n: bytes([n]).decode("cp1252", "backslashreplace") for n in range(128, 256)
        }
        text = escaped.translate(stray)
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    return _with_newlines(text).lstrip("\ufeff").rstrip("\x1a")


def checksum(path: FilePath) -> str:
    """SHA-256 of a file, or of the files in a folder, as some raster formats are."""
    whole = Path(path)
    digest = hashlib.sha256()
    try:
        for part in (
            sorted(p for p in whole.iterdir() if p.is_file()) if whole.is_dir() else [whole]
        ):
            with part.open("rb") as stream:
                while block := stream.read(1 << 20):
                    digest.update(block)
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    return digest.hexdigest()
