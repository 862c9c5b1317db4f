"""One rank's exact searches, one trip and weight at a time."""

from typing import NamedTuple

import numpy as np

from ...errors import SolverError
from ..jit import kernel
from ..networks.network import Trip
from ..networks.numbering import Numbering
from ..networks.subset import WHOLE
from .buckets import bucket_width, make_queue
from .dijkstra import CLOSED, NEEDS_ROOM, label_of, settle
from .routes import add_up, make_trail, trace

Pair = tuple[float, float]


class Path(NamedTuple):
    """A route as its network numbers it."""

    nodes: np.ndarray
    arcs: np.ndarray
    z1: float
    z2: float

    def cost(self, weight: Pair) -> float:
        return weight[0] * self.z1 + weight[1] * self.z2


def path_along(trip: Trip, weight: Pair, nodes: np.ndarray) -> Path:
    """Of parallel arcs, it takes the best at this weight."""
    if trip.network.has_turns:
        nodes = Numbering.of(trip.network).straight_start(nodes)
    arcs = np.empty(len(nodes) - 1, np.int64)
    return Path(nodes, arcs, *add_up(trip.network.forward, *weight, nodes, arcs))


def new_labels(count: int, ceiling: float | np.ndarray) -> np.ndarray:
    """For so many nodes, and then the closed one that stands for all others."""
    label = np.empty(count + 1)
    label[:-1], label[-1] = ceiling, CLOSED
    return label


class Search:
    """The caller owns the labels. Each starts as a *ceiling*, which a distance must get under."""

    def __init__(self) -> None:
        self._queue, self._trail = make_queue(1 << 16), make_trail(1 << 16)
        self.settled = 0

    def take_settled(self) -> int:
        """The nodes settled since the last call."""
        settled, self.settled = self.settled, 0
        return settled

    def begin(self, trip: Trip, weight: Pair, distance: float | None = None) -> None:
        """`distance` is about how far the search will go."""
        self._trip, self._weight = trip, (float(weight[0]), float(weight[1]))
        self._width = bucket_width(trip.network.sample @ self._weight, distance)

    def from_source(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> None:
        self._settle(False, self._trip.source, -1, label, subset)

    def to_target(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> None:
        self._settle(True, self._trip.target, -1, label, subset)

    def as_far_as_the_source(self, label: np.ndarray) -> np.ndarray:
        """Search back from the target. No label is left above the source's, so each is a bound."""
        self._settle(True, self._trip.target, self._trip.source, label, WHOLE)
        return np.minimum(label, label[self._trip.source], out=label)

    def shortest(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> Path | None:
        """Search from the source only until the target is settled."""
        ceiling = self.at_target(label, subset)
        self._settle(False, *self._trip.ends, label, subset)
        return self.path(label, subset) if self.at_target(label, subset) < ceiling else None

    def at_target(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> float:
        return float(_label_of(label, subset, self._trip.target))

    def path(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> Path:
        """A shortest one, from the labels of a search that reached the target."""
        return path_along(self._trip, self._weight, self.nodes(label, subset))

    def nodes(self, label: np.ndarray, subset: np.ndarray = WHOLE) -> np.ndarray:
        trip = self._trip
        question = (*self._weight, *trip.ends, label, subset, trip.ruler)
        while (length := trace(trip.network.backward, *question, self._trail)) == NEEDS_ROOM:
            self._trail = make_trail(8 * len(self._trail.node))
        if length < 0:
            raise SolverError(f"the labels at weights {self._weight} hold no route")
        return self._trail.heap_entry[:length].astype(np.int64)

    def _settle(self, back: bool, start: int, stop: int, *labels: np.ndarray) -> None:
        network = self._trip.network
        arcs = network.backward if back else network.forward
        rest = (stop, *labels, self._width, network.max_degree, network.arcs)
        while (count := settle(arcs, *self._weight, start, *rest, self._queue)) < 0:
            self._queue, start = make_queue(4 * len(self._queue.heap_node), self._queue), -1
        self.settled += count


@kernel
def _label_of(label: np.ndarray, subset: np.ndarray, node: int) -> float:
    return label_of((label, subset), node)
