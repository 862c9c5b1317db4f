"""Saying which rule leaves no route. Nothing is worked out until a search has failed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...geo.window import Window
from ..base import Setup
from ..routing import raster_solver
from .closures import NO_DATA, OPEN, Closures


class Messages(Sequence[str]):
    """Stands in for a solver's list of messages, one for each query."""

    stops: list[list[np.ndarray]]
    known: dict[int, str]

    def explain(self, stops: list[np.ndarray]) -> str:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self.stops)

    def __getitem__(self, query: Any) -> Any:
        if query not in self.known:
            self.known[query] = self.explain(self.stops[query])
        return self.known[query]


@dataclass(eq=False)
class NoRasterRoute(Messages):
    """The rules are added one by one, and the first that cuts the route off is named."""

    stops: list[list[np.ndarray]]
    closures: Closures
    moves: np.ndarray
    allowed: np.ndarray | None
    limits: dict[str, Any]
    window: Window
    known: dict[int, str] = field(default_factory=dict)

    def explain(self, stops: list[np.ndarray]) -> str:
        names = [self._name(stops, index) for index in range(len(stops))]
        if not self.limits:
            return f"no route from {names[0]} to {names[1]}: barriers separate them"
        for cause in range(NO_DATA, len(self.closures.names)):
            if stop := self._first_cut_off(stops, cause):
                culprit = self.closures.names[cause]
                return f"no route from {names[0]} to {names[stop]}: they are cut off by {culprit}"
        whole = f"no route from {names[0]} to {names[-1]}" + " by the via points" * (len(stops) > 2)
        has_turn_limit = "max_turn" in self.limits
        if self.allowed is not None and not (has_turn_limit and self._has_gentle_route(stops)):
            return f"{whole}: every way is steeper than --max-grade {self.limits['max_grade']:g}"
        return f"{whole}: every way turns more sharply than --max-turn {self.limits['max_turn']:g}"

    def _name(self, stops: list[np.ndarray], index: int) -> str:
        cell = f"cell {self.window.cell(stops[index][0])}"
        place = cell if len(stops[index]) == 1 else f"{len(stops[index]):,} cells"
        if 0 < index < len(stops) - 1:
            return f"via point {index} ({place})"
        return cell if place == cell else f"the {'target' if index else 'source'} ({place})"

    def _first_cut_off(self, stops: list[np.ndarray], last_cause: int) -> int | None:
        """Every move needs a chain of open cells that share edges, so those decide."""
        from scipy.ndimage import label

        cause = self.closures.cause
        regions = label((cause == OPEN) | (cause > last_cause))[0].ravel()
        reached = regions[stops[0]]
        for index, stop in enumerate(stops):
            if not len(reached := np.intersect1d(reached, regions[stop])):
                return index
        return None

    def _has_gentle_route(self, stops: list[np.ndarray]) -> bool:
        costs = np.where(self.closures.cause == OPEN, 1.0, np.nan)
        lengths, setup = np.ones((1, len(self.moves))), Setup(prune=False, network="raster")
        solver = raster_solver(
            costs, costs, self.moves, lengths, [stops], [""], setup, self.allowed
        )
        return solver.has_route(0)


@dataclass(eq=False)
class NoGraphRoute(Messages):
    stops: list[list[np.ndarray]]
    names: np.ndarray
    tail: np.ndarray
    head: np.ndarray
    advice: str
    known: dict[int, str] = field(default_factory=dict)

    def explain(self, stops: list[np.ndarray]) -> str:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        arcs = csr_array((np.ones(len(self.tail)), (self.tail, self.head)), (len(self.names),) * 2)
        starts = stops[0]
        for stop in stops[1:]:
            is_reached = np.isfinite(dijkstra(arcs, indices=starts, min_only=True)[stop])
            if not is_reached.any():
                break
            starts = stop[is_reached]
        return no_graph_route(self.names[starts], self.names[stop], self.advice)


def no_graph_route(starts: np.ndarray, ends: np.ndarray, advice: str) -> str:
    def listed(names: np.ndarray) -> str:
        return " or ".join(map(str, names)) if len(names) < 4 else f"any of {len(names):,} nodes"

    return f"no route from {listed(starts)} to {listed(ends)}{advice}"
