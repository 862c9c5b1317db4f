"""BOA* (Hernández Ulloa et al. 2020), the usual exact search for a whole front, in plain numba.

It takes labels in lexicographic order of their costs plus exact lower bounds, so that one number
a node, the least z2 seen there, decides dominance. It keeps no routes, which is in its favour.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

TIE = 1e-12
# A label in the heap: f1 on a grid, so that rounding does not decide ties; f2; f1; its node.
KEY, F2, F1, NODE = range(4)


class Arcs(NamedTuple):
    """By tail. Some may be free or parallel."""

    first_out: np.ndarray
    head: np.ndarray
    costs: np.ndarray  # (2, arcs)
    source: int
    target: int


def boa_star(arcs: Arcs, most_labels: float = math.inf) -> np.ndarray | None:
    """The front from `arcs.source` to `arcs.target`, as rows of (z1, z2) with z1 ascending.

    None if it has not finished after extending `most_labels` labels.
    """
    shape = (len(arcs.first_out) - 1,) * 2
    pattern = arcs.head, arcs.first_out.astype(np.int32)
    rest1, rest2 = (
        dijkstra(csr_array((cost, *pattern), shape).T, indices=arcs.target) for cost in arcs.costs
    )
    if rest1[arcs.source] == math.inf:
        return np.empty((0, 2))
    network = arcs.first_out, arcs.head, *arcs.costs, arcs.source, arcs.target
    found, is_finished = _search(*network, rest1, rest2, float(most_labels))
    points = np.array(found).reshape(-1, 2)
    # Two values of z1 that differ only by rounding can still fall on two sides of a grid line.
    is_beaten = np.r_[points[1:, 0] <= points[:-1, 0] * (1 + TIE), False]
    return points[~is_beaten] if is_finished else None


@njit(cache=True)
def _search(
    first_out: np.ndarray,
    head: np.ndarray,
    cost1: np.ndarray,
    cost2: np.ndarray,
    source: int,
    target: int,
    rest1: np.ndarray,
    rest2: np.ndarray,
    most_labels: float,
) -> tuple[list[tuple[float, float]], bool]:
    per_step = 1 / max(TIE * rest1[source], TIE * cost1.max() if len(cost1) else 0.0, 1e-200)
    to_beat = np.full(len(rest1), np.inf)  # A label's f2 must be under this at its node.
    heap, size, extended = np.empty((1024, 4)), 1, 0
    heap[0] = 0.0, rest2[source], rest1[source], float(source)
    found = []
    while size and extended < most_labels:
        f1, f2, node = heap[0, F1], heap[0, F2], int(heap[0, NODE])
        size -= 1
        _sift_down(heap, size)
        if f2 >= to_beat[node] or f2 >= to_beat[target]:
            continue
        to_beat[node] = f2 * (1 - TIE)
        if node == target:
            found.append((f1, f2))
            continue
        extended += 1
        if size + first_out[node + 1] - first_out[node] > len(heap):
            heap = np.concatenate(
                (heap, np.empty((size + first_out[node + 1] - first_out[node], 4)))
            )
        g1, g2 = f1 - rest1[node], f2 - rest2[node]
        for arc in range(first_out[node], first_out[node + 1]):
            other = head[arc]
            next2 = g2 + cost2[arc] + rest2[other]
            if next2 < to_beat[other] and next2 < to_beat[target]:
                next1 = g1 + cost1[arc] + rest1[other]
                _sift_up(heap, size, (np.rint(next1 * per_step), next2, next1, float(other)))
                size += 1
    return found, size == 0


@njit
def _precedes(key: float, f2: float, heap: np.ndarray, place: int) -> bool:
    return key < heap[place, KEY] or (key == heap[place, KEY] and f2 < heap[place, F2])


@njit
def _move(heap: np.ndarray, origin: int, place: int) -> None:
    for column in range(4):
        heap[place, column] = heap[origin, column]


@njit
def _sift_up(heap: np.ndarray, place: int, label: tuple[float, float, float, float]) -> None:
    while place and _precedes(label[KEY], label[F2], heap, (place - 1) >> 1):
        _move(heap, (place - 1) >> 1, place)
        place = (place - 1) >> 1
    for column in range(4):
        heap[place, column] = label[column]


@njit
def _sift_down(heap: np.ndarray, size: int) -> None:
    """Fill the root with the label that lies just past the heap's end."""
    key, f2, place = heap[size, KEY], heap[size, F2], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _precedes(heap[child + 1, KEY], heap[child + 1, F2], heap, child):
            child += 1
        if _precedes(key, f2, heap, child):
            break
        _move(heap, child, place)
        place = child
    _move(heap, size, place)
