"""Every efficient route of a graph at once, by the bi-objective A* search of Hernández et al.

Partial routes are taken in the order of their least possible z1. So one is worth extending only if
its z2 is under that of all the earlier ones at its node.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..exact.heap import heap_drop_top, heap_push
from ..exact.routes import compensated
from ..exact.search import Search, new_labels
from ..jit import helper, kernel
from ..networks.arcs import Csr
from ..networks.network import Trip
from .merging import SAME
from .workspace import Routes

# A route from the source. Label 0 has no arcs, and any other adds `arc` to its `parent`.
LABEL = np.dtype(
    [(name, np.int32) for name in ("node", "parent", "arc", "length")]
    + [("z1", float), ("z2", float)]
)
GAVE_UP = NO_LABEL = -1


class Storage(NamedTuple):
    labels: np.ndarray
    heap_label: np.ndarray
    heap_z1: np.ndarray
    latest: np.ndarray  # For each node, the last label that was extended from it.
    arrived: np.ndarray  # The labels that reached the target.


def efficient_routes(trip: Trip, exact: Search, most_labels: int) -> Routes | None:
    """And perhaps some that those dominate. None if they take more labels, or there is no route."""
    arcs, to_target = trip.network.forward, []
    for weight in ((1.0, 0.0), (0.0, 1.0)):
        exact.begin(trip, weight)
        to_target.append(exact.as_far_as_the_source(new_labels(trip.network.nodes, np.inf)))
    if to_target[0][trip.source] == np.inf:
        return None
    labels, arrived = np.empty(most_labels + 1, LABEL), np.empty(most_labels + 1, np.int32)
    heap = np.empty(len(labels), np.uint32), np.empty(len(labels))
    storage = Storage(labels, *heap, np.full(trip.network.nodes, NO_LABEL, np.int32), arrived)
    if (count := _search(arcs, *trip.ends, *to_target, storage)) == GAVE_UP:
        return None
    starts = np.r_[0, labels["length"][arrived[:count]].cumsum()]
    routes = Routes(np.empty((count, 2)), starts, np.empty(starts[-1], np.uint32))
    _write_routes(arcs, labels, arrived, routes)
    return routes


@helper
def _is_beaten(labels: np.ndarray, rival: int, z1: float, z2: float, length: int) -> bool:
    """By a label whose z1 is no greater. Of two that tie, the one with fewer arcs wins."""
    if rival == NO_LABEL:
        return False
    other = labels[uint64(rival)]
    is_tied = z2 <= other.z2 * (1 + SAME) and z1 <= other.z1 * (1 + SAME)
    return z2 >= other.z2 * (1 - SAME) and not (is_tied and length < other.length)


@kernel
def _search(
    arcs: Csr, source: int, target: int, rest1: np.ndarray, rest2: np.ndarray, storage: Storage
) -> int:
    """`rest1` and `rest2` bound the costs to the target. Returns how many labels arrived."""
    labels, heap_label, heap_z1, latest, arrived = storage
    first = labels[0]
    first.node, first.length, first.z1, first.z2 = source, 0, 0.0, 0.0
    heap_label[0], heap_z1[0] = 0, rest1[source]
    count, in_heap, arrivals = 1, 1, 0
    while in_heap:
        number, least1 = int64(heap_label[0]), heap_z1[0]
        in_heap -= 1
        heap_drop_top(heap_label, heap_z1, in_heap)
        label = labels[uint64(number)]
        node, z1, z2, length = uint64(label.node), label.z1, label.z2, int64(label.length)
        if _is_beaten(labels, latest[node], z1, z2, length) or _is_beaten(
            labels, latest[target], least1, z2 + rest2[node], length
        ):
            continue
        latest[node] = number
        if label.node == target:
            arrived[arrivals], arrivals = number, arrivals + 1
            continue
        for arc in range(arcs.first_out[node], arcs.first_out[node + uint64(1)]):
            head = arcs.head[uint64(arc)]
            new1, new2 = z1 + arcs.cost[uint64(2 * arc)], z2 + arcs.cost[uint64(2 * arc + 1)]
            if _is_beaten(labels, latest[head], new1, new2, length + 1):
                continue
            if count == len(labels):
                return GAVE_UP
            new = labels[uint64(count)]
            new.node, new.parent, new.arc, new.length = head, number, arc, length + 1
            new.z1, new.z2 = new1, new2
            heap_push(heap_label, heap_z1, in_heap, count, new1 + rest1[head])
            count, in_heap = count + 1, in_heap + 1
    return arrivals


@kernel
def _write_routes(arcs: Csr, labels: np.ndarray, arrived: np.ndarray, routes: Routes) -> None:
    values, starts, steps = routes
    for route in range(len(values)):
        label, z1, z2, lost1, lost2 = labels[arrived[route]], 0.0, 0.0, 0.0, 0.0
        for place in range(starts[route + 1] - 1, starts[route] - 1, -1):
            steps[place] = label.arc
            z1, lost1 = compensated(z1, lost1, arcs.cost[2 * int64(label.arc)])
            z2, lost2 = compensated(z2, lost2, arcs.cost[2 * int64(label.arc) + 1])
            label = labels[label.parent]
        values[route, 0], values[route, 1] = z1, z2
