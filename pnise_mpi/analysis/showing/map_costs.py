"""The costs behind a figure's routes, from the previews that a result holds."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...geo.grid import Grid
from ...geo.preview import BARRIER, Preview
from ...result import Description
from .route_lines import preview_transform

BARRIER_COLOUR = "#a8d5e5"
UNREAD_COLOUR = "#f7f1e1"


def previews_of(description: Description, queries: Iterable[int]) -> list[Preview]:
    """One of the whole raster, one for each query's window, or none on a graph."""
    previews = (description.preview_of(query) for query in queries)
    return list({id(preview): preview for preview in previews if preview}.values())


def preview_corners(preview: Preview, grid: Grid) -> np.ndarray:
    """(4, 2) in map coordinates."""
    height, width = (preview.step * size for size in preview.levels.shape[1:])
    rows, columns = (preview.top, preview.top + height), (preview.left, preview.left + width)
    return np.array([grid.xy(row, column) for row in rows for column in columns])


def draw_costs(axes: Any, description: Description, previews: list[Preview], layer: int) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap, Normalize
    from matplotlib.transforms import Affine2D

    ranges = np.array([preview.ranges[layer] for preview in previews])
    least, is_flat = ranges.min(), not np.ptp(ranges)
    norm = Normalize(least, ranges.max() + is_flat)
    greys = ListedColormap(colormaps["Greys"](np.linspace(0.04, 0.6, 255)))
    for preview, (low, high) in zip(previews, ranges, strict=True):
        levels, placing = preview.levels[layer], preview_transform(description, preview)
        image = axes.imshow(
            np.ma.masked_equal(levels, BARRIER) * ((high - low) / 254) + low,
            cmap=greys.with_extremes(bad=BARRIER_COLOUR),
            norm=norm,
            extent=(0, levels.shape[1], levels.shape[0], 0),
            interpolation_stage="rgba",
            transform=Affine2D.from_values(*placing) + axes.transData,
        )
    bar = axes.figure.colorbar(image, ax=axes, location="bottom", shrink=0.7, pad=0.02, aspect=35)
    if is_flat:
        bar.set_ticks([least])
    bar.ax.tick_params(labelsize=7)
    bar.set_label("cost", fontsize=8)
    if any((preview.levels[layer] == BARRIER).any() for preview in previews):
        axes.fill([], [], color=BARRIER_COLOUR, label="barrier")
    if description.windows:
        axes.set_facecolor(UNREAD_COLOUR)
