"""The two costs of a raster's cells, in the narrowest storage that holds them exactly.

Layers of classes have few distinct pairs of costs. Each cell then has a 16-bit *code*, which is
its pair's place in a *palette*. Otherwise the cells hold the pairs, as float32 if that is exact.
"""

from typing import Any

import numpy as np
from numba import float64, types, uint64
from numba.extending import overload

from ...geo.threads import by_strips
from ..jit import INLINED, kernel

# Each storage has kernels of its own to compile, which a smaller raster would not repay.
LEAST_NARROWED_CELLS = 500_000
MOST_CODES = 4096  # So that a search's weighted palette stays in the nearest cache.
NO_PALETTE = np.empty(0)
CODES, SINGLE, DOUBLE = np.dtype(np.uint16), np.dtype(np.float32), np.dtype(np.float64)


def narrowest_for(cells: int) -> np.dtype:
    return CODES if cells >= LEAST_NARROWED_CELLS else DOUBLE


def stored_costs(
    cost1: np.ndarray, cost2: np.ndarray, padding: int, narrowest: np.dtype
) -> tuple[np.ndarray, np.ndarray]:
    """The cells' codes or pairs, with `padding` more cells of zeros, and the palette."""
    if narrowest == CODES and (coded := _coded(cost1, cost2, padding)):
        return coded
    kind = np.result_type(narrowest, SINGLE, cost1.dtype, cost2.dtype)
    pairs = np.zeros((cost1.size + padding, 2), kind)
    cells = pairs[: cost1.size].reshape(*cost1.shape, 2)

    def fill(strip: slice) -> None:
        cells[strip, :, 0], cells[strip, :, 1] = cost1[strip], cost2[strip]

    by_strips(fill, cost1.shape)
    return pairs.ravel(), NO_PALETTE


def _coded(cost1: np.ndarray, cost2: np.ndarray, padding: int) -> tuple[np.ndarray, Any] | None:
    """Each strip gets a palette of its own first, so that strips can be coded at once."""
    codes = np.zeros(cost1.size + padding, np.uint16)
    cells = codes[: cost1.size].reshape(cost1.shape)

    def encode(strip: slice) -> tuple[int, np.ndarray]:
        bits = (np.array(layer[strip], float).ravel().view(np.uint64) for layer in (cost1, cost2))
        palette, table = np.empty((MOST_CODES + 1, 2), np.uint64), np.zeros(1 << 16, np.uint16)
        return strip.start, palette[: _encode(*bits, table, palette, cells[strip].ravel())].copy()

    own = dict(by_strips(encode, cost1.shape))
    if max(map(len, own.values())) > MOST_CODES:
        return None
    palette, places = np.unique(np.concatenate([*own.values()]), axis=0, return_inverse=True)
    if len(palette) > MOST_CODES:
        return None
    ends = np.cumsum([len(pairs) for pairs in own.values()])
    new_codes = dict(zip(own, np.split(places.ravel().astype(np.uint16), ends), strict=False))
    by_strips(lambda strip: _recode(cells[strip].ravel(), new_codes[strip.start]), cost1.shape)
    return codes, palette.view(float).ravel()


@kernel
def _encode(
    first: np.ndarray, second: np.ndarray, table: np.ndarray, palette: np.ndarray, codes: np.ndarray
) -> int:
    """Stops if the palette fills, and returns its size. `table` is a hash of each code plus 1."""
    count = 0
    for cell in range(len(first)):
        one, two = first[cell], second[cell]
        mixed = (one ^ one >> uint64(32)) * uint64(0x9E3779B97F4A7C15) + (two ^ two >> uint64(32))
        slot = mixed * uint64(0xD6E8FEB86659FD93) >> uint64(48)
        while table[slot]:
            code = uint64(table[slot] - 1)
            if (palette[code, 0] == one) & (palette[code, 1] == two):
                break
            slot = (slot + uint64(1)) & uint64(0xFFFF)
        if not table[slot]:
            palette[count, 0], palette[count, 1], table[slot] = one, two, count + 1
            count += 1
            if count == len(palette):
                break
        codes[cell] = table[slot] - 1
    return count


@kernel
def _recode(codes: np.ndarray, new_codes: np.ndarray) -> None:
    for cell in range(len(codes)):
        codes[cell] = new_codes[codes[cell]]


def by_storage(for_pairs: Any, for_codes: Any) -> Any:
    """One name for two implementations, chosen by the type of the first argument's cells."""

    def operation(*_arguments: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    @overload(operation, strict=False, jit_options=INLINED)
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
