"""Values for a few windows of a raster, which may be too large to hold as a whole."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geo.grid import Grid
from ...geo.window import Window
from ...memory import require_memory


class Patch(NamedTuple):
    window: Window  # Its rows and its columns, as slices.
    values: np.ndarray


def with_patch(patches: list[Patch], new: Patch) -> list[Patch]:
    """Patches that overlap become one, which has the lesser of their values."""
    met = [patch for patch in patches if _common(patch.window, new.window)]
    if not met:
        return [*patches, new]
    window = hull([patch.window for patch in (*met, new)])
    apart = [patch for patch in patches if not _common(patch.window, new.window)]
    return with_patch(apart, Patch(window, laid_on(window, [*met, new])))


def laid_on(window: Window, patches: list[Patch]) -> np.ndarray:
    """The least of their values in each cell of the window, and NaN where there is none."""
    if [patch.window for patch in patches] == [window]:
        return patches[0].values
    require_memory(8 * window.size, "a map of these detours", "choose one --pair")
    values = np.full(window.shape, np.nan)
    for patch in patches:
        if common := _common(patch.window, window):
            own = values[common.within(window)]
            np.fmin(own, patch.values[common.within(patch.window)], out=own)
    return values


def hull(windows: list[Window]) -> Window:
    top, bottom, left, right = np.transpose([window.edges for window in windows])
    return Window.of(top.min(), bottom.max(), left.min(), right.max())


def placed(grid: Grid) -> Grid:
    """With the coordinates that it has by default, so that a window of it keeps its place."""
    return replace(grid, transform=grid.affine)


def _common(first: Window, second: Window) -> Window | None:
    top, bottom, left, right = np.transpose([first.edges, second.edges])
    common = Window.of(top.max(), bottom.min(), left.max(), right.min())
    return common if min(common.shape) > 0 else None
