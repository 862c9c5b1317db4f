"""Loading or compiling every kernel that a solver will need, by solving a tiny raster like it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..nise.geometry import FIRST, LAST, Probe, Weight
from ..nise.plan import Plan
from ..nise.scheduler import Scheduler
from ..nise.state import NiseState
from ..nise.tasks import Interval, OneByOne, Split
from .corridors.bounds import Bounds
from .corridors.by_dijkstra import ByDijkstra
from .networks.arcs import Csr, Staged
from .networks.naming import RasterNaming
from .networks.network import Network, Trip, raster_network
from .networks.stops import staged_trips

SIDE, SEED = 8, 7  # These give eleven corners, and so corridors of every kind.
TASKS = 8
MOVES = np.array([(-1, 0), (0, -1), (0, 1), (1, 0)])


def stand_in(solver: Any) -> Any:
    """A `RouteSolver` whose kernels take the same types, and whose front has many corners."""
    return replace(solver, trips=[_tiny_trip(solver.network)], naming=RasterNaming())


def scenes(solver: Any) -> list[Callable[[], Any]]:
    """Parts of the rehearsal with few kernels in common, for ranks to compile side by side."""
    tiny = stand_in(solver)
    searches, trip, nodes = tiny.searches, tiny.trips[0], tiny.network.nodes
    no_bounds = Bounds(np.arange(nodes, dtype=np.uint32), np.zeros((nodes, 2), np.float32))
    everything = Interval(Probe(FIRST, 1, 1e9), Probe(LAST, 1e9, 1), (no_bounds, no_bounds))
    tiny.small_nodes = np.inf
    return [
        partial(searches.under, trip, FIRST, 1e9),
        partial(tiny.close, Split(0, Weight(0.5, 0.5), everything)),
        partial(ByDijkstra.opening, searches, trip, FIRST),  # For those that tiles give up on.
    ] * solver.prunes


def rehearse(solver: Any) -> None:
    tiny = stand_in(solver)
    tiny.small_nodes = np.inf
    for sizes in (OneByOne(), tiny):
        scheduler = Scheduler([NiseState(0, Plan(start="simple"), sizes)])
        for task in islice(iter(scheduler.next_task, None), TASKS):
            scheduler.absorb(task, task.run(tiny, float))
    for scene in scenes(solver):
        scene()


def _tiny_trip(model: Network) -> Trip:
    cost1, cost2 = np.random.default_rng(SEED).integers(1, 99, (2, SIDE, SIDE)).astype(np.float32)
    storage = model.tiling.cost.dtype if model.tiling else np.dtype(float)
    stores_arcs, ends = isinstance(model.forward, Csr), (0, SIDE * SIDE - 1)
    network = raster_network(cost1, cost2, MOVES, np.ones((1, 4)), stores_arcs, None, storage)
    if not isinstance(model.forward, Staged):
        return Trip(network, *ends)
    # Dear enough that a search which ignores them does not settle an opening.
    turns = (1 - np.eye(len(MOVES)))[..., None] * (9, 9) if model.has_turns else None
    return staged_trips(network, MOVES, [[np.array([end]) for end in ends]], turns)[0]
