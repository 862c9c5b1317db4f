"""A band: a copy of the nodes and arcs that a route in one of some boxes could use."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel
from ..networks.arcs import Csr, arc_range
from ..networks.subgraph import write_arc
from ..teams.team import Team

# What a band takes while it is searched: its arcs both ways, their copies, and rows of lanes.
NODE_BYTES, ARC_BYTES = 340, 80
USUAL_WORK_A_NODE = 16  # Beside that of a pass over a raster's cells.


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

    def shared_with(self, team: Team) -> "Band":
        steps, outward, *arcs = map(team.shared, (self.steps, self.outward, *self.arcs))
        return self._replace(arcs=Csr(*arcs), steps=steps, outward=outward)


def by_nodes(team: Team, nodes: int, function: Callable[..., None], *arguments: Any) -> None:
    """Call the kernel `function(first, last, *arguments)` for ranges that cover a band's nodes."""
    team.by_strips(nodes, _call, function, arguments, length=team.strip // USUAL_WORK_A_NODE + 1)


def _call(strip: slice, function: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    function(strip.start, strip.stop, *arguments)


def narrowed(team: Team, band: Band, kept: np.ndarray) -> tuple[Band, np.ndarray]:
    """The band of the arcs for which `kept` is true, and its nodes' old numbers."""
    kept = team.shared(kept)
    return _copied(team, band, kept, kept, np.ones((band.nodes, 1), bool))


def through_one_of(
    team: Team, band: Band, is_wanted: np.ndarray, kept: np.ndarray, exists: np.ndarray
) -> Band:
    """The routes that take a wanted arc, whatever else they do.

    It has each node twice: after such an arc, and before one. `exists` is (nodes, 2) likewise.
    """
    return _copied(team, band, team.shared(is_wanted), team.shared(kept), exists)[0]


class Choice(NamedTuple):
    """What a copy of a band holds. A node's place is its old number, shifted, plus its half."""

    places: np.ndarray  # Of the copy's nodes.
    numbers: np.ndarray  # In the copy, of each place; or -1.
    shift: int
    is_wanted: np.ndarray
    kept: np.ndarray


def _copied(
    team: Team, band: Band, is_wanted: np.ndarray, kept: np.ndarray, exists: np.ndarray
) -> tuple[Band, np.ndarray]:
    shift, goes_on = exists.shape[1] - 1, team.array(band.nodes, bool)
    by_nodes(team, band.nodes, _find_tails, band.arcs.first_out, kept, goes_on)
    exists = (exists & goes_on[:, None]).ravel()
    ends = [(band.source << shift) + shift, band.target << shift]
    exists[ends] = True
    places, numbers = np.flatnonzero(exists), np.full(len(exists), -1, np.int32)
    numbers[places] = np.arange(len(places))
    choice = Choice(team.shared(places), team.shared(numbers), shift, is_wanted, kept)

    first_out = team.zeros(len(places) + 1, np.int64)
    by_nodes(team, len(places), _count_kept, band.arcs, choice, first_out)
    count = int(np.cumsum(first_out, out=first_out)[-1])
    arcs = Csr(first_out, team.array(count, np.uint32), team.array(2 * count, float))
    steps = team.array(count, np.uint32)
    by_nodes(team, len(places), _copy_kept, band.arcs, band.steps, choice, arcs, steps)
    outward = numbers.reshape(band.nodes, -1)[band.outward, ::-1].ravel()
    source, target = numbers[ends].tolist()
    return Band(arcs, steps, source, target, outward[outward >= 0].view(np.uint32)), places


@kernel
def _find_tails(
    first: int, last: int, first_out: np.ndarray, kept: np.ndarray, goes_on: np.ndarray
) -> None:
    for node in range(first, last):
        has_arc = False
        for arc in range(first_out[node], first_out[node + 1]):
            has_arc |= kept[uint64(arc)]
        goes_on[node] = has_arc


@helper
def _new_head(arcs: Csr, choice: Choice, place: int, arc: int) -> int:
    """Negative for an arc that the copy lacks."""
    is_before = (place & choice.shift) > choice.is_wanted[uint64(arc)]
    head = choice.numbers[uint64((int64(arcs.head[uint64(arc)]) << choice.shift) + is_before)]
    return head if choice.kept[uint64(arc)] else -1


@kernel
def _count_kept(first: int, last: int, arcs: Csr, choice: Choice, first_out: np.ndarray) -> None:
    for node in range(first, last):
        place, count = choice.places[node], 0
        start, end, _ = arc_range(arcs, place >> choice.shift)
        for arc in range(start, end):
            count += _new_head(arcs, choice, place, arc) >= 0
        first_out[node + 1] = count


@kernel
def _copy_kept(
    first: int,
    last: int,
    arcs: Csr,
    steps: np.ndarray,
    choice: Choice,
    copy: Csr,
    copied_steps: np.ndarray,
) -> None:
    for node in range(first, last):
        place, count, end = choice.places[node], copy.first_out[node], copy.first_out[node + 1]
        arc = arcs.first_out[uint64(place >> choice.shift)]
        while count < end:  # Each arc is written, and kept only if it passes: no branch.
            head = _new_head(arcs, choice, place, arc)
            write_arc(copy, count, head, arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)])
            copied_steps[uint64(count)] = steps[uint64(arc)]
            count, arc = count + (head >= 0), arc + 1
