"""The moves of a raster: which exist, which are open, and their arcs as CSR."""

import numpy as np
from numba import uint64

from ...geo.threads import by_strips
from ..jit import kernel
from ..vectors import LANES
from .arcs import Csr, Raster, arc_at, arc_range
from .cells import stored_costs
from .tiling import MARGIN


def open_moves(cost1: np.ndarray, cost2: np.ndarray, moves: np.ndarray, bits: np.ndarray) -> None:
    """Give each cell of `bits` a bit for each move that can leave it."""
    is_open = np.ones((2 * MARGIN + 1, bits.shape[1]), bool)
    plain_row = _moves_among(is_open, moves)[MARGIN]  # With no barrier and no edge near it.

    def fill(strip: slice) -> None:
        around, height = slice(max(strip.start - MARGIN, 0), strip.stop + MARGIN), len(bits[strip])
        is_open = np.isfinite(cost1[around]) & np.isfinite(cost2[around])
        if len(is_open) == height + 2 * MARGIN and is_open.all():
            bits[strip] = plain_row
        else:
            bits[strip] = _moves_among(is_open, moves)[strip.start - around.start :][:height]

    by_strips(fill, bits.shape)


def _moves_among(is_open: np.ndarray, moves: np.ndarray) -> np.ndarray:
    rows, columns = is_open.shape
    padded = np.pad(is_open, MARGIN)

    def shifted(down: int, right: int) -> np.ndarray:
        return padded[MARGIN + down :, MARGIN + right :][:rows, :columns]

    bits = np.zeros(is_open.shape, np.uint16)
    for bit, (down, right) in enumerate(moves):
        allowed = is_open & shifted(down, right)
        for cell in _crossed(down, right):
            allowed &= shifted(*cell)
        if abs(down) == abs(right):  # A diagonal wall holds.
            allowed &= shifted(down, 0) | shifted(0, right)
        bits |= allowed * np.uint16(1 << bit)
    return bits


def _crossed(down: int, right: int) -> list[tuple[int, int]]:
    """The cells between a knight's move's ends. Shorter moves count their ends twice."""
    if abs(right) == 2:
        return [(0, right // 2), (down, right // 2)]
    if abs(down) == 2:
        return [(down // 2, 0), (down // 2, right)]
    return [(0, 0), (down, right)]


def make_raster(
    cost1: np.ndarray,
    cost2: np.ndarray,
    moves: np.ndarray,
    lengths: np.ndarray,
    allowed: np.ndarray | None,
    narrowest: np.dtype,
) -> Raster:
    """A cell that is not finite in either layer is a barrier. `lengths` is (1 or rows, moves).

    `allowed` has a bit for each move that a cell may make, and must be symmetric.
    """
    rows, columns = cost1.shape
    padding = MARGIN * columns + LANES
    bits = np.zeros(cost1.size + padding, np.uint16)
    open_moves(cost1, cost2, moves, bits[: cost1.size].reshape(rows, columns))
    if allowed is not None:
        bits[: cost1.size] &= allowed.ravel()
    steps = [
        [row * columns + column for row, column in [(down, right), *_crossed(down, right)]]
        for down, right in moves
    ]
    return Raster(
        *stored_costs(cost1, cost2, padding, narrowest),
        bits,
        np.array(steps, np.int64),
        np.ascontiguousarray(lengths / 4),
        rows,
        columns,
    )


def store_arcs(raster: Raster) -> Csr:
    bits = raster.open_moves[: raster.rows * raster.columns]
    first_out = np.zeros(len(bits) + 1, np.int64)
    np.cumsum(np.bitwise_count(bits), dtype=np.int64, out=first_out[1:])
    csr = Csr(first_out, np.empty(first_out[-1], np.uint32), np.empty(2 * first_out[-1]))
    _fill(raster, csr)
    return csr


@kernel
def _fill(raster: Raster, csr: Csr) -> None:
    stored = 0
    for node in range(raster.rows * raster.columns):
        first, last, row = arc_range(raster, node)
        for move in range(first, last):
            head, cost1, cost2 = arc_at(raster, node, move, row)
            if head != node:
                csr.head[uint64(stored)] = head
                csr.cost[uint64(2 * stored)] = cost1
                csr.cost[uint64(2 * stored + 1)] = cost2
                stored += 1
