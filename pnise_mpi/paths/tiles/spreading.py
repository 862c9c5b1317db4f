"""Spreading fuel over a raster, the block and the tile with the most new fuel first.

A cell takes fuel only if that and its entry in `other` add up to more than the queue's NEEDED,
which is at least FULL. An empty `other` is FULL everywhere.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint64

from ..jit import helper, kernel, prefetch
from ..networks.cells import cell_start
from ..networks.tiling import HEIGHT, MARGIN, TILE_HEIGHT, TILE_WIDTH, Tiling
from ..teams.atomics import give_way, lock, unlock
from ..vectors import LANES, Vector, exceeds, filled, greater, largest, load, store, subtract, where
from .blocks import (
    BLOCKERS,
    HOLDERS,
    IS_SHORT,
    LOCK,
    NEEDED,
    NO_BLOCK,
    SIZE,
    Queue,
    block_of,
    claim,
    enqueue,
    first_tile,
    offer,
    release,
)
from .panels import Panels, Slots, divide, owner, row_of, row_slot, window_slots
from .turning import gains_of, relax_headings
from .turns import Turns
from .window import FLOOR, FUEL, FULL, relax, stripe_of, weigh

LEFT_LANES = (1 << MARGIN) - 1
RIGHT_LANES = LEFT_LANES << (LANES - MARGIN)
MIDDLE_LANES = (1 << LANES) - 1 - LEFT_LANES - RIGHT_LANES
PARTS = (0, MARGIN, HEIGHT - MARGIN, HEIGHT)  # The top margin, the own rows, the bottom margin.
PATIENCE = 100  # Looks for a free block, each a system call, before a rank goes to sleep.


class Links(NamedTuple):
    """Fuel passes at no cost from each tail to its head. An empty `tails` is FULL everywhere."""

    tails: np.ndarray  # Slots.
    heads: np.ndarray
    head_cells: np.ndarray


@helper
def _prefetch_window(
    tiling: Tiling, panels: Panels, tier: int, across: int, fuel: np.ndarray, other: np.ndarray
) -> None:
    top = divide(tier, tiling.tiles_down + 1)[1] * TILE_HEIGHT
    slots, cell = window_slots(panels, tier, across), top * tiling.columns + across * TILE_WIDTH
    for row in range(HEIGHT):
        for start in range(0, cell_start(tiling.cost, LANES), 64 // tiling.cost.itemsize):
            prefetch(tiling.cost, cell_start(tiling.cost, cell) + start)
        prefetch(tiling.cost, cell_start(tiling.cost, cell + LANES) - 1)
        prefetch(tiling.open_moves, cell)
        for lane in (0, LANES - 1):
            slot = row_slot(slots, row) + lane << panels.heading_bits
            prefetch(fuel, slot)
            prefetch(other, slot if len(other) else 0)
        cell += tiling.columns


@helper
def _read_window(
    fuel: np.ndarray, other: np.ndarray, needed: int, slots: Slots, height: int, window: np.ndarray
) -> bool:
    """Copy labels in. Return whether the first pass should go downward."""
    for row in range(height):
        at, slot = stripe_of(row), row_slot(slots, row)
        from_other_end = load(other, slot) if len(other) else filled(int32(FULL))
        store(window, at + FUEL, load(fuel, slot))
        store(window, at + FLOOR, subtract(filled(int32(needed)), from_other_end))
    for row in range(height, height + MARGIN):
        store(window, stripe_of(row) + FUEL, filled(int32(0)))
    top = greater(load(window, stripe_of(MARGIN)), load(window, stripe_of(MARGIN + 1)))
    bottom = greater(load(window, stripe_of(TILE_HEIGHT)), load(window, stripe_of(TILE_HEIGHT + 1)))
    return largest(top) >= largest(bottom)


@helper
def _write_window(
    tiling: Tiling,
    queue: Queue,
    place: tuple[int, int, int],
    slots: Slots,
    height: int,
    window: np.ndarray,
    fuel: np.ndarray,
) -> None:
    """Copy labels back, and queue each neighbour whose own cells have gained."""
    zeros, on_raster = filled(int32(0)), tiling.columns - place[2] * TILE_WIDTH
    for part in range(3):
        gains, rows = zeros, 0
        for row in range(PARTS[part], min(PARTS[part + 1], height)):
            at, slot = stripe_of(row) + FUEL, row_slot(slots, row)
            old, new = load(fuel, slot), load(window, at)
            gained = exceeds(new, old)
            if on_raster >= LANES:
                store(fuel, slot, new)
            else:  # The lanes beyond are the start of the next row, where another rank may be.
                gained &= (1 << on_raster) - 1
                for lane in range(on_raster):
                    fuel[uint64(slot + lane)] = window[uint64(at + lane)]
            gains = greater(gains, where(gained, new, zeros))
            rows |= int64(gained != 0) << row
        _wake(tiling, queue, place, part, gains, rows)


@helper
def _wake(
    tiling: Tiling, queue: Queue, place: tuple[int, int, int], part: int, gains: Vector, rows: int
) -> None:
    """Queue the neighbours that own the cells which have gained, in one of the window's PARTS."""
    tier, down, across = place
    step = min(max(down + part - 1, 0), tiling.tiles_down - 1) - down
    rows = rows << TILE_HEIGHT >> TILE_HEIGHT * (step + 1) & (1 << HEIGHT) - 1
    for side, lanes in enumerate((LEFT_LANES, MIDDLE_LANES, RIGHT_LANES)):
        beside = min(max(across + side - 1, 0), tiling.tiles_across - 1)
        gain = largest(where(lanes, gains, filled(int32(0))))
        if gain and (step or beside != across):
            enqueue(queue, tier + step, beside, gain, rows)


@helper
def _best_two(queue: Queue, block: int) -> tuple[int, int, int]:
    """The most fuel in a block, and its two best tiles as tier << 32 | across; or else -1."""
    top, left = first_tile(queue, block)
    most, next_most, first, second = 0, 0, -1, -1
    for tier in range(top, top + queue.height):
        for across in range(left, left + queue.width):
            fuel, tile = queue.best[uint64(tier), uint64(across)], tier << 32 | across
            second = first if fuel > most else tile if fuel > next_most else second
            first = tile if fuel > most else first
            most, next_most = max(most, fuel), max(next_most, min(most, fuel))
    return most, first, second


@helper
def _claim_soon(queue: Queue) -> int:
    for _ in range(PATIENCE):
        if queue.state[SIZE] or queue.state[IS_SHORT]:
            block = claim(queue)
            if block != NO_BLOCK:
                return block
        elif not queue.state[HOLDERS]:
            break
        give_way()
    return NO_BLOCK


@kernel
def spread(
    tiling: Tiling,
    panels: Panels,
    queue: Queue,
    weights: np.ndarray,
    fuel: np.ndarray,
    other: np.ndarray,
    reach: int,
    window: np.ndarray,
    most_visits: int,
    turns: Turns | None = None,
) -> int:
    """Visit the tiles of one block after another, down to `reach` under its key; count them."""
    done = 0
    while done < most_visits:
        block = _claim_soon(queue)
        if block == NO_BLOCK:
            break
        most, tile, second = _best_two(queue, block)
        least, visits = max(most - reach, 1), 0
        while most >= least:
            if second >= 0:
                _prefetch_window(tiling, panels, second >> 32, second & 0xFFFFFFFF, fuel, other)
            tier, across = tile >> 32, tile & 0xFFFFFFFF
            changed_rows = int64(queue.changed_rows[tier, across])
            queue.best[tier, across] = queue.changed_rows[tier, across] = 0
            down, slots = divide(tier, tiling.tiles_down + 1)[1], window_slots(panels, tier, across)
            height = min(HEIGHT, tiling.rows - down * TILE_HEIGHT)
            own_lanes = MIDDLE_LANES | LEFT_LANES * (across == 0)
            own_lanes |= RIGHT_LANES * (across == tiling.tiles_across - 1)
            place, needed = (tier, down, across), queue.state[NEEDED]
            weigh(tiling, weights, down * TILE_HEIGHT, across * TILE_WIDTH, height, window)
            if turns is None:
                downward = _read_window(fuel, other, needed, slots, height, window)
                relax(window, tiling.radius, height, own_lanes, changed_rows, downward)
                _write_window(tiling, queue, place, slots, height, window, fuel)
            else:
                shape = height, min(tiling.columns - across * TILE_WIDTH, LANES)
                labels = fuel, other, needed, slots
                gained = relax_headings(turns, labels, window, shape, own_lanes, changed_rows)
                for part in range(3):
                    rows = gained & (1 << PARTS[part + 1]) - (1 << PARTS[part])
                    _wake(tiling, queue, place, part, gains_of(window, rows), rows)
            visits += 1
            most, tile, second = _best_two(queue, block)
        release(queue, block, most, visits)
        done += max(visits, 1)
    return done


@kernel
def feed(tiling: Tiling, queue: Queue, links: Links, fuel: np.ndarray, other: np.ndarray) -> bool:
    """Pass fuel over the links, where no claim is in the way. Return whether the search is over."""
    state = queue.state
    lock(state, LOCK)
    is_over = not (state[SIZE] or state[IS_SHORT] or state[HOLDERS])
    for link in range(len(links.heads)):
        head = links.heads[link]
        offered = fuel[links.tails[link]] if len(links.tails) else FULL
        if offered > max(fuel[head], state[NEEDED] - (other[head] if len(other) else FULL)):
            start, tier, row = row_of(tiling, links.head_cells[link])
            down, across = owner(tiling, row, links.head_cells[link] - start)
            block, is_over = block_of(queue, tier + down, across), False
            if not queue.blocks[BLOCKERS, block]:
                fuel[head] = offered
                enqueue(queue, tier + down, across, offered, 1 << (row - down * TILE_HEIGHT))
                offer(queue, block)
    unlock(state, LOCK)
    return is_over
