"""The layouts of a network, and the few operations through which kernels read any of them."""

from typing import Any, NamedTuple

import numpy as np
from numba import int64, uint64
from numba.extending import overload

from ..jit import INLINED, helper, prefetch
from .cells import cell_costs, cell_start


class Csr(NamedTuple):
    """Stored arcs. Those of node v are first_out[v] up to first_out[v + 1]."""

    first_out: np.ndarray  # int64
    head: np.ndarray  # uint32
    cost: np.ndarray  # float64: arc a costs cost[2a] and cost[2a + 1]


class Raster(NamedTuple):
    """Arcs computed on the fly. The arcs of a cell are numbered by their move.

    The arrays go on beyond the last cell, so that vector instructions may overrun it.
    """

    cost: np.ndarray  # This and the palette are as cells.py stores them.
    palette: np.ndarray
    open_moves: np.ndarray  # uint16, a bit a move
    steps: np.ndarray  # int64 (moves, 3): offsets to the head and to the two crossed cells
    quarter_lengths: np.ndarray  # float64 (1 or rows, moves)
    rows: int
    columns: int


class Staged(NamedTuple):
    """A raster with stops or turns, in one direction. stops.py explains its nodes.

    A node's arcs are its open choices, numbered below the count of moves, and then its links.
    """

    raster: Raster
    heading_bits: int
    first_hub: int
    first_choice: np.ndarray  # int64 (headings,)
    choices: np.ndarray  # int64 (headings, moves, 2): a move, and the offset to its head
    turn_cost: np.ndarray  # float64 (headings, moves, 2)
    is_stop: np.ndarray  # bool, a cell: False where no node has a link
    link_tail: np.ndarray  # int64, ascending. Links cost nothing.
    link_head: np.ndarray


Arcs = Csr | Raster | Staged


def _by_layout(for_csr: Any, for_raster: Any, for_staged: Any) -> Any:
    """One name for an implementation a layout, chosen when a kernel is compiled."""
    implementations = {Csr: for_csr, Raster: for_raster, Staged: for_staged}

    def operation(*_arguments: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    @overload(operation, strict=False, jit_options=INLINED)
    def choose(*arguments: Any) -> Any:
        return implementations[arguments[0].instance_class]

    return operation


def _csr_range(arcs: Csr, node: int) -> tuple[int, int, int]:
    return arcs.first_out[uint64(node)], arcs.first_out[uint64(node + 1)], 0


def _raster_range(arcs: Raster, node: int) -> tuple[int, int, int]:
    row = int64(uint64(node) // uint64(arcs.columns)) if len(arcs.quarter_lengths) > 1 else 0
    return 0, len(arcs.steps), row


@helper
def _first_link(link_tail: np.ndarray, node: int) -> int:
    low, high = 0, len(link_tail)
    while low < high:
        middle = (low + high) >> 1
        if link_tail[uint64(middle)] < node:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _cell(arcs: Staged, node: int) -> int:
    return int64(uint64(node >> arcs.heading_bits) % uint64(len(arcs.is_stop)))


@helper
def _heading(arcs: Staged, node: int) -> int:
    return uint64(node & (len(arcs.first_choice) - 1))


def _staged_range(arcs: Staged, node: int) -> tuple[int, int, int]:
    cell, is_hub = _cell(arcs, node), node >= arcs.first_hub
    _, last, row = arc_range(arcs.raster, cell)
    first = last if is_hub else arcs.first_choice[_heading(arcs, node)]
    if is_hub or arcs.is_stop[uint64(cell)]:
        last += _first_link(arcs.link_tail, node + 1) - _first_link(arcs.link_tail, node)
    return first, last, row << 32 | cell


def _csr_arc(arcs: Csr, node: int, arc: int, row: int) -> tuple[int, float, float]:
    return int64(arcs.head[uint64(arc)]), arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)]


def _raster_arc(arcs: Raster, node: int, arc: int, row: int) -> tuple[int, float, float]:
    move = uint64(arc)
    if not (arcs.open_moves[uint64(node)] >> arc) & 1:
        return int64(node), np.nan, np.nan
    head = node + arcs.steps[move, 0]
    cost, palette, quarter = arcs.cost, arcs.palette, arcs.quarter_lengths[uint64(row), move]
    start, end = cell_costs(cost, palette, node), cell_costs(cost, palette, head)
    near = cell_costs(cost, palette, node + arcs.steps[move, 1])
    far = cell_costs(cost, palette, node + arcs.steps[move, 2])
    # Summed in pairs, so that an arc and its reverse agree to the last bit.
    first = (start[0] + end[0]) + (near[0] + far[0])
    second = (start[1] + end[1]) + (near[1] + far[1])
    return head, quarter * first, quarter * second


def _staged_arc(arcs: Staged, node: int, arc: int, place: int) -> tuple[int, float, float]:
    link = arc - len(arcs.raster.steps)
    if link >= 0:
        return arcs.link_head[uint64(_first_link(arcs.link_tail, node) + link)], 0.0, 0.0
    heading, choice, cell = _heading(arcs, node), uint64(arc), place & 0xFFFFFFFF
    move, offset = arcs.choices[heading, choice, 0], arcs.choices[heading, choice, 1]
    head, cost1, cost2 = arc_at(arcs.raster, cell, move, int64(uint64(place) >> uint64(32)))
    return (
        node if head == cell else node + offset,
        cost1 + arcs.turn_cost[heading, choice, 0],
        cost2 + arcs.turn_cost[heading, choice, 1],
    )


def _csr_announce(arcs: Csr, node: int) -> None:
    prefetch(arcs.first_out, node)


def _raster_announce(arcs: Raster, node: int) -> None:
    prefetch(arcs.open_moves, node)


def _staged_announce(arcs: Staged, node: int) -> None:
    pass


def _csr_fetch(arcs: Csr, node: int, label: np.ndarray, by_node: bool) -> None:
    first = arcs.first_out[uint64(node)]
    last = arcs.first_out[uint64(node + 1)] - 1
    prefetch(arcs.head, first)
    prefetch(arcs.head, last)
    for line in range(4):
        prefetch(arcs.cost, min(2 * first + 8 * line, 2 * last))
    prefetch(arcs.cost, 2 * last)


def _raster_fetch(arcs: Raster, node: int, label: np.ndarray, by_node: bool) -> None:
    for rows_away in range(-2, 3):
        cell = node + rows_away * arcs.columns
        prefetch(arcs.cost, cell_start(arcs.cost, cell - 1))
        prefetch(arcs.cost, cell_start(arcs.cost, cell + 2) - 1)
        if by_node:
            prefetch(label, cell)


def _staged_fetch(arcs: Staged, node: int, label: np.ndarray, by_node: bool) -> None:
    cell, heading = _cell(arcs, node), _heading(arcs, node)
    prefetch(arcs.raster.open_moves, cell)
    for choice in range(arcs.first_choice[heading], len(arcs.raster.steps)):
        move = arcs.choices[heading, uint64(choice), 0]
        head = cell + arcs.raster.steps[uint64(move), 0]
        prefetch(arcs.raster.cost, cell_start(arcs.raster.cost, head))
        if by_node:
            prefetch(label, node + arcs.choices[heading, uint64(choice), 1])


# (first arc, one past the last arc, a token to hand to arc_at)
arc_range = _by_layout(_csr_range, _raster_range, _staged_range)
# (head, cost 1, cost 2). A closed move is a loop with NaN costs, which fails every comparison.
arc_at = _by_layout(_csr_arc, _raster_arc, _staged_arc)
# Two stages of prefetching: the second reads what the first one loaded, and takes the labels too
# if they are indexed by node.
announce = _by_layout(_csr_announce, _raster_announce, _staged_announce)
fetch = _by_layout(_csr_fetch, _raster_fetch, _staged_fetch)
