"""A right-of-way: the route keeps half its width clear of barriers, and pays for all of it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.ruler import Bars, Block, Ruler
from .limits import amount

BAND_CELLS = 1 << 16  # So that a band's partial sums stay in the cache.


def checked_width(width: Any, ruler: Ruler) -> float:
    if not (metres := amount(width, "--width", "metres")):
        return 0.0
    across, down, _ = ruler.middle_cell()
    span = np.hypot(across * ruler.grid.columns, down * ruler.grid.rows)
    if metres > 2 * span:
        advice = "" if ruler.grid.crs else "; without --crs, a map unit counts as a metre"
        raise InputError(
            f"--width {metres:g} covers the whole map, which is {span:.6g} m across{advice}"
        )
    return metres


def too_near(closed: np.ndarray, ruler: Ruler, width: float) -> np.ndarray:
    """The cells whose centres are within half the width of a closed cell's."""
    return _disc_sums(closed, list(_bands(ruler, width))) if closed.any() else closed


def mean_costs(layers: list[np.ndarray], ruler: Ruler, width: float) -> list[np.ndarray]:
    """Each layer's mean over the map's cells within half the width."""
    bands = list(_bands(ruler, width))
    counts = _disc_sums(np.broadcast_to(np.float32(1), layers[0].shape), bands)
    return [_disc_sums(layer, bands) / counts for layer in layers]


def _bands(ruler: Ruler, width: float) -> Iterator[tuple[Block, Bars]]:
    for (rows, columns), bars in ruler.discs(width / 2):
        height = max(BAND_CELLS // len(columns), 2 * len(bars))
        for top in range(0, len(rows), height):
            yield (rows[top : top + height], columns), sorted(bars, key=lambda bar: bar[2])


def _disc_sums(values: np.ndarray, bands: list[tuple[Block, Bars]]) -> np.ndarray:
    """A sum of booleans is their "or".

    Sums along rows grow a cell at a time, from the disc's shortest bar to its longest. Differences
    of running totals would be quicker, but one huge cost would swamp every small one after it.
    """
    sums = np.zeros(values.shape, bool if values.dtype == bool else np.float64)
    for (rows, columns), bars in bands:
        above = max(abs(down) for down, _, _ in bars)
        beside = max(abs(left) for _, left, _ in bars)
        window = _padded(values, rows, columns, above, beside).astype(sums.dtype, copy=False)
        total = sums[rows.start : rows.stop, columns.start : columns.stop]
        along, length = window.copy(), 1
        for down, left, count in bars:
            while length < count:
                along[:, :-length] += window[:, length:]
                length += 1
            total += along[above + down :, beside + left :][: len(rows), : len(columns)]
    return sums


def _padded(values: np.ndarray, rows: range, columns: range, above: int, beside: int) -> np.ndarray:
    """A block and its surroundings, with zeros beyond the map."""
    top, left = rows.start - above, columns.start - beside
    inside = values[max(top, 0) : rows.stop + above, max(left, 0) : columns.stop + beside]
    window = np.zeros((len(rows) + 2 * above, len(columns) + 2 * beside), values.dtype)
    window[max(-top, 0) :, max(-left, 0) :][: inside.shape[0], : inside.shape[1]] = inside
    return window
