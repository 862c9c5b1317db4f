"""CSV files whose columns are found by name."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..geo.threads import at_once
from ..storage.atomic import FilePath
from .csv_rows import Dialect, Row, csv_rows, csv_text, trimmed
from .large_tables import Column, split_columns
from .numerals import parse_numerals, usual_mark
from .text import CELL_BYTES, require_reading_room

log = logging.getLogger("pnise_mpi")
DELIMITERS = (",", ";", "\t", "|", " ")
HEADER_WITHIN = 50  # Rows of titles and notes that may come first.
Columns = Mapping[str, Sequence[str]]  # For each role, the names that its column may have.


@dataclass
class Table:
    path: FilePath
    delimiter: str
    dialect: Dialect
    titles: dict[str, str]  # By role, as are the cells.
    cells: dict[str, Sequence[str]]
    lines: Sequence[int]

    def where(self, row: int, role: str | None = None) -> str:
        column = f", column {self.titles[role]}" if role else ""
        return f"{self.path}, line {self.lines[row]}{column}"

    def texts(self, role: str) -> list[str]:
        if "" in (cells := list(self.cells[role])):
            raise InputError(f"{self.where(cells.index(''), role)}: the value is missing")
        return cells

    def numbers(self, *roles: str, infinite: Sequence[str] = ()) -> np.ndarray:
        """(roles, rows). Only the roles in `infinite` may hold inf."""
        rows, mark = len(self.lines), self.dialect.decimal or usual_mark(self.delimiter)
        if plain := self._converted(roles, partial(Column.numbers, mark=mark)):
            return np.array(plain)

        def where(index: int) -> str:
            return self.where(index % rows, roles[index // rows])

        tokens = list(chain.from_iterable(self.cells[role] for role in roles))
        values = parse_numerals(tokens, self.delimiter, self.dialect.decimal, where)
        may_be_infinite = np.repeat([role in infinite for role in roles], rows)
        for index in np.flatnonzero(
            ~(np.isfinite(values) | (may_be_infinite & (values > 0)))
        ).tolist():
            raise InputError(f"{where(index)}: {tokens[index]!r} is not a finite number")
        return values.reshape(len(roles), rows)

    def whole_numbers(self, *roles: str) -> list[np.ndarray] | None:
        """A short cut for a large table. None leaves the cells to be read one by one."""
        return self._converted(roles, Column.whole_numbers)

    def _converted(
        self, roles: Sequence[str], convert: Callable[[Column], np.ndarray | None]
    ) -> list[np.ndarray] | None:
        """The columns of a large table, if every one converts."""
        columns = [cells for cells in map(self.cells.get, roles) if isinstance(cells, Column)]
        outcomes = at_once([partial(convert, column) for column in columns])
        converted = [values for values in outcomes if values is not None]
        return converted if len(converted) == len(roles) else None


def plain_title(title: str) -> str:
    """Without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\w)\s*[(\[].*[)\]]$", "", title).casefold())


class Sheet(NamedTuple):
    """A file whose header has been found, and whose rows are still to be read."""

    table: Table
    text: str
    header: Row
    places: dict[str, int]  # Each role's column.
    rows: Iterator[Row]
    columns: Columns

    def named(self, names: Sequence[str]) -> list[int]:
        """Every column that has one of these names, in the order of the names."""
        return list(dict.fromkeys(p for name in names for p in _matches(self.header[1], [name])))

    def assign(self, role: str, place: int) -> None:
        self.places[role], self.table.titles[role] = place, self.header[1][place]

    def warn_of_rivals(self, roles: Iterable[str], cure: str) -> None:
        """Say which column is read where another could be meant."""
        doubts = []
        for role in roles:
            # A column of names beside one of ids is too usual to be in doubt.
            names = [name for name in self.columns[role] if name != "name"]
            own = self.table.titles[role].casefold()
            twins = [p for p, title in enumerate(self.header[1]) if title.casefold() == own]
            rivals = sorted({*self.named(names), *twins} - {*self.places.values()})
            if rivals:
                others = " or ".join(repr(self.header[1][place]) for place in rivals)
                doubts.append(f"{self.table.titles[role]!r}, not {others},")
        if doubts:
            log.warning("%s: column %s is read; %s", self.table.path, " and ".join(doubts), cure)

    def read(self) -> Table:
        table, (line, titles) = self.table, self.header
        places = {*self.places.values()}
        # An untitled column must be empty, which only the reading row by row checks.
        if titles[-1] and (
            columns := split_columns(self.text, line, table.delimiter, len(titles), places)
        ):
            table.cells = {role: columns[place] for role, place in self.places.items()}
            table.lines = range(line + 1, line + 1 + len(columns[min(places)]))
            return table
        cells = self.text.count("\n") * len(self.places)
        require_reading_room(table.path, CELL_BYTES * cells, f"{cells:,} values")
        return _fill(table, titles, self.places, self.rows)


def open_sheet(
    path: FilePath,
    forms: Sequence[Columns],
    dialect: Dialect,
    optional: Columns | None = None,
    cure: str = "",
) -> Sheet:
    """Find the header by its names. It must hold every role of one of `forms`."""
    text = csv_text(path, dialect)
    for delimiter in DELIMITERS:
        rows = csv_rows(text, delimiter, path)
        for line, header in _first_rows(rows):
            for form in forms:
                if all(_matches(header, names) for names in form.values()):
                    columns = {**(optional or {}), **form}
                    places = _places(header, columns, f"{path}, line {line}")
                    titles = {role: header[place] for role, place in places.items()}
                    table = Table(path, delimiter, dialect, titles, {}, [])
                    return Sheet(table, text, (line, header), places, rows, columns)
    wanted = " or ".join(",".join(names[0] for names in form.values()) for form in forms)
    first = text.strip().partition("\n")[0][:80]
    raise InputError(f"{path}: no header row names the columns {wanted}; it begins {first!r}{cure}")


def read_table(
    path: FilePath, forms: Sequence[Columns], dialect: Dialect, optional: Columns | None = None
) -> Table:
    sheet = open_sheet(path, forms, dialect, optional)
    roles = [role for role in sheet.places if role != "name"]  # A row's name decides nothing.
    sheet.warn_of_rivals(roles, "to read another, rename this one")
    return sheet.read()


def _first_rows(rows: Iterator[Row]) -> Iterator[Row]:
    """Under a wrong delimiter a file may not even parse, which is no fault of the file."""
    try:
        yield from islice(rows, HEADER_WITHIN)
    except InputError:
        return


def _matches(header: list[str], names: Sequence[str]) -> list[int]:
    """The columns with the first of these names that any has."""
    titles = [plain_title(title) for title in header]
    for name in names:
        exact = [index for index, title in enumerate(header) if title == name]
        if found := exact or [i for i, title in enumerate(titles) if title == plain_title(name)]:
            return found
    return []


def _places(header: list[str], columns: Columns, where: str) -> dict[str, int]:
    found = {role: _matches(header, names) for role, names in columns.items()}
    for matches in found.values():
        if len(matches) > 1:
            raise InputError(f"{where}: {len(matches)} columns are named {header[matches[0]]!r}")
    return {role: matches[0] for role, matches in found.items() if matches}


def _fill(table: Table, header: list[str], places: dict[str, int], rows: Iterator[Row]) -> Table:
    kept, lines = {role: list[str]() for role in places}, list[int]()
    table.cells, table.lines = dict(kept), lines
    columns = [(place, kept[role].append) for role, place in places.items()]
    width = len(trimmed(header))
    for line, cells in rows:
        if len(cells) != width:
            if cells[0].startswith("#") and len(cells) < width:
                continue
            if any(cells[width:]):
                raise InputError(
                    f"{table.path}, line {line}: {len(trimmed(cells))} values, but the header has "
                    f"{width}; a value that holds {table.delimiter!r} needs quotes"
                )
            cells += [""] * (width - len(cells))
        lines.append(line)
        for place, append in columns:
            append(cells[place])
    if not table.lines:
        raise InputError(f"{table.path}: there are no rows below the header")
    return table
