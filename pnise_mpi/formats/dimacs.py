"""DIMACS shortest-path files: the same arcs, with one cost in each."""

import io
import re

import numpy as np

from ..errors import InputError
from ..memory import require_memory
from ..problems.edges import Edges, make_edges
from ..storage.atomic import FilePath
from .numerals import load_columns
from .text import read_ascii

PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+sp[ \t]+(\d+)[ \t]+(\d+)[ \t]*$", re.MULTILINE | re.ASCII)
ARC = np.dtype([("mark", "U2"), ("tail", np.int64), ("head", np.int64), ("cost", np.float64)])


def is_dimacs(start: str) -> bool:
    return bool(PROBLEM_LINE.search(start))


def read_dimacs(first: FilePath, *rest: FilePath) -> Edges:
    nodes, arcs, _ = _read_file(first)
    costs = [arcs["cost"], *(_costs_in(path, first, nodes, arcs) for path in rest)]
    return make_edges(arcs["tail"], arcs["head"], costs, np.arange(nodes) + 1)


def _costs_in(path: FilePath, first: FilePath, nodes: int, arcs: np.ndarray) -> np.ndarray:
    """The file must have the first one's nodes and arcs."""
    other_nodes, others, text = _read_file(path)
    if (nodes, len(arcs)) != (other_nodes, len(others)):
        raise InputError(
            f"the graphs differ: {first} has {nodes:,} nodes and {len(arcs):,} arcs, but {path} "
            f"has {other_nodes:,} and {len(others):,}"
        )
    for arc in np.flatnonzero((arcs["tail"] != others["tail"]) | (arcs["head"] != others["head"])):
        raise InputError(
            f"{path}, line {_line_of(text, int(arc))}: the arc is {others['tail'][arc]} -> "
            f"{others['head'][arc]}, but {arcs['tail'][arc]} -> {arcs['head'][arc]} in {first}; "
            "both files must list the same arcs in the same order"
        )
    return others["cost"]


def _read_file(path: FilePath) -> tuple[int, np.ndarray, str]:
    """The count of nodes, the arcs, and the text with all but its arc lines blank."""
    text = "\n" + read_ascii(path).rstrip("\x1a")
    if not (header := PROBLEM_LINE.search(text)):
        raise InputError(f"{path}: not a DIMACS graph: it has no line 'p sp NODES ARCS'")
    nodes, count = int(header[1]), int(header[2])
    require_memory(100 * nodes, f"{path}: a graph of {nodes:,} nodes", "check its p line")
    text = re.sub(r"\n[ \t]*c.*", "\n", text[: header.start()] + text[header.end() :])[1:]
    try:
        arcs = _parse(text)
    except ValueError:
        number, line = _first_bad_line(text.split("\n"))
        raise InputError(
            f"{path}, line {number}: {line[:40]!r} is not 'a TAIL HEAD COST'"
        ) from None
    ends = np.array([arcs["tail"], arcs["head"]])
    for wrong, cause in (
        (((ends < 1) | (ends > nodes)).any(axis=0), f"a node is outside 1 to {nodes}"),
        (~np.isfinite(arcs["cost"]), "the cost is not a finite number"),
        (arcs["cost"] < 0, "the cost is negative"),
        (np.arange(len(arcs)) >= count, f"more arcs than the {count:,} of the p line"),
    ):
        if wrong.any():
            raise InputError(f"{path}, line {_line_of(text, int(wrong.argmax()))}: {cause}")
    if len(arcs) < count:
        raise InputError(f"{path}: cut short: {len(arcs):,} arcs, but the p line says {count:,}")
    return nodes, arcs, text


def _parse(text: str) -> np.ndarray:
    if not text or text.isspace():
        return np.empty(0, ARC)
    arcs = load_columns(io.StringIO(text), ARC)
    if (arcs["mark"] != "a").any():
        raise ValueError("not an arc")
    return arcs


def _first_bad_line(lines: list[str]) -> tuple[int, str]:
    low, high = 0, len(lines)
    while high - low > 1:
        middle = (low + high) // 2
        try:
            _parse("\n".join(lines[low:middle]))
            low = middle
        except ValueError:
            high = middle
    return low + 1, lines[low]


def _line_of(text: str, arc: int) -> int:
    return [number for number, line in enumerate(text.split("\n"), 1) if line.strip()][arc]
