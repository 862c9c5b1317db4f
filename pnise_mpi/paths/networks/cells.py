"""The two costs of a raster's cells, in the narrowest storage that holds them exactly.

Layers of classes have few distinct pairs of costs. Each cell then has a 16-bit *code*, which is
its pair's place in a *palette*. Otherwise the cells hold the pairs, as float32 if that is exact.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numba import float64, types, uint64
from numba.extending import overload

from ..jit import OPTIONS, kernel

# Each storage has kernels of its own to compile, which a smaller raster would not repay.
LEAST_NARROWED_CELLS = 500_000
MOST_CODES = 4096  # So that a search's weighted palette stays in the nearest cache.
STRIP_CELLS = 1 << 17
NO_PALETTE = np.empty(0)
CODES, SINGLE, DOUBLE = np.dtype(np.uint16), np.dtype(np.float32), np.dtype(np.float64)


def strips_of(layer: np.ndarray) -> Iterator[slice]:
    rows = max(STRIP_CELLS // layer.shape[1], 1)
    return (slice(top, min(top + rows, len(layer))) for top in range(0, len(layer), rows))


def narrowest_for(cells: int) -> np.dtype:
    return CODES if cells >= LEAST_NARROWED_CELLS else DOUBLE


def stored_costs(
    cost1: np.ndarray, cost2: np.ndarray, padding: int, narrowest: np.dtype
) -> tuple[np.ndarray, np.ndarray]:
    """The cells' codes or pairs, with `padding` more cells of zeros, and the palette."""
    if narrowest == CODES and (coded := _coded(cost1, cost2, padding)):
        return coded
    layers = cost1, cost2
    kind = np.result_type(narrowest, SINGLE, cost1.dtype, cost2.dtype)
    pairs = np.zeros((cost1.size + padding, 2), kind)
    for strip in strips_of(cost1):
        for side, layer in enumerate(layers):
            pairs[: cost1.size].reshape(*cost1.shape, 2)[strip, :, side] = layer[strip]
    return pairs.ravel(), NO_PALETTE


def _coded(cost1: np.ndarray, cost2: np.ndarray, padding: int) -> tuple[np.ndarray, Any] | None:
    codes, palette = np.zeros(cost1.size + padding, np.uint16), np.zeros(2 * MOST_CODES)
    table, count, columns = np.zeros(1 << 16, np.uint16), 0, cost1.shape[1]
    for strip in strips_of(cost1):
        bits = (np.array(layer[strip], float).ravel().view(np.uint64) for layer in (cost1, cost2))
        out = codes[strip.start * columns :]
        if (count := _encode(*bits, table, palette.view(np.uint64), count, out)) > MOST_CODES:
            return None
    return codes, palette[: 2 * count]


@kernel
def _encode(
    first: np.ndarray,
    second: np.ndarray,
    table: np.ndarray,
    palette: np.ndarray,
    count: int,
    codes: np.ndarray,
) -> int:
    """Returns the palette's new size. `table` holds each code plus 1, by a hash of its pair."""
    for cell in range(len(first)):
        one, two = first[cell], second[cell]
        mixed = (one ^ one >> uint64(32)) * uint64(0x9E3779B97F4A7C15) + (two ^ two >> uint64(32))
        slot = mixed * uint64(0xD6E8FEB86659FD93) >> uint64(48)
        while table[slot]:
            code = table[slot] - 1
            if (palette[2 * code] == one) & (palette[2 * code + 1] == two):
                break
            slot = (slot + uint64(1)) & uint64(0xFFFF)
        if not table[slot]:
            if 2 * count == len(palette):
                return count + 1
            palette[2 * count], palette[2 * count + 1], table[slot] = one, two, count + 1
            count += 1
        codes[cell] = table[slot] - 1
    return count


def by_storage(for_pairs: Any, for_codes: Any) -> Any:
    """One name for two implementations, chosen by the type of the first argument's cells."""

    def operation(*_arguments: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    @overload(operation, strict=False, jit_options={**OPTIONS, "forceinline": True})
    def choose(*arguments: Any) -> Any:
        return for_codes if arguments[0].dtype == types.uint16 else for_pairs

    return operation


def _costs_in_pairs(cost: np.ndarray, palette: np.ndarray, cell: int) -> tuple[float, float]:
    return float64(cost[uint64(2 * cell)]), float64(cost[uint64(2 * cell + 1)])


def _costs_by_code(cost: np.ndarray, palette: np.ndarray, cell: int) -> tuple[float, float]:
    place = uint64(2) * uint64(cost[uint64(cell)])
    return palette[place], palette[place + uint64(1)]


cell_costs = by_storage(_costs_in_pairs, _costs_by_code)
# Where in `cost` a cell's entries start.
cell_start = by_storage(lambda cost, cell: 2 * cell, lambda cost, cell: cell)
