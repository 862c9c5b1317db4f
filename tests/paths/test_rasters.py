"""Whole frontiers on rasters, against brute force and NISE over SciPy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.paths.corridors import blend, narrowness
from pnise_mpi.problems.base import Setup
from scripts.benchmarks.inputs import wide_patches
from tests.oracles import (
    all_path_costs,
    assert_corners,
    assert_real_routes,
    best_corners,
    corners_of,
    raster_arcs,
    scipy_corners,
)


def classes(random, shape):
    return random.choice([1, 1.8, 5.8, 10], (2, *shape))


def blocks(random, shape):
    coarse = random.integers(1, 5, (2, shape[0] // 5 + 1, shape[1] // 5 + 1))
    return np.kron(coarse, np.ones((5, 5)))[:, : shape[0], : shape[1]]


def walled(layers, closed):
    layers[0][closed] = np.nan
    return layers


TERRAINS = {
    "classes": classes,
    "flat": lambda random, shape: np.ones((2, *shape)),
    "plateaus": blocks,
    "identical": lambda random, shape: classes(random, shape)[[0, 0]],
    "opposed": lambda random, shape: np.array([layer := random.uniform(1, 10, shape), 11 - layer]),
    "zeros in one": lambda random, shape: random.integers([[[0]], [[1]]], 3, (2, *shape)) * 1.0,
    "zeros in both": lambda random, shape: random.choice([0.0, 0, 1, 4], (2, *shape)),
    "one all zero": lambda random, shape: classes(random, shape) * [[[0]], [[1]]],
    "all zero": lambda random, shape: np.zeros((2, *shape)),
    "1e-3 to 1e6": lambda random, shape: 10 ** random.uniform(-3, 6, (2, *shape)),
    "first 1e12": lambda random, shape: classes(random, shape) * [[[1e12]], [[1]]],
    "second 1e12": lambda random, shape: classes(random, shape) * [[[1]], [[1e12]]],
    "beyond float32": lambda random, shape: classes(random, shape) * [[[1e60]], [[1e-60]]],
    "maze": lambda random, shape: walled(classes(random, shape), random.random(shape) < 0.35),
    "diagonal walls": lambda random, shape: walled(
        classes(random, shape),
        (np.indices(shape).sum(axis=0) % 5 == 2) & (random.random(shape) < 0.85),
    ),
}


def draw_case(terrain, seed, shape):
    random = np.random.default_rng(seed)
    layers = TERRAINS[terrain](random, shape)
    source, target = (tuple(random.integers(0, shape).tolist()) for _ in range(2))
    for end in (source, target):
        layers[0][end] = np.nan_to_num(layers[0][end], nan=1)
    return layers, source, target, [row * shape[1] + column for row, column in (source, target)]


@pytest.mark.parametrize("terrain", TERRAINS)
@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 9999), st.integers(1, 22), st.integers(1, 22), st.integers(0, 2))
def test_every_method_finds_the_corners_that_scipy_does(terrain, seed, rows, columns, radius):
    layers, source, target, ends = draw_case(terrain, seed, (rows, columns))
    expected = scipy_corners(raster_arcs(layers, radius), rows * columns, *ends)
    problem = pnise_mpi.raster_problem(*layers, source, target, radius=radius)
    methods = [({}, 0), ({}, 8), ({"prune": False}, 0), ({"network": "csr", "start": "simple"}, 1)]
    for options, share in methods:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(narrowness, "QUICK_SHARE", share)  # Whether hulls finish it.
            patch.setattr(narrowness, "LASTING_SHARE", 2)
            if expected is None:
                with pytest.raises(pnise_mpi.NoSolutionError, match="no route"):
                    pnise_mpi.solve(problem, **options)
                continue
            result = pnise_mpi.solve(problem, **options)
        assert_corners(result, expected)
        assert_real_routes(result, layers, source, target, radius)


@given(
    st.sampled_from(list(TERRAINS)),
    st.integers(0, 9999),
    st.sampled_from([(3, 4, 0), (3, 3, 1), (2, 4, 2), (1, 9, 2)]),
)
def test_tiny_rasters_against_every_path(terrain, seed, form):
    *shape, radius = form
    layers, source, target, ends = draw_case(terrain, seed, tuple(shape))
    if costs := all_path_costs(list(raster_arcs(layers, radius)), *ends):
        result = pnise_mpi.solve(pnise_mpi.raster_problem(*layers, source, target, radius=radius))
        assert_corners(result, best_corners(costs))


@pytest.mark.parametrize(
    "terrain", ["classes", "plateaus", "opposed", "zeros in both", "second 1e12"]
)
def test_deep_pruning_changes_nothing_and_saves_work(terrain):
    layers = TERRAINS[terrain](np.random.default_rng(3), (130, 150))
    problem = pnise_mpi.raster_problem(*layers, (129, 0), (0, 149))
    plain = pnise_mpi.solve(problem, prune=False)
    for network in ("raster", "csr"):
        pruned = pnise_mpi.solve(problem, network=network)
        assert_corners(pruned, corners_of(plain), rtol=1e-12)
    assert pruned.trace["settled"].sum() < plain.trace["settled"].sum() / 2


def test_nearly_free_detours_leave_the_corridors(monkeypatch):
    problem = pnise_mpi.raster_problem(*wide_patches(110), (109, 0), (0, 109))
    monkeypatch.setattr(narrowness, "QUICK_SHARE", 1 / 2)
    pruned, plain = pnise_mpi.solve(problem), pnise_mpi.solve(problem, prune=False)
    assert_corners(pruned, corners_of(plain), rtol=1e-12)
    assert np.median(pruned.trace["settled"]) < np.median(plain.trace["settled"]) / 50


def test_rounding_along_a_very_long_route_loses_nothing(monkeypatch):
    monkeypatch.setattr(narrowness, "QUICK_SHARE", 8)
    monkeypatch.setattr(blend, "SLACK", 0)  # Leaves the part that grows with the route.
    layers = np.full((2, 3, 30_000), 0.1)  # Adding up one value rounds the same way each time.
    layers[:, 1:, 30:-30] = np.nan
    layers[:, 0, :9000] = 1e-5
    layers[:, :, :30], layers[:, :, -30:] = np.random.default_rng(0).random((2, 2, 3, 30))
    problem = pnise_mpi.raster_problem(*layers, (2, 0), (2, 29_999), radius=1)
    plain = pnise_mpi.solve(problem, prune=False)
    assert plain.extreme.sum() > 10
    assert_corners(pnise_mpi.solve(problem), corners_of(plain), rtol=1e-12)


@pytest.mark.parametrize(("radius", "arcs"), [(0, 3_996_000), (1, 7_988_004), (2, 15_964_020)])
def test_arc_counts_are_those_of_the_papers_table_1(radius, arcs):
    flat = np.ones((1000, 1000))
    network = (
        pnise_mpi.raster_problem(flat, flat, (0, 0), (0, 1), radius=radius)
        .build(Setup(False))
        .network
    )
    assert len(network.forward.head) == arcs


def test_a_diagonal_wall_holds():
    wall = np.where(np.eye(7), np.nan, 1)
    with pytest.raises(pnise_mpi.NoSolutionError):
        pnise_mpi.solve(pnise_mpi.raster_problem(wall, np.ones((7, 7)), (6, 0), (0, 6)))


def test_a_source_that_is_the_target():
    result = pnise_mpi.solve(pnise_mpi.raster_problem(*classed_terrain(9), (4, 4), (4, 4)))
    assert (result.z1.tolist(), result.z2.tolist(), result.paths[0].tolist()) == ([0], [0], [40])


def test_masks_and_infinity_are_barriers_and_inputs_stay_untouched():
    first = np.ma.masked_equal([[1, 7, 1], [1, 1, 1], [1, 1, 1]], 7)
    second = np.array([[1, 1, 1], [1, np.inf, 1], [1, 1, 1]], order="F")
    result = pnise_mpi.solve(pnise_mpi.raster_problem(first, second, (0, 0), (0, 2), radius=0))
    assert result.paths[0].tolist() == [0, 3, 6, 7, 8, 5, 2]
    assert first.data[0, 1] == 7 and second[1, 1] == np.inf


def test_a_pair_with_no_route_does_not_stop_the_others():
    first, second = classed_terrain(30)
    first[:, 20] = np.nan
    pairs = {"across": ((0, 0), (0, 29)), "down": ((0, 0), (29, 19)), "back": ((29, 5), (1, 1))}
    result = pnise_mpi.solve(pnise_mpi.raster_problem(first, second, pairs=pairs))
    assert result.complete and "no route" in result.frontiers[0].failure
    for frontier in result.frontiers[1:]:
        alone = pnise_mpi.solve(pnise_mpi.raster_problem(first, second, *pairs[frontier.name]))
        assert_corners(frontier, corners_of(alone))
