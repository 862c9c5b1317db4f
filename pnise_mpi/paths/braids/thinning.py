"""Dropping the arcs that a detour of two arcs beats at both ends of the interval.

Over nearly free ground every arc passes the corridor's test, but most of them fail this one.
"""

import numpy as np
from numba import uint64

from ..jit import helper, kernel
from ..networks.arcs import Csr
from ..networks.subgraph import write_arc

CLEARLY_LESS = 1 - 1e-9  # A detour that merely ties drops nothing.
DENSE = 8  # Arcs a node, from which this pays.
LONGEST_START = 0.5  # Of the node's dearest arc. A detour that starts dearer seldom beats any.
Pair = tuple[float, float]


@kernel
def thin_out(
    arcs: Csr,
    numbers: np.ndarray,
    nodes: int,
    left: Pair,
    right: Pair,
    whole: np.ndarray,
    real: np.ndarray,
) -> None:
    """Pack a fresh copy's remaining arcs, and their `numbers`."""
    first_out, heads, cost = arcs
    at_left, at_right = real[0], real[1]
    # By head: the costs of an arc from the node in hand, and whether a detour beats them.
    direct_left, direct_right, beats, is_beaten = real[2], real[3], whole[0], whole[1]
    if first_out[nodes] <= DENSE * nodes:
        return
    for node in range(nodes):
        direct_left[uint64(node)] = direct_right[uint64(node)] = 0.0
    for arc in range(first_out[nodes]):
        cost1, cost2 = cost[uint64(2 * arc)], cost[uint64(2 * arc + 1)]
        at_left[uint64(arc)] = left[0] * cost1 + left[1] * cost2
        at_right[uint64(arc)] = right[0] * cost1 + right[1] * cost2

    for node in range(nodes):
        first, last = uint64(first_out[uint64(node)]), uint64(first_out[uint64(node + 1)])
        for arc in range(first, last):
            head = heads[arc]
            direct_left[head], direct_right[head], beats[head] = np.inf, np.inf, 0
        dearest = 0.0
        for arc in range(first, last):  # Of parallel arcs, a detour must beat them all.
            head, dearest = heads[arc], max(dearest, at_left[arc])
            direct_left[head] = min(direct_left[head], at_left[arc] * CLEARLY_LESS)
            direct_right[head] = min(direct_right[head], at_right[arc] * CLEARLY_LESS)
        for arc in range(first, last):
            middle, spent_left, spent_right = uint64(heads[arc]), at_left[arc], at_right[arc]
            if spent_left >= LONGEST_START * dearest:
                continue
            for onward in range(uint64(first_out[middle]), uint64(first_out[middle + uint64(1)])):
                head = heads[onward]
                is_less = spent_left + at_left[onward] < direct_left[head]
                beats[head] |= is_less & (spent_right + at_right[onward] < direct_right[head])
        for arc in range(first, last):
            is_beaten[arc] = beats[heads[arc]]
    _pack(arcs, numbers, nodes, is_beaten)


@helper
def _pack(arcs: Csr, numbers: np.ndarray, nodes: int, is_beaten: np.ndarray) -> None:
    first, kept = 0, 0
    for node in range(nodes):
        last = arcs.first_out[uint64(node + 1)]
        for arc in range(first, last):
            cost1, cost2 = arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)]
            write_arc(arcs, kept, arcs.head[uint64(arc)], cost1, cost2)
            numbers[uint64(kept)] = numbers[uint64(arc)]
            kept += 1 - is_beaten[uint64(arc)]
        first, arcs.first_out[uint64(node + 1)] = last, kept
