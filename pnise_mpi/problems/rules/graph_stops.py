"""Several sources or targets, and via nodes, on a graph."""

from collections.abc import Set
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ..edges import Edges


class Arcs(NamedTuple):
    nodes: int
    tail: np.ndarray
    head: np.ndarray
    cost: np.ndarray
    given: np.ndarray  # Each arc's place in the input, or -1 for one that is added here.


def find_nodes(edges: Edges, given: Any, what: str) -> np.ndarray:
    """Positions in `edges.names`, ascending."""
    if not (names := _several(edges, given)):
        raise InputError(f"{what} has no nodes")
    return np.array(sorted({edges.find(name, what) for name in names}))


def find_via_nodes(edges: Edges, via: Any) -> list[np.ndarray]:
    stops = [] if via is None else _several(edges, via)
    return [find_nodes(edges, stop, f"via node {n}") for n, stop in enumerate(stops, 1)]


def _several(edges: Edges, given: Any) -> list[Any]:
    if isinstance(given, tuple):  # It may be one node's name, as in NetworkX's grids.
        with suppress(InputError):
            edges.find(given, "")
            return [given]
    is_list = isinstance(given, list | tuple | Set | range) or getattr(given, "ndim", 0) > 0
    return list(given) if is_list else [given]


def through_stops(plain: Arcs, stops: list[list[np.ndarray]]) -> tuple[Arcs, list[tuple[int, int]]]:
    """A network in which each query has one source and one target, and those two.

    Each leg between stops has its own copy of the graph, and free arcs lead from a via node to the
    same node of the next copy. Trees of free arcs gather the ends. Queries share their via nodes.
    """
    from ...paths.networks.stops import fan

    size, legs = plain.nodes, len(stops[0]) - 1
    links = [(via + leg * size, via + (leg + 1) * size) for leg, via in enumerate(stops[0][1:-1])]
    nodes, ends = legs * size, []
    for sources, *_, targets in stops:
        parents, children, source = fan(sources, nodes)
        links.append((parents, children))
        parents, children, target = fan(targets + (legs - 1) * size, source + 1)
        links.append((children, parents))
        nodes = target + 1
        ends.append((source, target))
    copies = [(plain.tail + leg * size, plain.head + leg * size) for leg in range(legs)]
    tail, head = (np.concatenate(part) for part in zip(*copies, *links, strict=True))
    free = len(tail) - legs * len(plain.tail)
    cost = np.concatenate([*[plain.cost] * legs, np.zeros((free, 2))])
    given = np.concatenate([*[plain.given] * legs, np.full(free, -1)])
    return Arcs(nodes, tail, head, cost, given), ends
