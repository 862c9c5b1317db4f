"""The label search of a band: each node's list is merged from those of its arcs' heads.

Most nodes add nothing but a shift: they have one arc, or one arc that beats the others. So a node
holds a *view*, a stretch of the pool and a shift, and labels are stored only where lists mix.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel
from ..networks.arcs import Csr
from ..vectors import load
from .merging import (
    SAME,
    Pool,
    Shifted,
    keep_one_a_step,
    keep_promising,
    keep_sample,
    merge,
    write_out,
)
from .visits import DONE, Visits, mark, take_next

# `base` is the view that stored the labels. Any other is the view `parent` reached by `arc`.
VIEW = np.dtype(
    [(name, np.int64) for name in ("start", "end", "base", "parent", "arc")]
    + [("add1", float), ("add2", float)]
)
PROGRESS = np.dtype(
    [(n, np.int64) for n in ("labels", "views", "work", "needed")] + [("sampled", bool)],
    align=True,
)
NONE = 0  # The view with no labels.
FINISHED, PAUSED, NEEDS_LABELS, NEEDS_VIEWS = range(4)
# Sampling can drop a label and take it up again for ever, if a cycle offers it.
MOST_SAMPLED_VISITS = 4


class Test(NamedTuple):
    """What decides whether a label is worth keeping at a node."""

    weights: np.ndarray  # (2, ROW_LANES)
    caps: np.ndarray  # (sectors, ROW_LANES)
    from_source: np.ndarray  # (nodes, ROW_LANES)
    sectors: np.ndarray  # For each node, a bit for each sector that it can serve.
    step: float  # How much z2 the tolerance lets a list lose at one node.
    most_labels: int  # A longer list is sampled, and the search then proves nothing.


class Nodes(NamedTuple):
    current: np.ndarray  # Each node's view.
    seen_views: np.ndarray  # How many views there were at the node's last visit.
    visits: np.ndarray
    order: Visits


@helper
def _shifted(views: np.ndarray, view: int) -> Shifted:
    entry = views[uint64(view)]
    return Shifted(entry.start, entry.end, entry.add1, entry.add2, view)


@helper
def _covers(views: np.ndarray, pool: Pool, first: int, second: int) -> bool:
    """Whether two views of the same labels are shifted so that the first is as good."""
    a, b = views[uint64(first)], views[uint64(second)]
    noise1 = SAME * (a.add1 + pool.z1[uint64(a.start)])
    noise2 = SAME * (a.add2 + pool.z2[uint64(a.end - 1)])
    return a.base == b.base and a.add1 <= b.add1 + noise1 and a.add2 <= b.add2 + noise2


@helper
def _add_view(
    views: np.ndarray, state: np.ndarray, parent: int, arc: int, cost1: float, cost2: float
) -> int:
    number = state[0].views
    new, old = views[uint64(number)], views[uint64(parent)]
    new.start, new.end, new.base, new.parent, new.arc = old.start, old.end, old.base, parent, arc
    new.add1, new.add2 = old.add1 + cost1, old.add2 + cost2
    state[0].views += 1
    return number


@helper
def _gather(
    arcs: Csr,
    node: int,
    nodes: Nodes,
    views: np.ndarray,
    pool: Pool,
    state: np.ndarray,
    offers: np.ndarray,
) -> int:
    """List in `offers` the node's own view, and those that its arcs newly bring; count them."""
    first_out, head, cost = arcs
    offers[0] = nodes.current[uint64(node)]
    count = int64(offers[0] != NONE)
    for arc in range(first_out[uint64(node)], first_out[uint64(node + 1)]):
        parent = nodes.current[uint64(head[uint64(arc)])]
        if parent < nodes.seen_views[uint64(node)]:
            continue
        new = _add_view(views, state, parent, arc, cost[uint64(2 * arc)], cost[uint64(2 * arc + 1)])
        is_needed = True
        for index in range(count):
            is_needed = is_needed and not _covers(views, pool, offers[index], new)
        if not is_needed:
            state[0].views -= 1
            continue
        kept = 0
        for index in range(count):
            offers[kept] = offers[index]
            kept += not _covers(views, pool, new, offers[index])
        offers[kept], count = new, kept + 1
    return count


@helper
def _mix(
    node: int,
    offers: np.ndarray,
    count: int,
    room: int,
    test: Test,
    views: np.ndarray,
    pool: Pool,
    state: np.ndarray,
) -> int:
    """Merge the offers at the top of the pool, with twice `room` as scratch; return the end."""
    top = state[0].labels
    start, other = top, top + room
    end = write_out(pool, _shifted(views, offers[0]), start)
    for index in range(1, count):
        state[0].work += end - start
        end = merge(pool, start, end, _shifted(views, offers[index]), other)
        start, other = other, start
    before, sectors = load(test.from_source, node), int64(test.sectors[uint64(node)])
    end = keep_promising(pool, start, end, test.weights, before, test.caps, sectors, top)
    if test.step > 0:
        end = keep_one_a_step(pool, top, end, test.step)
    if end - top > test.most_labels:
        end = keep_sample(pool, top, end, test.most_labels // 2)
        state[0].sampled = True
    return end


@helper
def _view_of_mix(
    own: int, end: int, is_thinned: bool, views: np.ndarray, pool: Pool, state: np.ndarray
) -> int:
    """The view for the list that `_mix` wrote. It is stored only if no offer will do instead."""
    top, origin = state[0].labels, pool.origin
    if end == top:
        return own
    only, differences = origin[uint64(top)] >> 32, 0
    for place in range(top, end):
        differences |= (origin[uint64(place)] >> 32) ^ only
    first, last = origin[uint64(top)] & 0xFFFFFFFF, origin[uint64(end - 1)] & 0xFFFFFFFF
    if not differences and only == own:
        return own
    # `_covers` takes the labels outside a view to be useless, which thinned ones are not.
    if not (differences or is_thinned) and last - first < 2 * (end - top):
        number = _add_view(views, state, only, -1, 0.0, 0.0)
        views[uint64(number)].start, views[uint64(number)].end = first, last + 1
        return number
    number = _add_view(views, state, NONE, -1, 0.0, 0.0)
    new = views[uint64(number)]
    new.start, new.end, new.base = top, end, number
    state[0].labels = end
    return number


@kernel
def search_labels(
    forward: Csr,
    backward: Csr,
    test: Test,
    nodes: Nodes,
    views: np.ndarray,
    pool: Pool,
    state: np.ndarray,
    offers: np.ndarray,
    most_work: int,
) -> int:
    """Visit the waiting nodes until none is left. After any other status, call again to go on."""
    now = state[0]
    while now.work < most_work:
        node = take_next(nodes.order)
        if node == DONE:
            return FINISHED
        own = nodes.current[uint64(node)]
        if now.views + len(offers) + 1 > len(views):
            mark(nodes.order, node)
            return NEEDS_VIEWS
        count = _gather(forward, node, nodes, views, pool, state, offers)
        view = offers[0]
        if count > 1:
            room = 1
            for index in range(count):
                room += views[uint64(offers[index])].end - views[uint64(offers[index])].start
            now.needed = now.labels + 2 * room
            if now.needed > len(pool.z1):
                mark(nodes.order, node)
                return NEEDS_LABELS
            end = _mix(node, offers, count, room, test, views, pool, state)
            view = _view_of_mix(own, end, test.step > 0, views, pool, state)
            now.work += room
        nodes.current[uint64(node)], nodes.seen_views[uint64(node)] = view, now.views
        nodes.visits[uint64(node)] += 1
        if view != own:
            goes_back = not now.sampled or nodes.visits[uint64(node)] < MOST_SAMPLED_VISITS
            for arc in range(backward.first_out[node], backward.first_out[node + 1]):
                tail = int64(backward.head[uint64(arc)])
                if goes_back or tail > node:
                    mark(nodes.order, tail)
        now.work += 4
    return PAUSED


@kernel
def trace_routes(
    arcs: Csr,
    steps: np.ndarray,
    views: np.ndarray,
    origin: np.ndarray,
    labels: np.ndarray,
    ends: np.ndarray,
    written: np.ndarray,
    values: np.ndarray,
) -> int:
    """Write the `steps` of the routes of `labels`, given as origins, for as many as there is room.

    Route i ends at `ends[i]` in `written`, and costs `values[i]`. Returns how many were done.
    """
    length, cost = 0, arcs.cost
    for route in range(len(labels)):
        label, z1, z2, lost1, lost2 = labels[route], 0.0, 0.0, 0.0, 0.0
        while label:
            view = views[uint64(label >> 32)]
            while view.parent != NONE:
                if view.arc >= 0:
                    if length == len(written):
                        return route
                    written[uint64(length)] = steps[uint64(view.arc)]
                    length += 1
                    # Kahan's sum, as for the corners.
                    add1, add2 = cost[uint64(2 * view.arc)], cost[uint64(2 * view.arc + 1)]
                    add1, add2 = add1 - lost1, add2 - lost2
                    lost1, lost2 = ((z1 + add1) - z1) - add1, ((z2 + add2) - z2) - add2
                    z1, z2 = z1 + add1, z2 + add2
                view = views[uint64(view.parent)]
            label = origin[uint64(label & 0xFFFFFFFF)]
        ends[route], values[route, 0], values[route, 1] = length, z1, z2
    return len(labels)
