"""The bounds that tiles give, against Dijkstra's exact distances."""

import os
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.geometry import FIRST
from pnise_mpi.nise.tasks import Solve
from pnise_mpi.paths.corridors.by_dijkstra import ByDijkstra
from pnise_mpi.paths.teams.team import Team
from pnise_mpi.problems.base import Setup
from pnise_mpi.problems.routing import raster_solver
from pnise_mpi.problems.rules.turns import turn_costs
from tests.oracles import assert_corners, corners_of
from tests.paths.test_rasters import TERRAINS
from tests.paths.test_stops import costs_through, moves_of
from tests.processes import run


def turns_of(kind, moves, random):
    headings = np.degrees(np.arctan2(*moves.T))
    if kind == "limited":
        return turn_costs(headings, max(45, 360 / len(moves)), (0, 0))
    if kind == "priced":
        return turn_costs(headings, None, (0.01, 0.2))
    costs = random.choice([0, 0.5, 3, 1e20], (len(moves), len(moves), 2))
    costs[random.random(costs.shape[:2]) < 0.4] = np.nan
    costs[np.diag_indices(len(moves))] = 0
    return costs


@given(
    st.sampled_from(list(TERRAINS)),
    st.integers(0, 9999),
    st.tuples(st.integers(1, 70), st.integers(1, 45)),
    st.integers(0, 2),
    st.integers(1, 3),
    st.sampled_from([1.001, 1.2, 5]),
    st.sampled_from([None, None, "limited", "priced", "arbitrary"]),
)
def test_bounds_hold_and_are_tight(terrain, seed, shape, radius, legs, detour, turning):
    random, moves = np.random.default_rng(seed), moves_of(radius)
    layers = TERRAINS[terrain](random, shape).astype(float)
    layers[:, 0, 0] = np.nan_to_num(layers[:, 0, 0], nan=1)
    cells = np.flatnonzero(np.isfinite(layers[0]))
    stops = [random.choice(cells, random.choice([1, 1, 4])) for _ in range(legs + 1)]
    # Cells that narrow from row to row, as they do toward a pole.
    middle_rows = np.arange(shape[0])[:, None] + moves[:, 0] / 2
    lengths = np.hypot(moves[:, 0], moves[:, 1] * (1 - middle_rows / 100 * (seed % 2)))
    turns = turning and turns_of(turning, moves, random)
    real_nodes = legs * layers[0].size * (len(moves) if turning else 1)
    solver = raster_solver(*layers, moves, lengths, [stops], [""], Setup(), None, turns)
    weight = 0.3 / solver.scale[0], 0.7 / solver.scale[1]
    least = costs_through(solver, 0, weight).min()
    limit = min(least * detour + 1e-9, 1e4)

    found = solver.searches.under(solver.trips[0], weight, limit)
    plain = ByDijkstra(Team())
    exact = plain.under(solver.trips[0], weight, limit)
    assert np.isin(exact.nodes, found.nodes).all()
    is_cell = exact.nodes < real_nodes
    places = found.nodes.searchsorted(exact.nodes[is_cell])
    for bounds, distances in zip(found[1:], exact[1:], strict=True):
        assert (bounds[places] <= distances[is_cell]).all()
        np.testing.assert_allclose(bounds[places], distances[is_cell], 0, 1e-5 * limit)
    wider = plain.under(solver.trips[0], weight, limit * (1 + 1e-5))
    if least > 0:  # Otherwise an arc dearer than the whole limit may join a source to a target.
        assert np.isin(found.nodes[found.nodes < real_nodes], wider.nodes).all()


@pytest.mark.parametrize("wall", [1e3, 1e30], ids=["a larger budget", "no budget"])
def test_a_route_that_costs_far_more_than_a_sample_of_arcs_suggests(wall):
    layers = np.array(classed_terrain(150), float)
    layers[:, 0, 149] = wall * 100
    problem = pnise_mpi.raster_problem(*layers, (149, 0), (0, 149))
    assert problem.build(Setup()).scale[0] < 100
    assert_corners(pnise_mpi.solve(problem), corners_of(pnise_mpi.solve(problem, prune=False)))


def test_an_opening_does_not_search_the_far_side_of_the_raster():
    solver = pnise_mpi.raster_problem(*np.ones((2, 800, 800)), (5, 5), (40, 40)).build(Setup())
    assert solver.solve(Solve(0, FIRST)).settled < 800 * 800 / 4


GENERIC = """
import numpy as np
from pnise_mpi import raster_problem
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.problems.base import Setup

solver = raster_problem(*classed_terrain(70), (69, 0), (0, 69)).build(Setup())
np.save("bounds.npy", solver.searches.under(solver.trips[0], (0.4, 0.6), 1e4))
"""


@pytest.mark.slow
def test_a_cpu_without_wide_vectors_gives_the_same_bits(tmp_path, monkeypatch):
    solver = pnise_mpi.raster_problem(*classed_terrain(70), (69, 0), (0, 69)).build(Setup())
    expected = solver.searches.under(solver.trips[0], (0.4, 0.6), 1e4)
    monkeypatch.setitem(os.environ, "NUMBA_CPU_NAME", "generic")
    run([sys.executable, "-c", GENERIC], tmp_path)
    assert len(expected.nodes) == 70 * 70
    np.testing.assert_array_equal(np.load(tmp_path / "bounds.npy"), expected)
