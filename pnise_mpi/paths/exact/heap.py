"""A 4-ary heap of nodes, least label first, in two arrays. The caller keeps its size."""

import numpy as np
from numba import uint64

from ..jit import helper


@helper
def heap_push(
    heap_node: np.ndarray, heap_label: np.ndarray, size: int, node: int, label: float
) -> None:
    hole = size
    while hole > 0:
        parent = (hole - 1) >> 2
        if heap_label[uint64(parent)] <= label:
            break
        heap_label[uint64(hole)] = heap_label[uint64(parent)]
        heap_node[uint64(hole)] = heap_node[uint64(parent)]
        hole = parent
    heap_label[uint64(hole)] = label
    heap_node[uint64(hole)] = node


@helper
def heap_drop_top(heap_node: np.ndarray, heap_label: np.ndarray, new_size: int) -> None:
    label = heap_label[uint64(new_size)]
    hole = 0
    while 4 * hole + 1 < new_size:
        best = 4 * hole + 1
        least = heap_label[uint64(best)]
        for child in range(best + 1, min(best + 4, new_size)):
            value = heap_label[uint64(child)]
            best = child if value < least else best
            least = min(value, least)
        if least >= label:
            break
        heap_label[uint64(hole)] = least
        heap_node[uint64(hole)] = heap_node[uint64(best)]
        hole = best
    heap_label[uint64(hole)] = label
    heap_node[uint64(hole)] = heap_node[uint64(new_size)]
