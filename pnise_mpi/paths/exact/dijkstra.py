"""The exact search: Dijkstra's algorithm over a ring of buckets and a heap.

The nodes of a bucket are expanded in any order, which lets their arcs be prefetched. A label
that falls inside the current bucket (by a zero or short arc) or beyond the ring goes to the
heap, which is emptied in exact order. So any bucket width gives exact distances, and no node
is expanded more than twice.
"""

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel, lowest_bit
from ..networks.arcs import Arcs, announce, arc_at, arc_range, fetch
from ..networks.subset import place_in
from .buckets import (
    CANDIDATES,
    CHUNK,
    RING,
    Queue,
    Ring,
    bucket_of,
    empty_ring,
    next_occupied,
    put_in_bucket,
)
from .heap import heap_drop_top, heap_push

LOOKAHEAD = 6
NEEDS_ROOM = -1
# How far a batch has got: its next node, this node's next and last arcs, then this node, its
# token from `arc_range` and its distance.
Cursor = tuple[int, int, int, int, int, float]
# A label for each node of a subset and then a CLOSED one for all others, and that subset.
Labels = tuple[np.ndarray, np.ndarray]
CLOSED = -1.0  # A ceiling that no label gets under.


@helper
def place_of(labels: Labels, node: int) -> int:
    return place_in(labels[1], int64(node), len(labels[0]) - 1)


@helper
def label_of(labels: Labels, node: int) -> float:
    return labels[0][place_of(labels, node)]


@helper
def _fetch(arcs: Arcs, node: int, labels: Labels) -> None:
    fetch(arcs, int64(node), labels[0], len(labels[1]) == 0)


@helper
def _take_bucket(
    arcs: Arcs, labels: Labels, ring: Ring, slot: int, free_chunk: int, batch_node: np.ndarray
) -> tuple[int, int, int]:
    """Make a batch of a bucket's entries that are still current.

    Returns the size of the batch, the count of all the entries, and the first free chunk.
    """
    pool_node, pool_label, next_chunk, bucket_end, occupied = ring
    batch, taken, end = 0, 0, bucket_end[slot]
    bucket_end[slot] = 0
    occupied[slot >> uint64(6)] &= ~(uint64(1) << (slot & uint64(63)))
    while end:
        chunk = uint64(end - 1) // uint64(CHUNK)
        base, live = int64(chunk) * CHUNK, uint64(0)
        taken += end - base
        for entry in range(base, end):
            is_live = label_of(labels, pool_node[uint64(entry)]) == pool_label[uint64(entry)]
            live |= uint64(is_live) << uint64(entry - base)
        while live:
            node = int64(pool_node[uint64(base + lowest_bit(live))])
            live &= live - uint64(1)
            announce(arcs, node)
            batch_node[uint64(batch)] = node
            batch += 1
        end = next_chunk[chunk]
        next_chunk[chunk] = free_chunk
        free_chunk = int64(chunk)
    return batch, taken, free_chunk


@helper
def _propose(
    arcs: Arcs,
    w1: float,
    w2: float,
    labels: Labels,
    batch_node: np.ndarray,
    batch: int,
    cursor: Cursor,
    candidate_node: np.ndarray,
    candidate_label: np.ndarray,
) -> tuple[int, Cursor]:
    """Try the batch's next 64 arcs. Returns a bit for each that improves a label, and the cursor.

    Whether an arc improves a label cannot be predicted, so they are marked without branching.
    """
    index, arc, last, node, row, distance = cursor
    count, improved = 0, uint64(0)
    while count < CANDIDATES:
        if arc == last:
            if index == batch:
                break
            if index + LOOKAHEAD < batch:
                _fetch(arcs, batch_node[uint64(index + LOOKAHEAD)], labels)
            node = int64(batch_node[uint64(index)])
            index += 1
            distance = label_of(labels, node)
            arc, last, row = arc_range(arcs, node)
        for _ in range(min(last - arc, CANDIDATES - count)):
            head, cost1, cost2 = arc_at(arcs, node, arc, row)
            tentative = distance + (w1 * cost1 + w2 * cost2)
            candidate_node[uint64(count)] = head
            candidate_label[uint64(count)] = tentative
            improved |= uint64(tentative < label_of(labels, head)) << uint64(count)
            arc += 1
            count += 1
    return improved, (index, arc, last, node, row, distance)


@kernel
def settle(
    arcs: Arcs,
    w1: float,
    w2: float,
    start: int,
    stop: int,
    label: np.ndarray,
    subset: np.ndarray,
    width: float,
    max_degree: int,
    arc_count: int,
    queue: Queue,
) -> int:
    """Lower each label to its node's distance from `start`; return the nodes expanded.

    A label's value on entry is its ceiling: no route through the node at that distance or more
    is followed. The search ends once `stop` is settled, or never if `stop` is negative. After
    NEEDS_ROOM, call again with a larger copy of the queue and a negative `start`.
    """
    # Unpacked once: each use of a field would copy the whole tuple, which slows compiling.
    ring, bucket_end, occupied = queue[:5], queue.bucket_end, queue.occupied
    heap_node, heap_label, batch_node, candidate_node, candidate_label, saved = queue[5:]
    per_width, labels = 1.0 / width, (label, subset)
    if start >= 0:
        empty_ring(bucket_end, occupied)
        if label_of(labels, start) < 0:
            return 0
        label[place_of(labels, start)] = 0.0
        heap_node[0], heap_label[0] = start, 0.0
        current, in_ring, in_heap, free_chunk, fresh_chunk, expanded = 0, 0, 1, 0, 1, 0
    else:
        current, in_ring, in_heap = saved[0], saved[1], saved[2]
        free_chunk, fresh_chunk, expanded = saved[3], saved[4], saved[5]

    while True:
        slot = uint64(current & (RING - 1))
        end = bucket_end[slot]
        most_pushes = min((in_ring if end else 1) * max_degree, arc_count)
        if in_ring + in_heap + most_pushes >= len(heap_node):
            saved[0], saved[1], saved[2] = current, in_ring, in_heap
            saved[3], saved[4], saved[5] = free_chunk, fresh_chunk, expanded
            return NEEDS_ROOM

        # Take the entries that are still current from the bucket, or else one from the heap.
        batch = 0
        if end:
            batch, taken, free_chunk = _take_bucket(
                arcs, labels, ring, slot, free_chunk, batch_node
            )
            in_ring -= taken
            for index in range(min(batch, LOOKAHEAD)):
                _fetch(arcs, batch_node[uint64(index)], labels)
        elif in_heap and bucket_of(heap_label[0], per_width) <= current:
            batch_node[0] = heap_node[0]
            batch += label_of(labels, heap_node[0]) == heap_label[0]
            in_heap -= 1
            heap_drop_top(heap_node, heap_label, in_heap)
            _fetch(arcs, heap_node[0], labels)
        elif in_ring + in_heap == 0 or (
            stop >= 0 and label_of(labels, stop) * per_width < min(current + 1.0, 4e15)
        ):
            return expanded
        else:
            current = next_occupied(occupied, current) if in_ring else 1 << 62
            if in_heap:
                current = min(current, bucket_of(heap_label[0], per_width))
        expanded += batch

        cursor = 0, 0, 0, 0, 0, 0.0
        while cursor[0] < batch or cursor[1] < cursor[2]:
            improved, cursor = _propose(
                arcs, w1, w2, labels, batch_node, batch, cursor, candidate_node, candidate_label
            )
            while improved:
                candidate = lowest_bit(improved)
                improved &= improved - uint64(1)
                head = int64(candidate_node[uint64(candidate)])
                tentative = candidate_label[uint64(candidate)]
                place = place_of(labels, head)
                if tentative >= label[place]:
                    continue
                label[place] = tentative
                bucket = bucket_of(tentative, per_width)
                if uint64(bucket - current - 1) >= uint64(RING - 1):
                    heap_push(heap_node, heap_label, in_heap, head, tentative)
                    in_heap += 1
                else:
                    slot = uint64(bucket & (RING - 1))
                    free_chunk, fresh_chunk = put_in_bucket(
                        ring, slot, head, tentative, free_chunk, fresh_chunk
                    )
                    in_ring += 1
