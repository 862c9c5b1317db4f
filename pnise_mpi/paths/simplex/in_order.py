"""Shortest distances in a braid, found by taking its nodes in order."""

import numpy as np
from numba import int64, uint32, uint64

from ..exact.heap import heap_drop_top, heap_push
from ..jit import subroutine


@subroutine
def search_in_order(
    nodes: int,
    first_out: np.ndarray,
    heads: np.ndarray,
    costs: np.ndarray,
    label: np.ndarray,
    heap_node: np.ndarray,
    heap_label: np.ndarray,
) -> int:
    """Exact distances from node 0; return the nodes expanded.

    A node whose label falls after its turn is expanded again at once, in Dijkstra's order. If
    that happens too often, the order is no use, and Dijkstra's algorithm does all the rest.
    """
    for node in range(nodes):
        label[uint64(node)] = np.inf
    label[0] = 0.0
    turn, in_heap, repeats = 0, 0, 0
    while True:
        if in_heap:
            node, distance = int64(heap_node[0]), heap_label[0]
            in_heap -= 1
            heap_drop_top(heap_node, heap_label, in_heap)
            if distance > label[uint64(node)]:
                continue
            repeats += 1
        elif turn == nodes:
            return nodes + repeats
        elif repeats > nodes // 4:
            for node in range(turn, nodes):
                if label[uint64(node)] < np.inf:
                    heap_push(heap_node, heap_label, in_heap, node, label[uint64(node)])
                    in_heap += 1
            turn = nodes
            continue
        else:
            node, distance = turn, label[uint64(turn)]
            turn += 1
            if distance == np.inf:
                continue
        for arc in range(first_out[uint64(node)], first_out[uint64(node + 1)]):
            head, tentative = uint32(heads[uint64(arc)]), distance + costs[uint64(arc)]
            old = label[head]
            label[head] = tentative if tentative < old else old
            if (tentative < old) & (head < turn):
                heap_push(heap_node, heap_label, in_heap, int64(head), tentative)
                in_heap += 1
