"""The best routes in a braid, at one weight."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from ..exact.routes import compensated
from ..jit import kernel, subroutine
from ..networks.ruler import TIE
from .braid import Braid
from .excess import packed
from .in_order import search_in_order


class Scratch(NamedTuple):
    """Reusable storage. The backward graph numbers its nodes from the target."""

    first_out: np.ndarray
    first_in: np.ndarray
    back_head: np.ndarray
    back_strand: np.ndarray
    heap_node: np.ndarray
    route: np.ndarray  # Strands, the last one first.
    heap_label: np.ndarray
    cost: np.ndarray  # Of each strand, at the latest weight.
    from_source: np.ndarray
    spare: np.ndarray
    to_target: np.ndarray


def make_scratch(size: int) -> Scratch:
    """`size` must exceed a braid's strands and nodes together by 2, for the heap."""
    return Scratch(*np.empty((6, size), np.int32), *np.empty((5, size)))


@kernel
def link(tails: np.ndarray, heads: np.ndarray, nodes: int, scratch: Scratch) -> None:
    """List each node's strands, for the searches that follow."""
    first_out, first_in, back_head, back_strand = scratch[:4]
    for node in range(nodes + 2):
        first_out[uint64(node)] = first_in[uint64(node)] = 0
    for strand in range(len(tails)):
        first_out[uint64(tails[strand] + 1)] += 1
        first_in[uint64(nodes + 1 - heads[strand])] += 1
    for node in range(nodes + 1):
        first_out[uint64(node + 1)] += first_out[uint64(node)]
        first_in[uint64(node + 1)] += first_in[uint64(node)]
    for strand in range(len(tails)):
        row = uint64(nodes - heads[strand])
        place = uint64(first_in[row])
        first_in[row] += 1
        back_head[place], back_strand[place] = nodes - 1 - tails[strand], strand


@subroutine
def _search_forward(braid: Braid, scratch: Scratch) -> None:
    heap = scratch.heap_node, scratch.heap_label
    search_in_order(
        braid.nodes, scratch.first_out, braid.head, scratch.cost, scratch.from_source, *heap
    )


@subroutine
def least_cost(braid: Braid, weights: np.ndarray, scratch: Scratch) -> float:
    """Returns inf if there is no route."""
    cost = scratch.cost
    for strand in range(len(braid.tail)):
        cost[uint64(strand)] = 0.0
    for objective in range(len(weights)):
        weight, row = weights[objective], braid.cost[objective]
        for strand in range(len(row)):
            cost[uint64(strand)] += weight * row[uint64(strand)]
    _search_forward(braid, scratch)
    return scratch.from_source[braid.nodes - 1]


@subroutine
def _break_ties(braid: Braid, next_cost: np.ndarray, scratch: Scratch) -> None:
    """Search again by another cost, over the strands that account for the last search's labels."""
    tails, heads, cost, label = braid.tail, braid.head, scratch.cost, scratch.from_source
    for strand in range(len(tails)):
        arrival = label[uint64(tails[strand])] + cost[strand]
        is_tied = (arrival <= label[uint64(heads[strand])] * (1 + TIE)) & (arrival < np.inf)
        cost[strand] = next_cost[strand] if is_tied else np.inf
    _search_forward(braid, scratch)


@subroutine
def choose_route(braid: Braid, weights: np.ndarray, scratch: Scratch, z: np.ndarray) -> int:
    """List one of the routes that `least_cost` found best. Return its length, and write its costs.

    Ties go to the objectives that have no weight, so that no route dominates it. Then it is the
    one that wanders least.
    """
    for objective in range(len(weights)):
        if weights[objective] == 0:
            _break_ties(braid, braid.cost[objective], scratch)
    _break_ties(braid, braid.wander, scratch)

    _, first_in, back_head, back_strand, _, route = scratch[:6]
    cost, label = scratch.cost, scratch.from_source
    node = last = braid.nodes - 1
    length = 0
    while node:
        place = first_in[last - node]
        while label[last - back_head[place]] + cost[back_strand[place]] != label[node]:
            place += 1
        route[length] = back_strand[place]
        node, length = last - back_head[place], length + 1
    for objective in range(len(z)):
        total, lost, row = 0.0, 0.0, braid.cost[objective]
        for index in range(length):
            total, lost = compensated(total, lost, row[uint64(route[uint64(index)])])
        z[objective] = total
    return length


@kernel
def measure(
    braid: Braid,
    weights: np.ndarray,
    rounding: float,
    unit: float,
    scratch: Scratch,
    z: np.ndarray,
    excess: np.ndarray,
) -> int:
    """Write each strand's excess, and choose a route. Return its length, or 0 if there is none.

    `rounding` is the share of the optimum by which an excess may have come out too high.
    """
    optimum = least_cost(braid, weights, scratch) * (1 + rounding)
    if optimum == np.inf:
        return 0
    tails, heads, last = braid.tail, braid.head, braid.nodes - 1
    _, first_in, back_head, back_strand, heap_node, _ = scratch[:6]
    heap_label, cost, from_source, spare, to_target = scratch[6:]
    for place in range(len(tails)):
        spare[place] = cost[uint64(back_strand[place])]
    search_in_order(last + 1, first_in, back_head, spare, to_target, heap_node, heap_label)
    for strand in range(len(tails)):
        before, after = from_source[uint64(tails[strand])], to_target[uint64(last - heads[strand])]
        spare[strand] = before + cost[strand] + after
    for strand in range(len(tails)):  # Apart, so that it is compiled to vector instructions.
        excess[strand] = packed((spare[strand] - optimum) / unit)
    return choose_route(braid, weights, scratch, z)
