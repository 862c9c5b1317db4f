"""The queue of Dijkstra's algorithm: a ring of buckets, and a heap for what fits in none."""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, lowest_bit

RING = 4096
CHUNK = 32
CANDIDATES = 64
Ring = tuple[np.ndarray, ...]  # The first five fields of a Queue.


class Queue(NamedTuple):
    """Reusable storage of a search. A bucket is a chain of chunks of the pool."""

    pool_node: np.ndarray
    pool_label: np.ndarray
    next_chunk: np.ndarray
    bucket_end: np.ndarray  # One past a bucket's newest entry; 0 if it is empty.
    occupied: np.ndarray  # A bit a bucket.
    heap_node: np.ndarray
    heap_label: np.ndarray
    batch_node: np.ndarray
    candidate_node: np.ndarray
    candidate_label: np.ndarray
    counters: np.ndarray  # Lets a search go on after the queue has grown.


def make_queue(capacity: int, old: Queue | None = None) -> Queue:
    """Room for `capacity` entries, starting with the contents of `old`."""
    chunks = capacity // CHUNK + RING + 2
    queue = Queue(
        np.empty(chunks * CHUNK, np.uint32),
        np.empty(chunks * CHUNK),
        np.empty(chunks, np.int64),
        np.zeros(RING, np.int64),
        np.zeros(RING // 64, np.uint64),
        np.empty(capacity, np.uint32),
        np.empty(capacity),
        np.empty(capacity, np.uint32),
        np.empty(CANDIDATES, np.uint32),
        np.empty(CANDIDATES),
        np.zeros(6, np.int64),
    )
    for new_array, old_array in zip(queue, old or (), strict=False):
        new_array[: len(old_array)] = old_array
    return queue


@helper
def bucket_of(label: float, per_width: float) -> int:
    return int64(min(label * per_width, 4e18))


@helper
def next_occupied(occupied: np.ndarray, bucket: int) -> int:
    """The first bucket from this one on that holds an entry. There must be one."""
    while True:
        word = occupied[uint64((bucket & (RING - 1)) >> 6)] >> uint64(bucket & 63)
        if word:
            return bucket + lowest_bit(word)
        bucket = (bucket | 63) + 1


@helper
def empty_ring(bucket_end: np.ndarray, occupied: np.ndarray) -> None:
    for word in range(RING // 64):
        while occupied[word]:
            bucket_end[64 * word + lowest_bit(occupied[word])] = 0
            occupied[word] &= occupied[word] - uint64(1)


@helper
def put_in_bucket(
    ring: Ring, slot: int, node: int, label: float, free_chunk: int, fresh_chunk: int
) -> tuple[int, int]:
    """Returns the first free chunk, or 0, and the first that was never used."""
    pool_node, pool_label, next_chunk, bucket_end, occupied = ring
    end = bucket_end[slot]
    if end & (CHUNK - 1) == 0:
        if free_chunk:
            chunk = uint64(free_chunk)
            free_chunk = next_chunk[chunk]
        else:
            chunk = uint64(fresh_chunk)
            fresh_chunk += 1
        next_chunk[chunk] = end
        occupied[slot >> uint64(6)] |= uint64(1) << (slot & uint64(63))
        end = int64(chunk) * CHUNK
    pool_node[uint64(end)] = node
    pool_label[uint64(end)] = label
    bucket_end[slot] = end + 1
    return free_chunk, fresh_chunk


def bucket_width(costs: np.ndarray, distance: float | None) -> float:
    """Any width gives exact distances. This one is quick, for arcs like these sampled ones.

    Nearly every arc should leave its bucket. But where costs span many orders of magnitude,
    buckets that narrow hold one node each, and most arcs would overshoot the ring.
    `distance` is about how far the search will go, if that is known.
    """
    costs = np.sort(costs[costs >= 1e-290])
    if not len(costs):
        return 1.0
    short, usual, long = (float(costs[int(share * len(costs))]) for share in (0.02, 0.35, 0.9))
    return max(short, min(usual, long / 256 if distance is None else distance / RING))
