"""The routes of all the corners of an interval, from the hull at the target."""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..corridors.blend import TO_TARGET
from ..corridors.by_dijkstra import ByDijkstra
from ..corridors.corridor import Corridor
from ..exact.routes import compensated
from ..exact.search import Pair, Path, path_along
from ..jit import kernel
from ..networks.network import Trip
from .growing import Question, grow_hulls, make_storage
from .shapes import bends_of, make_shapes

# For each node of the corridor. A search that needs more gives up, and the interval is split.
STEPS_A_NODE, CORNERS_A_NODE, WORK_A_NODE = 8, 24, 600
LEAST_NODES = 1000  # A smaller corridor has the allowance of this many.
TIE_BREAK = 2.0**-52  # Of the limit.
SAME_SUM = 1e-15  # A few roundings of a weighted sum.


class Corners(NamedTuple):
    """The hint of an interval whose corners are all known. It never leaves its rank."""

    paths: list[Path]
    values: np.ndarray

    def arrays(self) -> tuple[np.ndarray, ...]:
        return ()

    def best(self, weight: Pair) -> Path:
        """Of those that tie, the first. Any that only rounding has made a corner comes late."""
        sums = self.values.dot(weight)
        return self.paths[(sums <= sums[sums.argmin()] * (1 + SAME_SUM)).argmax()]


def corners_in(trip: Trip, corridor: Corridor, searches: ByDijkstra) -> Corners | None:
    """None if they take too much time or memory."""
    nodes, allowance = corridor.nodes, max(len(corridor.nodes), LEAST_NODES)
    shapes = make_shapes(CORNERS_A_NODE * allowance, WORK_A_NODE * allowance)
    storage = make_storage(len(nodes), STEPS_A_NODE * allowance)
    with searches.subsets.of(nodes, trip.network.nodes) as subset:
        among, question = (nodes, subset, _to_target(corridor)), _question(trip, corridor)
        last_step, shape, expanded = grow_hulls(
            trip.network.forward, trip.ruler, among, question, shapes, storage
        )
    searches.exact.settled += expanded
    if not last_step:
        return None

    paths, route = [], np.empty((2, expanded + 1), np.int64)
    for ratio in _between(bends_of(shapes, shape)):
        first, z1, z2 = _read_route(ratio, last_step, storage.steps, *shapes[:2], route)
        route[0, first - 1] = trip.source
        path = Path(route[0, first - 1 :].copy(), route[1, first:].copy(), z1, z2)
        if trip.network.has_turns:
            path = path_along(trip, corridor.weight, path.nodes)
        paths.append(path)
    return Corners(paths, np.array([(path.z1, path.z2) for path in paths]))


def _to_target(corridor: Corridor) -> np.ndarray:
    blend, (left, right) = corridor.scaled_blend(), corridor.ends
    bounds = np.full(len(left) + 1, np.inf)
    np.multiply(left[:, TO_TARGET], np.float64(blend.of_left), out=bounds[:-1])
    bounds[:-1] += right[:, TO_TARGET] * np.float64(blend.of_right)
    return bounds


def _question(trip: Trip, corridor: Corridor) -> Question:
    (left1, left2), (right1, right2) = corridor.left.weight, corridor.right.weight
    (w1, w2), tie_break = corridor.weight, TIE_BREAK * corridor.blend.limit
    most_wander = 3 * max(trip.network.ruler.row_height, 1) * len(corridor.nodes)
    limit = corridor.blend.limit + tie_break * most_wander
    return Question(*trip.ends, (left1, left2), (right1, right2), (w1, w2), limit, tie_break)


def _between(bends: np.ndarray) -> list[float]:
    """A ratio well inside each stretch that the bends leave, the widest stretch first."""
    low, high = np.sqrt(bends[:-1]), np.sqrt(bends[1:])
    inner = (low * high)[np.argsort(low / high, kind="stable")]
    return [0.0, *(2 * bends[-1:]).tolist(), *inner.tolist()]


@kernel
def _read_route(
    ratio: float,
    number: int,
    steps: np.ndarray,
    shapes: np.ndarray,
    corners: np.ndarray,
    route: np.ndarray,
) -> tuple[int, float, float]:
    """Write its heads and arcs at the end of `route`. Return where they start, z1 and z2."""
    first, z1, z2, lost1, lost2 = route.shape[1], 0.0, 0.0, 0.0, 0.0
    while number:
        if number < 0:
            place = int64(shapes[-number].start)
            while corners[uint64(place)].until < ratio:
                place += 1
            number = corners[uint64(place)].step
            continue
        step, first = steps[uint64(number)], first - 1
        route[0, uint64(first)], route[1, uint64(first)] = step.head, step.arc
        z1, lost1 = compensated(z1, lost1, step.cost1)
        z2, lost2 = compensated(z2, lost2, step.cost2)
        number = step.before
    return first, z1, z2
