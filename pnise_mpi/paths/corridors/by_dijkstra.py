"""The searches of a network by Dijkstra's algorithm alone, which suits any."""

from typing import NamedTuple

import numpy as np
from numba import int32

from ..exact.dijkstra import CLOSED
from ..exact.search import Pair, Path, Search, new_labels
from ..jit import helper, kernel
from ..networks.network import Trip
from ..networks.subset import EVERY_NODE, Subsets
from ..teams.team import Team
from .blend import FROM_SOURCE, NOTHING_PASSES, TO_TARGET, Blend, mix, passes, through
from .bounds import COARSE_STEPS, rounded_down, steps_a_cost
from .corridor import Corridor

# An opening measures routes only up to this multiple of its optimum. Any value above 1 is exact;
# from 1.04 to 1.15 the work is least and nearly the same, on every terrain of the benchmark.
DETOUR = 1.08
# A best route, and lower bounds on the costs from the source and to the target.
Solved = tuple[Path, np.ndarray]


class Reached(NamedTuple):
    """Every node of every route under a limit, and perhaps a few more, with lower bounds."""

    nodes: np.ndarray  # uint32, ascending
    from_source: np.ndarray
    to_target: np.ndarray


class Measured(NamedTuple):
    """Lower bounds for each node that was searched, and the best route under the limit."""

    from_source: np.ndarray
    to_target: np.ndarray
    path: Path | None


class ByDijkstra:
    """One rank's searches. Each gives None if it finds no route."""

    def __init__(self, team: Team) -> None:
        self.team, self.exact, self.subsets = team, Search(), Subsets()

    def best(self, trip: Trip, weight: Pair, distance: float | None = None) -> Path | None:
        """`distance` is about what it will cost, if that is known."""
        self.exact.begin(trip, weight, distance)
        return self.exact.shortest(new_labels(trip.network.nodes, np.inf))

    def opening(self, trip: Trip, weight: Pair) -> Solved | None:
        """With coarse bounds for every node."""
        self.exact.begin(trip, weight)
        label = new_labels(trip.network.nodes, np.inf)
        if (path := self.exact.shortest(label)) is None:
            return None
        radius = self.exact.at_target(label)
        values, per_step = self._coarse_room(trip, path, weight)
        turn_round(label[:-1], radius, radius * DETOUR, per_step, values)
        self.exact.to_target(label)
        record_coarse(label[:-1], per_step, values)
        return path, values

    def inside(self, trip: Trip, corridor: Corridor) -> Solved | None:
        """With bounds for the corridor's nodes, as far as its children need them."""
        exact, blend = self.exact, corridor.blend
        exact.begin(trip, corridor.weight, blend.limit)
        corridor.refine()
        new = self.team.array(corridor.ends[0].shape, np.float32)
        label = new_labels(len(new), CLOSED)
        with self.subsets.of(corridor.nodes, trip.network.nodes) as subset:
            _forward_ceilings(*corridor.ends, blend, new, label)
            exact.from_source(label, subset)
            _record(label, new, FROM_SOURCE)
            if exact.at_target(label, subset) < 0:
                return None
            path = exact.path(label, subset)
            if (children := corridor.children(path)) != (NOTHING_PASSES, NOTHING_PASSES):
                _backward_ceilings(*corridor.ends, (blend, *children), new, label)
                exact.to_target(label, subset)
                _record(label, new, TO_TARGET)
        return path, new

    def measure(self, trip: Trip, weight: Pair, limit: float, among: np.ndarray) -> Measured:
        """Follow the routes under `limit`. A ceiling that none gets under is a bound too."""
        exact, label = self.exact, new_labels(len(among) or trip.network.nodes, limit)
        exact.begin(trip, weight, limit)
        with self.subsets.of(among, trip.network.nodes) as subset:
            exact.from_source(label, subset)
            has_path = 0 <= exact.at_target(label, subset) < limit
            path, from_source = exact.path(label, subset) if has_path else None, label[:-1].copy()
            np.subtract(limit, from_source, out=label[:-1])
            exact.to_target(label, subset)
        return Measured(from_source, label[:-1], path)

    def under(self, trip: Trip, weight: Pair, limit: float) -> Reached:
        from_source, to_target, _ = self.measure(trip, weight, limit, EVERY_NODE)
        nodes = np.flatnonzero(to_target < limit - from_source).astype(np.uint32)
        return Reached(nodes, from_source[nodes], to_target[nodes])

    def _coarse_room(self, trip: Trip, path: Path, weight: Pair) -> tuple[np.ndarray, float]:
        return self.team.array((trip.network.nodes, 2), np.uint16), steps_a_cost(path.cost(weight))


@kernel
def turn_round(
    label: np.ndarray, radius: float, limit: float, per_step: float, coarse: np.ndarray
) -> None:
    """Record a forward search that stopped at `radius`; open the routes that cost under `limit`."""
    for node in range(len(label)):
        distance = min(label[node], radius)
        coarse[node, FROM_SOURCE] = int32(min(distance * per_step, COARSE_STEPS))
        label[node] = limit - distance


@kernel
def record_coarse(label: np.ndarray, per_step: float, coarse: np.ndarray) -> None:
    """After `turn_round`, a ceiling that the backward search did not get under is a bound too."""
    for node in range(len(label)):
        coarse[node, TO_TARGET] = int32(min(label[node] * per_step, COARSE_STEPS))


@helper
def _rounded_up(value: float) -> float:
    return value * (1 + 2.0**-23) + 2e-45


@kernel
def _forward_ceilings(
    left: np.ndarray, right: np.ndarray, blend: Blend, new: np.ndarray, label: np.ndarray
) -> None:
    """Open the corridor. Each ceiling is also noted in `new`, for `_record`."""
    for index in range(len(new)):
        ceiling = _rounded_up(blend.limit - mix(blend, left, right, index, TO_TARGET))
        new[index, FROM_SOURCE] = ceiling if passes(blend, left, right, index) else CLOSED
        label[index] = new[index, FROM_SOURCE]


@kernel
def _backward_ceilings(
    left: np.ndarray,
    right: np.ndarray,
    blends: tuple[Blend, Blend, Blend],
    new: np.ndarray,
    label: np.ndarray,
) -> None:
    """Open the nodes that can still be in the corridor of a child interval."""
    blend, first, second = blends
    per_first, per_second = 1.0 / first.of_right, 1.0 / second.of_left
    for index in range(len(new)):
        for_first = first.limit - first.of_left * through(left, index, first.left_optimum)
        for_second = second.limit - second.of_right * through(right, index, second.right_optimum)
        most = min(max(for_first * per_first, for_second * per_second), blend.limit)
        room = most - new[index, FROM_SOURCE]
        new[index, TO_TARGET] = _rounded_up(room) if room >= 0 else CLOSED
        label[index] = new[index, TO_TARGET]


@kernel
def _record(label: np.ndarray, new: np.ndarray, side: int) -> None:
    """Bounds from a search under ceilings. A node that it did not reach is closed for good."""
    for index in range(len(new)):
        reached = label[index] < new[index, side]
        new[index, side] = rounded_down(label[index]) if reached else np.inf
        label[index] = label[index] if reached else CLOSED
