"""From the whole network to a band, by one search from each end."""

import numpy as np

from ...nise.boxes import Goal
from ..corridors.by_dijkstra import Reached
from ..networks.subgraph import Chosen, copy_subgraph, empty_arcs, trimmed
from ..solver import RouteSolver
from .aiming import BEYOND_THE_ENDS, Profile, frontier_profile, slacks, weights_at
from .band import ARC_BYTES, NODE_BYTES, Band
from .bounding import rounding_factor
from .tuning import Tuning

WIDE_BYTES = 9  # For each node of the network.
BAND_SHARE = 0.8  # Of a rank's memory; the labels get the rest.
SAMPLED_WEIGHTS, SAMPLED_BOXES = 256, 512
Orders = tuple[np.ndarray, np.ndarray]  # Of the listed nodes in their band, and its `outward`.


def first_groups(goal: Goal, boxes: np.ndarray, tuning: Tuning) -> list[np.ndarray]:
    """Runs of boxes that one weight bounds nearly as well as each box's own."""
    starts = np.arange(0, len(boxes), len(boxes) // SAMPLED_BOXES + 1)
    slack = _slacks_of_runs(goal, boxes, starts)[1]
    allowed = tuning.group_slack
    while True:
        cuts, worst, own = [], slack[0], 0.0
        for start, row in zip(starts, slack, strict=True):
            worst, own = np.maximum(worst, row), max(own, row.min())
            if worst.min() > max(allowed, 1.1 * own):
                worst, own = row, row.min()
                cuts.append(start)
        if len(cuts) < tuning.most_groups:
            return np.split(boxes, cuts)
        allowed *= 1.5


def _slacks_of_runs(
    goal: Goal, boxes: np.ndarray, starts: np.ndarray
) -> tuple[Profile, np.ndarray]:
    """Some of the frontier's weights, and at each the greatest slack in each run of boxes."""
    every = frontier_profile(goal)
    first, last = goal.edges_under(boxes[[0, -1]]) + len(BEYOND_THE_ENDS)
    chosen = np.unique(np.linspace(first, last, SAMPLED_WEIGHTS).round().astype(int))
    profile = Profile(every.slopes[chosen], every.optima[chosen])
    step = len(boxes) // (8 * SAMPLED_BOXES) + 1
    return profile, np.maximum.reduceat(slacks(boxes[::step], profile), starts // step)


def _best_weight(goal: Goal, limits: np.ndarray) -> np.ndarray:
    profile, slack = _slacks_of_runs(goal, limits, np.zeros(1, int))
    return weights_at(profile.slopes)[:, slack.argmin()]


def first_band(
    solver: RouteSolver,
    query: int,
    goal: Goal,
    limits: np.ndarray,
    memory: float,
    scouts: bool,
    tuning: Tuning,
) -> tuple[Band | None, bool]:
    """All that a route under one of the limits could use, or None if there is no such route.

    The flag says that the band is only the best part of that: all of it would not fit in memory,
    or the caller `scouts` and it is large enough to be worth lowering the limits first.
    """
    network = solver.trips[query].network
    if WIDE_BYTES * network.nodes > memory:
        raise MemoryError("the distances")
    w1, w2 = _best_weight(goal, limits).tolist()
    rounding = rounding_factor(4 * network.nodes)
    limit = float((limits @ (w1, w2)).max()) * rounding + 1e-290
    nodes, from_source, to_target = solver.searches.under(solver.trips[query], (w1, w2), limit)
    degree = min(tuning.usual_degree, network.arcs // network.nodes + 1)
    most_nodes = int(min(BAND_SHARE * memory / (NODE_BYTES + ARC_BYTES * degree), len(nodes)))
    if scouts and degree * len(nodes) > tuning.scouted_from:
        most_nodes = min(most_nodes, int(tuning.scout_share * len(nodes)))
    if is_partial := len(nodes) > most_nodes:
        through, optimum = from_source + to_target, (goal.corners @ (w1, w2)).min()
        limit = max(np.partition(through, most_nodes)[most_nodes], optimum * rounding)
        nodes, from_source, to_target = (
            a[through <= limit] for a in (nodes, from_source, to_target)
        )
    reached = Reached(nodes, from_source, to_target)
    return band_of(solver, query, (w1, w2), limit, reached, degree, memory), is_partial


def _orders(from_source: np.ndarray, to_target: np.ndarray, has_turns: bool) -> Orders:
    """One order serves both ways, unless a short step can lead far away from the target."""
    if not has_turns:
        return _ascending(to_target - from_source), np.arange(len(to_target))[::-1]
    order = _ascending(to_target)
    return order, _ascending(from_source[order])


def _ascending(values: np.ndarray) -> np.ndarray:
    """A stable order, to nine digits of the largest. Sorting values is quicker than `argsort`."""
    keys = (values * (2**30 / np.abs(values).max(initial=1e-290))).astype(np.int64) << 32
    keys |= np.arange(len(keys))
    keys.sort()
    return keys & 0xFFFFFFFF


def band_of(
    solver: RouteSolver,
    query: int,
    weight: tuple[float, float],
    limit: float,
    reached: Reached,
    usual_degree: int,
    memory: float,
) -> Band | None:
    """The arcs between the nodes that routes under the limit can use."""
    trip = solver.trips[query]
    listed = Chosen(reached.nodes, limit - reached.from_source, reached.to_target)
    order, outward = _orders(reached.from_source, reached.to_target, trip.network.has_turns)
    nodes, count = listed.nodes[order], usual_degree * len(order)
    ends = np.concatenate([np.flatnonzero(nodes == end) for end in trip.ends])
    while len(ends) == 2:
        if NODE_BYTES * len(nodes) + ARC_BYTES * count > memory:
            raise MemoryError("the band")
        copy = empty_arcs(len(nodes), space := count)
        count = copy_subgraph(trip.network, solver.searches.subsets, weight, listed, order, copy)
        if count <= space:
            arcs, numbers = trimmed(*copy)
            steps = solver.naming.steps(nodes[arcs.head], numbers)
            return Band(arcs, steps, int(ends[0]), int(ends[1]), outward.astype(np.uint32))
    return None
