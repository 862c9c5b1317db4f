"""How much of the network one query is checked on.

On a raster that is a window, with one more node for all that lies outside it. The cells by the
window's open sides lead to that node and back for nothing, so no real route is cheaper than its
image there. A claim that holds in this network therefore holds on the whole raster.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ...geo.window import Window
from ...problems.windows.held_warnings import held_warnings
from ...result import Description, Frontier, Route
from .explicit_network import Reference

Check = Callable[[Reference, int], str]  # Given a network and the query's number there: a fault.
LEAST_MARGIN, MARGIN_SHARE = 8, 0.75  # Cells, and a share of the routes' extent.
LARGEST_SHARE = 0.5  # Of the raster. A larger window saves too little.


class Territory:
    """A run's own window must prove itself. If the run had none, one is grown as need be."""

    def __init__(self, problem: Any, description: Description) -> None:
        self._problem, self._description = problem, description
        self._clip: Any = None

    def enter(self, query: int, frontier: Frontier) -> None:
        self._query = query
        if self._description.windows:
            self._use(self._problem.part(query))
        elif self._description.grid:
            self._try(self._around(frontier))
        else:
            self._use(None)

    @property
    def arc_count(self) -> int:
        reference, query = self._network
        return len(reference.arcs(query).head)

    def price(self, routes: list[Route]) -> tuple[np.ndarray, dict[int, str]]:
        reference, query = self._network
        return reference.price(routes, query)

    def refute(self, check: Check) -> str:
        while (fault := check(*self._network)) and self._clip is not None:
            if real_fault := check(Reference(self._clip), 0):
                return real_fault
            if self._description.windows:
                return f"its window is not proved enough; were the land outside it free, {fault}"
            core = self._clip.core
            self._try(core.padded(max(core.shape) // 2, self._clip.grid))
        return fault

    @cached_property
    def _whole(self) -> Reference:
        return Reference(self._problem)

    def _use(self, clip: Any) -> None:
        self._clip = clip
        if clip is None:
            self._network = self._whole, self._query
        else:
            self._network = Reference(clip, may_leave=True), 0

    def _try(self, window: Window) -> None:
        if window.size > LARGEST_SHARE * self._problem.core.size:
            self._use(None)
        else:
            with held_warnings():  # They were given when the raster was read.
                self._use(self._problem.raster.clip(window, [self._query]))

    def _around(self, frontier: Frontier) -> Window:
        grid = self._problem.grid
        parts = [route.nodes for route in frontier.solutions] or self._description.stops[
            self._query
        ]
        nodes = np.concatenate(parts).clip(0, grid.rows * grid.columns - 1)
        if not len(nodes):
            return Window.whole(grid)
        rows, columns = np.divmod(nodes, grid.columns)
        box = Window.of(rows.min(), rows.max() + 1, columns.min(), columns.max() + 1)
        return box.padded(LEAST_MARGIN + int(MARGIN_SHARE * max(box.shape)), grid)
