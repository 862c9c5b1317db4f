import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from pnise_mpi.nise.envelope import vertices
from pnise_mpi.nise.envelope.corners import corners_among, distinct
from pnise_mpi.nise.envelope.regions import outlines_of, shares_of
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


def test_a_dominated_twin_goes_where_one_objective_is_tiny_beside_its_spread(monkeypatch):
    monkeypatch.setattr(vertices, "LITTLE_WORK", 0)  # As if there were many points.
    points = np.array(
        [
            [37.835221959333154, 1597793966640.8616, 16491699395.238306],
            [40.95483177965199, 1398069721172.5105, 13193359524.958385],
            [1099766327.716219, 798896983967.6224, 10994466277.205639],
            [37.835221959333154, 1597793966532.6375, 16491699394.177465],
        ]
    )
    assert rows(corners(points)) == rows(points[1:])


def test_a_corner_stays_if_it_leads_only_where_its_cost_is_small():
    points = np.array(
        [
            [44.145103279091515, 1098483352706.0591, 13193359524.958385],
            [45.22282351063962, 998621229883.9086, 13193359524.958385],
            [43.06791665288168, 1198345475528.2095, 13193359524.958385],
            [1099766327.716219, 798896984024.2911, 10994466274.005829],
            [1099766325.561312, 998621229668.5922, 10994466274.005829],
            *([(9 + n) * 1e9, 4e11, 5.5e9] for n in range(9)),
        ]
    )
    assert (corners(points) == points[0]).all(axis=1).any()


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
