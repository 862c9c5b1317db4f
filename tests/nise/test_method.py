"""NISE on finite sets of points, where the answer is their hull."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.nise.geometry import FIRST, LAST, Probe, Weight, cohon_error, normalised, shares
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.nise.state import NiseState
from tests.oracles import assert_corners, best_corners

ARC = [(2 - np.cos(t), 2 - np.sin(t)) for t in np.linspace(0, np.pi / 2, 60)]
point_sets = st.lists(
    st.tuples(st.integers(-12, 12), st.integers(-12, 12)), min_size=1, max_size=40
)


def picker(points, maximize=(False, False)):
    """Of equal composite values it takes the first, so the order decides the anomalies."""
    signed = np.array(points, float) * np.where(maximize, -1, 1)

    def pick(w1, w2):
        index = int((signed @ (w1, w2)).argmin())
        return *points[index], index

    return pnise_mpi.custom_problem(pick, maximize=maximize)


def drive(problem, plan, seed):
    """Run the scheduler with replies coming back in a random order."""
    scheduler = Scheduler([NiseState(0, plan, problem)])
    running, order = [], random.Random(seed)
    while True:
        while len(running) < plan.ranks and (task := scheduler.next_task()):
            running.append(task)
        if not running:
            return scheduler
        task = running.pop(order.randrange(len(running)))
        scheduler.absorb(task, task.run(problem, float))


@given(point_sets, st.tuples(st.booleans(), st.booleans()), st.sampled_from([1, 1e12, 1e-12]))
def test_the_corners_are_the_hull_in_the_users_signs(points, maximize, scale):
    points = [(z1 * scale, z2) for z1, z2 in points]
    result = pnise_mpi.solve(picker(points, maximize))
    assert_corners(result, best_corners(points, maximize))
    assert [points[index] for index in result.solutions] == list(
        zip(result.z1, result.z2, strict=True)
    )
    assert result.complete and result.error == 0


@given(point_sets, st.sampled_from(["auto", "simple", "enhanced"]), st.integers(1, 12))
def test_neither_ranks_nor_the_order_of_replies_change_anything(points, start, ranks):
    first, second = (
        drive(picker(points), Plan(1, ranks, start), seed).states[0] for seed in (1, 2)
    )
    assert first.probes == second.probes and first.solutions == second.solutions
    found = [point.probe[1:] for point in first.frontier() if point.extreme]
    np.testing.assert_array_equal(found, best_corners(points))


def test_weakly_dominated_ends_are_dropped_and_an_edge_solution_is_flagged():
    result = pnise_mpi.solve(picker([(0, 30), (30, 0), (4, 4), (2, 6), (6, 2), (0, 12), (12, 0)]))
    assert list(zip(result.z1, result.extreme, strict=True)) == [
        *[(0, True), (2, True), (4, False), (6, True), (12, True)]
    ]
    frontier = result.frontiers[0]
    np.testing.assert_allclose(frontier.alpha_low, [0.75, 0.5, 0.5, 0.25, 0])
    np.testing.assert_allclose(frontier.alpha_high, [1, 0.75, 0.5, 0.5, 0.25])


def test_a_corner_barely_below_its_chord_is_found_and_rounding_is_not():
    for depth, count in ((9e-11, 3), (1e-15, 2)):
        points = [(1, 3), (3, 1), (2 - 2 * depth, 2 - 2 * depth)]
        assert pnise_mpi.solve(picker(points)).extreme.sum() == count


def test_the_papers_starts():
    assert Plan(ranks=5, start="simple").openings() == [FIRST, LAST]
    weights = Plan(ranks=5, start="enhanced", scale=(1, 1000)).openings()
    assert [weight.w1 for weight in weights] == [1, 0.75, 0.5, 0.25, 0]


def test_cohons_error_is_the_scaled_triangles_height():
    error = cohon_error(Probe(FIRST, 0, 400), Probe(LAST, 3, 0), (3, 400))
    assert error == pytest.approx(0.5**0.5)


@given(st.floats(1e-14, 1e14), st.floats(1e-15, 10), st.floats(0.01, 0.99))
def test_shares_never_add_up_to_more_than_the_weight(ratio, gap, place):
    left, middle, right = (normalised(1, ratio * (1 + gap * t)) for t in (0, place, 1))
    of_left, of_right = shares(middle, left, right)
    total = Weight(*(of_left * a + of_right * b for a, b in zip(left, right, strict=True)))
    assert all(got <= goal * (1 + 1e-15) for got, goal in zip(total, middle, strict=True))


@pytest.mark.parametrize("limit", [{"tolerance": 0.02}, {"tolerance": 1e-3}, {"max_solutions": 7}])
def test_an_early_stop_records_an_error_that_truly_bounds_what_is_missing(limit):
    result = pnise_mpi.solve(picker(ARC), **limit)
    assert not result.complete and result.info["stop_reason"] == next(iter(limit)).replace("_", " ")
    assert result.error <= limit.get("tolerance", 1)
    assert len(result.z1) == limit.get("max_solutions", len(result.z1)) < len(ARC)
    found = np.column_stack([result.z1, result.z2])
    normals = np.diff(found, axis=0)[:, ::-1] * (-1, 1)
    normals /= np.hypot(*normals.T)[:, None]
    depth = ((normals * found[1:]).sum(axis=1) - (np.array(ARC) @ normals.T).min(axis=0)).max()
    assert result.error / 4 < depth <= result.error


@pytest.mark.parametrize("start", ["auto", "enhanced"])
def test_many_ranks_do_not_overshoot_max_solutions(start):
    assert drive(picker(ARC), Plan(1, 16, start, max_solutions=9), 0).states[0].count() == 9


@pytest.mark.parametrize("start", ["auto", "simple", "enhanced"])
def test_weakly_dominated_ends_do_not_fool_the_tolerance(start):
    state = drive(
        picker([(ARC[0][0], 1e4), (1e4, ARC[-1][1]), *ARC]), Plan(1, 3, start, tolerance=0.01), 0
    ).states[0]
    found = [point.probe[1:] for point in state.frontier()]
    assert (found[0], found[-1]) == (ARC[0], ARC[-1]) and 5 < len(found) < len(ARC) / 2


def test_the_largest_error_goes_first():
    errors = [pnise_mpi.solve(picker(ARC), max_solutions=count).error for count in (3, 5, 9, 17)]
    # Only an even spread of solutions quarters the error as they double.
    assert (np.array(errors[1:]) < np.array(errors[:-1]) / 3).all()


NEAR_TIE = [(1e8, 5000), (1e8, 100), (1e8 + 0.1, 80), (1.2e8, 20), (2e8, 0)]


def true_error(found, points):
    """The greatest depth of a point under an edge of what was found, in the true ranges."""
    corners = np.array(best_corners(points))
    ranges = np.abs(corners[-1] - corners[0])
    found, corners = np.array(best_corners(found)) / ranges, corners / ranges
    normals = np.diff(found, axis=0)[:, ::-1] * (-1, 1)
    normals /= np.hypot(*normals.T)[:, None]
    return ((normals * found[1:]).sum(axis=1) - (corners @ normals.T).min(axis=0)).max(initial=0)


@pytest.mark.parametrize("flipped", [False, True])
def test_a_dominated_end_behind_a_near_tie_does_not_fool_the_tolerance(flipped):
    points = [point[::-1] if flipped else point for point in NEAR_TIE]
    result = pnise_mpi.solve(picker(points), tolerance=0.02)
    found = list(zip(result.z1, result.z2, strict=True))
    assert points[0] not in found and points[1] in found and points[3] in found
    assert true_error(found, points) <= result.error + 1e-15 <= 0.02


@given(st.lists(st.integers(-9, 0), min_size=1, max_size=5), st.sampled_from([0.0, 0.01]))
def test_the_stated_error_is_true_after_every_solve(gaps, tolerance):
    ties = [(10.0**gap, 2 + 0.1 * -gap) for gap in gaps]
    points = [(1, 1e3), (1e3, 1), (1, 4), (4, 1), *[(1 + x, y) for x, y in ties], *ARC[20:40]]
    problem, plan = picker(points), Plan(start="simple", tolerance=tolerance)
    scheduler = Scheduler([state := NiseState(0, plan, problem)])
    while task := scheduler.next_task():
        scheduler.absorb(task, task.run(problem, float))
        found = [point.probe[1:] for point in state.frontier()]
        assert true_error(found, points) <= state.error() + 1e-12
    assert state.error() <= tolerance
