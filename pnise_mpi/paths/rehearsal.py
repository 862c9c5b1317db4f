"""Loading or compiling every kernel that a solver will need, by solving a tiny raster like it."""

import numpy as np

from ..nise.geometry import FIRST, LAST, Probe, next_weight
from ..nise.tasks import Close, Interval, Solve, Split
from .arcs import Csr
from .corridors import opening_bounds
from .hints import Bounds
from .network import raster_network
from .solver import RouteSolver
from .stops import staged_networks

COSTS = np.array([[1.0, 1, 1], [9, 3, 1], [9, 9, 1]])
MOVES = np.array([(-1, 0), (0, -1), (0, 1), (1, 0)])
SOURCE, TARGET = 0, 8


def rehearse(model: RouteSolver) -> None:
    solver = _tiny_solver(model)
    first, last = (solver.solve(Solve(0, weight)) for weight in (FIRST, LAST))
    if not solver.prunes:
        return
    if solver.network.tiling:  # For the openings that tiles give up on.
        search, whole = solver.workspace(0)
        whole.label.fill(0.0)
        opening_bounds(search, whole, 0.0)
    left, right = Probe(FIRST, first.z1, first.z2), Probe(LAST, last.z1, last.z2)
    weight = next_weight(left, right, solver.accuracy)
    assert weight is not None
    coarse = first.right_hints[0], last.left_hints[1]
    nodes = np.arange(solver.network.nodes, dtype=np.uint32)
    listed = Bounds(nodes, np.zeros((len(nodes), 2), np.float32))
    solver.small_nodes = np.inf  # So that a task that finishes its interval makes a braid.
    for hints, kind in ((coarse, Split), ((listed, listed), Split), ((listed, listed), Close)):
        kind(0, weight, Interval(left, right, hints)).run(solver, float)


def _tiny_solver(model: RouteSolver) -> RouteSolver:
    stores_arcs = isinstance(model.network.forward, Csr)
    network = raster_network(COSTS, COSTS.T, MOVES, np.ones((1, 4)), stores_arcs)
    if not model.staged:
        return RouteSolver(network, [(SOURCE, TARGET)], [""], model.prunes)
    stops = [[np.array([SOURCE]), np.array([TARGET])]]
    free_turns = np.zeros((len(MOVES), len(MOVES), 2)) if model.network.has_turns else None
    staged, ends = staged_networks(network, MOVES, stops, free_turns)
    return RouteSolver(staged[0], ends, [""], model.prunes, staged=staged)
