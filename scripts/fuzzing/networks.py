"""Independent answers: one query's network as a list of arcs, searched by SciPy."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ..benchmarks.boa_star import Arcs, boa_star

Stops = list[np.ndarray]  # The nodes of the source, of each via point and of the target.


class ArcList(NamedTuple):
    nodes: int
    tail: np.ndarray
    head: np.ndarray
    costs: np.ndarray  # (objectives, arcs)


class Map(Protocol):
    """A place has `states` nodes in a row, and routes set out from the first."""

    title: str

    @property
    def objectives(self) -> int: ...
    @property
    def states(self) -> int: ...
    @property
    def places(self) -> np.ndarray: ...
    def problem(self, queries: list[Stops], folder: Path) -> Any: ...
    def arcs(self) -> ArcList: ...
    def price(self, route: Any) -> np.ndarray: ...


def cost_arguments(costs: np.ndarray) -> list[Any]:
    """Two objectives are two arguments, and any other number is one list."""
    return list(costs) if len(costs) == 2 else [list(costs)]


def ends_of(queries: list[Stops], spell: Callable[[np.ndarray], list]) -> dict[str, Any]:
    """The arguments that state these stops to a `*_problem` function."""

    def end(stop: np.ndarray) -> Any:
        return spell(stop) if len(stop) > 1 else spell(stop)[0]

    pairs = [(end(stops[0]), end(stops[-1])) for stops in queries]
    via = {"via": [end(stop) for stop in queries[0][1:-1]] or None}
    if len(pairs) > 1:
        return via | {"pairs": pairs}
    return via | {"source": pairs[0][0], "target": pairs[0][1]}


class Network:
    """A copy of the arcs for each leg, joined by free arcs at the stops."""

    def __init__(self, arcs: ArcList, states: int, stops: Stops) -> None:
        legs = len(stops) - 1
        self._source, self._target = legs * arcs.nodes, legs * arcs.nodes + 1
        at = [(stop[:, None] * states + np.arange(states)).ravel() for stop in stops]
        starts = np.arange(legs) * arcs.nodes
        joins = [
            np.broadcast_arrays(self._source, stops[0] * states),
            *((stop + a, stop + b) for stop, (a, b) in zip(at[1:], pairwise(starts), strict=False)),
            np.broadcast_arrays(at[-1] + starts[-1], self._target),
        ]
        parts = [*((arcs.tail + start, arcs.head + start) for start in starts), *joins]
        tail, head = map(np.concatenate, zip(*parts, strict=True))
        costs = np.zeros((len(arcs.costs), len(tail)))
        costs[:, : legs * len(arcs.tail)] = np.tile(arcs.costs, legs)
        order = np.argsort(tail, kind="stable")
        self._tail, self._head = tail[order], head[order].astype(np.int32)
        self._costs = costs.take(order, axis=1)
        self._first_out = self._tail.searchsorted(np.arange(self._target + 2)).astype(np.int32)
        self.objectives, self.size = costs.shape

    def least(self, weight: np.ndarray, limit: float = np.inf) -> float:
        """The cost of the best route, or infinity if it is over the limit."""
        return float(self._distances(weight @ self._costs, limit)[self._target])

    def has_route(self) -> bool:
        return self.least(np.ones(self.objectives)) < np.inf

    def ranges(self) -> np.ndarray:
        """How far each of two objectives falls from one end of the true front to the other."""
        least, at_other_end = [], []
        for first, second in (self._costs, self._costs[::-1]):
            reach = self._distances(first)
            is_tied = reach[self._tail] + first <= reach[self._head] * (1 + 1e-14)
            least.append(reach[self._target])
            at_other_end.append(self._distances(np.where(is_tied, second, np.inf))[self._target])
        return np.maximum(np.subtract(at_other_end[::-1], least), 0)

    def front(self, most_arcs: float) -> np.ndarray | None:
        """Every efficient point of two objectives, or None if that means following more arcs."""
        arcs = Arcs(self._first_out, self._head, self._costs, self._source, self._target)
        return boa_star(arcs, most_arcs * self._target / self.size)

    def _distances(self, costs: np.ndarray, limit: float = np.inf) -> np.ndarray:
        """Built from its parts, the matrix keeps free and parallel arcs."""
        matrix = csr_array((costs, self._head, self._first_out), (self._target + 1,) * 2)
        return dijkstra(matrix, indices=self._source, limit=limit)
