"""From stored values to floats, with NaN for those that mark missing cells."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from .grid import strips
from .threads import by_strips

# Markers this large are a float type's extreme, which files print to any precision.
HUGE = 1e38
FLOAT32_NOISE = 1e-7  # A limit and a cell that meets it may be stored in different types.


def without_nodata(
    raw: np.ndarray, nodata: Sequence[float | None], out: np.ndarray | None = None
) -> np.ndarray:
    """Compares in the stored type, as a float32 marker has no exact decimal form.

    `out` may be `raw` itself.
    """
    values = np.empty(raw.shape) if out is None else out
    markers = {value for value in nodata if value is not None and not np.isnan(value)}
    for strip in strips(*raw.shape):
        if values is not raw:
            values[strip] = raw[strip]
        for marker in markers:
            np.copyto(values[strip], np.nan, where=_is_marker(raw[strip], marker))
    return values


def float_type(stored: Any, narrow: bool) -> type:
    """If `narrow`, it is float32 for those stored types whose every value that holds."""
    return np.float32 if narrow and np.can_cast(stored, np.float32) else np.float64


def narrowed(values: np.ndarray) -> np.ndarray:
    """As float32 if that loses nothing, which halves what a large raster takes."""

    def fits(strip: slice) -> bool:
        with np.errstate(over="ignore"):
            narrow[strip] = values[strip]
        return np.array_equal(narrow[strip], values[strip], equal_nan=True)

    if values.dtype == np.float32:
        return values
    narrow, middle = np.empty(values.shape, np.float32), len(values) // 2
    # Most layers that do not fit show it in any one row.
    is_exact = fits(slice(middle, middle + 1)) and all(by_strips(fits, values.shape))
    return narrow if is_exact else values


def stated_numbers(attributes: Mapping[str, Any], key: str, name: str) -> list[float]:
    try:
        return [float(value) for value in np.ravel(attributes.get(key, ())) if value is not None]
    except (TypeError, ValueError):
        raise InputError(f"{name}: its {key}, {attributes[key]!r}, is not a number") from None


def drop_invalid(values: np.ndarray, attributes: Mapping[str, Any], name: str) -> None:
    """Cells outside the valid range of the CF conventions become NaN."""
    limits = stated_numbers(attributes, "valid_range", name)
    for low in limits[:1] or stated_numbers(attributes, "valid_min", name):
        values[values < low - abs(low) * FLOAT32_NOISE] = np.nan
    for high in limits[1:] or stated_numbers(attributes, "valid_max", name):
        values[values > high + abs(high) * FLOAT32_NOISE] = np.nan


def _is_marker(raw: np.ndarray, marker: float) -> np.ndarray:
    if raw.dtype.kind != "f" or np.isinf(marker):
        return raw == marker
    largest = float(np.finfo(raw.dtype).max)
    if abs(marker) > HUGE and largest > HUGE:
        size = min(abs(float(marker)), largest)
        sizes = raw if marker > 0 else -raw
        return (sizes >= 0.99 * size) & (sizes <= min(1.01 * size, largest))
    with np.errstate(over="ignore"):
        return raw == raw.dtype.type(marker)
