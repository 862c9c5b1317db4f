"""Copying a corridor out of the network."""

import numpy as np
from numba import int64, uint64

from ..arcs import Arcs, arc_at, arc_range
from ..bounds import CLOSED
from ..jit import kernel
from ..ruler import Ruler, locate, wander
from .braid import HEAD_BITS, Braid, room_for
from .wide import BlendSearch


def copy_out(search: BlendSearch, query: int, nodes: np.ndarray) -> Braid:
    """Every arc between `nodes`, which are in order. Its excesses have yet to be measured."""
    whole = search.solver.workspace(query)[1]
    network, inner = whole.network, nodes[(nodes != whole.source) & (nodes != whole.target)]
    nodes = np.concatenate([[whole.source], inner, [whole.target]])
    most = min(len(nodes) * network.max_degree, network.arcs) + 1
    room, places = room_for(most, most, 0), np.empty((len(nodes), 3))
    whole.label[nodes] = np.arange(len(nodes))
    ruler = network.ruler.between(*whole.ends)
    count = _copy(network.forward, nodes, whole.label, ruler, places, room)
    whole.label[nodes] = CLOSED

    tail, head, steps = room.tail[:count], room.head[:count], room.steps[:count]
    cost = search.costs_of(query, nodes[tail], steps >> HEAD_BITS)
    excess, routes = np.empty(cost.shape, np.uint16), np.zeros(count, np.uint8)
    first_step = np.arange(count + 1, dtype=np.int32)
    wanders = room.wander[:count]
    return Braid(tail, head, cost, wanders, excess, routes, first_step, steps, len(nodes))


@kernel
def _copy(
    arcs: Arcs,
    nodes: np.ndarray,
    new_number: np.ndarray,
    ruler: Ruler,
    places: np.ndarray,
    braid: Braid,
) -> int:
    """Write the ends, wander and step of each arc between `nodes`; return how many there are."""
    tails, heads, _, wanders, _, _, _, steps, _ = braid
    for index in range(len(nodes)):
        places[index, 0], places[index, 1], places[index, 2] = locate(ruler, int64(nodes[index]))
    count = 0
    for tail in range(len(nodes) - 1):  # No route goes on from the target.
        node, start = int64(nodes[tail]), count
        first, last, row = arc_range(arcs, node)
        for arc in range(first, last):  # Each is written, and kept only if it counts: no branch.
            neighbour = arc_at(arcs, node, arc, row)[0]
            head = int64(new_number[uint64(neighbour)])
            heads[uint64(count)], steps[uint64(count)] = head, arc << HEAD_BITS | neighbour
            count += (head > 0) & (head != tail)
        here = places[tail, 0], places[tail, 1], places[tail, 2]
        for index in range(start, count):
            there = places[uint64(heads[uint64(index)])]
            tails[uint64(index)] = tail
            wanders[uint64(index)] = wander(here, (there[0], there[1], there[2]))
    return count
