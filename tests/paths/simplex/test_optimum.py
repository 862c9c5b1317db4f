"""One weight at a time, against SciPy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pnise_mpi.errors import NoSolutionError
from tests.paths.simplex.cases import KINDS, hostile_costs, raster_case


@settings(max_examples=30)
@given(st.integers(0, 9999), st.sampled_from([1, 3, 4, 5, 6]), st.booleans(), st.booleans())
def test_the_best_route_under_every_rule(seed, objectives, has_turns, prune):
    random = np.random.default_rng(seed)
    shape = random.integers(2, 5 if has_turns else 12, 2)
    layers = hostile_costs(random, random.choice(KINDS), objectives, shape)
    radius, legs, has_areas = random.integers([0, 1, 0], [3, 3, 2])
    case = raster_case(random, layers, radius, legs, has_turns, has_areas, prune)
    for weights in (*np.eye(objectives)[:2], random.dirichlet(np.ones(objectives))):
        (expected,) = case.optima(weights)
        assert case.solver.has_route(1) == np.isfinite(expected)
        if np.isinf(expected):
            with pytest.raises(NoSolutionError, match="no way"):
                case.solver.optimum(1, weights)
            continue
        z, route, _ = case.solver.optimum(1, weights)
        np.testing.assert_allclose(z, case.costs_of(route), rtol=1e-13)
        np.testing.assert_allclose(weights @ z, expected, rtol=1e-12)
