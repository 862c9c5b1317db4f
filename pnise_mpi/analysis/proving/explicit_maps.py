"""Rasters and graphs as plain lists of arcs, before any stop is applied."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...memory import require_memory
from ...problems.graph import GraphProblem
from ...problems.raster import RasterProblem
from ...result import Route
from .explicit_raster import move_costs, turn_costs

ARC_BYTES, COST_BYTES = 20, 24  # With the copies that are made on the way.
CELLS_AT_ONCE = 1 << 15


class ArcList(NamedTuple):
    """In order of tail."""

    tail: np.ndarray
    head: np.ndarray
    costs: np.ndarray  # (objectives, arcs)


def joined(parts: Iterable[tuple[np.ndarray, ...]]) -> ArcList:
    return ArcList(*(np.concatenate(own, axis=-1) for own in zip(*parts, strict=True)))


def require_room_for(arcs: int, objectives: int) -> None:
    needed = arcs * (ARC_BYTES + COST_BYTES * objectives)
    require_memory(needed, "listing every arc for SciPy", "verify on a larger machine")


class RasterMap:
    """With turns, a cell has a state for each move that may enter it, and one for setting out."""

    def __init__(self, problem: RasterProblem) -> None:
        self.places, self._moves = problem.window.size, problem.moves
        self._window, self._grid = problem.window, problem.grid
        self.objectives, self._columns = len(problem.layers), problem.window.shape[1]
        require_room_for(self.places * len(self._moves), self.objectives)
        self._costs, self._turns = move_costs(problem), turn_costs(problem)
        self.states = 1 if self._turns is None else len(self._moves) + 1

    def positions(self, nodes: np.ndarray) -> np.ndarray:
        """-1 for a node that the network lacks."""
        window, grid = self._window, self._grid
        return np.where(window.holds(nodes, grid), window.cells(nodes, grid), -1)

    def arcs(self, sources: np.ndarray) -> ArcList:
        steps, is_open = self._moves @ (self._columns, 1), ~np.isnan(self._costs[0])
        if self._turns is None:
            cells = np.arange(self.places, dtype=np.int32)
            head = (cells[:, None] + steps.astype(np.int32))[is_open]
            costs = self._costs.reshape(self.objectives, -1).compress(is_open.ravel(), axis=1)
            return ArcList(cells.repeat(is_open.sum(axis=1)), head, costs)
        may_turn = ~np.isnan(self._turns[0])
        require_room_for(self.places * int(may_turn[:-1].sum()), self.objectives)
        in_use = np.ones((self.places, self.states), bool)
        in_use[:, -1] = np.isin(np.arange(self.places), sources)
        parts = []
        for first in range(0, self.places, CELLS_AT_ONCE):
            some = slice(first, first + CELLS_AT_ONCE)
            cell, state, move = np.nonzero(in_use[some, :, None] & is_open[some, None] & may_turn)
            cell += first
            tail, head = cell * self.states + state, (cell + steps[move]) * self.states + move
            ends = tail.astype(np.int32), head.astype(np.int32)
            parts.append((*ends, self._costs[:, cell, move] + self._turns[:, state, move]))
        return joined(parts)

    def step_costs(self, routes: list[Route], places: np.ndarray, first: np.ndarray) -> np.ndarray:
        """A column of costs for reaching each of the routes' places; NaN if that is no arc."""
        move_of = np.full((7, 7), -1)
        move_of[*(self._moves + 3).T] = np.arange(len(self._moves))
        down, right = (np.diff(x, prepend=0).clip(-3, 3) for x in np.divmod(places, self._columns))
        move = move_of[down + 3, right + 3]
        move[first] = -1
        costs = self._costs[:, np.roll(places, 1), move]
        if self._turns is not None:
            costs += self._turns[:, np.roll(move, 1), move]
        costs[:, move < 0] = np.nan
        return costs


class GraphMap:
    states = 1

    def __init__(self, problem: GraphProblem) -> None:
        edges, copies = problem.edges, 1 + problem.undirected
        self.places, self._names = len(edges.names), None if edges.labels else edges.names
        self.objectives = edges.cost.shape[1]
        count = copies * len(edges.tail)
        self._given = np.tile(edges.numbered(np.arange(len(edges.tail))), copies)
        ends = np.r_[edges.tail, edges.head][:count], np.r_[edges.head, edges.tail][:count]
        self._arcs = ArcList(*ends, np.tile(edges.cost.T, copies))
        self._by_number = np.argsort(self._given, kind="stable")
        self._numbers = self._given[self._by_number]
        self._most_alike = int(np.bincount(self._given).max(initial=0))

    def positions(self, nodes: np.ndarray) -> np.ndarray:
        if self._names is None:
            return np.where((nodes >= 0) & (nodes < self.places), nodes, -1)
        places = self._names.searchsorted(nodes).clip(max=self.places - 1)
        return np.where(self._names[places] == nodes, places, -1)

    def arcs(self, sources: np.ndarray) -> ArcList:
        order = np.argsort(self._arcs.tail, kind="stable")
        return ArcList(*(part.take(order, axis=-1) for part in self._arcs))

    def step_costs(self, routes: list[Route], places: np.ndarray, first: np.ndarray) -> np.ndarray:
        """A row of the input may be two arcs, one each way."""
        numbers = np.concatenate([np.r_[-1, route.arcs] for route in routes])
        costs = np.full((self.objectives, len(places)), np.nan)
        start = self._numbers.searchsorted(numbers)
        for offset in range(self._most_alike):
            arc = self._by_number.take(start + offset, mode="clip")
            fits = (self._given[arc] == numbers) & (self._arcs.head[arc] == places)
            fits &= self._arcs.tail[arc] == np.roll(places, 1)
            costs[:, fits] = self._arcs.costs[:, arc[fits]]
        return costs
