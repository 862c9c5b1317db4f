"""`verify` on one objective, and on three or more."""

from dataclasses import replace

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.proving.envelope import vertex_weights


def lanes(costs):
    """Parallel arcs, a row of costs for each."""
    return pnise_mpi.graph_problem([1] * len(costs), [2] * len(costs), list(costs.T), 1, 2)


def bowl(count, objectives):
    """Points on a sphere, so that each is a corner; dollars beside scores."""
    directions = np.random.default_rng(0).uniform(0.1, 1, (count, objectives))
    points = 1 - directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return points * 100.0 ** np.arange(objectives)


def solved_without(costs, index):
    """A result that is right in all else, but whose solver never saw one lane."""
    hidden = costs.copy()
    hidden[index] = costs.max(axis=0) * 2
    result = pnise_mpi.solve(lanes(hidden))
    return replace(result, _description=lanes(costs).description)


def test_the_vertices_of_three_unit_points():
    found = sorted(vertex_weights(np.eye(3)).round(9).tolist())
    np.testing.assert_allclose(found, [[1 / 3] * 3])
    found = sorted(vertex_weights(1 - np.eye(3)).round(9).tolist())
    np.testing.assert_allclose(found, [[0, 0.5, 0.5], [1 / 3] * 3, [0.5, 0, 0.5], [0.5, 0.5, 0]])


@pytest.mark.parametrize("objectives", [1, 3, 4, 6])
def test_a_true_result_passes_and_any_missing_corner_is_caught(objectives):
    costs = bowl(7, objectives) if objectives > 1 else np.array([[3.0], [4.0]])
    result = pnise_mpi.solve(lanes(costs))
    verdict = pnise_mpi.verify(result, problem=lanes(costs))
    assert verdict and not verdict.skipped and "No corner is missing" in verdict.proved[-1]
    for route in result.solutions[:4]:
        verdict = pnise_mpi.verify(solved_without(costs, route.arcs[0]), problem=lanes(costs))
        assert "a corner is missing" in verdict.failures[0]


def test_it_says_when_it_only_samples():
    problem = lanes(bowl(30, 3))
    result = pnise_mpi.solve(problem)
    for limit in ({"sample": 5}, {"effort": 0.0055}):
        verdict = pnise_mpi.verify(result, problem=problem, **limit)
        assert "a sample of 8 of" in verdict.proved[-1] and "could be missing" in verdict.skipped[0]


def test_a_stated_bound_is_checked():
    costs = bowl(60, 3)
    result = pnise_mpi.solve(lanes(costs), tolerance=0.05)
    assert "error bound, at any weight" in pnise_mpi.verify(result, problem=lanes(costs)).proved[-1]
    weights = np.random.default_rng(0).dirichlet(np.ones(3), 5000) / np.ptp(result.z, axis=0)
    seen = ((weights @ result.z.T).min(axis=1) - (weights @ costs.T).min(axis=1)).max()
    result.frontiers[0].error = 0.99 * seen
    assert "bound is exceeded" in pnise_mpi.verify(result, problem=lanes(costs)).failures[0]


def test_wrong_shares_and_weights_are_caught():
    problem = lanes(bowl(9, 3))
    for name, fault in (("share", "has a share of"), ("weights", "not the best at its own")):
        result = pnise_mpi.solve(problem)
        getattr(result, name)[:2] = getattr(result, name)[[1, 0]]
        assert fault in pnise_mpi.verify(result, problem=problem).failures[0]
