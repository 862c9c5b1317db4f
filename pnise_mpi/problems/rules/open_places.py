"""The cells of a stop that a route can use."""

import logging
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geo.grid import Grid
from ...geo.window import Window
from ...result import NodeFeatures
from .closures import Closures
from .places import FeatureStop, Stop, none_is_open

log = logging.getLogger("pnise_mpi")
NO_FEATURES = NodeFeatures([], np.empty(0, np.int64))


class Place(NamedTuple):
    """A stop within a window. If it has a `fault`, its one node only says roughly where it is."""

    nodes: np.ndarray  # Ascending.
    features: NodeFeatures
    is_beyond: bool  # Whether the stop also lies outside the window.
    fault: str = ""


@dataclass
class Placer:
    """Finds places within `core`. The closures cover `window`, which may be wider."""

    grid: Grid
    core: Window
    window: Window
    closures: Closures

    def place(self, stop: Stop) -> Place:
        touched = stop.nodes_in(self.core)
        usable = [nodes[self.closures.are_open(self._cells(nodes))] for nodes in touched]
        beyond = ((stop.edges - self.core.edges) * (1, -1, 1, -1) < 0).any(axis=1)
        closed = [part for part, nodes in enumerate(usable) if not (len(nodes) or beyond[part])]
        # One that is on the map says more about what went wrong.
        closed.sort(key=lambda part: not len(touched[part]))
        fault = self._fault(stop, closed[0], touched[closed[0]]) if closed else ""
        if len(closed) == len(touched):
            fault += none_is_open(len(closed))
            if not len(touched[closed[0]]):
                raise InputError(fault)
            nodes = touched[closed[0]][:1]
            return Place(nodes, _features(stop, np.array(closed[:1])), False, fault)
        if closed:
            left_out = f"{len(closed):,} of {len(touched):,} features are left out"
            log.warning("%s: %s", left_out if len(closed) > 1 else "a feature is left out", fault)
        if not any(map(len, usable)):
            row, column = stop.nearest(self.core.cell(self.core.size // 2))
            nodes = np.array([row * self.grid.columns + column])
            fault = f"no route reaches {stop.what}: the route's other end is shut in"
            return Place(nodes, _features(stop, beyond.argmax(keepdims=True)), True, fault)
        nodes, first_seen = np.unique(np.concatenate(usable), return_index=True)
        owners = np.repeat(np.arange(len(usable)), [len(own) for own in usable])[first_seen]
        return Place(nodes, _features(stop, owners), bool(beyond.any()))

    def _cells(self, nodes: np.ndarray) -> np.ndarray:
        return self.window.cells(nodes, self.grid)

    def _fault(self, stop: Stop, part: int, nodes: np.ndarray) -> str:
        what, cells = stop.what, self._cells(nodes)
        if isinstance(stop, FeatureStop):
            if not len(nodes):
                return stop.off_the_map(part)
            what += f", {stop.features.where(part)}"
        if len(cells) > 1:
            return f"{what}: each of its {len(cells):,} cells is {self.closures.why(cells)}"
        advice = "no cell is open" + " near it" * (self.core != Window.whole(self.grid))
        if (nearest := self.closures.nearest_open(int(cells[0]))) is not None:
            advice = f"the nearest open cell is {self.window.cell(nearest)}"
        return f"{what}, cell {self.window.cell(cells[0])}, is {self.closures.why(cells)}; {advice}"


def _features(stop: Stop, owners: np.ndarray) -> NodeFeatures:
    if isinstance(stop, FeatureStop):
        return NodeFeatures(stop.features.distinct_names(), owners)
    return NO_FEATURES
