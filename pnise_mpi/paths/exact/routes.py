"""Reading a route out of a search's labels, and adding up its costs."""

from typing import NamedTuple

import numpy as np
from numba import int64

from ..jit import helper, kernel
from ..networks.arcs import Arcs, arc_at, arc_range
from ..networks.ruler import TIE, Ruler, locate, wander
from .dijkstra import NEEDS_ROOM, Labels, label_of, place_of
from .heap import heap_drop_top, heap_push

NO_ROUTE = -2  # The labels are not those of a search that reached the target.


class Trail(NamedTuple):
    """Reusable storage of `trace`: an entry for each node that it meets, and a heap of entries."""

    node: np.ndarray
    distance: np.ndarray  # The node's label, which meanwhile holds the entry's number.
    wander: np.ndarray  # The least from the node to the target.
    following: np.ndarray  # The next entry on that way.
    heap_entry: np.ndarray
    heap_wander: np.ndarray


def make_trail(capacity: int) -> Trail:
    kinds = (np.uint32, np.float64, np.float64, np.uint32, np.uint32, np.float64)
    return Trail(*(np.empty(capacity, kind) for kind in kinds))


@helper
def _enter(trail: Trail, entry: int, node: int, labels: Labels) -> None:
    label, place = labels[0], place_of(labels, node)
    trail.node[entry], trail.distance[entry], trail.wander[entry] = node, label[place], np.inf
    label[place] = -2.0 - entry


@helper
def _entry_of(label: float) -> int:
    """Negative for a node that has none."""
    return int64(-2.0 - min(label, -1.0))


@helper
def _write_route(trail: Trail, entry: int) -> int:
    """Follow the entries to the target's, which is 0. The heap's array takes their nodes."""
    length = 0
    while True:
        trail.heap_entry[length] = trail.node[entry]
        length += 1
        if entry == 0:
            return length
        entry = int64(trail.following[entry])


@kernel
def trace(
    backward: Arcs,
    w1: float,
    w2: float,
    source: int,
    target: int,
    label: np.ndarray,
    subset: np.ndarray,
    ruler: Ruler,
    trail: Trail,
) -> int:
    """Write a shortest route to the start of `trail.heap_entry`; return its length or NEEDS_ROOM.

    The search stored no predecessors. This is a second one, from the target, over the arcs that
    account for a label, and it finds the route among them that wanders least.
    """
    labels = label, subset
    _enter(trail, 0, target, labels)
    trail.wander[0], trail.heap_entry[0], trail.heap_wander[0] = 0.0, 0, 0.0
    entries, in_heap, found = 1, 1, NO_ROUTE
    while in_heap:
        entry, so_far = int64(trail.heap_entry[0]), trail.heap_wander[0]
        in_heap -= 1
        heap_drop_top(trail.heap_entry, trail.heap_wander, in_heap)
        node = int64(trail.node[entry])
        if so_far > trail.wander[entry]:
            continue
        if node == source:
            found = entry
            break
        first, last, row = arc_range(backward, node)
        if max(entries, in_heap) + last - first > len(trail.node):
            found = NEEDS_ROOM
            break
        most, place = trail.distance[entry] * (1 + TIE), locate(ruler, node)
        for arc in range(first, last):
            tail, cost1, cost2 = arc_at(backward, node, arc, row)
            before = label_of(labels, tail)
            met = _entry_of(before)
            if met >= 0:
                if trail.wander[met] <= so_far:
                    continue
                before = trail.distance[met]
            if not (before >= 0 and before + (w1 * cost1 + w2 * cost2) <= most):
                continue
            if met < 0:
                met, entries = entries, entries + 1
                _enter(trail, met, tail, labels)
            total = so_far + wander(locate(ruler, tail), place)
            if total < trail.wander[met]:
                trail.wander[met], trail.following[met] = total, entry
                heap_push(trail.heap_entry, trail.heap_wander, in_heap, met, total)
                in_heap += 1

    for entry in range(entries):
        label[place_of(labels, trail.node[entry])] = trail.distance[entry]
    return _write_route(trail, found) if found >= 0 else found


@helper
def compensated(total: float, lost: float, term: float) -> tuple[float, float]:
    """A step of Kahan's sum: equal routes must stay equal to 1e-12, however long they are."""
    term -= lost
    return total + term, ((total + term) - total) - term


@kernel
def add_up(
    forward: Arcs, w1: float, w2: float, nodes: np.ndarray, arcs: np.ndarray
) -> tuple[float, float]:
    """Write the best arc between each two nodes to `arcs`; return the route's two costs."""
    z1, z2, lost1, lost2 = 0.0, 0.0, 0.0, 0.0
    for index in range(len(arcs)):
        node = int64(nodes[index])
        first, last, row = arc_range(forward, node)
        least, best1, best2 = np.inf, np.inf, np.inf
        for arc in range(first, last):
            head, cost1, cost2 = arc_at(forward, node, arc, row)
            value = w1 * cost1 + w2 * cost2
            if head == nodes[index + 1] and (
                value < least or (value == least and cost1 <= best1 and cost2 <= best2)
            ):
                least, best1, best2, arcs[index] = value, cost1, cost2, arc
        z1, lost1 = compensated(z1, lost1, best1)
        z2, lost2 = compensated(z2, lost2, best2)
    return z1, z2
