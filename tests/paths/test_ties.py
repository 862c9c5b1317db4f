"""Of routes that cost the same, the one returned is the shortest, and then the straightest."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import pnise_mpi
from pnise_mpi.paths.corridors import narrowness
from tests.oracles import corners_of, raster_arcs

METHODS = [{}, {"prune": False}, {"network": "csr"}]


def cells_of(path, columns):
    return np.column_stack(np.divmod(path, columns))


def length_of(path, columns):
    return np.hypot(*np.diff(cells_of(path, columns), axis=0).T).sum()


@pytest.mark.parametrize("options", METHODS)
def test_a_free_channel_is_followed_in_a_straight_line(options):
    layer = np.ones((21, 30))
    layer[8:13] = 0
    result = pnise_mpi.solve(pnise_mpi.raster_problem(layer, layer, (10, 0), (10, 29)), **options)
    assert result.paths[0].tolist() == list(range(300, 330))


@pytest.mark.parametrize("options", METHODS)
@pytest.mark.parametrize("radius", [0, 1, 2])
@pytest.mark.parametrize("cost", [0, 0.1, 3])
def test_a_flat_raster_is_crossed_along_the_straight_line(cost, radius, options):
    flat = np.full((40, 90), cost)
    problem = pnise_mpi.raster_problem(flat, flat, (37, 2), (11, 85), radius=radius)
    down, right = (cells_of(pnise_mpi.solve(problem, **options).paths[0], 90) - (37, 2)).T
    assert np.abs(down * 83 + right * 26).max() / np.hypot(83, 26) < 1


@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 9999), st.sampled_from(METHODS))
def test_no_route_with_the_same_costs_is_shorter(seed, options):
    random = np.random.default_rng(seed)
    blocks = random.integers(1, 9, (2, 5, 5)) * (random.random((5, 5)) < 0.6)
    layers = np.kron(blocks, np.ones((4, 4)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(narrowness, "QUICK_SHARE", 8)
        result = pnise_mpi.solve(pnise_mpi.raster_problem(*layers, (19, 0), (0, 19)), **options)
    (result,) = result.frontiers
    tail, head, cost1, cost2 = np.array(list(raster_arcs(layers, 2))).T
    ends = tail.astype(np.int32), head.astype(np.int32)
    lengths = np.hypot(*(cells_of(head, 20) - cells_of(tail, 20)).T)
    for index in np.flatnonzero(result.extreme):
        alpha = (result.alpha_low[index] + result.alpha_high[index]) / 2
        costs = alpha * cost1 + (1 - alpha) * cost2
        distance = dijkstra(csr_array((costs, ends), (400, 400)), indices=380)
        ties = distance[ends[0]] + costs <= distance[ends[1]] * (1 + 1e-14)
        tied = csr_array((lengths[ties], (ends[0][ties], ends[1][ties])), (400, 400))
        assert length_of(result.paths[index], 20) == pytest.approx(dijkstra(tied, indices=380)[19])


def test_a_corridor_that_uniform_ground_holds_open_is_closed_early(monkeypatch):
    monkeypatch.setattr(narrowness, "BRIEF_NODES", 0)  # So that only hulls save tasks.
    layers = np.random.default_rng(0).uniform(1, 9, (2, 90, 90))
    layers[:, 35:60, 30:55] = 2
    problem = pnise_mpi.raster_problem(*layers, (89, 0), (0, 89), radius=0)
    monkeypatch.setattr(narrowness, "QUICK_SHARE", 1 / 32)
    early = pnise_mpi.solve(problem)
    monkeypatch.setattr(narrowness, "LASTING_SHARE", 2)
    late = pnise_mpi.solve(problem)
    assert len(set(early.trace["task"])) < len(set(late.trace["task"])) / 2
    np.testing.assert_allclose(corners_of(early), corners_of(late), 1e-12)
