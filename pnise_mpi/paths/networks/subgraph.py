"""Copying out the nodes and arcs that routes within a limit can use."""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel
from .arcs import Arcs, Csr, arc_at, arc_range, fetch
from .network import Network
from .ruler import Ruler, locate, wander
from .subset import Subsets, place_in

LOOKAHEAD = 6


class Chosen(NamedTuple):
    """Nodes in the order of the copy, with lower bounds on their costs at one weight."""

    nodes: np.ndarray  # uint32
    room: np.ndarray  # The limit, less the cost from the source.
    to_target: np.ndarray


def empty_arcs(nodes: int, arcs: int) -> tuple[Csr, np.ndarray]:
    """One arc more than asked, since kernels write an arc before they decide to keep it."""
    csr = Csr(np.empty(nodes + 1, np.int64), np.empty(arcs + 1, np.uint32), np.empty(2 * arcs + 2))
    return csr, np.empty(arcs + 1, np.uint32)


def trimmed(arcs: Csr, numbers: np.ndarray) -> tuple[Csr, np.ndarray]:
    count = arcs.first_out[-1]
    return Csr(arcs.first_out, arcs.head[:count], arcs.cost[: 2 * count]), numbers[:count]


def copy_subgraph(
    network: Network,
    subsets: Subsets,
    weight: tuple[float, float],
    listed: Chosen,
    order: np.ndarray,
    copy: tuple[Csr, np.ndarray],
) -> int:
    """Fill `copy` with the arcs by which the target is within their tail's room; count them.

    The `listed` nodes ascend, and the copy has them in `order`. Its second array takes each arc's
    number in the network. Arcs that it has no space for are only counted.
    """
    chosen, numbers = (
        Chosen(*(array[order] for array in listed)),
        np.empty(len(order) + 1, np.int32),
    )
    numbers[order], numbers[-1] = np.arange(len(order)), -1
    with subsets.of(listed.nodes, network.nodes) as subset:
        return int(_copy(network.forward, *weight, chosen, subset, numbers, *copy))


@helper
def write_arc(copy: Csr, place: int, head: int, cost1: float, cost2: float) -> None:
    copy.head[uint64(place)] = head
    copy.cost[uint64(2 * place)], copy.cost[uint64(2 * place + 1)] = cost1, cost2


@kernel
def _copy(
    arcs: Arcs,
    w1: float,
    w2: float,
    chosen: Chosen,
    subset: np.ndarray,
    numbers: np.ndarray,
    copy: Csr,
    arc_numbers: np.ndarray,
) -> int:
    nodes, room, to_target = chosen
    count, space = 0, len(arc_numbers) - 1
    for index in range(len(nodes)):
        fetch(arcs, int64(nodes[min(index + LOOKAHEAD, len(nodes) - 1)]), room, False)
        node = int64(nodes[index])
        copy.first_out[index] = count
        first, last, row = arc_range(arcs, node)
        for arc in range(first, last):  # Each is written, and kept only if it passes: no branch.
            neighbour, cost1, cost2 = arc_at(arcs, node, arc, row)
            head = int64(numbers[place_in(subset, neighbour, len(nodes))])
            rest = w1 * cost1 + w2 * cost2 + to_target[uint64(max(head, 0))]
            write_arc(copy, min(count, space), head, cost1, cost2)
            arc_numbers[uint64(min(count, space))] = arc
            count += (head >= 0) & (head != index) & (rest <= room[index])
    copy.first_out[len(nodes)] = count
    return count


def wanders_of(arcs: Csr, nodes: np.ndarray, ruler: Ruler) -> np.ndarray:
    """Of each arc of a copy, whose `nodes` are given as the network numbers them."""
    wanders = np.empty(arcs.first_out[len(nodes)])
    _measure_wanders(arcs, nodes, ruler, np.empty((len(nodes), 3)), wanders)
    return wanders


@kernel
def _measure_wanders(
    arcs: Csr, nodes: np.ndarray, ruler: Ruler, places: np.ndarray, wanders: np.ndarray
) -> None:
    for index in range(len(nodes)):
        places[index, 0], places[index, 1], places[index, 2] = locate(ruler, int64(nodes[index]))
    for tail in range(len(nodes)):
        here = places[tail, 0], places[tail, 1], places[tail, 2]
        for arc in range(arcs.first_out[tail], arcs.first_out[tail + 1]):
            head = uint64(arcs.head[uint64(arc)])
            wanders[uint64(arc)] = wander(here, (places[head, 0], places[head, 1], places[head, 2]))
