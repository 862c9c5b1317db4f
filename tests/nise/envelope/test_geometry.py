import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from pnise_mpi.nise.envelope.corners import corners_among, distinct
from pnise_mpi.nise.envelope.regions import outlines_of, shares_of
from pnise_mpi.nise.envelope.vertices import exact_vertices_of
from tests.nise.envelope.oracle import corner_set, on_sphere, rows

SHAPES = st.tuples(st.integers(1, 12), st.integers(1, 5))


def corners(points):
    return points[corners_among(points, 1e-12, np.zeros(points.shape[1]))]


@settings(max_examples=25)
@given(arrays(float, SHAPES, elements=st.integers(0, 4), fill=st.nothing()))
def test_corners_of_points_that_often_tie(points):
    assert rows(corners(points)) == rows(corner_set(points))


@pytest.mark.parametrize("count", [20, 400])
def test_rounding_makes_no_corners(count):
    """Each corner comes thrice, a little off. So do points on one edge."""
    random, true = np.random.default_rng(1), on_sphere(count, 3) * [1e9, 1, 1e-6]
    flat = np.column_stack([np.arange(10.0), 9 - np.arange(10.0), np.full(10, 5.0)]) * 0.1 + 1
    for points, expected in ((true, count), (flat, 2)):
        noisy = np.tile(points, (3, 1))
        noisy *= 1 + 4e-16 * random.integers(-3, 4, noisy.shape)
        assert len(corners(noisy)) == expected
        assert len(distinct(noisy, 1e-12, np.zeros(3))) == len(points)


def test_small_values_beside_large_ones_keep_their_digits():
    """A third of the points are tiny in one objective. Each has a twin that is just dominated."""
    points = on_sphere(150, 3) * [1e10, 1e12, 1e10]
    is_tiny = points[:, 0] < np.quantile(points[:, 0], 1 / 3)
    points[is_tiny, 0] = 30 + points[is_tiny, 0] / 1e9
    with_twins = np.r_[points * [1, 1 + 7e-11, 1 + 7e-11], points]
    exact = exact_vertices_of(points).planes
    assert rows(corners(with_twins)) == rows(points[np.unique(exact[exact >= 0])])


def test_a_far_point_does_not_blur_the_others():
    points = np.r_[on_sphere(300, 3), [[1e15, 0.5, 0.5]]]
    assert len(corners(points)) == 301


@pytest.mark.parametrize(("count", "objectives"), [(9, 2), (30, 3), (300, 3), (60, 4), (25, 6)])
def test_shares_are_how_often_a_random_preference_picks_each(count, objectives):
    points = on_sphere(count, objectives) * 10.0 ** np.arange(objectives)
    share, weights = shares_of(points)
    preferences = np.random.default_rng(2).dirichlet(np.ones(objectives), 20_000)
    picks = (preferences / np.ptp(points, axis=0) @ points.T).argmin(axis=1)
    assert share == pytest.approx(np.bincount(picks, minlength=count) / len(picks), abs=0.01)
    assert share.sum() == pytest.approx(1, abs=1e-12)
    assert (weights @ points.T).argmin(axis=1).tolist() == list(range(count))


def test_shares_where_many_corners_tie_at_each_vertex():
    """All orders of five numbers: by symmetry, each has the same share."""
    points = np.array([p for p in np.ndindex(5, 5, 5, 5, 5) if len(set(p)) == 5], float)
    assert shares_of(points).share == pytest.approx(np.full(120, 1 / 120))


def test_an_objective_that_varies_only_by_rounding_does_not_count():
    points = np.array([[0, 1, 0.3], [1, 0, 0.1 + 0.2]])
    assert shares_of(points).share == pytest.approx([0.5, 0.5])


def test_outlines_go_round_their_regions():
    points = on_sphere(150, 3)
    areas = [
        abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) for x, y, _ in (o.T for o in outlines_of(points))
    ]
    assert areas == pytest.approx(shares_of(points).share)
