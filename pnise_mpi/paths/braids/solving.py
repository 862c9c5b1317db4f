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


class BraidSearch:
    """One rank's workspace.

    Fresh memory costs as much as a search of it, so braids share one store, each after the one
    that it came from. Intervals must therefore be solved depth first.
    """

    def __init__(self) -> None:
        self._scratch = make_scratch(0)
        self._route = np.empty((2, 0), np.int64)
        self._arcs, self._store = empty_arcs(0, 0), np.empty(0, STRAND)
        self._settled = 0

    def solve(self, trip: Trip, task: Split, searches: ByDijkstra) -> tuple[Path, Hints, Hints]:
        self._settled, branch = 0, task.interval.hints[LEFT]
        if not isinstance(branch, Branch):
            branch = self._first_branch(self._copied(trip, task, searches.subsets), task.interval)
        braid = self._narrowed(branch, task.interval)
        route = self._measure(braid, task.weight, NEW)
        length, z1, z2 = unfold(route, braid.strands, braid.steps, braid.original, *self._route)
        path = Path(self._route[0, : length + 1].copy(), self._route[1, :length], z1, z2)
        if trip.network.has_turns:
            path = path_along(trip, task.weight, path.nodes)
        searches.exact.settled += self._settled
        return path, (Branch(braid, (LEFT, NEW)), None), (Branch(braid, (NEW, RIGHT)), None)

    def _copied(self, trip: Trip, task: Split, subsets: Subsets) -> Braid:
        """The corridor's nodes, with the arcs between them that pass its test."""
        network = trip.network
        listed, order = in_order(trip, Corridor(task, network.nodes, Accuracy()))
        most_arcs = min(len(order) * network.max_degree, network.arcs)
        arcs, numbers = self._arcs
        if len(order) >= len(arcs.first_out) or most_arcs >= len(numbers):
            arcs, numbers = self._arcs = empty_arcs(2 * len(order), 2 * most_arcs)
        count = copy_subgraph(network, subsets, task.weight, listed, order, self._arcs)
        if (room := max(count + 1, len(order))) > self._route.shape[1]:
            self._scratch, self._route = make_scratch(2 * room), np.empty((2, 2 * room), np.int64)
        ends = tuple(task.interval.left.weight), tuple(task.interval.right.weight)
        thin_out(arcs, numbers, len(order), *ends, *self._scratch)
        count = arcs.first_out[len(order)]
        nodes, strands = listed.nodes[order], self._room(0, count + 1)
        make_strands(arcs, len(nodes), wanders_of(arcs, nodes, trip.ruler), strands)
        original = Original(strands, numbers, nodes)
        return Braid(strands, np.arange(count, dtype=np.int32), len(nodes), original, 0)

    def _first_branch(self, braid: Braid, interval: Interval) -> Branch:
        """Hints are rounded and hold no routes, so both ends are measured again."""
        self._measure(braid, interval.left.weight, LEFT)
        self._measure(braid, interval.right.weight, RIGHT)
        return Branch(braid, (LEFT, RIGHT))

    def _measure(self, braid: Braid, weight: Weight, which: int) -> np.ndarray:
        length, expanded = measure(braid.strands, braid.nodes, *weight, which, *self._scratch)
        if not length:
            raise SolverError(f"the corridor at weights {tuple(weight)} holds no route")
        self._settled += expanded
        return self._scratch.whole[0, :length]

    def _narrowed(self, branch: Branch, interval: Interval) -> Braid:
        (strands, steps, nodes, original, start), ends = branch
        start += len(strands)
        left, right, _ = interval
        share = rounding_slack(len(original.nodes))
        slack = left.weight.value(left) * share + 1e-290, right.weight.value(right) * share + 1e-290
        weights = tuple(left.weight), tuple(right.weight)
        new = self._room(start, len(strands)), np.empty(len(steps), np.int32)
        scratch = self._scratch.whole, self._scratch.real.reshape(-1)
        count, step_count, nodes = narrow(
            strands, steps, nodes, ends, weights, slack, *scratch, *new
        )
        return Braid(new[0][: count + 1], new[1][:step_count], nodes, original, start)

    def _room(self, start: int, strands: int) -> np.ndarray:
        """Braids in a store that proves too small stay there until they are done with."""
        if start + strands > len(self._store):
            self._store = np.empty(3 * (start + strands), STRAND)
        return self._store[start : start + strands]
