"""Whole fronts, budgets and tolerances, against brute force and a plain label search."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.paths.front.aiming import Profile
from pnise_mpi.paths.front.band import Band
from pnise_mpi.paths.front.bounding import BandBounds
from pnise_mpi.paths.front.forks import branches
from pnise_mpi.paths.front.rounds import Round
from pnise_mpi.paths.front.searcher import RouteBoxSearcher
from pnise_mpi.paths.front.tuning import Tuning
from pnise_mpi.paths.networks.arcs import Csr
from pnise_mpi.paths.teams.team import Team
from tests.oracles import (
    all_path_costs,
    assert_front,
    assert_real_routes,
    best_corners,
    corners_of,
    efficient_points,
    martins_front,
    points_of,
    raster_arcs,
    worst_error,
)
from tests.paths.test_rasters import TERRAINS, classes, draw_case

# Makes a tiny network take the ways of a large one: scouted, sampled, given up, and divided.
STRAINED = Tuning(
    slight_arcs=0,
    scouted_from=10,
    usual_degree=1,
    growth=3,
    core_arcs=4,
    core_labels=1,
    labels_an_arc=0.1,
    least_patience=30,
    boxes_a_half=4,
    quartered_from=150,
    most_overlap=4,
    saved_after=0,
    small_band=0,
)


def tuned(tuning):
    return patch.object(RouteBoxSearcher, "tuning", tuning)


def check_every_goal(problem, expected, seed, check_routes):
    random = np.random.default_rng(seed)
    for tuning in (Tuning(), STRAINED):
        with tuned(tuning):
            whole = pnise_mpi.solve(problem, pareto=True)
            near = pnise_mpi.solve(problem, pareto=True, tolerance=random.choice([0.01, 0.1]))
            limited, best = int(random.integers(2)), expected[random.integers(len(expected))]
            budget = pnise_mpi.solve(problem, **{f"max_z{limited + 1}": best[limited]})
        assert_front(whole, expected)
        np.testing.assert_allclose(corners_of(whole), best_corners(expected), rtol=1e-10)
        assert worst_error(near, expected) <= near.error + 1e-9
        assert near.error <= near.info["options"]["tolerance"]
        assert budget.complete and np.count_nonzero(~budget.supported) <= 1
        assert np.isclose(points_of(budget), best, rtol=1e-10, atol=0).all(axis=1).any()
        for result in (whole, near, budget):
            check_routes(result)


def check_raster(layers, source, target, radius, expected, seed):
    problem = pnise_mpi.raster_problem(*layers, source, target, radius=radius)
    check_every_goal(
        problem, expected, seed, lambda r: assert_real_routes(r, layers, source, target, radius)
    )


@pytest.mark.parametrize("terrain", TERRAINS)
@settings(max_examples=settings().max_examples // 10)
@given(st.integers(0, 9999), st.integers(4, 12), st.integers(4, 12), st.integers(0, 2))
def test_rasters_against_a_plain_label_search(terrain, seed, rows, columns, radius):
    layers, source, target, ends = draw_case(terrain, seed, (rows, columns))
    if len(expected := martins_front(raster_arcs(layers, radius), *ends)):
        check_raster(layers, source, target, radius, expected, seed)


@given(
    st.sampled_from(list(TERRAINS)),
    st.integers(0, 9999),
    st.sampled_from([(3, 4, 0), (3, 3, 1), (2, 4, 2), (1, 9, 2)]),
)
def test_tiny_rasters_against_every_path(terrain, seed, form):
    *shape, radius = form
    layers, source, target, ends = draw_case(terrain, seed, tuple(shape))
    if costs := all_path_costs(list(raster_arcs(layers, radius)), *ends):
        check_raster(layers, source, target, radius, efficient_points(costs), seed)


@pytest.mark.parametrize(("seed", "radius"), [(1, 0), (0, 1), (2, 2)])
def test_islands_that_fork_the_band_twice(seed, radius):
    layers = classes(np.random.default_rng(seed), (9, 26))
    layers[0, :4] *= 2  # North of the islands is dear in one layer, and south in the other.
    layers[1, 5:] *= 2
    layers[0, 3:6, 2:11] = layers[0, 3:6, 14:24] = np.nan
    expected = martins_front(raster_arcs(layers, radius), 4 * 26, 4 * 26 + 25)
    with patch.object(Round, "run", autospec=True, side_effect=Round.run) as rounds:
        check_raster(layers, (4, 0), (4, 25), radius, expected, seed)
    assert max(call.args[1].forks for call in rounds.call_args_list) >= 2


@given(st.integers(0, 9999))
def test_the_two_branches_of_a_fork_hold_every_route_between_them(seed):
    random = np.random.default_rng(seed)
    tails, heads = np.sort(random.integers(1, 7, 22)), random.integers(0, 7, 22)
    costs = random.uniform(1, 9, (22, 2))
    arcs = Csr(tails.searchsorted(np.arange(8)), heads.astype(np.uint32), costs.ravel())
    band = Band(arcs, np.arange(22, dtype=np.uint32), 6, 0, np.arange(6, -1, -1, dtype=np.uint32))

    def route_costs(band):
        own_tails = np.repeat(np.arange(band.nodes), np.diff(band.arcs.first_out))
        listed = list(zip(own_tails, band.arcs.head, *costs[band.steps].T, strict=True))
        return set(all_path_costs(listed, band.source, band.target))

    limit = random.uniform(8, 20, (1, 2))
    wanted = {point for point in route_costs(band) if (point < limit).all()}
    bounds = BandBounds(Team(), band, limit, Profile(np.array([-1.0, 0, 1]), np.ones(3)))
    assume(wanted and (halves := branches(bounds, np.ones(22, bool), limit)))
    first, second = map(route_costs, halves)
    assert wanted <= first | second and not first & second


@given(st.integers(0, 9999), st.integers(2, 7), st.booleans(), st.sampled_from([3, 30]))
def test_graphs_with_parallel_arcs_loops_and_zeros(seed, nodes, undirected, dearest):
    random = np.random.default_rng(seed)
    tails, heads = random.integers(0, nodes, (2, 12 if undirected else 20))
    cost1 = random.integers(0, dearest, len(tails)) * 1.0
    cost2 = np.maximum(dearest - cost1 - random.integers(0, 4, len(tails)), 0)
    arcs = list(zip(tails, heads, cost1, cost2, strict=True))
    arcs += [(head, tail, *costs) for tail, head, *costs in arcs if undirected]
    source, target = tails[0], heads[-1]

    def check_routes(result):
        for z1, z2, route in zip(result.z1, result.z2, result.solutions, strict=True):
            assert (route.nodes[0], route.nodes[-1]) == (source, target)
            assert (cost1[route.arcs].sum(), cost2[route.arcs].sum()) == (z1, z2)
            for start, end, arc in zip(route.nodes, route.nodes[1:], route.arcs, strict=False):
                ends = tails[arc], heads[arc]
                assert ends == (start, end) or (undirected and ends == (end, start))

    if costs := all_path_costs(arcs, source, target):
        problem = pnise_mpi.graph_problem(
            tails, heads, cost1, cost2, source, target, undirected=undirected
        )
        check_every_goal(problem, efficient_points(costs), seed, check_routes)


@pytest.mark.parametrize(("radius", "rules"), [(1, {}), (2, {}), (1, {"via": [(1, 3)]})])
def test_no_route_wanders_over_free_ground(radius, rules):
    layers = classes(np.random.default_rng(1), (16, 40))
    layers[:, 1:15, 12:28] = 0
    problem = pnise_mpi.raster_problem(*layers, (14, 0), (2, 39), radius=radius, **rules)
    result = pnise_mpi.solve(problem, pareto=True)
    assert pnise_mpi.verify(result, problem=problem) and not result.supported.all()
    for path in result.paths:
        cells = np.column_stack(np.divmod(path, 40))
        inside = cells[(layers[0].flat[path] == 0)]
        short, long = sorted(np.abs(inside[-1] - inside[0]))
        assert np.hypot(*np.diff(inside, axis=0).T).sum() <= long + (2**0.5 - 1) * short + 1e-9


def doubling_chain(stages, dent_at=None):
    """Hansen's graph: each of its 2**stages routes is efficient, and all lie on one edge."""
    options = [[(2.0**stage, 0), (0, 2.0**stage)] for stage in range(stages)]
    if dent_at is not None:  # Two copies of that edge, and a wide gap between them.
        options.insert(dent_at, [(0, 2.0**stages * 5), (2.0**stages * 3, 0)])
    arcs = [(node, node + 1, *costs) for node, pair in enumerate(options) for costs in pair]
    return pnise_mpi.graph_problem(*zip(*arcs, strict=True), 0, len(options))


def test_every_point_on_an_edge_is_found_and_supported():
    result = pnise_mpi.solve(doubling_chain(11), pareto=True)
    assert result.z1.tolist() == list(range(2048))
    assert result.supported.all() and result.extreme.sum() == 2


@pytest.mark.parametrize("dent_at", [None, 0, 20, 36])
def test_a_tolerance_tames_an_exponential_front(dent_at):
    result = pnise_mpi.solve(doubling_chain(36, dent_at), pareto=True, tolerance=0.01)
    edge = np.linspace((0, 2**36 - 1), (2**36 - 1, 0), 2000).round()
    shifts = [[0, 0]] if dent_at is None else [[0, 5], [3, 0]]
    some = np.concatenate([edge + 2**36 * np.array(shift) for shift in shifts])
    assert worst_error(result, some) <= result.error <= 0.01
    assert len(result.z1) < 400 and result.info["stop_reason"] == "tolerance"
