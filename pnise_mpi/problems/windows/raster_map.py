"""A raster with its rules and its queries, of which any window can be read."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...errors import InputError
from ...geo.distortion import move_lengths
from ...geo.grid import Grid
from ...geo.nodata import narrowed
from ...geo.threads import at_once
from ...geo.window import Window
from ...result import Description
from ..base import describe
from ..rules.open_places import Place, Placer
from ..rules.places import Stop
from ..rules.raster_rules import RasterRules
from ..rules.stops import first_ends, via_summary
from .clip import RasterProblem


class UnreadLayer(ABC):
    """Stands for an array that is too large to read."""

    ndim = 2
    grid: Grid

    @abstractmethod
    def __getitem__(self, window: Window) -> np.ndarray: ...


@dataclass(eq=False)
class RasterMap:
    grid: Grid
    layers: Sequence[np.ndarray | UnreadLayer]
    names: tuple[str, ...]
    rules: RasterRules
    per_map_unit: bool
    ground_lengths: bool
    queries: list[str]
    stops: list[list[Stop]]  # For each query: its source, each via stop, its target.

    def clip(self, core: Window, queries: Iterable[int]) -> RasterProblem:
        """The problem of those queries if routes had to stay within `core`."""
        grid, window = self.grid, core.padded(self.rules.reach(core), self.grid)
        layers = at_once([partial(_part, layer, window) for layer in self.layers])
        rules = self.rules.on(window)
        closures = rules.closures(layers)
        if window != core:
            rim = np.ones(window.shape, bool)
            rim[core.within(window)] = False
            closures.close(rim, "the window's edge")
        placer, queries = Placer(grid, core, window, closures), list(queries)
        used = dict.fromkeys(stop for query in queries for stop in self.stops[query])
        found = {stop: placer.place(stop) for stop in used}
        places = {self.queries[q]: [found[stop] for stop in self.stops[q]] for q in queries}
        lengths = move_lengths(
            grid, rules.moves, self.per_map_unit, self.ground_lengths, window.rows
        )
        return RasterProblem(self, core, window, layers, lengths, rules, closures, places)

    def whole(self, files: str = "") -> RasterProblem:
        """It is refused, in a message that starts with `files`, if no pair can even start."""
        problem = self.clip(Window.whole(self.grid), range(len(self.queries)))
        if len(problem.faults) == len(self.queries):
            raise InputError(files + problem.faults[0])
        problem.rules.warn(problem.closures)
        return problem

    def describe(
        self, fingerprint: str, places: dict[str, list[Place]], barrier_cells: int
    ) -> Description:
        """All but the previews."""
        description = describe("raster", [], self.names, count=len(self.layers))
        description.fingerprint = fingerprint
        stops = [[place.nodes for place in query] for query in places.values()]
        description.grid, description.queries = self.grid, list(places)
        description.ends, description.stops = first_ends(stops), stops
        description.rules = via_summary(self.stops) | self.rules.summary(barrier_cells)
        features = [(query[0].features, query[-1].features) for query in places.values()]
        # A pair that is the two ends of one line has that line's name already.
        are_lines = "" not in places and all(a.names == b.names == a.names[:1] for a, b in features)
        if not are_lines and any(end.names for pair in features for end in pair):
            description.end_features = features
        return description


def _part(layer: np.ndarray | UnreadLayer, window: Window) -> np.ndarray:
    return narrowed(layer[window]) if isinstance(layer, UnreadLayer) else layer[window]
