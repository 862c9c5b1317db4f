"""Routes within the part of a raster that has been read, which may be all of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...geo.distortion import scaled_to_ground
from ...geo.grid import Grid
from ...geo.preview import LONGEST_SIDE, Preview, make_preview
from ...geo.window import Window
from ...nise.tasks import Solver
from ...result import Description
from ..base import Problem, Setup, Spread, describe
from ..many_routes import many_raster_solver
from ..route_problem import RouteProblem
from ..routing import raster_solver
from ..rules.closures import Closures
from ..rules.no_route import NoRasterRoute
from ..rules.open_places import Place
from ..rules.raster_rules import RasterRules
from ..rules.stops import Stops, first_ends, stops_content, via_summary
from .checksums import ONE_PASS_CELLS, in_one_pass, in_strips

if TYPE_CHECKING:
    from .raster_map import RasterMap


@dataclass(eq=False)
class RasterProblem(RouteProblem):
    """Its arrays cover `window`: the `core`, and a closed rim that a rule needs to see."""

    raster: "RasterMap"
    core: Window
    window: Window
    layers: list[np.ndarray]  # As given, before any rule.
    lengths: np.ndarray  # (1 or rows, moves)
    rules: RasterRules
    closures: Closures
    places: dict[str, list[Place]]  # By the query's name.

    @cached_property
    def description(self) -> Description:  # type: ignore[override]
        checksum = self.checksum(in_one_pass if self.window.size <= ONE_PASS_CELLS else in_strips)
        description = self.raster.describe(checksum, self.places, self.rules.barrier_cells())
        description.preview = self.preview()
        return description

    @property
    def grid(self) -> Grid:
        return self.raster.grid

    @property
    def moves(self) -> np.ndarray:
        """(moves, 2): rows down, columns right."""
        return self.rules.moves

    @property
    def ground_lengths(self) -> bool:
        return self.raster.ground_lengths

    @cached_property
    def stops(self) -> Stops:
        """The open cells of each query's stops."""
        return [
            [self._cells(place)[: 0 if place.fault else None] for place in query]
            for query in self.places.values()
        ]

    @property
    def beyond(self) -> list[list[bool]]:
        """Whether each of those stops also lies outside the core."""
        return [[place.is_beyond for place in query] for query in self.places.values()]

    @property
    def faults(self) -> dict[int, str]:
        """Why some queries cannot even start."""
        return {
            query: place.fault
            for query, places in enumerate(self.places.values())
            for place in reversed(places)
            if place.fault
        }

    def part(self, query: int) -> "RasterProblem":
        """The problem of one query alone."""
        name = list(self.places)[query]
        return replace(self, places={name: self.places[name]})

    def settled(self, previous: Description | None, setup: Setup, spread: Spread = map) -> Problem:
        return self.as_solved(previous) if previous else self

    def as_solved(self, solved: Description) -> Problem:
        """Earlier releases hashed even a large raster in one pass."""
        own = self.description
        if own.fingerprint != solved.fingerprint == self.checksum(in_one_pass):
            own.fingerprint = solved.fingerprint
        return self

    def checksum(self, hashed: Callable[[np.ndarray], Any] = in_strips) -> str:
        """Of all that decides the frontiers."""
        stops = [[place.nodes for place in query] for query in self.places.values()]
        content = [*map(hashed, self.layers), self.lengths.astype(np.float32)]
        content += [first_ends(stops), [*self.places]]
        content += [*self.rules.content(), *stops_content(stops)]
        if self.core != Window.whole(self.grid):
            content += [self.core.edges, self.grid.rows, self.grid.columns, self.beyond]
        return describe("raster", content, None, count=len(self.layers)).fingerprint

    def preview(self, longest_side: int = LONGEST_SIDE) -> Preview:
        inner = self.core.within(self.window)
        layers = [layer[inner] for layer in self.layers]
        return make_preview(layers, self.closures.cause[inner], self.core, longest_side)

    def priced_layers(self, narrow: bool = False) -> list[np.ndarray]:
        """The costs that a route pays. A cell is closed unless it is finite in all of them.

        They are float64, unless `narrow` lets them stay as they are stored.
        """
        layers = self.rules.layers(self.layers, self.closures)
        if self.ground_lengths:
            return list(scaled_to_ground(layers, self.grid, self.window))
        return layers if narrow else [np.asarray(layer, np.float64) for layer in layers]

    def build(self, setup: Setup) -> Solver:
        stops, allowed = list(self.stops), self.rules.allowed_moves()
        limits = via_summary(stops) | self.rules.summary(0)
        no_route = NoRasterRoute(stops, self.closures, self.moves, allowed, limits, self.window)
        for query, fault in self.faults.items():
            stops[query], no_route.known[query] = self._dead_end(len(stops[query])), fault
        turns = self.rules.turn_costs(len(self.layers))
        solver = self.solver(
            self.priced_layers(narrow=True), stops, no_route, setup, allowed, turns
        )
        if self.window != Window.whole(self.grid):
            solver.naming.renumber = partial(self.window.nodes, grid=self.grid)
        return solver

    def solver(
        self, layers: list[np.ndarray], stops: Stops, no_route: Sequence[str], *more: Any
    ) -> Any:
        """Of any stops on this window. `more` is the rest of `raster_solver`'s arguments."""
        rest: Any = self.moves, self.lengths, stops, no_route, *more
        if len(layers) == 2:
            return raster_solver(layers[0], layers[1], *rest)
        return many_raster_solver(layers, *rest)

    def _cells(self, place: Place) -> np.ndarray:
        return self.window.cells(place.nodes, self.grid)

    def _dead_end(self, count: int) -> list[np.ndarray]:
        """Stops whose search fails at once, since it starts in a closed cell."""
        start = np.ravel(self.closures.cause.argmax())
        return [start] * (count - 1) + [(start + 1) % self.window.size]
