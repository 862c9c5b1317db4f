"""Where a search by tiles keeps each cell's label: its *slot*.

The raster is cut into *panels* of a tile's size, whose corners are those of the windows. A row of
panels is a *tier*, and each leg has its own tiers. A search of every node uses the nodes' numbers
as slots. A search of a corridor keeps only the panels that it needs, pushed together in each tier.
With turns, a cell's slot is shifted to make room for its headings, as its number is.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel
from ..networks.subset import EVERY_NODE
from ..networks.tiling import MARGIN, TILE_HEIGHT, TILE_WIDTH, Tiling
from ..teams.team import Team

ABSENT = -1
# A window's slots: the first of its upper panel and that panel's stride, then the lower one's.
Slots = tuple[int, int, int, int]


class Panels(NamedTuple):
    first: np.ndarray  # int64 (tiers, tiles across + 1): the slot of a panel's first cell
    stride: np.ndarray  # int64, a tier: from a cell's slot to that of the cell below
    heading_bits: int
    first_hub: int
    hub_slot: int  # The first hub's.


def whole_panels(team: Team, tiling: Tiling, bits: int, first_hub: int) -> Panels:
    legs = np.arange((first_hub >> bits) // (tiling.rows * tiling.columns))[:, None]
    tops = (legs * tiling.rows + np.arange(tiling.tiles_down + 1) * TILE_HEIGHT).ravel()
    first = team.array((len(tops), tiling.tiles_across + 1), np.int64)
    np.add(tops[:, None] * tiling.columns, np.arange(first.shape[1]) * TILE_WIDTH, out=first)
    stride = team.shared(np.full(len(tops), tiling.columns))
    return Panels(first, stride, bits, first_hub, first_hub)


def packed_panels(
    team: Team, tiling: Tiling, bits: int, first_hub: int, nodes: np.ndarray
) -> tuple[Panels, np.ndarray]:
    """Those under the windows of the nodes' tiles, and the nodes' slots."""
    tiers = (first_hub >> bits) // (tiling.rows * tiling.columns) * (tiling.tiles_down + 1)
    has_node = team.zeros((tiers, tiling.tiles_across + 1), bool)
    team.by_strips(len(nodes), _mark_strip, tiling, bits, first_hub, nodes, has_node)
    first, stride = team.array(has_node.shape, np.int64), team.array(tiers, np.int64)
    panels = Panels(first, stride, bits, first_hub, _pack(has_node, first, stride) << bits)
    if panels.hub_slot > first_hub:  # So no slot needs more bits than a node.
        return whole_panels(team, tiling, bits, first_hub), nodes
    slots = team.array(len(nodes), nodes.dtype)
    team.by_strips(len(nodes), _find_strip, tiling, panels, nodes, slots)
    return panels, slots


def slots_of(tiling: Tiling, panels: Panels, nodes: np.ndarray) -> np.ndarray:
    """ABSENT where a node's panel is not kept."""
    slots = np.empty(len(nodes), EVERY_NODE.dtype)
    _find(tiling, panels, np.asarray(nodes, slots.dtype), slots)
    return np.where(slots == np.iinfo(slots.dtype).max, ABSENT, slots.astype(np.int64))


def _mark_strip(
    strip: slice, tiling: Tiling, bits: int, first_hub: int, nodes: np.ndarray, out: np.ndarray
) -> None:
    _mark(tiling, bits, first_hub, nodes[strip], out)


def _find_strip(
    strip: slice, tiling: Tiling, panels: Panels, nodes: np.ndarray, slots: np.ndarray
) -> None:
    _find(tiling, panels, nodes[strip], slots[strip])


@helper
def divide(number: int, by: int) -> tuple[int, int]:
    quotient = int64(uint64(number) // uint64(by))
    return quotient, number - quotient * by


@helper
def row_of(tiling: Tiling, cell: int) -> tuple[int, int, int]:
    """The first cell of a cell's row, the first tier of its leg, and the row's number."""
    rest, column = divide(cell, tiling.columns)
    leg, row = divide(rest, tiling.rows)
    return cell - column, leg * (tiling.tiles_down + 1), row


@helper
def owner(tiling: Tiling, row: int, column: int) -> tuple[int, int]:
    """The row and column, among the tiles, of a cell's own tile."""
    down = divide(max(row - MARGIN, 0), TILE_HEIGHT)[0]
    across = divide(max(column - MARGIN, 0), TILE_WIDTH)[0]
    return min(down, tiling.tiles_down - 1), min(across, tiling.tiles_across - 1)


@helper
def window_slots(panels: Panels, tier: int, across: int) -> Slots:
    upper, lower, first = uint64(tier), uint64(tier + 1), panels.first[:, uint64(across)]
    return first[upper], panels.stride[upper], first[lower], panels.stride[lower]


@helper
def row_slot(slots: Slots, row: int) -> int:
    below = row - TILE_HEIGHT
    return slots[0] + row * slots[1] if below < 0 else slots[2] + below * slots[3]


@kernel
def _mark(
    tiling: Tiling, bits: int, first_hub: int, nodes: np.ndarray, has_node: np.ndarray
) -> None:
    start, tier, row = row_of(tiling, 0)
    last = -1
    for node in nodes:
        if node >= first_hub:
            return
        cell = int64(node) >> bits
        if cell == last:
            continue
        if cell - start >= tiling.columns:
            start, tier, row = row_of(tiling, cell)
        (down, across), last = owner(tiling, row, cell - start), cell
        has_node[uint64(tier + down), uint64(across)] = True


@kernel
def _pack(has_node: np.ndarray, first: np.ndarray, stride: np.ndarray) -> int:
    """A window lies on its tile's panel and on those below and to the right. Counts the slots."""
    slots = 0
    for tier in range(len(first)):
        width, was_used, above = 0, False, uint64(max(tier - 1, 0))
        for across in range(first.shape[1]):
            is_used = has_node[uint64(tier), uint64(across)] | has_node[above, uint64(across)]
            first[uint64(tier), uint64(across)] = slots + width if is_used | was_used else ABSENT
            width, was_used = width + TILE_WIDTH * (is_used | was_used), is_used
        stride[tier] = width
        slots += width * TILE_HEIGHT
    return slots


@kernel
def _find(tiling: Tiling, panels: Panels, nodes: np.ndarray, slots: np.ndarray) -> None:
    start, tier, inset, bits = -tiling.columns, 0, 0, panels.heading_bits
    for index in range(len(nodes)):
        node = int64(nodes[index])
        if node >= panels.first_hub:
            slots[index] = panels.hub_slot + node - panels.first_hub
            continue
        cell = node >> bits
        if uint64(cell - start) >= uint64(tiling.columns):
            start, tier, row = row_of(tiling, cell)
            down, row = divide(row, TILE_HEIGHT)
            tier += down
            inset = row * panels.stride[tier]
        across, column = divide(cell - start, TILE_WIDTH)
        first = panels.first[uint64(tier), uint64(across)]
        slots[index] = ABSENT if first == ABSENT else node + (first + inset + column - cell << bits)
