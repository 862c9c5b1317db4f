"""Fronts that are listed at once, against every path of a graph."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.paths.front.rounds import Round
from pnise_mpi.paths.front.tuning import Tuning
from scripts.benchmarks.inputs import road_graph
from tests.oracles import all_path_costs, assert_front, efficient_points, martins_front
from tests.paths.front.test_routes import tuned


def solved(problem, labels_an_arc, **options):
    """And whether any band was searched, beyond the one that warms up."""
    spy = patch.object(Round, "run", autospec=True, side_effect=Round.run)
    with tuned(Tuning(listed_labels_an_arc=labels_an_arc)), spy as rounds:
        return pnise_mpi.solve(problem, **options), rounds.call_count > 1


@given(st.integers(0, 9999), st.sampled_from([[0, 1, 2], [0.1, 0.2, 0.3, 0.7], [0, 1e-3, 1, 1e6]]))
def test_each_point_is_listed_with_its_fewest_arcs(seed, costs):
    random = np.random.default_rng(seed)
    tails, heads = np.r_[0:7, random.integers(0, 8, 20)], np.r_[1:8, random.integers(0, 8, 20)]
    cost1, cost2 = random.choice(costs, (2, len(tails)))
    arcs = list(zip(tails, heads, cost1, cost2, strict=True))
    expected = efficient_points(all_path_costs(arcs, 0, 7))
    assume(len(expected) > 1)
    problem = pnise_mpi.graph_problem(tails, heads, cost1, cost2, 0, 7)
    result, used_bands = solved(problem, 1000, pareto=True)
    assert_front(result, expected)
    assert not used_bands

    def fewest_arcs(node, rest, passed):
        if node == 7:
            return 0 if (np.abs(rest) < 1e-8).all() else np.inf
        ways = (a for a in arcs if a[0] == node and a[1] not in passed)
        counts = (1 + fewest_arcs(a[1], rest - a[2:], {a[1], *passed}) for a in ways)
        return min(counts, default=np.inf)

    for z1, z2, route in zip(result.z1, result.z2, result.solutions, strict=True):
        assert len(route.arcs) == fewest_arcs(0, np.array([z1, z2]), {0})


@pytest.mark.parametrize(("labels_an_arc", "is_too_large"), [(100, False), (0.1, True)])
def test_a_front_too_large_to_list_is_found_by_bands(labels_an_arc, is_too_large):
    arcs = road_graph(30)
    problem = pnise_mpi.graph_problem(*arcs, 0, 899)
    result, used_bands = solved(problem, labels_an_arc, pareto=True)
    assert_front(result, martins_front(zip(*arcs, strict=True), 0, 899))
    assert used_bands == is_too_large and not result.supported.all()


def test_a_stopped_run_resumes_to_the_same_front(tmp_path):
    arcs, output = road_graph(30), tmp_path / "run.h5"
    problem = pnise_mpi.graph_problem(*arcs, 0, 899)
    assert not solved(problem, 100, pareto=True, time_limit=0, output=output)[0].complete
    result, _ = solved(problem, 100, pareto=True, output=output, resume=True)
    assert_front(result, martins_front(zip(*arcs, strict=True), 0, 899))
