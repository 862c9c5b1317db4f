"""Small pictures of the cost layers, so that a result can be drawn without its inputs."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .threads import at_once
from .window import Window

LONGEST_SIDE = 1200
BARRIER = 255


class Preview(NamedTuple):
    levels: np.ndarray  # uint8 (layers, rows, columns): 0 to 254 spans a layer's range.
    ranges: np.ndarray  # (layers, 2): each layer's costs at levels 0 and 254.
    step: int  # Cells a pixel, along each side.
    top: int = 0  # The raster's row and column at which the first pixel starts.
    left: int = 0


def make_preview(
    costs: Sequence[np.ndarray], closed: np.ndarray, window: Window, longest_side: int
) -> Preview:
    """A pixel shows its dearest cell, or a barrier if any is closed, so that thin things show."""
    step = -(-max(closed.shape) // longest_side)
    is_closed, *dearest = at_once([partial(_greatest, own, step) for own in (closed, *costs)])
    is_barrier = is_closed != 0
    levels, ranges = np.empty((len(costs), *is_barrier.shape), np.uint8), np.zeros((len(costs), 2))
    for index, cost in enumerate(dearest):
        layer = cost.astype(np.float64)
        low, high = ranges[index] = _range(layer[~is_barrier])
        scaled = (np.clip(layer, low, high) - low) * (254 / ((high - low) or 1)) + 0.5
        scaled[is_barrier] = BARRIER
        levels[index] = scaled
    return Preview(levels, ranges, step, *window.cell(0))


def _greatest(values: np.ndarray, step: int) -> np.ndarray:
    """Of each square of `step` cells a side."""
    if step == 1:
        return values
    rows = [values[top : top + step].max(axis=0) for top in range(0, len(values), step)]
    return np.maximum.reduceat(rows, np.arange(0, values.shape[1], step), axis=1)


def _range(values: np.ndarray) -> tuple[float, float]:
    """It ends at a percentile, so that a few huge costs do not wash out the map."""
    low = float(values.min()) if len(values) else 0.0
    if not len(above := values[values > low]):
        return low, low
    return low, float(np.percentile(above[:: len(above) // 20_000 + 1], 99.5))
