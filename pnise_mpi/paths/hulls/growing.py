"""Dijkstra's algorithm at an interval's own weight, which carries a hull to each node.

That order nearly suits the other weights too. A node whose hull changes later waits again, at the
distance of the routes that changed it, so that those too spread in Dijkstra's order.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..exact.heap import heap_drop_top, heap_push
from ..jit import helper, kernel, lowest_bit, prefetch
from ..networks.arcs import Arcs, arc_at, arc_range, fetch
from ..networks.ruler import Ruler, locate, wander
from ..networks.subset import place_in
from .hull import HULL, become, improve, is_under
from .shapes import Shapes, gaps_of

# An arc of some routes, and the step before it, as a hull gives it. Step 0 stands for none.
STEP = np.dtype(
    [("head", np.uint32), ("arc", np.uint32), ("before", int), ("cost1", float), ("cost2", float)]
)
TRIED = np.dtype([("head", np.uint32), ("place", np.uint32), ("cost1", float), ("cost2", float)])
UNREACHED, WAITING, EXPANDED = range(3)
BATCH = 64  # Arcs that are tested before any is followed.
Pair = tuple[float, float]
# The corridor's nodes, their subset, and a lower bound to the target for each and then for none.
Among = tuple[np.ndarray, np.ndarray, np.ndarray]


class Question(NamedTuple):
    source: int
    target: int
    left: Pair
    right: Pair
    weight: Pair
    limit: float  # At that weight, for any route that matters.
    tie_break: float  # What a unit of wander adds to a distance, to order wholly free ground.


class Storage(NamedTuple):
    hulls: np.ndarray  # One for each node, and one to spare.
    steps: np.ndarray
    tried: np.ndarray  # The arcs of one batch.
    heap_place: np.ndarray
    heap_distance: np.ndarray


def make_storage(nodes: int, steps: int) -> Storage:
    heap = np.empty(steps, np.uint32), np.empty(steps)
    return Storage(np.zeros(nodes + 1, HULL), np.empty(steps, STEP), np.empty(BATCH, TRIED), *heap)


@helper
def _at(weight: Pair, cost1: float, cost2: float) -> float:
    return weight[0] * cost1 + weight[1] * cost2


@kernel
def grow_hulls(
    arcs: Arcs, ruler: Ruler, among: Among, question: Question, shapes: Shapes, storage: Storage
) -> tuple[int, int, int]:
    """Return the target's step and shape, and the nodes expanded.

    The step is 0 if the storage or the shapes' allowance of work ran out.
    """
    (nodes, subset, to_target), (hulls, steps, tried, heap_place, heap_distance) = among, storage
    source, target, left, right, weight, limit, tie_break = question
    outside, new, counts = len(nodes), hulls[len(nodes)], shapes.counts[0]
    heap_place[0], heap_distance[0] = place_in(subset, source, outside), 0.0
    hulls[heap_place[0]].state = WAITING
    in_heap, step_count, expanded = 1, 1, 0

    while in_heap and counts.work_left >= 0:
        here, node = hulls[heap_place[0]], int64(nodes[heap_place[0]])
        in_heap -= 1
        heap_drop_top(heap_place, heap_distance, in_heap)
        if node == target or here.state != WAITING:
            continue
        here.state, expanded = EXPANDED, expanded + 1
        first, last, row = arc_range(arcs, node)
        position, room = locate(ruler, node), limit - here.distance

        for batch in range(first, last, BATCH):
            passed = uint64(0)
            for index in range(min(BATCH, last - batch)):  # No branch: few pass, at random.
                head, cost1, cost2 = arc_at(arcs, node, batch + index, row)
                place, arc = place_in(subset, head, outside), tried[uint64(index)]
                arc.head, arc.place, arc.cost1, arc.cost2 = head, place, cost1, cost2
                prefetch(hulls, place)
                fits = _at(weight, cost1, cost2) + to_target[place] <= room
                passed |= uint64(fits & (head != node)) << uint64(index)

            while passed:
                index = lowest_bit(passed)
                passed &= passed - uint64(1)
                arc = tried[uint64(index)]
                head, place, cost1, cost2 = int64(arc.head), arc.place, arc.cost1, arc.cost2
                old, is_first = hulls[place], hulls[place].state == UNREACHED
                new.left = here.left + _at(left, cost1, cost2)
                new.right = here.right + _at(right, cost1, cost2)
                new.shape, new.step = here.shape, step_count
                old_gap, new_gap = gaps_of(shapes, new.shape if is_first else old.shape, new.shape)
                if not is_first and is_under(old, new, old_gap):
                    continue
                length = wander(position, locate(ruler, head))
                new.wander = here.wander + length
                if is_first or is_under(new, old, new_gap):
                    become(old, new)
                elif not improve(shapes, old, new):
                    continue

                if step_count == len(steps):
                    return 0, 0, expanded
                step = steps[uint64(step_count)]
                step.head, step.arc, step.before = head, batch + index, here.step
                step.cost1, step.cost2, step_count = cost1, cost2, step_count + 1
                distance = here.distance + _at(weight, cost1, cost2) + tie_break * length
                if old.state != WAITING or distance < old.distance:
                    old.distance, old.state = distance, WAITING
                    fetch(arcs, head, to_target, False)
                    heap_push(heap_place, heap_distance, in_heap, int64(place), distance)
                    in_heap += 1
    goal = hulls[place_in(subset, target, outside)]
    return int64(goal.step) * (counts.work_left >= 0), int64(goal.shape), expanded
