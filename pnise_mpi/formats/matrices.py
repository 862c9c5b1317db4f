"""CSV files that hold a block of numbers, with or without a title and labels."""

import logging
import re
from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..problems.spellings import essence
from ..storage.atomic import FilePath
from .csv_rows import Dialect, Row, csv_rows, csv_text, trimmed
from .numerals import is_numeral, parse_numerals
from .text import CELL_BYTES, require_reading_room

log = logging.getLogger("pnise_mpi")
# Whether the first row labels the columns, and whether the first column labels the rows.
LABELS = {
    "none": (False, False),
    "columns": (True, False),
    "rows": (False, True),
    "both": (True, True),
}
CURE = "--matrix-labels columns, rows, both or none says which have labels"


class Matrix(NamedTuple):
    path: FilePath
    values: np.ndarray
    names: tuple[list[str], list[str]]  # Of rows and of columns; empty if it has none.


def read_matrices(
    files: Sequence[FilePath], dialect: Dialect, labels: str | None = None
) -> list[Matrix]:
    """A matrix of costs for each objective."""
    if labels is not None and labels not in LABELS:
        raise InputError(f"--matrix-labels must be one of {', '.join(LABELS)}")
    matrices = [read_matrix(file, dialect, labels) for file in files]
    if labels is None:
        _warn_of_numbered_labels(matrices)
    for (first, second), axis in product(combinations(matrices, 2), (0, 1)):
        require_same_names(first, axis, second, axis)
    return matrices


def read_amounts(
    path: FilePath, axis: int, matrices: list[Matrix], dialect: Dialect, labels: str | None = None
) -> np.ndarray:
    """One for each of the matrices' rows, or for each of their columns."""
    listed = read_matrix(path, dialect)
    if labels not in (None, "none"):
        listed = _without_numbered_labels(listed, matrices[0].values.shape[axis])
    if min(listed.values.shape) > 1:
        raise InputError(f"{path}: expected one row or one column of amounts; {CURE}")
    for costs in matrices:
        require_same_names(costs, axis, listed, int(len(listed.values) == 1))
    return listed.values.ravel()


def part_names(matrices: list[Matrix]) -> dict[str, list[str]]:
    """The names of the rows and of the columns, from any file that has them."""
    return {
        side: names
        for matrix in reversed(matrices)
        for side, names in zip(("rows", "columns"), matrix.names, strict=True)
        if names
    }


def read_matrix(path: FilePath, dialect: Dialect, labels: str | None = None) -> Matrix:
    text = csv_text(path, dialect)
    last = next(line for line in reversed(text.split("\n")) if re.search(r"\w", line))
    unquoted = re.sub(r'"[^"]*"', "", last.strip(" "))
    delimiter = next((mark for mark in ";\t|, " if mark in unquoted), ",")
    marks = text.count(delimiter) if delimiter != " " else len(text) // 16
    require_reading_room(path, CELL_BYTES * marks, f"about {marks:,} values")
    rows = [(line, trimmed(cells)) for line, cells in csv_rows(text, delimiter, path)]
    header, rows, has_row_names = _split_header(rows, path, labels)
    skip = int(has_row_names)
    first_line, width = rows[0][0], len(rows[0][1]) - skip
    for line, cells in rows:
        if (count := len(cells) - skip) != width:
            raise InputError(
                f"{path}, line {line}: {count} values, but line {first_line} has {width}"
            )
    if labels in ("columns", "both") and len(header) > width + skip:
        raise InputError(f"{path}: {len(header)} labels, but line {first_line} has {width} values")

    def where(index: int) -> str:
        return f"{path}, line {rows[index // width][0]}, value {index % width + 1}"

    tokens = [cell for _, cells in rows for cell in cells[skip:]]
    try:
        values = parse_numerals(tokens, delimiter, dialect.decimal, where)
    except InputError as error:
        may_be_a_corner = labels is None and not is_numeral(tokens[0])
        raise InputError(f"{error}; {CURE}" if may_be_a_corner else str(error)) from None
    row_names = [cells[0] for _, cells in rows if has_row_names]
    column_names = header[-width:] if width <= len(header) <= width + skip else []
    return Matrix(path, values.reshape(len(rows), width), (row_names, column_names))


def _split_header(
    rows: list[Row], path: FilePath, labels: str | None
) -> tuple[list[str], list[Row], bool]:
    """The column names, the rows below them, and whether those start with a name."""
    header: list[str] = []
    # Cells that all start with a digit are numbers with typing errors, not names.
    while rows and not (any(map(is_numeral, cells := rows[0][1])) or _all_start_with_digits(cells)):
        header = rows.pop(0)[1]
    if not rows:
        raise InputError(f"{path}: it holds no numbers")
    corner, *rest = rows[0][1]
    if labels is not None:
        has_header, has_row_names = LABELS[labels]
        is_title = len(header) < len(rows[-1][1]) - has_row_names
        if has_header and is_title and len(rows) > 1:
            header = rows.pop(0)[1]
        return header, rows, has_row_names
    below_are_named = not any(is_numeral(cells[0]) for _, cells in rows[1:])
    # pandas and R leave the corner empty, above the labels of the rows.
    if not corner and len(rows) > 1 and (_is_count(rest) or below_are_named):
        return rows[0][1], rows[1:], True
    if len(header) == len(rest) + 1 > 1 and not header[0]:
        return header, rows, True
    return header, rows, below_are_named and not is_numeral(corner)


def _all_start_with_digits(cells: list[str]) -> bool:
    return len(cells) > 1 and all(cell[:1].isdigit() and " " not in cell for cell in cells)


def _warn_of_numbered_labels(matrices: list[Matrix]) -> None:
    """Labels that are numbers cannot be told from costs for certain, so they stay costs."""
    are_alike = all(np.array_equal(matrices[0].values, matrix.values) for matrix in matrices)
    for axis, line, choice in ((1, "row", "columns"), (0, "column", "rows")):
        edges = [matrix.values.take(0, 1 - axis) for matrix in matrices]
        shared = all(np.array_equal(edges[0], edge) for edge in edges) and not are_alike
        for matrix, edge in zip(matrices, edges, strict=True):
            is_alone = matrix.values.shape[1 - axis] == 1
            if not (matrix.names[axis] or is_alone) and _look_like_labels(edge, shared):
                shown = ", ".join(f"{value:.15g}" for value in edge[:4]) + ", ..." * (len(edge) > 4)
                log.warning(
                    "%s: its first %s (%s) is read as costs; if it labels the %s, say so with "
                    "--matrix-labels %s (or both), and if not, with --matrix-labels none",
                    *(matrix.path, line, shown, choice, choice),
                )
                break


def _look_like_labels(edge: np.ndarray, is_in_every_file: bool) -> bool:
    if len(edge) < 2 or not (np.isfinite(edge) & (edge == edge.round())).all():
        return False
    if is_in_every_file:  # Any ids would do. The first may be a corner.
        return len(np.unique(edge[1:])) == len(edge) - 1 > 1 or edge[1] == edge[0] + 1
    return len(edge) > 2 and bool((np.diff(edge) == 1).all())


def _without_numbered_labels(listed: Matrix, count: int) -> Matrix:
    """The count of amounts that is due tells whether their file has labels too."""
    if listed.values.size == count:
        return listed
    for top, left in LABELS.values():
        values = listed.values[int(top) :, int(left) :]
        if values.size == count and min(values.shape) == 1:
            rows, columns = listed.values[int(top) :, 0], listed.values[0, int(left) :]
            names = (
                [f"{label:.15g}" for label in rows] if left else listed.names[0][int(top) :],
                [f"{label:.15g}" for label in columns] if top else listed.names[1][int(left) :],
            )
            return Matrix(listed.path, values, names)
    return listed


def require_same_names(first: Matrix, axis: int, second: Matrix, second_axis: int) -> None:
    """Files are matched by position, which is wrong if their names say otherwise."""
    ours, theirs = first.names[axis], second.names[second_axis]
    if (_is_count(ours) or _is_count(theirs)) and set(ours).isdisjoint(theirs):
        return
    for place, (own, other) in enumerate(zip(ours, theirs, strict=False), 1):
        if len(ours) > 1 and essence(own) != essence(other):
            raise InputError(
                f"{('row', 'column')[axis]} {place} of {first.path} is {own!r}, but {second.path} "
                f"has {other!r} there; list the same names in the same order"
            )


def _is_count(names: list[str]) -> bool:
    """As pandas and R label what has no labels."""
    return names in ([str(n + start) for n in range(len(names))] for start in (0, 1))
