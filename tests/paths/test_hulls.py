"""Closing an interval by hulls, and with hints of every age, against SciPy and arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.geometry import FIRST, LAST, Probe, next_weight
from pnise_mpi.nise.tasks import Close, Interval, Solve
from pnise_mpi.paths.corridors.bounds import Bounds, in_float32
from pnise_mpi.paths.hulls import corners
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


def closed_with_no_bounds(arcs, target):
    """The corners, and whether each search by hulls got to its end."""
    solver = pnise_mpi.graph_problem(*zip(*arcs, strict=True), 0, target).build(Setup())
    solver.small_nodes, nodes = np.inf, np.arange(solver.network.nodes, dtype=np.uint32)
    finished = []

    def watched(*arguments):
        found = corners.corners_in(*arguments)
        finished.append(found is not None)
        return found

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pnise_mpi.paths.solver.corners_in", watched)
        zeros = Bounds(nodes, np.zeros((len(nodes), 2), np.float32))
        return corners_from_hints(solver, lambda *_: zeros), finished


def tangles_in_a_row(seed, tangles, degree, costs):
    random, size = np.random.default_rng(seed), 20
    arcs = {}
    for start in range(0, tangles * size, size):  # Neighbouring tangles share one node.
        ends = start + random.integers(0, size + 1, (degree * size, 2))
        for tail, head in [*ends.tolist(), (start, start + 7), (start + 7, start + size)]:
            arcs[tail, head] = (tail, head, *random.choice(costs, 2))
    arcs[tangles * size - 1, 3] = (tangles * size - 1, 3, 0, 0)  # A way back past them all.
    return list(arcs.values()), tangles * size


@given(
    st.integers(0, 9999),
    st.integers(1, 4),
    st.sampled_from([2, 5, 20]),
    st.sampled_from([[0, 1, 2, 3], 10.0 ** np.linspace(-3, 3, 97)]),
)
def test_one_search_finds_every_corner_of_tangles_in_a_row(seed, tangles, degree, costs):
    arcs, target = tangles_in_a_row(seed, tangles, degree, costs)
    found, finished = closed_with_no_bounds(arcs, target)
    np.testing.assert_allclose(found, scipy_corners(arcs, target + 1, 0, target), 1e-12)
    assert finished in ([], [True])


@pytest.mark.parametrize("scale", [1e-30, 1, 1e18])
@pytest.mark.parametrize(("stages", "choices"), [(150, 2), (3, 70)])
def test_the_corners_of_stages_are_their_edges_in_order_of_slope(stages, choices, scale):
    """70 choices are more arcs than one batch holds."""
    random = np.random.default_rng(0)
    angles = np.sort(random.uniform(0, np.pi / 2, (stages, choices)))
    costs = np.stack([2 - np.cos(angles), scale * (2 - np.sin(angles))], axis=2)
    arcs = [(stage, stage + 1, *cost) for stage in range(stages) for cost in costs[stage]]
    edges = np.diff(costs, axis=1).reshape(-1, 2)
    edges = edges[np.argsort(edges[:, 1] / edges[:, 0])]
    found, finished = closed_with_no_bounds(arcs, stages)
    np.testing.assert_allclose(found, np.cumsum([costs[:, 0].sum(axis=0), *edges], axis=0), 1e-12)
    assert finished == [True]


@pytest.mark.parametrize(
    ("allowance", "share"), [("STEPS_A_NODE", 1), ("CORNERS_A_NODE", 1), ("WORK_A_NODE", 2)]
)
def test_a_search_that_runs_out_leaves_the_interval_to_be_split(monkeypatch, allowance, share):
    monkeypatch.setattr(corners, "LEAST_NODES", 0)
    monkeypatch.setattr(corners, allowance, share)
    arcs, target = tangles_in_a_row(1, 4, 20, 10.0 ** np.linspace(-3, 3, 97))
    found, finished = closed_with_no_bounds(arcs, target)
    np.testing.assert_allclose(found, scipy_corners(arcs, target + 1, 0, target), 1e-12)
    assert not finished[0]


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
