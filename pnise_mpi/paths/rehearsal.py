"""Loading or compiling every kernel that a solver will need, by solving a tiny raster like it."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..nise.geometry import FIRST
from ..nise.plan import Plan
from ..nise.scheduler import Scheduler
from ..nise.state import NiseState
from .corridors.by_dijkstra import ByDijkstra
from .networks.arcs import Csr, Staged
from .networks.naming import RasterNaming
from .networks.network import Network, Trip, raster_network
from .networks.stops import staged_trips

SIDE = 6
MOVES = np.array([(-1, 0), (0, -1), (0, 1), (1, 0)])


def stand_in(solver: Any) -> Any:
    """A `RouteSolver` whose kernels take the same types, with a front that is deep and dented."""
    return replace(solver, trips=[_tiny_trip(solver.network)], naming=RasterNaming())


def rehearse(solver: Any) -> None:
    tiny = stand_in(solver)
    tiny.small_nodes = np.inf
    for is_quick in (lambda _: False, tiny.is_quick):
        scheduler = Scheduler([NiseState(0, Plan(start="simple"), is_quick)])
        while task := scheduler.next_task():
            scheduler.absorb(task, task.run(tiny, float))
    if tiny.prunes:  # For the openings that tiles give up on.
        ByDijkstra.opening(tiny.searches, tiny.trips[0], FIRST)


def _tiny_trip(model: Network) -> Trip:
    cost1, cost2 = np.random.default_rng(2).integers(1, 99, (2, SIDE, SIDE)).astype(np.float32)
    storage = model.tiling.cost.dtype if model.tiling else np.dtype(float)
    stores_arcs, ends = isinstance(model.forward, Csr), (0, SIDE * SIDE - 1)
    network = raster_network(cost1, cost2, MOVES, np.ones((1, 4)), stores_arcs, None, storage)
    if not isinstance(model.forward, Staged):
        return Trip(network, *ends)
    free_turns = np.zeros((len(MOVES), len(MOVES), 2)) if model.has_turns else None
    return staged_trips(network, MOVES, [[np.array([end]) for end in ends]], free_turns)[0]
