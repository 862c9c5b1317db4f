"""Solves inside braids, on one rank."""

import numpy as np

from ...errors import SolverError
from ...nise.geometry import Accuracy, Weight
from ...nise.tasks import Hints, Interval, Split
from ..corridors.blend import rounding_slack
from ..corridors.by_dijkstra import ByDijkstra
from ..corridors.corridor import Corridor
from ..exact.search import Path, path_along
from ..networks.network import Trip
from ..networks.subgraph import copy_subgraph, empty_arcs, wanders_of
from ..networks.subset import Subsets
from .braid import LEFT, NEW, RIGHT, STRAND, Braid, Branch, Original, make_scratch
from .copying import in_order, make_strands
from .measuring import measure, unfold
from .narrowing import narrow
from .thinning import thin_out


def solve_in_braid(trip: Trip, task: Split, searches: ByDijkstra) -> tuple[Path, Hints, Hints]:
    left, right, (branch, _) = task.interval
    if not isinstance(branch, Branch):  # Bounds are rounded and hold no routes, so measure anew.
        branch = Branch(_copied(trip, task, searches.subsets), (LEFT, RIGHT))
        _measure(branch.braid, left.weight, LEFT, searches)
        _measure(branch.braid, right.weight, RIGHT, searches)
    braid = _narrowed(branch, task.interval)
    route, (nodes, arcs) = _measure(braid, task.weight, NEW, searches), braid.scratch.route
    length, z1, z2 = unfold(route, braid.strands, braid.steps, braid.original, nodes, arcs)
    path = Path(nodes[: length + 1].copy(), arcs[:length], z1, z2)
    if trip.network.has_turns:
        path = path_along(trip, task.weight, path.nodes)
    return path, (Branch(braid, (LEFT, NEW)), None), (Branch(braid, (NEW, RIGHT)), None)


def _copied(trip: Trip, task: Split, subsets: Subsets) -> Braid:
    """The corridor's nodes, with the arcs between them that pass its test."""
    network = trip.network
    listed, order = in_order(trip, Corridor(task, network.nodes, Accuracy()))
    nodes = listed.nodes[order]
    arcs, numbers = empty_arcs(len(nodes), min(len(nodes) * network.max_degree, network.arcs))
    count = copy_subgraph(network, subsets, task.weight, listed, order, (arcs, numbers))
    scratch = make_scratch(max(count + 1, len(nodes)))
    ends = tuple(task.interval.left.weight), tuple(task.interval.right.weight)
    thin_out(arcs, numbers, len(nodes), *ends, scratch.whole, scratch.real)
    strands = np.empty(arcs.first_out[-1] + 1, STRAND)
    make_strands(arcs, len(nodes), wanders_of(arcs, nodes, trip.ruler), strands)
    steps = np.arange(len(strands) - 1, dtype=np.int32)
    return Braid(strands, steps, len(nodes), Original(strands, numbers, nodes), scratch)


def _measure(braid: Braid, weight: Weight, which: int, searches: ByDijkstra) -> np.ndarray:
    whole, real, _ = braid.scratch
    length, expanded = measure(braid.strands, braid.nodes, *weight, which, whole, real)
    if not length:
        raise SolverError(f"the corridor at weights {tuple(weight)} holds no route")
    searches.exact.settled += expanded
    return whole[0, :length]


def _narrowed(branch: Branch, interval: Interval) -> Braid:
    (strands, steps, nodes, original, scratch), ends = branch
    left, right, _ = interval
    share = rounding_slack(len(original.nodes))
    slack = left.weight.value(left) * share + 1e-290, right.weight.value(right) * share + 1e-290
    weights = tuple(left.weight), tuple(right.weight)
    new, sums = (np.empty_like(strands), np.empty_like(steps)), scratch.real.reshape(-1)
    count, step_count, nodes = narrow(
        strands, steps, nodes, ends, weights, slack, scratch.whole, sums, *new
    )
    return Braid(new[0][: count + 1], new[1][:step_count], nodes, original, scratch)
