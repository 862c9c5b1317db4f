"""Loading or compiling every kernel that a solver will need, by solving a tiny raster like it."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..nise.geometry import FIRST, LAST, Accuracy, Probe, Weight
from ..nise.plan import Plan
from ..nise.scheduler import Scheduler
from ..nise.state import NiseState
from ..nise.tasks import Interval, OneByOne, Split
from .corridors.bounds import Bounds
from .corridors.by_dijkstra import ByDijkstra
from .corridors.corridor import Corridor, share_passing
from .corridors.fuel import coarse_bounds, fine_bounds, set_hopes
from .hulls.corners import corners_in
from .networks.arcs import Csr, Staged
from .networks.network import Network, Trip, raster_network
from .networks.stops import staged_trips
from .teams.team import Team
from .tiles.search import TileSearch

SIDE, SEED = 8, 7  # These give eleven corners, and so corridors of every kind.
TASKS = 8
MOVES = np.array([(-1, 0), (0, -1), (0, 1), (1, 0)])


def scenes(tiny: Any) -> list[Callable[[], Any]]:
    """Parts of the rehearsal with few kernels in common, for ranks to compile side by side.

    The slowest to compile come first.
    """
    searches, trip = tiny.searches, tiny.trips[0]
    return [
        partial(searches.under, trip, FIRST, 1e9),
        partial(ByDijkstra.opening, searches, trip, FIRST),  # For those that tiles give up on.
        partial(corners_in, trip, _all_of(trip, np.float32), searches),
        partial(_passes_around_searches, trip),
    ] * tiny.prunes


def rehearse(tiny: Any) -> None:
    """`tiny` is a `RouteSolver`'s stand-in."""
    scheduler = Scheduler([NiseState(0, Plan(start="simple"), OneByOne())])
    for task in islice(iter(scheduler.next_task, None), TASKS):
        scheduler.absorb(task, task.run(tiny, float))
    for scene in scenes(tiny):
        scene()


def _all_of(trip: Trip, kind: type) -> Corridor:
    nodes = trip.network.nodes
    no_bounds = Bounds(np.arange(nodes, dtype=np.uint32), np.zeros((nodes, 2), kind))
    everything = Interval(Probe(FIRST, 1, 1e9), Probe(LAST, 1e9, 1), (no_bounds, no_bounds))
    return Corridor(Split(0, Weight(0.5, 0.5), everything), nodes, Accuracy())


def _passes_around_searches(trip: Trip) -> None:
    for corridor in (_all_of(trip, np.uint16), _all_of(trip, np.float32)):
        left, right = corridor.ends
        share_passing(left, right, corridor.blend)
        if trip.network.tiling:
            tiles = TileSearch(Team(), trip, FIRST, 1.0, corridor.nodes)
            set_hopes(tiles, corridor)
            fine_bounds(tiles)
            coarse_bounds(tiles, 1.0, None)


def tiny_trip(model: Network) -> Trip:
    """Its kernels take the same types as the model's, and its front has many corners."""
    cost1, cost2 = np.random.default_rng(SEED).integers(1, 99, (2, SIDE, SIDE)).astype(np.float32)
    storage = model.tiling.cost.dtype if model.tiling else np.dtype(float)
    stores_arcs, ends = isinstance(model.forward, Csr), (0, SIDE * SIDE - 1)
    network = raster_network(cost1, cost2, MOVES, np.ones((1, 4)), stores_arcs, None, storage)
    if not isinstance(model.forward, Staged):
        return Trip(network, *ends)
    # Dear enough that a search which ignores them does not settle an opening.
    turns = (1 - np.eye(len(MOVES)))[..., None] * (9, 9) if model.has_turns else None
    return staged_trips(network, MOVES, [[np.array([end]) for end in ends]], turns)[0]
