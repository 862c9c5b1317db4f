"""MPS files with an N row for each objective. HiGHS's own reader drops all but the first."""

import logging
import math
import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..errors import InputError
from ..problems.linear import LinearProblem
from ..problems.models.model import Model
from ..result import MOST_OBJECTIVES
from ..storage.atomic import FilePath
from .lp_files import is_lp, refuse_lp
from .mps_senses import SECTIONS, Senses, is_maximum
from .text import read_text

log = logging.getLogger("pnise_mpi")
NUMBER = re.compile(
    r"[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|inf(inity)?)", re.IGNORECASE | re.ASCII
)
INFINITE = 1e30  # By the format's convention.
# The lower and upper bound that each type sets (None: neither; "value": the line's), and whether
# it makes the variable an integer.
BOUNDS: dict[str, tuple[float | str | None, float | str | None, bool]] = {
    "LO": ("value", None, False),
    "UP": (None, "value", False),
    "FX": ("value", "value", False),
    "LI": ("value", None, True),
    "UI": (None, "value", True),
    "FR": (-math.inf, math.inf, False),
    "MI": (-math.inf, None, False),
    "PL": (None, math.inf, False),
    "BV": (0.0, 1.0, True),
}


class _LineError(Exception):
    pass


def is_mps(start: str) -> bool:
    """Also true of an LP file, so that `read_mps` can say what to do with it."""
    return _has_rows(start) or is_lp(start)


def _has_rows(text: str) -> bool:
    return bool(re.search(r"(?im)^ROWS\s*$", text) and re.search(r"(?im)^\s+[NELG]\s+\S", text))


def read_mps(
    path: FilePath,
    encoding: str | None = None,
    maximize: Callable[[int], Sequence[bool]] | None = None,
) -> LinearProblem:
    """`maximize` gives the senses of so many objectives, in place of those in the file."""
    reader, text = _Reader(), read_text(path, encoding)
    if not _has_rows(text):
        refuse_lp(path, text)
    for number, line in enumerate(text.split("\n"), 1):
        try:
            reader.read(line)
        except _LineError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    if reader.section != "ENDATA":
        raise InputError(f"{path}: cut short, or not an MPS file: it has no ENDATA line")
    objectives = [name for name, kind in reader.kinds.items() if kind == "N"]
    if not 1 <= len(objectives) <= MOST_OBJECTIVES:
        raise InputError(
            f"{path}: 1 to {MOST_OBJECTIVES} objectives (N rows) are needed, but the model has "
            f"{len(objectives)}: {', '.join(objectives) or 'none is declared'}"
        )
    if not reader.columns:
        raise InputError(f"{path}: the model has no variables")
    senses = maximize(len(objectives)) if maximize else reader.senses.of(objectives, path)
    problem = LinearProblem("linear", reader.model(objectives, path), senses, objectives)
    problem.description.labels = list(reader.columns)
    return problem


class _Reader:
    def __init__(self) -> None:
        self.section = ""
        self.senses = Senses()
        self.kinds: dict[str, str] = {}
        self.columns: dict[str, int] = {}
        self._entries: dict[tuple[str, int], float] = {}
        self._vectors: dict[str, dict[str, float]] = {"RHS": {}, "RANGES": {}}
        self._set_names: dict[str, str] = {}
        self._bounds: tuple[dict[int, float], dict[int, float]] = ({}, {})
        self._integers: set[int] = set()
        self._in_integers = False
        self._sections: dict[str, Callable[[list[str]], None]] = {
            "OBJSENSE": self._sense,
            "OBJNAME": lambda words: None,  # It picks one N row, where we take all.
            "ROWS": self._row,
            "COLUMNS": self._column,
            "RHS": self._vector,
            "RANGES": self._vector,
            "BOUNDS": self._bound,
        }

    def read(self, line: str) -> None:
        words = line.split()
        if not words or self.section == "ENDATA":
            return
        first = "OBJSENSE" if words[0].upper() in SECTIONS else words[0].upper()
        # Among the data, an indented word is a name, whatever it spells.
        may_head = not line[0].isspace() or self.section in ("", "NAME")
        if first.startswith("*"):
            self.senses.read_comment(line)
        elif may_head and first == "NAME":
            self.section = first
            self.senses.read_name(line)
        elif may_head and first in ("OBJSENSE", "OBJNAME"):
            self.section = first
            self._sections[first](words[1:])
        elif len(words) == 1 and first in (*self._sections, "ENDATA"):
            self.section = first
        elif self.section in ("", "NAME") and is_maximum(first) is not None:
            self._sense(words)
        elif self.section not in self._sections or (
            len(words) == 1 and self.section not in ("OBJSENSE", "OBJNAME")
        ):
            raise _LineError(f"{words[0][:30]!r} is not a section of a linear MPS model")
        else:
            self._sections[self.section](words)

    def model(self, objectives: list[str], path: FilePath) -> Model:
        from scipy.sparse import csr_array

        rows = [name for name, kind in self.kinds.items() if kind != "N"]
        place = {name: index for index, name in enumerate(objectives + rows)}
        at = [place[row] for row, _ in self._entries], [column for _, column in self._entries]
        matrix = csr_array((list(self._entries.values()), at), (len(place), len(self.columns)))
        limits = np.array([self._limits(row) for row in rows]).reshape(-1, 2)

        count, (lows, highs) = len(self.columns), self._bounds
        lower, upper, integer = np.zeros(count), np.full(count, np.inf), np.zeros(count, bool)
        binary = [c for c in self._integers if c not in lows and c not in highs]
        freed = [c for c, high in highs.items() if high < 0 and c not in lows]
        for columns, reading in (
            (binary, "an integer variable with no bounds counts as binary"),
            (freed, "a variable with only a negative upper bound has no lower one"),
        ):
            if columns:
                log.warning("%s: %s, as is usual for MPS (%d in all)", path, reading, len(columns))
        upper[binary], lower[freed], integer[list(self._integers)] = 1, -np.inf, True
        lower[list(lows)], upper[list(highs)] = list(lows.values()), list(highs.values())
        offsets = np.array([-self._vectors["RHS"].get(name, 0.0) for name in objectives])
        costs, constraints = matrix[: len(offsets)].toarray(), matrix[len(offsets) :].tocsc()
        return Model(
            costs,
            constraints,
            limits[:, 0].copy(),
            limits[:, 1].copy(),
            lower,
            upper,
            integer,
            offsets,
        )

    def _limits(self, row: str) -> tuple[float, float]:
        kind, side = self.kinds[row], self._vectors["RHS"].get(row, 0.0)
        width = self._vectors["RANGES"].get(row, 0.0 if kind == "E" else math.inf)
        if kind == "L" or (kind == "E" and width < 0):
            return -math.inf if math.isinf(width) else side - abs(width), side
        return side, math.inf if math.isinf(width) else side + abs(width)

    def _sense(self, words: list[str]) -> None:
        for sense in map(is_maximum, words):
            if sense is None:
                raise _LineError("OBJSENSE takes MIN or MAX, once or once for each objective")
            self.senses.declared.append(sense)

    def _row(self, words: list[str]) -> None:
        sense = is_maximum(words[0])
        kind = words[0].upper() if sense is None else "N"
        # CPLEX, Gurobi and others add a priority, a weight and two tolerances to an N row.
        if kind not in ("N", "E", "L", "G") or len(words) not in ((2, 6) if kind == "N" else (2,)):
            raise _LineError("a row is N, E, L or G and a name without spaces")
        name, attributes = words[1], [_number(word) for word in words[2:]]
        if name in self.kinds:
            raise _LineError(f"row {name!r} is declared twice")
        self.kinds[name] = kind
        if sense is not None:
            self.senses.of_row[name] = sense
        if attributes and attributes[1] < 0:
            self.senses.reversed_rows.add(name)

    def _column(self, words: list[str]) -> None:
        marks = [word.strip("'\"").upper() for word in words[1:]]
        if marks in (["MARKER", "INTORG"], ["MARKER", "INTEND"]):
            self._in_integers = marks[1] == "INTORG"
            return
        column = self.columns.setdefault(words[0], len(self.columns))
        if self._in_integers:
            self._integers.add(column)
        for row, value in self._row_values(words[1:]):
            if (row, column) in self._entries or math.isinf(value):
                raise _LineError(f"the entry of {words[0]!r} in {row!r} is repeated or infinite")
            self._entries[row, column] = value

    def _vector(self, words: list[str]) -> None:
        named = len(words) % 2
        self._require_one_set(words[0] if named else None)
        for row, value in self._row_values(words[named:]):
            if row in self._vectors[self.section]:
                raise _LineError(f"row {row!r} is in {self.section} twice")
            self._vectors[self.section][row] = value

    def _bound(self, words: list[str]) -> None:
        if words[0].upper() not in BOUNDS:
            raise _LineError(f"the bound type {words[0]!r} is not one of {', '.join(BOUNDS)}")
        *sides, integer = BOUNDS[words[0].upper()]
        names = words[1:]
        value = _number(names.pop()) if "value" in sides or len(names) == 3 else 0.0
        if len(names) not in (1, 2) or names[-1] not in self.columns:
            raise _LineError(f"{' '.join(names)!r} is not a set's name and a known variable")
        self._require_one_set(names[0] if len(names) == 2 else None)
        column = self.columns[names[-1]]
        for bounds, side in zip(self._bounds, sides, strict=True):
            if side is not None:
                bounds[column] = value if isinstance(side, str) else side
        if integer:
            self._integers.add(column)

    def _require_one_set(self, name: str | None) -> None:
        if name and self._set_names.setdefault(self.section, name) != name:
            raise _LineError(f"{self.section} has a second set, {name!r}; keep one")

    def _row_values(self, words: list[str]) -> Iterator[tuple[str, float]]:
        if len(words) % 2:
            raise _LineError("expected pairs of a row's name and a number (names have no spaces)")
        for row, value in zip(words[::2], words[1::2], strict=True):
            if row not in self.kinds:
                raise _LineError(f"row {row!r} is not declared in ROWS")
            yield row, _number(value)


def _number(word: str) -> float:
    if not NUMBER.fullmatch(word):
        raise _LineError(f"{word[:30]!r} is not a number")
    value = float(word.lower().replace("d", "e"))
    return value if abs(value) < INFINITE else math.copysign(math.inf, value)
