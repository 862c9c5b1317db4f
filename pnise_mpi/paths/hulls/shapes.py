"""The *shape* of a hull: its corners, with their costs counted from the least at each end.

Most nodes only add a constant to another's routes, and so share its shape. A shape also has a
parent, and stands for the sums of its own corners and that one's. Nearby nodes have a near common
ancestor, so comparing them takes only the few corners that have come since.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, subroutine
from ..networks.ruler import TIE

# The next corner is better once the right end's share of the weight is `until` times the left's.
CORNER = np.dtype(
    [("left", float), ("right", float), ("wander", float), ("until", float), ("step", int)]
)
# Its own corners, and how many bends it has with those of its ancestors. A parent comes earlier.
SHAPE = np.dtype([(name, np.int32) for name in ("start", "end", "parent", "bends")])
# How far the first of two shapes rises over the second, and the second over the first.
GAP = np.dtype([("shapes", int), ("first", float), ("second", float)])
GAPS = 1 << 12
COUNTS = np.dtype([("shapes", int), ("corners", int), ("work_left", int)])
POINT = 0  # The shape of a single route, and its corner.
Stretch = tuple[int, int]  # Of corners.


class Shapes(NamedTuple):
    table: np.ndarray
    corners: np.ndarray  # Those beyond the last shape's are scratch.
    counts: np.ndarray  # One COUNTS.
    gaps: np.ndarray  # The latest, since neighbouring nodes ask about the same two shapes.


def make_shapes(room: int, work: int) -> Shapes:
    """`room` is for corners, and `work` is how many may be compared."""
    table, corners = np.empty(room // 2, SHAPE), np.empty(room, CORNER)
    table[POINT], corners[POINT] = (0, 1, POINT, 0), (0, 0, 0, np.inf, 0)
    return Shapes(table, corners, np.array([(1, 1, work)], COUNTS), np.zeros(GAPS, GAP))


def bends_of(shapes: Shapes, shape: int) -> np.ndarray:
    """The ratios at which its best corner changes, ascending."""
    bends = [np.empty(0)]
    while shape != POINT:
        start, end, shape, _ = shapes.table[shape].tolist()
        bends.append(shapes.corners["until"][start : end - 1])
    return np.unique(np.concatenate(bends))


@subroutine
def side_by_side(
    table: np.ndarray, corners: np.ndarray, counts: Any, first: int, second: int
) -> tuple[Stretch, Stretch, int]:
    """What each of two shapes adds to their common ancestor, and that one.

    They leave room for a merger. If there is none, no work is left and the answer is void.
    """
    ancestor, other = first, second
    while ancestor != other:
        ancestor, other = min(ancestor, other), int64(table[uint64(max(ancestor, other))].parent)
    of_first = table[uint64(first)].bends - table[uint64(ancestor)].bends + 1
    size = of_first + table[uint64(second)].bends - table[uint64(ancestor)].bends + 1
    counts.work_left -= size
    if counts.corners + 2 * size >= len(corners):
        counts.work_left, first, second = -1, ancestor, ancestor
    return (
        _written_out(table, corners, first, ancestor, counts.corners + size),
        _written_out(table, corners, second, ancestor, counts.corners + size + of_first),
        ancestor,
    )


@subroutine
def _written_out(
    table: np.ndarray, corners: np.ndarray, shape: int, ancestor: int, scratch: int
) -> Stretch:
    """What a shape adds to an ancestor. If it is a sum, that is written from `scratch` on."""
    if shape == ancestor:
        return POINT, POINT + 1
    own = table[uint64(shape)]
    start, end = int64(own.start), int64(own.end)
    while own.parent != ancestor:
        own = table[uint64(own.parent)]
        one, other, until = end - 1, int64(own.end) - 1, np.inf
        end = scratch + end - start + own.end - own.start - 1
        for place in range(end - 1, scratch - 1, -1):  # Downward, so that it can be in place.
            a, b, total = corners[uint64(one)], corners[uint64(other)], corners[uint64(place)]
            of_one = corners[uint64(one - 1)].until if one > start else -1.0
            of_other = corners[uint64(other - 1)].until if other > own.start else -1.0
            total.left, total.right = a.left + b.left, a.right + b.right
            total.wander, total.until = a.wander + b.wander, until
            one, other = one - (of_one >= of_other), other - (of_one < of_other)
            until = max(of_one, of_other)
        start = scratch
    return start, end


@helper
def gaps_of(shapes: Shapes, old: int, new: int) -> tuple[float, float]:
    """At most how far the old shape rises over the new one, and the new over the old."""
    if old == new:
        return 0.0, 0.0
    table, corners, counts, gaps = shapes
    first, second = int64(min(old, new)), int64(max(old, new))
    gap = gaps[uint64(first * 1237 + second & GAPS - 1)]
    if gap.shapes != first << 32 | second:
        one, other, _ = side_by_side(table, corners, counts[0], first, second)
        gap.shapes = first << 32 | second
        gap.first, gap.second = _gaps_between(corners, one, other)
    return (gap.first, gap.second) if old < new else (gap.second, gap.first)


@helper
def _gaps_between(corners: np.ndarray, first: Stretch, second: Stretch) -> tuple[float, float]:
    one, other, most, least = first[0], second[0], 0.0, 0.0
    for _ in range(first[1] - one + second[1] - other - 2):
        a, b = corners[uint64(one)], corners[uint64(other)]
        of_left = 1 / (1 + min(a.until, b.until))
        above = of_left * (a.left - b.left) + (1 - of_left) * (a.right - b.right)
        most, least = max(most, above), min(least, above)
        one, other = one + (a.until <= b.until), other + (a.until > b.until)
    extent = corners[uint64(one)].left + corners[uint64(other)].left
    extent += corners[uint64(first[0])].right + corners[uint64(second[0])].right
    return most + TIE * extent, TIE * extent - least
