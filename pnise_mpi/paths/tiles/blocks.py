"""The tiles that wait for a visit, grouped in *blocks* that the ranks of a team claim in turn.

Windows overlap, so no two neighbouring blocks are claimed at once. A block waits for as long as
its key is above zero. The heap only suggests which to take next: one that is full, or out of
order, costs time and loses nothing.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint64

from ..exact.heap import heap_drop_top, heap_push
from ..jit import helper, subroutine
from ..teams.atomics import atomic_max, lock, unlock
from ..teams.team import Team
from .panels import divide

# The words of a queue's state. CHAIN is the longest run of work that had to be done in order.
LOCK, SIZE, IS_SHORT, HOLDERS, VISITS, CLAIMS, CHAIN, NEEDED = range(8)
# The rows of its table of blocks.
KEY, LISTED, BLOCKERS, DONE_AT = range(4)
NO_BLOCK = -1


class Queue(NamedTuple):
    best: np.ndarray  # int32 (tiers, across): the most fuel that a tile has yet to pass on, or 0
    changed_rows: np.ndarray  # int32, likewise: a bit for each row of its window with such fuel
    # int32 (4, blocks), with a border of unused blocks. KEY is the best of a block's tiles, LISTED
    # its key in the heap, and BLOCKERS the claims on it and its neighbours.
    blocks: np.ndarray
    heap_block: np.ndarray
    heap_key: np.ndarray
    state: np.ndarray
    height: int  # Of a block, in tiles. At least 2, so that no two claims touch one tile.
    width: int
    blocks_across: int


def make_queue(team: Team, tiles: tuple[int, int], block: tuple[int, int]) -> Queue:
    down, across = (-(-count // side) for count, side in zip(tiles, block, strict=True))
    best, changed_rows = team.zeros((2, down * block[0], across * block[1]), np.int32)
    blocks = team.zeros((4, (down + 2) * (across + 2)), np.int32)
    heap = team.array(blocks.shape[1], np.uint32), team.array(blocks.shape[1], float)
    return Queue(best, changed_rows, blocks, *heap, team.zeros(8, np.int64), *block, across + 2)


@helper
def block_of(queue: Queue, tier: int, across: int) -> int:
    down, right = divide(tier, queue.height)[0], divide(across, queue.width)[0]
    return (down + 1) * queue.blocks_across + right + 1


@helper
def first_tile(queue: Queue, block: int) -> tuple[int, int]:
    down, right = divide(block, queue.blocks_across)
    return (down - 1) * queue.height, (right - 1) * queue.width


@helper
def enqueue(queue: Queue, tier: int, across: int, fuel: int, rows: int) -> None:
    """The caller must hold a claim beside the tile, or the lock."""
    queue.changed_rows[uint64(tier), uint64(across)] |= rows
    if fuel > queue.best[uint64(tier), uint64(across)]:
        queue.best[uint64(tier), uint64(across)] = fuel
        if fuel > queue.blocks[KEY, uint64(block_of(queue, tier, across))]:
            atomic_max(queue.blocks[KEY], block_of(queue, tier, across), int32(fuel))


@subroutine
def offer(queue: Queue, block: int) -> None:
    """List a block if it can be claimed. The caller must hold the lock."""
    blocks, state, at = queue.blocks, queue.state, uint64(block)
    if blocks[KEY, at] > blocks[LISTED, at] and not blocks[BLOCKERS, at]:
        if state[SIZE] == len(queue.heap_block):
            state[IS_SHORT] = True
            return
        blocks[LISTED, at] = key = blocks[KEY, at]
        heap_push(queue.heap_block, queue.heap_key, state[SIZE], block, -float(key))
        state[SIZE] += 1


@helper
def _next_free(queue: Queue) -> int:
    blocks, state = queue.blocks, queue.state
    while True:
        if not state[SIZE] and state[IS_SHORT]:
            state[IS_SHORT] = False
            for block in range(blocks.shape[1]):
                offer(queue, block)
        if not state[SIZE]:
            return NO_BLOCK
        block, key = int64(queue.heap_block[0]), -queue.heap_key[0]
        state[SIZE] -= 1
        heap_drop_top(queue.heap_block, queue.heap_key, state[SIZE])
        if key == blocks[LISTED, uint64(block)]:
            blocks[LISTED, uint64(block)] = 0
            if not blocks[BLOCKERS, uint64(block)]:  # Otherwise a release will offer it again.
                return block


@subroutine
def claim(queue: Queue) -> int:
    """The best waiting block that has no claimed neighbour."""
    lock(queue.state, LOCK)
    block, blocks = _next_free(queue), queue.blocks
    if block != NO_BLOCK:
        queue.state[HOLDERS] += 1
        for row in range(-1, 2):
            for column in range(-1, 2):
                near = uint64(block + row * queue.blocks_across + column)
                blocks[BLOCKERS, near] += 1
                blocks[DONE_AT, block] = max(blocks[DONE_AT, block], blocks[DONE_AT, near])
    unlock(queue.state, LOCK)
    return block


@subroutine
def release(queue: Queue, block: int, key: int, visits: int) -> None:
    """`key` is the best of what is left in the block. A claim counts as one more visit."""
    blocks, state = queue.blocks, queue.state
    lock(state, LOCK)
    blocks[KEY, block] = key
    blocks[DONE_AT, block] += visits + 1
    state[CHAIN] = max(state[CHAIN], blocks[DONE_AT, block])
    state[VISITS] += visits
    state[CLAIMS] += 1
    for row in range(-1, 2):
        for column in range(-1, 2):
            near = block + row * queue.blocks_across + column
            blocks[BLOCKERS, uint64(near)] -= 1
            if blocks[KEY, uint64(near)] > blocks[LISTED, uint64(near)]:
                offer(queue, near)
    state[HOLDERS] -= 1
    unlock(state, LOCK)
