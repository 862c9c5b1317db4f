"""Relaxing every move inside one window, a row of sixteen cells at a time.

A cell's label is the *fuel* that is left on reaching it: FULL at the start, and 0 if it is out of
reach. A move's cost is rounded down, so FULL less the fuel never exceeds the true distance.

A cell takes no fuel up to its floor, and passes fuel along its row only in its own tile's window.
So the labels at the end of a search do not depend on the order in which tiles were visited.

The window is an int32 array with a stripe for each row. A stripe holds the vectors named below.
A move's cost is in the lane of its upper cell, or for a level move of its left one.
"""

import numpy as np
from numba import float32, int32, uint16, uint64

from ..jit import helper, lowest_bit
from ..networks.cells import by_storage
from ..networks.tiling import HEIGHT, MARGIN, Tiling
from ..vectors import (
    LANES,
    Vector,
    add,
    aligned,
    exceeds,
    filled,
    greater,
    lesser,
    load,
    looked_up,
    multiply,
    overlaps,
    pair_sums,
    shifted,
    store,
    subtract,
    truncated,
    where,
    widened,
)

FULL = 2**30 - 1  # Two labels, or two costs, add up without overflow.
# Covers the five roundings of a move's cost in float32.
ROUNDED_DOWN = 1 - 2.0**-21

FUEL, FLOOR = 0, LANES
DOWN, DOWN_LEFT, DOWN_RIGHT = 2 * LANES, 3 * LANES, 4 * LANES
WIDE_LEFT, WIDE_RIGHT, TALL_LEFT, TALL_RIGHT = 5 * LANES, 6 * LANES, 7 * LANES, 8 * LANES
RIGHT_1, RIGHT_2, RIGHT_4, RIGHT_8 = 9 * LANES, 10 * LANES, 11 * LANES, 12 * LANES
STRIPE = 13 * LANES
WINDOW_SIZE = (HEIGHT + 2 * MARGIN) * STRIPE  # It has stripes of unreached cells above and below.


def make_window(size: int = WINDOW_SIZE) -> np.ndarray:
    return aligned((size,), np.int32, np.zeros)


def weighting(tiling: Tiling, weight: tuple[float, float], unit: float) -> np.ndarray:
    """What `weigh` needs to know of a weight: the weighted palette, or else both parts in turn."""
    per_unit = np.array(weight) * (ROUNDED_DOWN / unit)
    if not len(tiling.palette):
        return np.tile(per_unit, LANES // 2)
    with np.errstate(over="ignore", invalid="ignore"):
        return (tiling.palette.reshape(-1, 2) * per_unit).sum(axis=1).astype(np.float32)


@helper
def stripe_of(row: int) -> int:
    return (row + MARGIN) * STRIPE


def _weighed_pairs(cost: np.ndarray, weights: np.ndarray, cell: int) -> Vector:
    low, high = widened(load(cost, 2 * cell)), widened(load(cost, 2 * cell + LANES))
    return pair_sums(multiply(low, load(weights, 0)), multiply(high, load(weights, 0)))


_weighed_cells = by_storage(_weighed_pairs, lambda cost, table, cell: looked_up(table, cost, cell))


@helper
def _move_cost(crossed: Vector, factor: float, open_moves: Vector, bit: int) -> Vector:
    cost = lesser(multiply(crossed, filled(factor)), filled(float32(FULL - 63)))
    return where(overlaps(open_moves, filled(bit)), truncated(cost), filled(int32(FULL)))


@helper
def weigh(
    tiling: Tiling, weights: np.ndarray, top: int, left: int, height: int, window: np.ndarray
) -> None:
    """Write the costs of the moves of the window whose first cell is (top, left)."""
    columns, bits, full = tiling.columns, tiling.move_bits, filled(int32(FULL))
    on_raster = (1 << min(columns - left, LANES)) - 1
    cell = top * columns + left
    here = _weighed_cells(tiling.cost, weights, cell)
    below = _weighed_cells(tiling.cost, weights, cell + columns)
    for row in range(height):
        two_below = _weighed_cells(tiling.cost, weights, cell + 2 * columns)
        moves = where(on_raster, load(tiling.open_moves, cell), filled(uint16(0)))
        factors = tiling.factors[uint64(top + row if len(tiling.factors) > 1 else 0)]
        upper, lower, at = add(here, below), add(below, two_below), stripe_of(row)
        crossed = (  # In the order of HALF_MOVES.
            upper,
            add(here, shifted(below, 1)),
            add(here, shifted(below, -1)),
            add(add(here, shifted(below, 2)), shifted(upper, 1)),
            add(add(here, shifted(below, -2)), shifted(upper, -1)),
            add(upper, shifted(lower, 1)),
            add(upper, shifted(lower, -1)),
            add(here, shifted(here, -1)),
        )
        for move in range(len(crossed)):
            if bits[move]:
                cost = _move_cost(crossed[move], factors[move], moves, bits[move])
                store(window, at + DOWN + move * LANES, cost)
        cost = load(window, at + RIGHT_1)
        level = lesser(add(cost, shifted(cost, -1)), full)
        store(window, at + RIGHT_2, level)
        level = lesser(add(level, shifted(level, -2)), full)
        store(window, at + RIGHT_4, level)
        store(window, at + RIGHT_8, lesser(add(level, shifted(level, -4)), full))
        here, below, cell = below, two_below, cell + columns


@helper
def _raised(old: Vector, new: Vector, window: np.ndarray, at: int) -> Vector:
    return where(exceeds(new, load(window, at + FLOOR)), greater(new, old), old)


@helper
def _along_row(given: Vector, window: np.ndarray, at: int, own_lanes: int) -> Vector:
    """After strides of 1, 2, 4 and 8 cells, fuel has reached all of its row."""
    fuel, cost = where(own_lanes, given, filled(int32(0))), load(window, at + RIGHT_1)
    rightward, leftward = shifted(subtract(fuel, cost), 1), subtract(shifted(fuel, -1), cost)
    fuel, cost = greater(greater(fuel, rightward), leftward), load(window, at + RIGHT_2)
    rightward, leftward = shifted(subtract(fuel, cost), 2), subtract(shifted(fuel, -2), cost)
    fuel, cost = greater(greater(fuel, rightward), leftward), load(window, at + RIGHT_4)
    rightward, leftward = shifted(subtract(fuel, cost), 4), subtract(shifted(fuel, -4), cost)
    fuel, cost = greater(greater(fuel, rightward), leftward), load(window, at + RIGHT_8)
    rightward, leftward = shifted(subtract(fuel, cost), 8), subtract(shifted(fuel, -8), cost)
    return _raised(given, greater(greater(fuel, rightward), leftward), window, at)


@helper
def _less(fuel: Vector, window: np.ndarray, place: int) -> Vector:
    return subtract(fuel, load(window, place))


@helper
def _from_above(window: np.ndarray, at: int, radius: int) -> Vector:
    near, far = at - STRIPE, at - 2 * STRIPE
    above, higher = load(window, near), load(window, far)
    best = _less(above, window, near + DOWN)
    if radius == 0:
        return best
    left, right = _less(above, window, near + DOWN_LEFT), _less(above, window, near + DOWN_RIGHT)
    if radius == 2:
        left = greater(left, _less(higher, window, far + TALL_LEFT))
        right = greater(right, _less(higher, window, far + TALL_RIGHT))
        best = greater(best, shifted(_less(above, window, near + WIDE_LEFT), -2))
        best = greater(best, shifted(_less(above, window, near + WIDE_RIGHT), 2))
    return greater(best, greater(shifted(left, -1), shifted(right, 1)))


@helper
def _from_below(window: np.ndarray, at: int, radius: int) -> Vector:
    below, lower = load(window, at + STRIPE), load(window, at + 2 * STRIPE)
    best = _less(below, window, at + DOWN)
    if radius == 0:
        return best
    diagonal = greater(
        _less(shifted(below, 1), window, at + DOWN_LEFT),
        _less(shifted(below, -1), window, at + DOWN_RIGHT),
    )
    if radius == 2:
        best = greater(best, _less(shifted(lower, 1), window, at + TALL_LEFT))
        best = greater(best, _less(shifted(lower, -1), window, at + TALL_RIGHT))
        wide = greater(
            _less(shifted(below, 2), window, at + WIDE_LEFT),
            _less(shifted(below, -2), window, at + WIDE_RIGHT),
        )
        diagonal = greater(diagonal, wide)
    return greater(best, diagonal)


@helper
def relax(
    window: np.ndarray, radius: int, height: int, own_lanes: int, changed_rows: int, downward: bool
) -> None:
    """Pass over the rows, down and up in turn, until no fuel rises above its floor.

    `changed_rows` has a bit for each row with fuel that has not been passed on yet.
    """
    rows = uint64(changed_rows)
    while rows:
        at = stripe_of(lowest_bit(rows))
        store(window, at, _along_row(load(window, at), window, at, own_lanes))
        rows &= rows - uint64(1)

    to_pass_on = to_pass_back = changed_rows
    while to_pass_on:
        for step in range(1, height):
            row = step if downward else height - 1 - step
            sources = (to_pass_on << 2 >> row if downward else to_pass_on >> 1 >> row) & 3
            if not sources:
                continue
            at = stripe_of(row)
            old = load(window, at)
            new = _from_above(window, at, radius) if downward else _from_below(window, at, radius)
            if exceeds(new, greater(old, load(window, at + FLOOR))):
                store(window, at, _along_row(_raised(old, new, window, at), window, at, own_lanes))
                to_pass_on |= 1 << row
                to_pass_back |= 1 << row
        to_pass_on, to_pass_back, downward = to_pass_back, 0, not downward
