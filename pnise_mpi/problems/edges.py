"""A list of arcs between named nodes, for every problem that is set on a graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from .base import numbers, same_lengths
from .labelled import by_labels
from .objectives import along
from .spellings import essence

MOST_NAMES_COMPARED = 200_000
FLOATS = (float, np.floating)
MISSING = ("nan", "None", "<NA>")  # How the marks of a missing value print.


@dataclass(eq=False)
class Edges:
    names: np.ndarray  # Sorted: int64, or str objects.
    tail: np.ndarray  # Positions in `names`.
    head: np.ndarray
    cost: np.ndarray  # (arcs, objectives)
    rows: np.ndarray | None = None  # Each arc's row in a table whose rows are not one arc each.

    @property
    def labels(self) -> list[str] | None:
        return self.names.tolist() if self.names.dtype == object else None

    @property
    def content(self) -> list[Any]:
        rows = [] if self.rows is None else [self.rows]
        return [self.labels or self.names, self.tail, self.head, self.cost, *rows]

    def numbered(self, arcs: np.ndarray) -> np.ndarray:
        """What a result calls these arcs. Past the last arc come the same ones, reversed."""
        arcs = arcs % max(len(self.tail), 1)
        return arcs if self.rows is None else self.rows[arcs]

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    def find(self, name: Any, what: str) -> int:
        text = node_text(name)
        if self.names.dtype == object:
            if text in self._by_text:
                return self._by_text[text]
        elif _is_integer(text):
            index = int(self.names.searchsorted(int(text)))
            if index < len(self.names) and self.names[index] == int(text):
                return index
        raise InputError(f"{what}, {text!r}, is not a node of the graph; {self._hint(text)}")

    def _hint(self, text: str) -> str:
        wanted = essence(text)
        for name in map(str, self.names[:MOST_NAMES_COMPARED].tolist()):
            if essence(name) == wanted:
                return f"is {name!r} meant?"
        return f"its nodes include {', '.join(map(repr, self.names[:3].tolist()))}"


def make_edges(tails: Any, heads: Any, costs: Sequence[Any], nodes: Any = ()) -> Edges:
    """`costs` has an entry for each objective. `nodes` adds nodes that may have no arc."""
    arguments = along(costs, "arc")
    tails, heads, *costs = by_labels(tails=(tails, "arc"), heads=(heads, "arc"), **arguments)
    costs = [numbers(c, name, 1, finite=True) for name, c in zip(arguments, costs, strict=True)]
    same_lengths(tails=tails, heads=heads, **dict(zip(arguments, costs, strict=True)))
    parts = [part for part in (tails, heads, nodes) if len(part)]
    if not parts:
        raise InputError("the graph has no arcs")
    if all(isinstance(part, np.ndarray) and part.dtype.kind == "i" for part in parts):
        names, index = _numbered(np.concatenate(parts, dtype=np.int64))
    else:
        first_seen: dict[str, int] = {}
        texts = (node_text(name) for part in parts for name in part)
        seen = [first_seen.setdefault(text, len(first_seen)) for text in texts]
        if not first_seen.keys().isdisjoint(MISSING):
            _require_present(tails=tails, heads=heads)
        # "007" is a name, not the number 7.
        numeric = all(map(_is_integer, first_seen))
        distinct = np.array([*map(int, first_seen)]) if numeric else np.array([*first_seen], object)
        names, order = np.unique(distinct, return_inverse=True)
        index = order[seen]
    count = len(tails)
    return Edges(names, index[:count], index[count : 2 * count], np.column_stack(costs))


def _numbered(nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct ones, and each one's position among them. Small numbers need no sorting."""
    if nodes.min() < 0 or (largest := nodes.max()) > 2 * len(nodes):
        return np.unique(nodes, return_inverse=True)
    is_used = np.zeros(largest + 1, bool)
    is_used[nodes] = True
    return np.flatnonzero(is_used), (is_used.cumsum() - 1)[nodes]


def node_text(name: Any) -> str:
    if type(name) is str:
        return name
    is_whole = isinstance(name, FLOATS) and float(name).is_integer()
    return str(int(name) if is_whole else name)


def _require_present(**columns: Any) -> None:
    """Missing names would all become one node, and a short cut."""
    for column, names in columns.items():
        for arc, name in enumerate(names):
            if not isinstance(name, str) and str(name) in MISSING:
                raise InputError(f"{column}: the node of arc {arc} is missing")


def _is_integer(text: str) -> bool:
    digits = text.removeprefix("-")
    return digits.isascii() and digits.isdigit() and len(digits) < 19 and str(int(text)) == text
