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
    outward: np.ndarray  # uint32: the nodes in about the order of their distance from the source.

    @property
    def nodes(self) -> int:
        return len(self.arcs.first_out) - 1

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (*self.arcs, self.steps, self.outward))

    @property
    def working_bytes(self) -> int:
        return NODE_BYTES * self.nodes + ARC_BYTES * len(self.steps)


def make_band(arcs: Csr, steps: np.ndarray, ends: np.ndarray, outward: np.ndarray) -> Band:
    return Band(*trimmed(arcs, steps), int(ends[0]), int(ends[1]), outward.astype(np.uint32))


def narrowed(band: Band, kept: np.ndarray) -> tuple[Band, np.ndarray]:
    """The band of the arcs for which `kept` is true, and its nodes' old numbers."""
    return _copied(band, kept, kept, np.ones((band.nodes, 1), bool))


def through_one_of(band: Band, is_wanted: np.ndarray, kept: np.ndarray, exists: np.ndarray) -> Band:
    """The routes that take a wanted arc, whatever else they do.

    It has each node twice: after such an arc, and before one. `exists` is (nodes, 2) likewise.
    """
    return _copied(band, is_wanted, kept, exists)[0]


def _copied(
    band: Band, is_wanted: np.ndarray, kept: np.ndarray, exists: np.ndarray
) -> tuple[Band, np.ndarray]:
    shift, degrees = exists.shape[1] - 1, np.zeros(band.nodes, np.int64)
    _count_kept(band.arcs.first_out, kept, degrees)
    exists = (exists & (degrees > 0)[:, None]).ravel()
    ends = [(band.source << shift) + shift, band.target << shift]
    exists[ends] = True
    nodes, number = np.flatnonzero(exists), np.full(len(exists), -1)
    number[nodes] = np.arange(len(nodes))
    copy = empty_arcs(len(nodes), int(degrees[nodes >> shift].sum()))
    _copy_kept(band.arcs, band.steps, nodes, shift, is_wanted, kept, number, *copy)
    outward = number.reshape(band.nodes, -1)[band.outward, ::-1].ravel()
    return make_band(*copy, number[ends], outward[outward >= 0]), nodes


@kernel
def _count_kept(first_out: np.ndarray, kept: np.ndarray, degrees: np.ndarray) -> None:
    for node in range(len(degrees)):
        count = 0
        for arc in range(first_out[node], first_out[node + 1]):
            count += kept[uint64(arc)]
        degrees[node] = count


@kernel
def _copy_kept(
    arcs: Csr,
    steps: np.ndarray,
    nodes: np.ndarray,
    shift: int,
    is_wanted: np.ndarray,
    kept: np.ndarray,
    number: np.ndarray,
    copy: Csr,
    copied_steps: np.ndarray,
) -> None:
    count = 0
    for index in range(len(nodes)):
        copy.first_out[index] = count
        node, is_before = nodes[index] >> shift, nodes[index] & shift
        first, last, row = arc_range(arcs, node)
        for arc in range(first, last):
            head, cost1, cost2 = arc_at(arcs, node, arc, row)
            new_head = number[uint64((head << shift) + (is_before > is_wanted[uint64(arc)]))]
            write_arc(copy, count, new_head, cost1, cost2)
            copied_steps[uint64(count)] = steps[uint64(arc)]
            count += kept[uint64(arc)] & (new_head >= 0)
    copy.first_out[len(nodes)] = count
