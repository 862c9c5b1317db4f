"""Braids on graphs whose order misleads them, and hints of every age, against SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.geometry import FIRST, LAST, Probe, next_weight
from pnise_mpi.nise.tasks import Close, Interval, Solve
from pnise_mpi.paths.corridors.bounds import Bounds, in_float32
from pnise_mpi.problems.base import Setup
from tests.oracles import best_corners, corners_of, scipy_corners


def corners_from_hints(solver, make_hints):
    """Closes the whole interval between the two end weights in one task."""
    first, last = (solver.solve(Solve(0, weight)) for weight in (FIRST, LAST))
    left, right = Probe(FIRST, first.z1, first.z2), Probe(LAST, last.z1, last.z2)
    points = [left[1:], right[1:]]
    if weight := next_weight(left, right, solver.accuracy):
        hints = make_hints(first.right_hints[0], left), make_hints(last.left_hints[1], right)
        reply = Close(0, weight, Interval(left, right, hints)).run(solver, float)
        points += [(step.z1, step.z2) for step in reply.steps]
    return best_corners(points)


@given(
    st.integers(0, 9999),
    st.integers(1, 4),
    st.sampled_from([2, 5, 20]),
    st.sampled_from([[0, 1, 2, 3], 10.0 ** np.linspace(-3, 3, 97)]),
)
def test_chains_of_tangles_with_no_bounds_to_order_them(seed, tangles, degree, costs):
    random, size = np.random.default_rng(seed), 20
    arcs = {}
    for start in range(0, tangles * size, size):  # Neighbouring tangles share one node.
        ends = start + random.integers(0, size + 1, (degree * size, 2))
        for tail, head in [*ends.tolist(), (start, start + 7), (start + 7, start + size)]:
            arcs[tail, head] = (tail, head, *random.choice(costs, 2))
    arcs[tangles * size - 1, 3] = (tangles * size - 1, 3, 0, 0)  # A way back past every knot.
    problem = pnise_mpi.graph_problem(*zip(*arcs.values(), strict=True), 0, tangles * size)
    solver = problem.build(Setup())
    solver.small_nodes, nodes = np.inf, np.arange(solver.network.nodes, dtype=np.uint32)
    found = corners_from_hints(
        solver, lambda *_: Bounds(nodes, np.zeros((len(nodes), 2), np.float32))
    )
    expected = scipy_corners(arcs.values(), tangles * size + 1, 0, tangles * size)
    np.testing.assert_allclose(found, expected, 1e-12)


@pytest.mark.parametrize("network", ["raster", "csr"])
@pytest.mark.parametrize("right_is", ["float32", "coarse", "missing"])
def test_an_older_checkpoints_float32_openings_serve_beside_any_other_hint(network, right_is):
    def hint(bounds, end):
        if end.weight == FIRST or right_is == "float32":
            return Bounds(bounds.nodes, in_float32(bounds.values, end.weight.value(end)))
        return bounds if right_is == "coarse" else None

    problem = pnise_mpi.raster_problem(*classed_terrain(60), (59, 0), (0, 59))
    found = corners_from_hints(problem.build(Setup(network=network)), hint)
    np.testing.assert_allclose(found, corners_of(pnise_mpi.solve(problem, prune=False)), 1e-12)
