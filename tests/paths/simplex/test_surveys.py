"""Whole envelopes. One is complete if SciPy finds nothing better at any of its vertices."""

import pickle
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

from pnise_mpi import graph_problem, raster_problem, solve
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.envelope.solver import Region
from pnise_mpi.nise.envelope.vertices import exact_vertices_of, vertices_of
from pnise_mpi.paths.simplex import narrow, parts, surveying
from pnise_mpi.problems.base import Setup
from tests.paths.simplex.cases import KINDS, Case, graph_case, hostile_costs, raster_case

# Thresholds that take a small map through each stage: (most arcs to copy, most strands to finish).
PACES = {"usual": None, "splits": (10**6, 12), "wide": (60, 12), "never copied": (0, 0)}


def survey_all(case, objectives, slack=0.0, tasks=np.inf, regions=None):
    """(points, routes, the regions that are left). Tasks and replies travel as pickles."""
    waiting, left = regions or [Region(np.eye(objectives), np.full(objectives, np.inf))], []
    points, routes, slack = [np.empty((0, objectives))], [], np.zeros(objectives) + slack
    while waiting and (tasks := tasks - 1) >= 0:
        survey = pickle.loads(pickle.dumps(case.solver.survey(case.query, waiting.pop(0), slack)))
        points.append(survey.points)
        routes += survey.solutions
        for region in survey.regions:
            (left if region.hint is None else waiting).append(region)
    return np.concatenate(points), routes, left + waiting


def assert_complete(case, objectives, most_vertices=150):
    points, routes, left = survey_all(case, objectives)
    assert not left
    np.testing.assert_allclose(points, [case.costs_of(route) for route in routes], rtol=1e-13)
    weights = exact_vertices_of(np.unique(points, axis=0)).weights
    weights = np.random.default_rng(0).permutation(weights)[:most_vertices]
    np.testing.assert_allclose((weights @ points.T).min(axis=1), case.optima(weights), rtol=1e-11)


def set_pace(patch, pace):
    if PACES[pace]:
        patch.setattr(parts, "NARROW_ARCS", PACES[pace][0])
        patch.setattr(parts, "SMALL_STRANDS", PACES[pace][1])


def small_case(random, kind, objectives, form):
    top = {3: 9, 4: 5}.get(objectives, 4)
    if form == "graph":
        legs, undirected = random.integers([1, 0], [3, 2])
        return graph_case(random, kind, objectives, random.integers(3, 2 * top), legs, undirected)
    shape = random.integers(2, 4 if form == "turns" else top + 1, 2)
    radius, legs, has_areas = random.integers([0, 1, 0], [3, 3, 2])
    rules = () if form == "plain" else (legs, form == "turns", has_areas)
    return raster_case(random, hostile_costs(random, kind, objectives, shape), radius, *rules)


seeds, kinds = st.integers(0, 9999), st.sampled_from(KINDS)
forms = st.sampled_from(["plain", "stops", "turns", "graph"])


@given(seeds, kinds, forms, st.sampled_from([*PACES]))
def test_three_objectives_at_every_stage(seed, kind, form, pace):
    case = small_case(np.random.default_rng(seed), kind, 3, form)
    if case.solver.has_route(case.query):
        with pytest.MonkeyPatch.context() as patch:
            set_pace(patch, pace)
            assert_complete(case, 3, 40)


@settings(max_examples=20)
@given(seeds, kinds, forms, st.integers(4, 6), st.booleans())
def test_four_to_six_objectives(seed, kind, form, objectives, splits):
    case = small_case(np.random.default_rng(seed), kind, objectives, form)
    if case.solver.has_route(case.query):
        with pytest.MonkeyPatch.context() as patch:
            set_pace(patch, "splits" if splits and objectives == 4 else "usual")
            assert_complete(case, objectives, 40)


@pytest.mark.parametrize("kind", ["classes", "length", "dollars", "free"])
def test_a_map_of_several_tiles(kind, monkeypatch):
    monkeypatch.setattr(parts, "NARROW_ARCS", 1500)
    monkeypatch.setattr(parts, "SMALL_STRANDS", 100)
    random = np.random.default_rng(1)
    assert_complete(raster_case(random, hostile_costs(random, kind, 3, (27, 19)), 2, 2), 3)


def test_a_region_that_is_too_large_to_finish_is_split(monkeypatch):
    monkeypatch.setattr(narrow, "MOST_VERTICES", 200)
    random = np.random.default_rng(0)
    assert_complete(raster_case(random, hostile_costs(random, "noise", 3, (12, 12)), 2), 3)


@pytest.mark.parametrize("seed", range(8))
def test_every_path_of_a_complete_graph(seed):
    ends = np.indices((7, 7))
    costs = np.random.default_rng(seed).integers(0, 9, (4, 7, 7)) * np.abs(ends[0] - ends[1])
    paths = [(0, *inner, 6) for size in range(6) for inner in permutations(range(1, 6), size)]
    every = np.array([costs[:, path[:-1], path[1:]].sum(axis=1) for path in paths])
    found = solve(graph_problem(*ends.reshape(2, -1), list(costs.reshape(4, -1)), 0, 6)).z
    assert {*map(tuple, found.tolist())} <= {*map(tuple, every.tolist())}
    weights = exact_vertices_of(found).weights.T
    np.testing.assert_allclose((found @ weights).min(0), (every @ weights).min(0), atol=1e-12)


def terrain(size):
    first, second = classed_terrain(size)
    layers = [first, second, np.rot90(first)]
    return Case(raster_problem(layers, (0, 0), (size - 1, size - 1)).build(Setup()), 0, [], None)


@pytest.mark.parametrize(("slack", "tasks"), [(0, 1), (0, 12), (0.5, np.inf), (0.02, np.inf)])
def test_the_gaps_that_are_left_hold_and_resume_without_hints(slack, tasks, monkeypatch):
    monkeypatch.setattr(parts, "SMALL_STRANDS", 200)
    case = terrain(24)
    every = survey_all(case, 3)[0]
    monkeypatch.setattr(surveying, "TASK_WORK", 1)
    points, _, left = survey_all(case, 3, slack, tasks)
    weights = vertices_of(np.unique(points.round(9), axis=0)).weights
    losses = (weights @ points.T).min(axis=1) - (weights @ every.T).min(axis=1)
    assert losses.max() > 1e-6
    bounds = np.zeros(len(weights))
    for region in left:
        shares = weights @ np.linalg.inv(region.weights)
        bounds = np.maximum(bounds, (shares > -1e-9).all(axis=1) * (shares @ region.gaps))
        assert not slack or (region.gaps <= slack * region.weights.sum(axis=1) + 1e-12).all()
    assert (losses <= bounds + 1e-8).all()

    monkeypatch.undo()
    rest = survey_all(case, 3, regions=[region._replace(hint=None) for region in left])[0]
    weights = vertices_of(np.unique(every.round(9), axis=0)).weights.T
    np.testing.assert_allclose((np.r_[points, rest] @ weights).min(0), (every @ weights).min(0))


@pytest.mark.parametrize("pace", ["usual", "wide"])
def test_no_route_is_needlessly_dear_in_an_objective_without_weight(pace, monkeypatch):
    set_pace(monkeypatch, pace)
    layers = np.random.default_rng(0).integers(1, 3, (3, 9, 9)).astype(float)
    layers[2] = 1
    case = Case(raster_problem([*layers], (0, 0), (8, 8), radius=0).build(Setup()), 0, [], None)
    points = survey_all(case, 3)[0]
    differences = points[:, None] - points
    assert not ((differences >= 0).all(axis=2) & differences.any(axis=2)).any()


def test_ties_go_to_the_shortest_route():
    layers = np.zeros((3, 9, 30))
    layers[:, :, 15] = np.random.default_rng(0).random((3, 9)) + 1
    result = solve(raster_problem([*layers], (4, 0), (4, 29), radius=0))
    assert len(result.z) > 1
    for path in result.paths:
        rows = path // 30
        assert len(path) == 30 + 2 * np.abs(rows - 4).max()


def test_the_papers_fourth_pair_with_length(public_data):
    names = ("landcoverVal.txt", "slopeVal.txt")
    layers = [read_layer(public_data / "eispc" / name).values for name in names]
    found = solve(raster_problem([*layers, "length"], (599, 400), (400, 599))).z
    expected = np.loadtxt(public_data / "three/eispc/od4-length.csv", delimiter=",", skiprows=1)
    assert len(found) == len(expected) and KDTree(found).query(expected)[0].max() < 1e-9
