"""Large CSV files, split by Arrow. Whatever it might read otherwise is left to `csv_rows`."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

# For fewer characters, importing Arrow takes longer than it saves.
LEAST_CHARACTERS = 300_000
MOST_DIGITS = 18


class Column(Sequence[str]):
    """Cells that become Python's strings only if they have to."""

    def __init__(self, cells: Any) -> None:
        self._cells = cells

    @cached_property
    def _texts(self) -> list[str]:
        encoded = self._cells.combine_chunks().dictionary_encode()
        distinct = np.array([text.strip() for text in encoded.dictionary.to_pylist()], object)
        return list(distinct[_values(encoded.indices, np.int32)])

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, index: Any) -> Any:
        return self._texts[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def has_blanks(self) -> bool:
        """Only a cell that is empty, or starts with no letter, digit or sign, can be blank."""
        for starts, characters in map(_spelling, self._cells.chunks):
            if not np.diff(starts).all() or not _is_visible(characters[starts[:-1]]):
                return "" in self._texts
        return False

    def whole_numbers(self) -> np.ndarray | None:
        """If each cell is just digits. 007 is a name, and not the number 7."""
        for starts, characters in map(_spelling, self._cells.chunks):
            lengths = np.diff(starts)
            if not lengths.all() or lengths.max(initial=0) > MOST_DIGITS:
                return None
            is_padded = (characters[starts[:-1]] == ord("0")) & (lengths > 1)
            if is_padded.any() or (characters - np.uint8(ord("0")) > 9).any():
                return None
        return _joined(self._cells.cast("int64"), np.int64)

    def numbers(self, mark: str) -> np.ndarray | None:
        """If each cell is a finite number with no mark but this decimal one."""
        import pyarrow as pa
        import pyarrow.compute as pc

        cells = self._cells
        if mark != ".":
            if any((_spelling(chunk)[1] == ord(".")).any() for chunk in cells.chunks):
                return None
            cells = pc.replace_substring(cells, mark, ".")
        for attempt in (lambda: cells, lambda: pc.ascii_trim(cells, " ")):
            try:
                values = _joined(attempt().cast("float64"), np.float64)
            except pa.ArrowInvalid:
                continue
            return values if np.isfinite(values).all() else None
        return None


def split_columns(
    text: str, header_line: int, delimiter: str, width: int, places: Collection[int]
) -> dict[int, Column] | None:
    """The columns at these places, if every line below the header is one row of this width."""
    if len(text) < LEAST_CHARACTERS or _is_doubtful(text, delimiter):
        return None
    import pyarrow as pa
    import pyarrow.csv

    content, names = text.encode(), [str(place) for place in range(width)]
    wanted = {names[place]: pa.string() for place in places}
    try:
        table = pa.csv.read_csv(
            pa.py_buffer(content),
            pa.csv.ReadOptions(skip_rows=header_line, column_names=names),
            pa.csv.ParseOptions(delimiter=delimiter),
            pa.csv.ConvertOptions(
                column_types=wanted, include_columns=list(wanted), check_utf8=False
            ),
            pa.system_memory_pool(),
        )
    except pa.ArrowInvalid:
        return None
    lines = np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n")) + 1
    empty_last_lines = len(text[-100:]) - len(text[-100:].rstrip("\n"))
    if not 0 < len(table) == lines - empty_last_lines - header_line:
        return None
    columns = {place: Column(table[names[place]]) for place in places}
    may_have_blank_rows = all(column.has_blanks() for column in columns.values())
    return None if may_have_blank_rows else columns


def _is_doubtful(text: str, delimiter: str) -> bool:
    """Unlike `csv_rows`, Arrow heeds spaces before a cell, and lets the last quote stay open."""
    if delimiter == " " and ("  " in text or "\n " in text):
        return True
    if '"' not in text:
        return False
    last_line = text.rstrip().rpartition("\n")[2]
    is_open = len(list(csv.reader([last_line, ""], delimiter=delimiter))) < 2
    return bool(is_open or (' "' in text and re.search(f'[{delimiter}\n] +"', text)))


def _spelling(chunk: Any) -> tuple[np.ndarray, np.ndarray]:
    """Where each cell starts and the last one ends, among all their bytes."""
    _, starts, characters = chunk.buffers()
    starts = np.frombuffer(starts, np.int32, len(chunk) + 1, 4 * chunk.offset)
    return starts, np.frombuffer(characters or b"", np.uint8, starts[-1])


def _is_visible(characters: np.ndarray) -> bool:
    return bool(((characters > ord(" ")) & (characters < 128)).all())


def _values(array: Any, kind: Any) -> np.ndarray:
    """Arrow's own `to_numpy` imports pandas, which takes longer than the reading."""
    return np.frombuffer(array.buffers()[1], kind)[array.offset :][: len(array)]


def _joined(cells: Any, kind: Any) -> np.ndarray:
    return np.concatenate([_values(chunk, kind) for chunk in cells.chunks if len(chunk)])
