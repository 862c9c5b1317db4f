"""Spreading budgets over a raster: a queue of tiles, the one with the largest new budget first.

Budgets are an int32 array with an entry for each node, and LANES more for windows that hang over
its end. A network with via points has a copy of the raster, and of its tiles, for each leg.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint64

from ..heap import heap_drop_top, heap_push
from ..jit import helper, kernel, prefetch
from .lanes import LANES, exceeds, filled, greater, largest, load, store, subtract, where
from .tiling import HEIGHT, MARGIN, TILE_HEIGHT, TILE_WIDTH, Tiling
from .window import BUDGET, FLOOR, FULL, make_window, relax, stripe_of, weigh

LEFT_LANES = (1 << MARGIN) - 1
RIGHT_LANES = LEFT_LANES << (LANES - MARGIN)
MIDDLE_LANES = (1 << LANES) - 1 - LEFT_LANES - RIGHT_LANES
SIZE, VISITS = 0, 1


class TileQueue(NamedTuple):
    """Reusable storage. Between searches it is empty."""

    best: np.ndarray  # int32, a tile: the largest budget that it has yet to pass on, or 0
    changed_rows: np.ndarray  # int64, a tile: a bit for each row of its window with such budgets
    visited: np.ndarray  # bool, a tile
    heap_tile: np.ndarray
    heap_key: np.ndarray
    window: np.ndarray
    counters: np.ndarray  # The heap's SIZE, and the VISITS to tiles so far.


def make_tile_queue(tiles: int) -> TileQueue:
    return TileQueue(
        np.zeros(tiles, np.int32),
        np.zeros(tiles, np.int64),
        np.zeros(tiles, bool),
        np.zeros(2 * tiles + 1, np.uint32),
        np.zeros(2 * tiles + 1),
        make_window(),
        np.zeros(2, np.int64),
    )


@helper
def _divide(number: int, by: int) -> tuple[int, int]:
    quotient = int64(uint64(number) // uint64(by))
    return quotient, number - quotient * by


@helper
def _place(tiling: Tiling, tile: int) -> tuple[int, int, int]:
    """A tile's leg, row and column among the tiles."""
    rest, across = _divide(tile, tiling.tiles_across)
    leg, down = _divide(rest, tiling.tiles_down)
    return leg, down, across


@helper
def _first_node(tiling: Tiling, leg: int, down: int, across: int) -> int:
    return (leg * tiling.rows + down * TILE_HEIGHT) * tiling.columns + across * TILE_WIDTH


@helper
def _height(tiling: Tiling, down: int) -> int:
    return min(HEIGHT, tiling.rows - down * TILE_HEIGHT)


@helper
def _enqueue(queue: TileQueue, tile: int, budget: int, rows: int) -> None:
    queue.changed_rows[uint64(tile)] |= rows
    old, size = queue.best[uint64(tile)], queue.counters[SIZE]
    queue.best[uint64(tile)] = max(old, budget)
    # A tile moves up only while the heap has room to spare.
    if budget > old and (old == 0 or size < len(queue.best)):
        heap_push(queue.heap_tile, queue.heap_key, size, tile, -float(budget))
        queue.counters[SIZE] = size + 1


@helper
def _prefetch_window(tiling: Tiling, tile: int, budget: np.ndarray, other: np.ndarray) -> None:
    leg, down, across = _place(tiling, tile)
    node, cell = _first_node(tiling, leg, down, across), _first_node(tiling, 0, down, across)
    for _ in range(HEIGHT):
        for line in range(5):
            prefetch(tiling.cost, 2 * cell + 8 * line)
        prefetch(tiling.open_moves, cell)
        for lane in (0, LANES - 1):
            prefetch(budget, node + lane)
            prefetch(other, node + lane if len(other) else 0)
        node, cell = node + tiling.columns, cell + tiling.columns


@helper
def _read_window(
    budget: np.ndarray,
    other: np.ndarray,
    needed: int,
    first: int,
    columns: int,
    height: int,
    window: np.ndarray,
) -> bool:
    """Copy budgets in. Return whether the first pass should go downward."""
    zeros = filled(int32(0))
    for row in range(height):
        at, node = stripe_of(row), first + row * columns
        from_other_end = load(other, node) if len(other) else filled(int32(FULL))
        store(window, at + BUDGET, load(budget, node))
        store(window, at + FLOOR, subtract(filled(int32(needed)), from_other_end))
    for row in range(height, height + MARGIN):
        store(window, stripe_of(row) + BUDGET, zeros)
    top = greater(load(window, stripe_of(MARGIN)), load(window, stripe_of(MARGIN + 1)))
    bottom = greater(load(window, stripe_of(TILE_HEIGHT)), load(window, stripe_of(TILE_HEIGHT + 1)))
    return largest(top) >= largest(bottom)


@helper
def _write_window(tiling: Tiling, tile: int, budget: np.ndarray, queue: TileQueue) -> None:
    """Copy budgets back, and queue each neighbour whose own cells have gained."""
    leg, down, across = _place(tiling, tile)
    first, height = _first_node(tiling, leg, down, across), _height(tiling, down)
    zeros, edges = filled(int32(0)), (0, MARGIN, HEIGHT - MARGIN, HEIGHT)
    for band in range(3):  # The top margin, the tile's own rows, the bottom margin.
        gains, rows = zeros, 0
        for row in range(edges[band], min(edges[band + 1], height)):
            at, node = stripe_of(row), first + row * tiling.columns
            old, new = load(budget, node), load(queue.window, at + BUDGET)
            store(budget, node, greater(new, old))
            gained = exceeds(new, greater(old, load(queue.window, at + FLOOR)))
            gains = greater(gains, where(gained, new, zeros))
            rows |= int64(gained != 0) << row
        next_down = min(max(down + band - 1, 0), tiling.tiles_down - 1)
        rows = rows << TILE_HEIGHT >> TILE_HEIGHT * (next_down - down + 1)
        for side, lanes in enumerate((LEFT_LANES, MIDDLE_LANES, RIGHT_LANES)):
            next_across = min(max(across + side - 1, 0), tiling.tiles_across - 1)
            neighbour = tile + (next_down - down) * tiling.tiles_across + next_across - across
            gain = largest(where(lanes, gains, zeros))
            if gain and neighbour != tile:
                _enqueue(queue, neighbour, gain, rows)


@kernel
def spread(
    tiling: Tiling,
    weights: np.ndarray,
    seeds: np.ndarray,
    budget: np.ndarray,
    other: np.ndarray,
    needed: int,
    most_visits: int,
    queue: TileQueue,
) -> bool:
    """Pass on the budgets of `seeds` and of the queued tiles. Return whether any are left to do.

    `weights` alternates the two weights, in units of budget. A node passes its budget on only if
    that and its entry in `other` add up to more than `needed`, which is at least FULL. An empty
    `other` is FULL everywhere.
    """
    for node in seeds:
        rest, column = _divide(node, tiling.columns)
        leg, row = _divide(rest, tiling.rows)
        down = min(max(row - MARGIN, 0) // TILE_HEIGHT, tiling.tiles_down - 1)
        across = min(max(column - MARGIN, 0) // TILE_WIDTH, tiling.tiles_across - 1)
        tile = (leg * tiling.tiles_down + down) * tiling.tiles_across + across
        _enqueue(queue, tile, budget[node], 1 << (row - down * TILE_HEIGHT))

    counters, window = queue.counters, queue.window
    last_visit = counters[VISITS] + most_visits
    while counters[SIZE] and counters[VISITS] < last_visit:
        tile = int64(queue.heap_tile[0])
        counters[SIZE] -= 1
        heap_drop_top(queue.heap_tile, queue.heap_key, counters[SIZE])
        best, changed_rows = queue.best[tile], queue.changed_rows[tile]
        queue.best[tile], queue.changed_rows[tile], queue.visited[tile] = 0, 0, True
        if best <= needed - FULL:
            continue
        counters[VISITS] += 1
        _prefetch_window(tiling, int64(queue.heap_tile[0]), budget, other)
        leg, down, across = _place(tiling, tile)
        first, height = _first_node(tiling, leg, down, across), _height(tiling, down)
        downward = _read_window(budget, other, needed, first, tiling.columns, height, window)
        weigh(tiling, load(weights, 0), down * TILE_HEIGHT, across * TILE_WIDTH, height, window)
        relax(window, height, changed_rows, downward)
        _write_window(tiling, tile, budget, queue)
    return bool(counters[SIZE])


@kernel
def wipe(tiling: Tiling, visited: np.ndarray, first: np.ndarray, second: np.ndarray) -> None:
    """Zero two arrays of budgets in the windows of the visited tiles, and forget the visits."""
    for tile in range(len(visited)):
        if visited[tile]:
            visited[tile] = False
            leg, down, across = _place(tiling, tile)
            for row in range(_height(tiling, down)):
                node = _first_node(tiling, leg, down, across) + row * tiling.columns
                store(first, node, filled(int32(0)))
                store(second, node, filled(int32(0)))
