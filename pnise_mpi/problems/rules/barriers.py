"""Barriers besides the layers' own: masks, and features with an optional buffer."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...geo.buffers import buffered
from ...geo.burning import touched
from ...geo.features import Features, as_features
from ...geo.grid import Grid
from ...geo.placing import extents, on_grid
from ...geo.window import Window
from .limits import amount
from .places import checked_mask, is_mask

log = logging.getLogger("pnise_mpi")


class Barrier(NamedTuple):
    name: str
    buffer: float  # Metres.
    cells: Any  # A mask, buffer included, or `BurntFeatures` that give any window of one.


class FeatureFile(NamedTuple):
    """Features that are read only where they are needed."""

    source: str
    near: Callable[[Grid, float, Window], Features]  # With a margin in metres, and on the grid.


@dataclass(eq=False)
class BurntFeatures:
    file: FeatureFile
    buffer: float
    grid: Grid

    def __getitem__(self, window: Window) -> np.ndarray:
        shapes = self.file.near(self.grid, self.buffer, window).shapes
        if self.buffer:
            shapes = buffered(shapes, self.buffer, self.grid, window)
        cells = touched(shapes, self.grid, window)
        if window == Window.whole(self.grid) and not cells.any():
            log.warning(
                "%s: its features are all off the map, so they close nothing; %s",
                *(self.file.source, extents(self.grid)),
            )
        return cells


def find_barriers(given: Any, buffer: Any, grid: Grid) -> list[Barrier]:
    """`given` is one set of barriers or a list of sets; `buffer` is for all, or for each."""
    sets = [] if given is None else [given]
    if isinstance(given, list | tuple) and as_features(given, "") is None:
        sets = list(given)
    buffers = [amount(b, "--barrier-buffer", "metres") for b in np.atleast_1d(buffer).tolist()]
    if any(buffers) and not sets:
        raise InputError("--barrier-buffer needs --barriers; --width keeps clear of every barrier")
    if len(buffers) not in (1, len(sets)):
        raise InputError(
            f"give --barrier-buffer once, or once for each of the {len(sets)} --barriers"
        )
    return [
        _barrier(one, f" in barriers[{n}]" * (len(sets) > 1), buffers[n % len(buffers)], grid)
        for n, one in enumerate(sets)
    ]


def _barrier(given: Any, position: str, buffer: float, grid: Grid) -> Barrier:
    name = f"the {'mask' if is_mask(given) else 'geometries'}{position}"
    if is_mask(given):
        if buffer:
            raise InputError(f"a buffer applies to geometries, not to {name}")
        return Barrier(name, 0.0, checked_mask(given, "barriers", grid))
    if not isinstance(given, FeatureFile):
        if (features := as_features(given, name)) is None:
            raise InputError(
                "`barriers` takes boolean masks or shapely geometries; read_problem takes files"
            )
        given = FeatureFile(features.source, partial(on_grid, features))
    return Barrier(given.source, buffer, BurntFeatures(given, buffer, grid))
