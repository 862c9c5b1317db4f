"""A band: a copy of the nodes and arcs that a route in one of some boxes could use."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from ..jit import kernel
from ..networks.arcs import Csr, arc_at, arc_range
from ..networks.subgraph import empty_arcs, trimmed, write_arc

# What a band takes while it is searched: its arcs both ways, their copies, and rows of lanes.
NODE_BYTES, ARC_BYTES = 340, 80


class Band(NamedTuple):
    """Nodes are numbered from the target's end to the source's, so that most arcs lead down."""

    arcs: Csr
    steps: np.ndarray  # uint32, an arc: its number in a graph's network, or else its head's.
    source: int
    target: int

    @property
    def nodes(self) -> int:
        return len(self.arcs.first_out) - 1

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (*self.arcs, self.steps))

    @property
    def working_bytes(self) -> int:
        return NODE_BYTES * self.nodes + ARC_BYTES * len(self.steps)


def make_band(arcs: Csr, steps: np.ndarray, ends: np.ndarray) -> Band:
    return Band(*trimmed(arcs, steps), int(ends[0]), int(ends[1]))


def narrowed(band: Band, kept: np.ndarray) -> tuple[Band, np.ndarray]:
    """The band of the arcs for which `kept` is true, and its nodes' old numbers."""
    number, ends = np.zeros(band.nodes, np.int64), [band.source, band.target]
    _mark_tails(band.arcs.first_out, kept, number)
    number[ends] = 1
    nodes = np.flatnonzero(number)
    number[:] = -1
    number[nodes] = np.arange(len(nodes))
    copy = empty_arcs(len(nodes), int(np.count_nonzero(kept)))
    _copy_kept(band.arcs, band.steps, nodes, kept, number, *copy)
    return make_band(*copy, number[ends]), nodes


@kernel
def _mark_tails(first_out: np.ndarray, kept: np.ndarray, has_arc: np.ndarray) -> None:
    for node in range(len(has_arc)):
        for arc in range(first_out[node], first_out[node + 1]):
            has_arc[node] |= kept[uint64(arc)]


@kernel
def _copy_kept(
    arcs: Csr,
    steps: np.ndarray,
    nodes: np.ndarray,
    kept: np.ndarray,
    number: np.ndarray,
    copy: Csr,
    copied_steps: np.ndarray,
) -> None:
    count = 0
    for index in range(len(nodes)):
        copy.first_out[index] = count
        first, last, row = arc_range(arcs, nodes[index])
        for arc in range(first, last):
            head, cost1, cost2 = arc_at(arcs, nodes[index], arc, row)
            write_arc(copy, count, number[uint64(head)], cost1, cost2)
            copied_steps[uint64(count)] = steps[uint64(arc)]
            count += kept[uint64(arc)] & (number[uint64(head)] >= 0)
    copy.first_out[len(nodes)] = count
