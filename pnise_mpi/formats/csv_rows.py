"""CSV as people and spreadsheets save it, split into rows of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..errors import InputError
from ..storage.atomic import FilePath
from .text import read_text

Row = tuple[int, list[str]]  # A line's number and its cells.
PIECE = 1 << 16
END = "\uffff"  # A last line that no file has. An open quote swallows it, with the rows before.


class Dialect(NamedTuple):
    """What a file cannot say of itself."""

    encoding: str | None = None
    decimal: str | None = None


def csv_text(path: FilePath, dialect: Dialect) -> str:
    text = unicodedata.normalize("NFC", read_text(path, dialect.encoding)).replace("\xa0", " ")
    if note := re.match(r'"?sep=."?(?=\n)', text):  # Excel's note of the delimiter.
        text = text[note.end() :]
    if not re.search(r"\w", text):
        raise InputError(f"{path}: the file is empty")
    return text


def csv_rows(text: str, delimiter: str, path: FilePath) -> Iterator[Row]:
    # A geometry in one cell can be longer than the module allows.
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text) + 2, 2**31 - 1)))
    lines = chain(_lines(text), [END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(END):
                if cells == [END]:
                    return
                raise csv.Error("the file ends inside it")
            stripped = [cell.strip() for cell in cells]
            if any(stripped):
                yield line, stripped
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: not CSV; is a quote left open? ({error})") from None


def _lines(text: str) -> Iterator[str]:
    """Piece by piece, since a search for the header wants only the first few."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + PIECE) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def trimmed(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells.pop()
    return cells
