"""The cells of a stop that a route can use."""

import logging
from dataclasses import dataclass
from typing import Any, NamedTuple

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
        edges, (top, bottom, left, right) = stop.edges, self.core.edges
        is_beyond = ((edges - self.core.edges) * (1, -1, 1, -1) < 0).any(axis=1)
        is_apart = ((edges - (bottom, top, right, left)) * (1, -1, 1, -1) >= 0).any(axis=1)
        parts = np.flatnonzero(~is_apart)  # With those off the map, which deserve a warning.
        touched = dict(zip(parts.tolist(), stop.nodes_in(self.core, parts), strict=True))
        usable = {
            part: own[self.closures.are_open(self._cells(own))] for part, own in touched.items()
        }
        # One that is on the map says more about what went wrong, so it comes first.
        closed = [part for part, own in usable.items() if not (len(own) or is_beyond[part])]
        closed.sort(key=lambda part: not len(touched[part]))
        fault = self._fault(stop, closed[0], touched[closed[0]]) if closed else ""
        if len(closed) == len(edges):
            fault += none_is_open(len(closed))
            if not len(nodes := touched[closed[0]][:1]):
                raise InputError(fault)
            return Place(nodes, _features(stop, closed, [0]), False, fault)
        if closed:
            left_out = f"{len(closed):,} of {len(edges):,} features are left out"
            log.warning("%s: %s", left_out if len(closed) > 1 else "a feature is left out", fault)
        if not any(map(len, usable.values())):
            row, column = stop.nearest(self.core.cell(self.core.size // 2))
            fault = f"no route reaches {stop.what}: barriers shut in another of the route's stops"
            return Place(np.array([row * self.grid.columns + column]), NO_FEATURES, True, fault)
        nodes, first_seen = np.unique(np.concatenate([*usable.values()]), return_index=True)
        owners = np.repeat(np.arange(len(usable)), [*map(len, usable.values())])[first_seen]
        return Place(nodes, _features(stop, [*usable], owners), bool(is_beyond.any()))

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


def _features(stop: Stop, parts: list[int], owners: Any) -> NodeFeatures:
    """`owners` has a position in `parts` for each node."""
    if isinstance(stop, FeatureStop):
        return NodeFeatures([stop.names[part] for part in parts], np.asarray(owners))
    return NO_FEATURES
