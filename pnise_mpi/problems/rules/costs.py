"""The values that a layer of costs may hold."""

from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...geo.threads import by_strips
from ...geo.window import Window
from ..routing import LARGEST_COST


def check_costs(layer: np.ndarray, name: str, window: Window | None = None) -> None:
    """`window` is where the layer lies, if it is only a part of a raster."""

    def is_legal(strip: slice) -> bool:
        return not any(wrong.any() for wrong, _ in _faults(layer[strip]))

    if all(by_strips(is_legal, layer.shape)):
        return
    for wrong, cause in _faults(layer):
        if not wrong.any():
            continue
        first = int(wrong.argmax())
        cell = (window or Window.of(0, len(layer), 0, layer.shape[1])).cell(first)
        value, count = float(layer.flat[first]), int(wrong.sum())
        text = repr(value).removesuffix(".0")
        subject = "1 cost is" if count == 1 else f"{count:,} costs are"
        message = f"{name}: {subject} {cause}; the first is {text} at cell {cell}"
        if (layer[wrong] == value).all() and (abs(value) >= 99 or value in (-1, -9)):
            message += f"; if that value marks missing data, add --nodata {text}"
        raise InputError(message)


def _faults(costs: np.ndarray) -> Iterator[tuple[np.ndarray, str]]:
    yield costs < 0, "negative"
    if costs.dtype == np.float64:  # No narrower type holds so much.
        yield (costs > LARGEST_COST) & (costs < np.inf), f"above {LARGEST_COST:g}"
