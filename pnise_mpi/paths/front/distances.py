"""Distances inside a band at several weights at once, and the arcs that they rule out."""

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel, lowest_bit
from ..networks.arcs import Csr
from ..vectors import add, exceeds, filled_row, lesser, load, multiply, smallest, store, where
from .visits import DONE, Visits, mark, take_next


@helper
def weighted(weights: np.ndarray, z1: float, z2: float) -> object:
    """`weights` is (2, ROW_LANES)."""
    return add(
        multiply(load(weights, 0), filled_row(z1)), multiply(load(weights, 1), filled_row(z2))
    )


@kernel
def spread(
    arcs: Csr,
    start: int,
    order: tuple[np.ndarray, np.ndarray],
    weights: np.ndarray,
    distance: np.ndarray,
    z1_part: np.ndarray,
    visits: Visits,
) -> None:
    """Lower the (nodes, ROW_LANES) infinite `distance` to that from `start`.

    `z1_part` starts as zeros, and becomes the z1 of each of those shortest routes. `order` lists
    the nodes as they should be visited, and then each one's place in that list.
    """
    first_out, head, cost = arcs
    nodes, ranks = order
    distance[start] = 0.0
    mark(visits, int64(ranks[start]))
    while True:
        rank = take_next(visits)
        if rank == DONE:
            return
        node = int64(nodes[uint64(rank)])
        here = load(distance, node)
        for arc in range(first_out[uint64(node)], first_out[uint64(node + 1)]):
            other = int64(head[uint64(arc)])
            step = weighted(weights, cost[uint64(2 * arc)], cost[uint64(2 * arc + 1)])
            old, new = load(distance, other), add(here, step)
            if exceeds(old, new):
                store(distance, other, lesser(new, old))
                z1 = add(load(z1_part, node), filled_row(cost[uint64(2 * arc)]))
                store(z1_part, other, where(exceeds(old, new), z1, load(z1_part, other)))
                mark(visits, int64(ranks[uint64(other)]))


@kernel
def cheapest_arcs(first: int, last: int, arcs: Csr, w1: float, w2: float, out: np.ndarray) -> None:
    for node in range(first, last):
        least = np.inf
        for arc in range(arcs.first_out[node], arcs.first_out[node + 1]):
            cost1, cost2 = arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)]
            least = min(least, w1 * cost1 + w2 * cost2)
        out[node] = least


@helper
def _through(
    arcs: Csr, arc: int, weights: np.ndarray, before: object, to_target: np.ndarray
) -> object:
    step = weighted(weights, arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)])
    return add(add(before, step), load(to_target, int64(arcs.head[uint64(arc)])))


@kernel
def least_detours(
    first: int,
    last: int,
    arcs: Csr,
    weights: np.ndarray,
    from_source: np.ndarray,
    to_target: np.ndarray,
    per_optimum: np.ndarray,
    detour: np.ndarray,
) -> None:
    """For each arc, the best route by it as a multiple of the optimum, at its best weight."""
    for node in range(first, last):
        for arc in range(arcs.first_out[node], arcs.first_out[node + 1]):
            through = _through(arcs, arc, weights, load(from_source, node), to_target)
            detour[uint64(arc)] = smallest(multiply(through, load(per_optimum, 0)))


@kernel
def sectors_of_arcs(
    first: int,
    last: int,
    arcs: Csr,
    weights: np.ndarray,
    from_source: np.ndarray,
    to_target: np.ndarray,
    caps: np.ndarray,
    kin: np.ndarray,
    of_arc: np.ndarray,
    of_node: np.ndarray,
) -> None:
    """Set bit s where the best routes by an arc or node are within caps[s] at each weight.

    An arc then takes all the bits of kin[s] untested, since those sectors will share a band.
    """
    first_out = arcs.first_out
    for node in range(first, last):
        before = load(from_source, node)
        through, possible = add(before, load(to_target, node)), 0
        for index in range(len(caps)):
            possible |= int64(not exceeds(through, load(caps, index))) << index
        of_node[node] = possible
        for arc in range(first_out[node], first_out[node + 1] if possible else 0):
            through, bits = _through(arcs, arc, weights, before, to_target), 0
            untried = uint64(possible)
            while untried:
                index = lowest_bit(untried)
                bits |= 0 if exceeds(through, load(caps, index)) else kin[uint64(index)]
                untried &= (untried - uint64(1)) & ~uint64(bits)
            of_arc[uint64(arc)] = bits
