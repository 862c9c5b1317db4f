"""Whole envelopes. One is complete if SciPy finds nothing better at any of its vertices."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pnise_mpi.nise.envelope.solver import Region
from pnise_mpi.nise.envelope.vertices import exact_vertices_of
from pnise_mpi.paths.simplex import parts
from tests.paths.simplex.cases import KINDS, graph_case, hostile_costs, raster_case

# Thresholds that take a small map through each stage: (most arcs to copy, most strands to finish).
PACES = {"usual": None, "splits": (10**6, 12), "wide": (60, 12), "never copied": (0, 0)}


def survey_all(case, objectives, slack=0.0, tasks=np.inf):
    """(points, routes, the regions that are left). Tasks and replies travel as pickles."""
    waiting, left = [Region(np.eye(objectives), np.full(objectives, np.inf))], []
    points, routes, slack = [], [], np.zeros(objectives) + slack
    while waiting and (tasks := tasks - 1) >= 0:
        survey = pickle.loads(pickle.dumps(case.solver.survey(case.query, waiting.pop(0), slack)))
        points += [*survey.points]
        routes += survey.solutions
        for region in survey.regions:
            (left if region.hint is None else waiting).append(region)
    return np.array(points), routes, left + waiting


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
