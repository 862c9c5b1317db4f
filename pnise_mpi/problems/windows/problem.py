"""Routes on a raster that is too large to read: each query gets a window of its own."""

import logging
from dataclasses import dataclass, replace
from functools import partial
from statistics import mean

from ...errors import InputError
from ...geo.window import Window
from ...nise.tasks import Solver
from ...result import Description
from ..base import Problem, Setup, Spread, describe
from ..route_problem import RouteProblem
from .clip import RasterProblem
from .growing import Grower, first_window
from .held_warnings import held_warnings
from .raster_map import RasterMap, UnreadLayer
from .side_by_side import SideBySide
from .surveys import Survey, survey, surveyed

log = logging.getLogger("pnise_mpi")
READ_WHOLE_CELLS = 4_000_000  # A raster of no more is read whole in a moment.


@dataclass(eq=False)
class WindowedProblem(RouteProblem):
    """Until it is settled, its description has no fingerprint, stops or windows."""

    raster: RasterMap
    description: Description

    def settled(self, previous: Description | None, setup: Setup, spread: Spread = map) -> Problem:
        grower, queries = Grower(self.raster, setup, self._files), range(len(self.raster.queries))
        known: list[Window | None] = [None for _ in queries]
        if previous and self._could_have_made(previous):
            if not previous.windows:
                return self.as_solved(previous)
            known = [own.window for own in previous.windows]
        elif grower.prefers_whole(mean(first_window(self.raster, q).size for q in queries)):
            return self._whole()
        if len(queries) == 1:  # Its window stays read, for a solver that all the ranks share.
            clip, found = surveyed(grower, 0, known[0])
            if clip and found:
                clip.description = self._described([found])
            return clip or self._whole()
        log.info("Finding the windows of %d pairs.", len(queries))
        surveys = list(spread(partial(survey, grower), list(enumerate(known))))
        if None in surveys:
            return self._whole()
        return WindowedProblem(self.raster, self._described(surveys))

    def as_solved(self, solved: Description) -> Problem:
        """Windows are checked only as `part` reads them."""
        if not self._could_have_made(solved):
            return self
        if solved.windows:
            return WindowedProblem(self.raster, solved)
        return self._whole().as_solved(solved)

    def part(self, query: int) -> RasterProblem:
        """The problem of one query alone, on its window."""
        own = self.description.windows[query]
        return _read_window(self.raster, self._files, query, own.window, own.checksum)

    def build(self, setup: Setup) -> Solver:
        if not self.description.windows:
            return self.settled(None, setup).build(setup)
        windows = [(own.window, own.checksum) for own in self.description.windows]
        by_size = sorted(range(len(windows)), key=lambda query: windows[query][0].size)
        alone = setup._replace(ranks=1, ranks_on_node=1)
        build = partial(_build, self.raster, self._files, windows, alone)
        return SideBySide(build, by_size[len(by_size) // 2], len(windows))

    @property
    def _files(self) -> str:
        count = sum(isinstance(layer, UnreadLayer) for layer in self.raster.layers)
        return ", ".join(entry["name"] for entry in self.description.inputs[:count])

    def _described(self, surveys: list[Survey]) -> Description:
        """It also gives the surveys' warnings, and refuses a run in which no pair can start."""
        for message in dict.fromkeys(text for own in surveys for text in own.warnings):
            log.warning("%s", message)
        faults = [next((p.fault for p in own.places if p.fault), "") for own in surveys]
        if all(faults):
            raise InputError(f"{self._files}: {faults[0]}")
        windows = [own.window for own in surveys]
        description = self.raster.describe(
            describe("windows", [own.checksum for own in windows], None).fingerprint,
            dict(zip(self.raster.queries, (own.places for own in surveys), strict=True)),
            sum(own.barrier_cells for own in surveys),
        )
        description.windows, description.preview = windows, windows[0].preview
        return self._as_requested(description)

    def _could_have_made(self, run: Description) -> bool:
        own, old = self.raster.grid, run.grid
        has_same_size = old and (old.rows, old.columns) == (own.rows, own.columns)
        return bool(has_same_size) and run.queries == self.raster.queries

    def _whole(self) -> RasterProblem:
        problem = self.raster.whole(f"{self._files}: ")
        problem.description = self._as_requested(problem.description)
        return problem

    def _as_requested(self, description: Description) -> Description:
        own = self.description
        return replace(
            description, objectives=own.objectives, inputs=own.inputs, request=own.request
        )


def _read_window(
    raster: RasterMap, files: str, query: int, window: Window, checksum: str
) -> RasterProblem:
    with held_warnings():  # They were given when the window was found.
        clip = raster.clip(window, [query])
    if clip.checksum() != checksum:
        top, bottom, left, right = window.edges
        raise InputError(
            f"{files}: the inputs have changed since the run, within rows {top} to {bottom - 1} "
            f"and columns {left} to {right - 1}"
        )
    return clip


def _build(
    raster: RasterMap, files: str, windows: list[tuple[Window, str]], setup: Setup, query: int
) -> Solver:
    return _read_window(raster, files, query, *windows[query]).build(setup)
