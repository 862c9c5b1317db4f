"""Relaxing a window whose cells have a label for each heading.

Fuel *arrives* at a cell in some heading, turns, and *leaves* in another. A node stands between a
move and the next turn, so the labels are the arriving fuel going forward, and the leaving fuel
going back. The other kind is worked out afresh in each visit, from the rows that have changed.

The labels of a cell lie together in memory. A row is transposed when it is first needed, into a
*sheet* with a vector of sixteen cells for each heading. The sheets follow the window's stripes.
As in window.py, the labels at the end of a search do not depend on the order of the visits.
"""

import numpy as np
from numba import int32, int64, uint64

from ..jit import helper, lowest_bit, subroutine
from ..networks.tiling import HEIGHT, MARGIN
from ..vectors import LANES, Vector, exceeds, filled, greater, load, shifted, store, subtract, where
from .panels import Slots, row_slot
from .transposing import transpose
from .turns import COLUMNS_RIGHT, COST_AT, LANES_REACHED, ROWS_DOWN, Turns
from .window import FULL, RIGHT_1, RIGHT_2, RIGHT_4, RIGHT_8, WINDOW_SIZE, stripe_of

# The parts of a sheet. OTHER holds the labels from the other end, GAINS the best label that has
# risen in each cell, and MARKS a bit for each heading whose arriving fuel has yet to turn.
ARRIVING, LEAVING, OTHER, GAINS, MARKS = (LANES * place for place in (0, 16, 32, 48, 49))
SHEET = MARKS + LANES
SPARE = WINDOW_SIZE + HEIGHT * SHEET  # Room for a row on its way back.
TURNING_SIZE = SPARE + LANES * LANES
# The search's labels, those from the other end, what the two must add up to, and their slots.
Labels = tuple[np.ndarray, np.ndarray, int, Slots]


@helper
def _sheet_of(row: int) -> int:
    return WINDOW_SIZE + row * SHEET


@helper
def _read_row(turns: Turns, labels: Labels, window: np.ndarray, row: int) -> None:
    (fuel, other, _, slots), headings, at = labels, len(turns.moves), _sheet_of(row)
    slot, zeros = row_slot(slots, row) * headings, filled(int32(0))
    for heading in range(headings):
        store(window, at + (ARRIVING if turns.is_back else LEAVING) + heading * LANES, zeros)
        if not len(other):
            store(window, at + OTHER + heading * LANES, filled(int32(FULL)))
    store(window, at + GAINS, zeros)
    transpose(fuel, slot, headings, window, at + (LEAVING if turns.is_back else ARRIVING), LANES)
    if len(other):
        transpose(other, slot, headings, window, at + OTHER, LANES)


@helper
def _write_row(turns: Turns, labels: Labels, window: np.ndarray, row: int, width: int) -> None:
    """Beyond `width` cells is the start of the next row, where another rank may be."""
    (fuel, _, _, slots), headings = labels, len(turns.moves)
    at = _sheet_of(row) + (LEAVING if turns.is_back else ARRIVING)
    slot, count = row_slot(slots, row) * headings, width * headings
    transpose(window, at, LANES, window, SPARE, headings)
    for start in range(0, count - LANES + 1, LANES):
        store(fuel, slot + start, load(window, SPARE + start))
    for index in range(count & -LANES, count):
        fuel[uint64(slot + index)] = window[uint64(SPARE + index)]


@helper
def _raise(window: np.ndarray, at: int, part: int, heading: int, new: Vector, needed: int) -> int:
    """The heading's bit, if any of its fuel rose. `needed` is 0 for fuel that is no label."""
    place = at + heading * LANES
    old = load(window, place + part)
    if needed:
        floor = subtract(filled(int32(needed)), load(window, place + OTHER))
        risen = exceeds(new, greater(old, floor))
        new = where(risen, new, filled(int32(0)))
        store(window, at + GAINS, greater(load(window, at + GAINS), new))
    else:
        risen = exceeds(new, old)
    store(window, place + part, greater(new, old))
    return int64(risen != 0) << heading


@helper
def _turn(costs: np.ndarray, window: np.ndarray, at: int, arrived: int, needed: int) -> int:
    """Returns the headings whose leaving fuel rose. Four at a time fill the CPU's registers."""
    risen = 0
    for first in range(0, len(costs), 4):
        a = b = c = d = filled(int32(0))
        rest = uint64(arrived)
        while rest:
            heading = lowest_bit(rest)
            rest &= rest - uint64(1)
            fuel, cost = load(window, at + ARRIVING + heading * LANES), costs[uint64(heading)]
            a = greater(a, subtract(fuel, filled(cost[uint64(first)])))
            b = greater(b, subtract(fuel, filled(cost[uint64(first + 1)])))
            c = greater(c, subtract(fuel, filled(cost[uint64(first + 2)])))
            d = greater(d, subtract(fuel, filled(cost[uint64(first + 3)])))
        risen |= _raise(window, at, LEAVING, first, a, needed)
        risen |= _raise(window, at, LEAVING, first + 1, b, needed)
        risen |= _raise(window, at, LEAVING, first + 2, c, needed)
        risen |= _raise(window, at, LEAVING, first + 3, d, needed)
    return risen


@helper
def _rightward(leaving: Vector, window: np.ndarray, stripe: int) -> Vector:
    """The fuel that arrives along a row. Going straight on is free."""
    fuel = shifted(subtract(leaving, load(window, stripe + RIGHT_1)), 1)
    fuel = greater(fuel, shifted(subtract(fuel, load(window, stripe + RIGHT_1)), 1))
    fuel = greater(fuel, shifted(subtract(fuel, load(window, stripe + RIGHT_2)), 2))
    fuel = greater(fuel, shifted(subtract(fuel, load(window, stripe + RIGHT_4)), 4))
    return greater(fuel, shifted(subtract(fuel, load(window, stripe + RIGHT_8)), 8))


@helper
def _leftward(leaving: Vector, window: np.ndarray, stripe: int) -> Vector:
    fuel = subtract(shifted(leaving, -1), load(window, stripe + RIGHT_1))
    fuel = greater(fuel, subtract(shifted(fuel, -1), load(window, stripe + RIGHT_1)))
    fuel = greater(fuel, subtract(shifted(fuel, -2), load(window, stripe + RIGHT_2)))
    fuel = greater(fuel, subtract(shifted(fuel, -4), load(window, stripe + RIGHT_4)))
    return greater(fuel, subtract(shifted(fuel, -8), load(window, stripe + RIGHT_8)))


@helper
def _along_row(
    turns: Turns, window: np.ndarray, row: int, left: int, own_lanes: int, needed: int
) -> int:
    """Of the headings that have `left`, move the level ones. Returns those that arrived."""
    at, arrived, zeros = _sheet_of(row), 0, filled(int32(0))
    if left >> turns.rightward & 1:
        fuel = where(own_lanes, load(window, at + LEAVING + turns.rightward * LANES), zeros)
        fuel = _rightward(fuel, window, stripe_of(row))
        arrived |= _raise(window, at, ARRIVING, turns.rightward, fuel, needed)
    if left >> turns.leftward & 1:
        fuel = where(own_lanes, load(window, at + LEAVING + turns.leftward * LANES), zeros)
        fuel = _leftward(fuel, window, stripe_of(row))
        arrived |= _raise(window, at, ARRIVING, turns.leftward, fuel, needed)
    return arrived


@helper
def _to_other_rows(
    turns: Turns, window: np.ndarray, row: int, left: int, height: int, needed: int
) -> int:
    """Move the other headings that have `left`. Returns a bit for each row where fuel rose."""
    rest, rows = uint64(left & ~(1 << turns.rightward | 1 << turns.leftward)), 0
    while rest:
        heading = lowest_bit(rest)
        rest &= rest - uint64(1)
        move = turns.moves[uint64(heading)]
        reached = row + move[ROWS_DOWN]
        if uint64(reached) < uint64(height):
            fuel = load(window, _sheet_of(row) + LEAVING + heading * LANES - move[COLUMNS_RIGHT])
            fuel = subtract(fuel, load(window, stripe_of(row) + move[COST_AT]))
            fuel, at = where(move[LANES_REACHED], fuel, filled(int32(0))), _sheet_of(reached)
            arrived = _raise(window, at, ARRIVING, heading, fuel, needed)
            window[uint64(at + MARKS)] |= arrived
            rows |= int64(arrived != 0) << reached
    return rows


@subroutine
def relax_headings(
    turns: Turns,
    labels: Labels,
    window: np.ndarray,
    shape: tuple[int, int],
    own_lanes: int,
    changed_rows: int,
) -> int:
    """Pass over the rows, down and up in turn, until no label rises. Returns the rows that gained.

    `changed_rows` has a bit for each row with labels that have not been passed on yet.
    """
    (height, width), every_heading = shape, (1 << len(turns.moves)) - 1
    to_arrive, to_leave = (0, labels[2]) if turns.is_back else (labels[2], 0)
    waiting, unread = changed_rows & (1 << height) - 1, (1 << height) - 1
    downward = waiting & (1 << height // 2) - 1 != 0
    while waiting:
        for step in range(height):
            row = step if downward else height - 1 - step
            if not waiting >> row & 1:
                continue
            for near in range(max(row - MARGIN, 0), row + MARGIN + 1):
                if unread >> near & 1:
                    _read_row(turns, labels, window, near)
                    unread ^= 1 << near
            at, given = _sheet_of(row), every_heading * (changed_rows >> row & 1)
            arrived = int64(window[uint64(at + MARKS)]) | (0 if turns.is_back else given)
            left = new = given if turns.is_back else 0
            while arrived | new:
                new |= _turn(turns.costs, window, at, arrived, to_leave)
                arrived = _along_row(turns, window, row, new, own_lanes, to_arrive)
                left, new = left | new, 0
            window[uint64(at + MARKS)], changed_rows = 0, changed_rows & ~(1 << row)
            waiting ^= 1 << row
            waiting |= _to_other_rows(turns, window, row, left, height, to_arrive)
        downward = not downward

    gained = 0
    for row in range(height):
        if not unread >> row & 1 and exceeds(
            load(window, _sheet_of(row) + GAINS), filled(int32(0))
        ):
            _write_row(turns, labels, window, row, width)
            gained |= 1 << row
    return gained


@helper
def gains_of(window: np.ndarray, rows: int) -> Vector:
    """For each column, the best label that has risen in these rows."""
    gains, rest = filled(int32(0)), uint64(rows)
    while rest:
        gains = greater(gains, load(window, _sheet_of(lowest_bit(rest)) + GAINS))
        rest &= rest - uint64(1)
    return gains
