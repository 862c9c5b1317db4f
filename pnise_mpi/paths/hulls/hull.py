"""A node's *hull*: the routes to it that are best at some weight of an interval.

A route has a `left` and a `right` cost, at the interval's two ends, and at any weight between it
costs a blend of them. A hull holds the least of each, and a shape.
"""

from typing import Any

import numpy as np
from numba import int64, uint64

from ..jit import helper
from ..networks.ruler import TIE
from .shapes import Shapes, Stretch, side_by_side

# `step` is the last step of its routes. A negative one is the shape whose corners have the steps.
# `distance` and `state` belong to the search.
HULL = np.dtype(
    [(name, float) for name in ("left", "right", "wander", "distance")]
    + [(name, np.int32) for name in ("shape", "step", "state")],
    align=True,
)
Hull = Any  # A HULL, as kernels see it.
STEEPEST = 1e300


@helper
def become(old: Hull, new: Hull) -> None:
    old.left, old.right, old.wander = new.left, new.right, new.wander
    old.shape, old.step = new.shape, new.step


@helper
def is_under(hull: Hull, other: Hull, gap: float) -> bool:
    """At every weight and beyond doubt, given how far its shape rises over the other's."""
    return bool(
        (hull.left * (1 + TIE) + gap < other.left) & (hull.right * (1 + TIE) + gap < other.right)
    )


@helper
def _is_as_low(hull: Hull, other: Hull) -> bool:
    """For two hulls of one shape."""
    return bool((hull.left <= other.left * (1 + TIE)) & (hull.right <= other.right * (1 + TIE)))


@helper
def improve(shapes: Shapes, old: Hull, new: Hull) -> bool:
    """Add the routes of a new hull to the old one; return whether any counts."""
    if old.shape == new.shape and (_is_as_low(old, new) or _is_as_low(new, old)):
        wins_a_tie = _is_as_low(new, old) and new.wander < old.wander * (1 - TIE)
        if wins := wins_a_tie or not _is_as_low(old, new):
            become(old, new)
        return wins
    table, corners, counts = shapes.table, shapes.corners, shapes.counts[0]
    of_old, of_new, parent = side_by_side(
        table, corners, counts, int64(old.shape), int64(new.shape)
    )
    if counts.work_left < 0:
        return False
    start, gained = counts.corners, 0
    end = _merge(corners, old, of_old, new, of_new, start)
    for place in range(start, end):
        gained += corners[uint64(place)].step == new.step
    if gained == end - start:
        become(old, new)
    elif gained:
        shape = table[uint64(counts.shapes)]
        shape.start, shape.end, shape.parent = start, end, parent
        shape.bends = table[uint64(parent)].bends + end - start - 1
        _count_from_least(corners, start, end, old)
        old.shape, old.step = counts.shapes, -counts.shapes
        counts.shapes, counts.corners = counts.shapes + 1, end
    return gained > 0


@helper
def _merge(
    corners: np.ndarray, old: Hull, of_old: Stretch, new: Hull, of_new: Stretch, start: int
) -> int:
    """Write the corners of both hulls together from `start` on, and return their end.

    Of routes that tie, the one that wanders less stays, or else the old one.
    """
    one, other, end = of_old[0], of_new[0], start
    for _ in range(of_old[1] - one + of_new[1] - other):
        old_left = corners[uint64(one)].left + old.left if one < of_old[1] else np.inf
        new_left = corners[uint64(other)].left + new.left if other < of_new[1] else np.inf
        is_new = new_left < old_left
        hull, taken = (new, corners[uint64(other)]) if is_new else (old, corners[uint64(one)])
        one, other = one + (not is_new), other + is_new
        left, right = min(old_left, new_left), taken.right + hull.right
        wander = taken.wander + hull.wander
        if end > start:
            last = corners[uint64(end - 1)]
            ties_left = left <= last.left * (1 + TIE)
            if right >= last.right * (1 - TIE):
                ties = ties_left and right <= last.right * (1 + TIE)
                if not (ties and wander < last.wander * (1 - TIE if is_new else 1 + TIE)):
                    continue
            if ties_left:
                left, right, end = last.left, min(right, last.right), end - 1
            while end - start > 1 and not _bends(corners, end - 1, left, right):
                end -= 1
        corner = corners[uint64(end)]
        corner.left, corner.right, corner.wander, corner.step = left, right, wander, hull.step
        end += 1
    return end


@helper
def _bends(corners: np.ndarray, place: int, left: float, right: float) -> bool:
    """Whether a corner lies under the line from the one before it to these costs."""
    first, middle = corners[uint64(place - 1)], corners[uint64(place)]
    until = (middle.left - first.left) / (first.right - middle.right)
    return bool(until < (left - middle.left) / (middle.right - right))


@helper
def _count_from_least(corners: np.ndarray, start: int, end: int, hull: Hull) -> None:
    """Move the least costs from the corners into their hull."""
    hull.left, hull.right = corners[uint64(start)].left, corners[uint64(end - 1)].right
    hull.wander = corners[uint64(start)].wander
    for place in range(start, end):
        corner, following = corners[uint64(place)], corners[uint64(place + 1)]
        until = (following.left - corner.left) / (corner.right - following.right)
        corner.until = min(until, STEEPEST) if place + 1 < end else np.inf
        corner.left -= hull.left
        corner.right -= hull.right
        corner.wander -= hull.wander
