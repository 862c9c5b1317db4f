"""Networks with several ends, via points, closed moves and turns, against an explicit graph."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pnise_mpi.nise.geometry import FIRST, LAST, Probe, next_weight
from pnise_mpi.nise.tasks import Close, Interval, Solve
from pnise_mpi.paths.exact.search import Search, new_labels
from pnise_mpi.paths.networks.naming import GraphNaming
from pnise_mpi.paths.networks.network import Trip, graph_network
from pnise_mpi.paths.networks.numbering import Numbering
from pnise_mpi.paths.networks.stops import fan
from pnise_mpi.paths.solver import RouteSolver
from pnise_mpi.problems.base import Setup
from pnise_mpi.problems.routing import raster_solver
from tests.oracles import best_corners, raster_arcs, scipy_corners


def moves_of(radius):
    steps, reach = range(-2, 3), (1, 2, 5)[radius]
    return np.array(
        [(r, c) for r in steps for c in steps if 0 < r * r + c * c <= reach and (r | c) & 1]
    )


def explicit_arcs(cell_arcs, stops, turn_costs):
    """Over nodes (leg, cell, the move that entered it or None), "source" and "target"."""
    arcs = [("source", (0, cell, None), 0, 0) for cell in stops[0]]
    headings = [None] if turn_costs is None else [None, *range(len(turn_costs))]
    for leg, stop in enumerate(stops[1:]):
        for heading in headings:
            for cell in stop:
                after = "target" if leg == len(stops) - 2 else (leg + 1, cell, heading)
                arcs.append(((leg, cell, heading), after, 0, 0))
            for (tail, head), (move, costs) in cell_arcs.items():
                costs = costs if heading is None else costs + turn_costs[heading, move]
                entered = None if turn_costs is None else move
                if not np.isnan(costs[0]):
                    arcs.append(((leg, tail, heading), (leg, head, entered), *costs))
    number = {"source": 0, "target": 1}
    arcs = [(*(number.setdefault(end, len(number)) for end in arc[:2]), *arc[2:]) for arc in arcs]
    return arcs, list(number)


def costs_through(solver, query, weight):
    """For each cell or graph node, the cost of the best route through it."""
    trip, search = solver.trips[query], Search()
    ahead, behind = (new_labels(trip.network.nodes, np.inf) for _ in range(2))
    search.begin(trip, weight)
    search.from_source(ahead)
    search.to_target(behind)
    return solver.naming.numbering(trip).least(ahead + behind)


def solve_all(solver, query):
    """Every answer of NISE, with pruning."""
    first, last = (solver.solve(Solve(query, weight)) for weight in (FIRST, LAST))
    left, right = Probe(FIRST, first.z1, first.z2), Probe(LAST, last.z1, last.z2)
    found = [answer[:3] for answer in (first, last)]
    if weight := next_weight(left, right, solver.accuracy):
        interval = Interval(left, right, (first.right_hints[0], last.left_hints[1]))
        probes, routes, _, _ = Close(query, weight, interval).run(solver, float).outcome
        found += [(z1, z2, routes[weight]) for weight, z1, z2 in probes if weight in routes]
    return found


@given(st.integers(0, 9999), st.integers(0, 2), st.integers(1, 3), st.booleans(), st.booleans())
def test_corners_routes_and_distances(seed, radius, legs, has_turns, has_mask):
    random, moves = np.random.default_rng(seed), moves_of(radius)
    shape = rows, columns = random.integers(2, 5 if has_turns else 9, 2)
    layers = random.choice([0.0, 1, 1.8, 5.8, 10], (2, *shape))
    layers[0].ravel()[1:][random.random(rows * columns - 1) < 0.1] = np.nan
    heights = random.random(rows * columns) * has_mask
    cell_arcs, allowed = {}, np.zeros(rows * columns, np.uint16)
    for tail, head, *costs in raster_arcs(layers, radius):
        if abs(heights[tail] - heights[head]) < 0.6:
            move = moves.tolist().index(
                [*np.subtract(divmod(head, columns), divmod(tail, columns))]
            )
            cell_arcs[tail, head] = move, np.array(costs)
            allowed[tail] |= 1 << move
    turn_costs = None
    if has_turns:
        turn_costs = random.choice([0, 0.5, 3], (len(moves), len(moves), 2))
        turn_costs[random.random(turn_costs.shape[:2]) < 0.5] = np.nan
        turn_costs[np.diag_indices(len(moves))] = 0
    cells = np.flatnonzero(np.isfinite(layers[0]))
    stops = [np.unique(random.choice(cells, random.choice([1, 1, 3]))) for _ in range(legs + 1)]
    lengths, queries = np.hypot(*moves.T)[None], [[cells[:1], cells[-1:]], stops]
    solver = raster_solver(*layers, moves, lengths, queries, ["", ""], Setup(), allowed, turn_costs)
    solver.small_nodes = np.inf

    arcs, names = explicit_arcs(cell_arcs, stops, turn_costs)
    expected = scipy_corners(arcs, len(names), 0, 1)
    assert solver.has_route(1) == (expected is not None)
    if expected is None:
        return
    found = solve_all(solver, 1)
    np.testing.assert_allclose(best_corners([answer[:2] for answer in found]), expected, 1e-9)
    for z1, z2, route in found:
        path, later = route.nodes.tolist(), 0
        steps = [cell_arcs[pair] for pair in pairwise(path)]
        turns = [turn_costs[a[0], b[0]] for a, b in pairwise(steps) if has_turns]
        np.testing.assert_allclose((z1, z2), sum([*(s[1] for s in steps), *turns], np.zeros(2)))
        assert path[0] in stops[0] and path[-1] in stops[-1]
        for stop in stops[1:-1]:
            later = next(index for index in range(later, len(path)) if path[index] in stop)

    tail, head, cost1, cost2 = np.array(arcs).T
    ends = tail.astype(np.int32), head.astype(np.int32)
    matrix = csr_array((0.3 * cost1 + 0.7 * cost2, ends), (len(names),) * 2)
    gateway = np.full(rows * columns, np.inf)
    through = dijkstra(matrix, indices=0) + dijkstra(matrix.T, indices=1)
    np.minimum.at(gateway, [name[1] for name in names[2:]], through[2:])
    np.testing.assert_allclose(costs_through(solver, 1, (0.3, 0.7)), gateway, 1e-12)


@pytest.mark.parametrize("leaves", [1, 16, 17, 300])
def test_a_fan_reaches_each_leaf_once_through_small_hubs(leaves):
    parents, children, root = fan(np.arange(leaves), 1000)
    assert sorted(children) == [*range(leaves), *range(1000, root)]
    assert (parents > children).all() and np.bincount(parents).max() <= 16


def test_a_graphs_routes_leave_out_virtual_arcs_and_nodes():
    # Two legs over a -> b -> c, passing b, between virtual ends.
    tail, head = np.array([(6, 0), (0, 1), (1, 4), (4, 5), (5, 7)]).T
    arc_ids = np.array([-1, 0, -1, 1, -1])
    network, order = graph_network(8, tail, head, (arc_ids[:, None] + 1) * [1.0, 2.0], False)
    naming = GraphNaming(Numbering(3, 2), np.array([10, 20, 30]), arc_ids[order])
    solver = RouteSolver([Trip(network, 6, 7)], [""], True, naming)
    z1, z2, route = solver.solve(Solve(0, FIRST))[:3]
    assert (z1, z2, route.nodes.tolist(), route.arcs.tolist()) == (3, 6, [10, 20, 30], [0, 1])
    assert costs_through(solver, 0, (0, 1)).tolist() == [6, 6, 6]
