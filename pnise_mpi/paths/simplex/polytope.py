"""The envelope of some routes over a region, as the vertices of the polytope beneath it.

A route is a plane, given by its `values` at the region's tips. A place in the region is given
by its `shares` of those tips. Each vertex lies on exactly as many planes and walls as there
are tips; where more meet, it is repeated. So a cut links its new vertices by counting alone,
and rounding cannot tear the polytope.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, subroutine

# A route that gains no more than this share on the envelope ties with it.
SAME = 2.5e-13
OPEN, CONFIRMED, CUT = 0, 1, 2
DOWN = -1  # The edge under a tip of the region, which has no other end.
SLOT_BITS, SLOT_MASK = 3, 7
NO_ROOM = -1


class Polytope(NamedTuple):
    """Reusable storage. Vertices are only ever added; the caller keeps their count."""

    shares: np.ndarray
    height: np.ndarray
    planes: np.ndarray  # A slot for each: a route's number, or a negative one for a wall.
    across: np.ndarray  # The vertex at the end of the edge that leaves each plane, and its slot.
    state: np.ndarray
    lost: np.ndarray  # The vertices that the latest cut took off.


def make_polytope(vertices: int, tips: int) -> Polytope:
    return Polytope(
        np.empty((vertices, tips)),
        np.empty(vertices),
        np.empty((vertices, tips), np.int32),
        np.empty((vertices, tips), np.int32),
        np.empty(vertices, np.int8),
        np.empty(vertices, np.int32),
    )


@helper
def value_at(shares: np.ndarray, vertex: int, values: np.ndarray) -> float:
    total = 0.0
    for tip in range(shares.shape[1]):
        total += shares[uint64(vertex), uint64(tip)] * values[uint64(tip)]
    return total


@helper
def _is_cut_off(polytope: Polytope, vertex: int, values: np.ndarray) -> bool:
    if polytope.state[uint64(vertex)] == CUT:
        return False
    return value_at(polytope.shares, vertex, values) < polytope.height[uint64(vertex)] * (1 - SAME)


@helper
def _place_on_edge(polytope: Polytope, new: int, lost: int, kept: int, values: np.ndarray) -> None:
    """A kept vertex that ties with the plane is repeated, and need not be confirmed again."""
    shares, height, _, _, state, _ = polytope
    of_lost, of_kept, state[new] = 1.0, 0.0, OPEN
    if kept != DOWN:
        above = height[lost] - value_at(shares, lost, values)
        below = value_at(shares, kept, values) - height[kept]
        of_lost, of_kept = below / (above + below), above / (above + below)
        if below <= SAME * height[kept]:
            of_lost, of_kept, state[new] = 0.0, 1.0, state[kept]
    for tip in range(shares.shape[1]):
        shares[new, tip] = of_lost * shares[lost, tip] + of_kept * shares[max(kept, 0), tip]
    height[new] = value_at(shares, new, values) if of_lost else height[kept]


@helper
def _round_the_face(polytope: Polytope, vertex: int, slot: int, other_slot: int) -> int:
    """Leave a lost vertex by `other_slot`, along the face of both slots, up to a new vertex."""
    _, _, planes, across, state, _ = polytope
    plane, way = planes[vertex, slot], across[vertex, other_slot]
    while True:
        vertex, slot = way >> SLOT_BITS, 0
        while planes[uint64(vertex), uint64(slot)] != plane:
            slot += 1
        if state[uint64(vertex)] != CUT:
            return vertex << SLOT_BITS | slot
        plane, way = planes[vertex, way & SLOT_MASK], across[vertex, slot]


@subroutine
def cut(polytope: Polytope, count: int, vertex: int, values: np.ndarray, plane: int) -> int:
    """Cut off a vertex, and all others above the plane. Return the new count, or NO_ROOM."""
    _, _, planes, across, state, lost = polytope
    slots, first_new = planes.shape[1], count
    state[vertex], lost[0], losses, done = CUT, vertex, 1, 0
    while done < losses:
        for slot in range(slots):
            other = across[lost[done], slot] >> SLOT_BITS
            if other != DOWN and _is_cut_off(polytope, other, values):
                state[other], lost[losses] = CUT, other
                losses += 1
        done += 1
    if count + losses * slots > len(state):
        return NO_ROOM

    for index in range(losses):
        old = int64(lost[index])
        for slot in range(slots):
            way = across[old, slot]
            kept = int64(way >> SLOT_BITS)
            if kept != DOWN and state[kept] == CUT:
                continue
            _place_on_edge(polytope, count, old, kept, values)
            for other in range(slots):
                planes[count, other] = planes[old, other]
            planes[count, slot], across[count, slot] = plane, way
            across[old, slot] = count << SLOT_BITS | slot
            if kept != DOWN:
                across[kept, way & SLOT_MASK] = count << SLOT_BITS | slot
            count += 1
    for index in range(losses):
        old = int64(lost[index])
        for slot in range(slots):
            new = across[old, slot] >> SLOT_BITS
            for other in range(slots if new >= first_new else 0):
                if other != slot:
                    across[new, other] = _round_the_face(polytope, old, slot, other)
    return count


@subroutine
def build(polytope: Polytope, values: np.ndarray) -> int:
    """Start again with a plane for each row. Return the count of vertices, or NO_ROOM."""
    shares, height, planes, across, state, _ = polytope
    count = shares.shape[1]
    for vertex in range(count):
        for slot in range(count):
            shares[vertex, slot] = 0.0
            planes[vertex, slot], across[vertex, slot] = -1 - slot, slot << SLOT_BITS | vertex
        shares[vertex, vertex], planes[vertex, vertex], across[vertex, vertex] = 1.0, 0, DOWN
        height[vertex], state[vertex] = values[0, vertex], OPEN
    for plane in range(1, len(values)):
        for vertex in range(count):
            if _is_cut_off(polytope, vertex, values[plane]):
                count = cut(polytope, count, vertex, values[plane], plane)
                break
        if count == NO_ROOM:
            break
    return count
