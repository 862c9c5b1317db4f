"""A raster's rules together: as they were asked for, and as the changes that they make."""

import logging
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

from ...geo.ruler import Ruler
from ...geo.window import Window
from .barriers import Barrier
from .closures import OPEN, Closures
from .grade import gentle_moves, warn_of_unknown_heights
from .turns import turn_costs, turning_advice
from .width import mean_costs, too_near

log = logging.getLogger("pnise_mpi")


@dataclass(eq=False)
class RasterRules:
    """Its arrays cover the ruler's window. For the whole raster they may be unread as yet."""

    ruler: Ruler
    moves: np.ndarray
    barriers: list[Barrier]
    width: float
    elevation: Any
    max_grade: float | None
    max_turn: float | None
    turn_cost: tuple[float, ...] | None

    def on(self, window: Window) -> "RasterRules":
        """The whole raster's rules, read for a part of it."""
        return replace(
            self,
            ruler=Ruler(self.ruler.grid, window),
            barriers=[barrier._replace(cells=barrier.cells[window]) for barrier in self.barriers],
            elevation=None if self.elevation is None else self.elevation[window],
        )

    def reach(self, window: Window) -> int:
        """How many cells beyond a window they look."""
        return Ruler(self.ruler.grid, window).reach(self.width / 2) if self.width else 0

    def closures(self, layers: list[np.ndarray]) -> Closures:
        closures = Closures.of_layers(layers)
        for name, buffer, cells in self.barriers:
            with_buffer = f" with their {buffer:g} m buffer" if buffer else ""
            closures.close(cells, f"the barriers of {name}{with_buffer}")
        if self.width:
            near = too_near(closures.cause != OPEN, self.ruler, self.width)
            closures.close(near, f"the clearance from barriers that --width {self.width:g} needs")
        return closures

    def warn(self, closures: Closures) -> None:
        """Of rules that will not do what the user is likely to expect."""
        if self.elevation is not None:
            warn_of_unknown_heights(self.elevation, closures.cause == OPEN, self.ruler.window)
        if 0 < self.width < 1.99 * (cell := self.ruler.middle_cell()[:2].min()):
            log.warning(
                "--width %g changes nothing: cells are %.4g m apart, more than half of it",
                *(self.width, cell),
            )
        if self.max_turn is not None and (advice := turning_advice(self._headings, self.max_turn)):
            log.warning("%s", advice)

    def layers(self, given: list[np.ndarray], closures: Closures) -> list[np.ndarray]:
        """The costs that a route pays, with NaN for closed cells."""
        layers = list(given)
        if self.width:
            layers = mean_costs(layers, self.ruler, self.width)
        if closures.are_from_rules:
            layers[0] = np.where(closures.cause == OPEN, layers[0], np.nan)
        return layers

    def allowed_moves(self) -> np.ndarray | None:
        if self.elevation is None or self.max_grade is None:
            return None
        return gentle_moves(self.elevation, self.max_grade, self.moves, self.ruler)

    def turn_costs(self, objectives: int) -> np.ndarray | None:
        if self.max_turn is None and self.turn_cost is None:
            return None
        return turn_costs(self._headings, self.max_turn, self.turn_cost or (0.0,) * objectives)

    def content(self) -> list[Any]:
        """What they add to a fingerprint: nothing if there are none."""
        content: list[Any] = [np.packbits(barrier.cells) for barrier in self.barriers]
        if limits := self._limits():
            content += [limits, self.ruler.middle_cell().astype(np.float32), self.elevation]
        return content

    def barrier_cells(self) -> int:
        return int(np.count_nonzero(reduce(np.logical_or, (b.cells for b in self.barriers), False)))

    def summary(self, barrier_cells: int) -> dict[str, Any]:
        """For `Description.rules`."""
        summary = self._limits()
        if self.barriers:
            summary["barriers"] = [_without_folder(barrier.name) for barrier in self.barriers]
            summary["barrier_cells"] = barrier_cells
        if any(barrier.buffer for barrier in self.barriers):
            summary["barrier_buffer"] = [barrier.buffer for barrier in self.barriers]
        return summary

    @property
    def _headings(self) -> np.ndarray:
        return self.ruler.headings(self.moves)

    def _limits(self) -> dict[str, Any]:
        limits = {
            "width": self.width or None,
            "max_grade": self.max_grade,
            "max_turn": self.max_turn,
            "turn_cost": self.turn_cost and list(self.turn_cost),
        }
        return {name: value for name, value in limits.items() if value is not None}


def _without_folder(name: str) -> str:
    file, colon, rest = name.partition(":")
    return Path(file).name + colon + rest
