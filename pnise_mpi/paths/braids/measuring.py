"""Shortest routes in a braid, found by taking its nodes in order."""

import numpy as np
from numba import int64, uint32, uint64

from ..exact.heap import heap_drop_top, heap_push
from ..exact.routes import compensated
from ..jit import helper, kernel, subroutine
from ..networks.ruler import TIE
from .braid import Original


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


@helper
def _accumulate(counts: np.ndarray, size: int) -> None:
    for index in range(size):
        counts[uint64(index + 1)] += counts[uint64(index)]


@kernel
def measure(
    strands: np.ndarray,
    nodes: int,
    w1: float,
    w2: float,
    which: int,
    whole: np.ndarray,
    real: np.ndarray,
) -> tuple[int, int]:
    """Set each strand's excess at one weight, and mark the best route that wanders least.

    Returns the count of the route's strands, and the nodes expanded. `whole[0]` then
    lists those strands, last first. The count is 0 if there is no route.
    """
    count, last = len(strands) - 1, nodes - 1
    route, heap_node, heap_label = whole[0], whole[1], real[0]
    first_out, heads, costs, from_source = whole[2], whole[3], real[1], real[2]
    # The backward graph numbers its nodes from the target, so that it too is searched in order.
    first_in, tails, strand_of, back_costs, to_target = (
        whole[4],
        whole[5],
        whole[6],
        real[3],
        real[4],
    )

    for node in range(nodes + 2):
        first_out[uint64(node)] = first_in[uint64(node)] = 0
    for index in range(count):
        strand = strands[uint64(index)]
        route[uint64(index)], heads[uint64(index)] = strand.tail, strand.head  # For now.
        costs[uint64(index)] = w1 * strand.cost1 + w2 * strand.cost2
        first_out[uint64(strand.tail + 1)] += 1
        first_in[uint64(last - strand.head + 2)] += 1
    _accumulate(first_out, nodes)
    _accumulate(first_in, nodes + 1)
    for index in range(count):
        row = uint64(last - heads[uint64(index)] + 1)
        place = uint64(first_in[row])
        first_in[row] += 1
        tails[place] = last - route[uint64(index)]
        strand_of[place], back_costs[place] = index, costs[uint64(index)]

    expanded = search_in_order(nodes, first_out, heads, costs, from_source, heap_node, heap_label)
    expanded += search_in_order(
        nodes, first_in, tails, back_costs, to_target, heap_node, heap_label
    )
    optimum = from_source[last]
    if optimum == np.inf:
        return 0, expanded

    # From here on a strand costs its wander if it starts a best way to the target, or else inf.
    for index in range(count):
        strand = strands[uint64(index)]
        onward = costs[uint64(index)] + to_target[uint64(last - strand.head)]
        strand.excess[which] = from_source[uint64(strand.tail)] + onward - optimum
        is_tied = onward <= to_target[uint64(last - strand.tail)] * (1 + TIE)
        costs[uint64(index)] = strand.wander if is_tied else np.inf
    wandered = from_source
    search_in_order(nodes, first_out, heads, costs, wandered, heap_node, heap_label)

    node, length = last, 0
    while node:
        place = first_in[last - node]
        while wandered[last - tails[place]] + costs[strand_of[place]] != wandered[node]:
            place += 1
        route[length] = strand_of[place]
        strands[strand_of[place]].routes |= 1 << which
        node, length = last - tails[place], length + 1
    return length, expanded


@kernel
def unfold(
    route: np.ndarray,
    strands: np.ndarray,
    steps: np.ndarray,
    original: Original,
    nodes: np.ndarray,
    arcs: np.ndarray,
) -> tuple[int, float, float]:
    """Write a route's nodes and arcs in the whole network. Return its count of arcs, z1 and z2."""
    length, z1, z2, lost1, lost2 = 0, 0.0, 0.0, 0.0, 0.0
    nodes[0] = original.nodes[0]
    for index in range(len(route) - 1, -1, -1):
        strand = route[index]
        for place in range(strands[strand].first_step, strands[strand + 1].first_step):
            step = uint64(steps[uint64(place)])
            arc = original.strands[step]
            arcs[uint64(length)] = original.arcs[step]
            length += 1
            nodes[uint64(length)] = original.nodes[uint64(arc.head)]
            z1, lost1 = compensated(z1, lost1, arc.cost1)
            z2, lost2 = compensated(z2, lost2, arc.cost2)
    return length, z1, z2
