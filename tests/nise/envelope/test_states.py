"""The two kinds of search, driven by hand as any number of ranks might drive them."""

import random
import time

import numpy as np
import pytest

from pnise_mpi.nise.envelope.region_state import RegionState
from pnise_mpi.nise.envelope.solver import EnvelopeSolver, Optimum, Region, Survey
from pnise_mpi.nise.envelope.vertex_state import VertexState
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.protocol import perform
from pnise_mpi.nise.scheduler import Scheduler
from tests.nise.envelope.oracle import on_sphere, rows, true_error

CORNERS = on_sphere(20, 3) * [1000, 1, 0.01]
# Each is listed twice, and first with its other objectives needlessly bad.
BEST = CORNERS[CORNERS.argmin(axis=0)]
POINTS = np.r_[BEST * np.where(np.eye(3), 1, 1000), CORNERS, CORNERS]
STATES = pytest.mark.parametrize("kind", [VertexState, RegionState])


class Picker(EnvelopeSolver):
    def optimum(self, query, weights):
        index = int((POINTS * weights).sum(axis=1).argmin())
        return Optimum(POINTS[index], index)

    def survey(self, query, region, slack):
        """Halves its longest side, until four corners or fewer can be best in it."""
        weights = region.weights / (region.weights @ np.ptp(CORNERS, axis=0))[:, None]
        values = weights @ CORNERS.T
        best = values.argmin(axis=1)
        rivals = [i for i, own in enumerate(values.T) if (own[:, None] <= values).any(axis=0).all()]
        if len(rivals) <= 4:
            return Survey(CORNERS[rivals], [3 + index for index in rivals])
        places = weights * np.ptp(CORNERS, axis=0)
        side = np.linalg.norm(places - np.roll(places, 1, axis=0), axis=1).argmax()
        halves = [weights.copy(), weights.copy()]
        halves[0][side] = halves[1][side - 1] = (weights[side] + weights[side - 1]) / 2
        gaps = [half @ CORNERS[best[0]] - (half @ CORNERS.T).min(axis=1) for half in halves]
        return Survey(CORNERS[best], 3 + best, list(map(Region, halves, gaps)))


def search(kind, ranks=1, replies=np.inf, saved=None, **limits):
    state, solver, order = kind(0, Plan(**limits), np.zeros(3)), Picker(), random.Random(ranks)
    if saved:
        state.restore(saved)
    scheduler, running = Scheduler([state]), []
    while replies:
        while len(running) < ranks and (task := scheduler.next_task()):
            running.append(task)
        if not running:
            break
        task, replies = running.pop(order.randrange(len(running))), replies - 1
        scheduler.absorb(task, perform(solver, task, time.perf_counter))
    return state.findings()


@STATES
def test_every_corner_is_found(kind):
    found = search(kind)
    assert rows(found.corners) == rows(CORNERS) and found.complete and found.error == 0
    assert rows(POINTS[found.solutions]) == rows(CORNERS)


@STATES
@pytest.mark.parametrize("limits", [{}, {"tolerance": 0.03}])
def test_the_order_of_replies_decides_nothing(kind, limits):
    alone, *shared = (search(kind, ranks, **limits) for ranks in (1, 3, 32))
    assert all((f.solutions, f.error) == (alone.solutions, alone.error) for f in shared)


@STATES
def test_a_tolerance_is_kept(kind):
    found = search(kind, tolerance=0.05)
    assert 0 < true_error(found.corners, CORNERS) <= found.error + 1e-9 <= 0.05
    assert set(rows(found.corners)) < set(rows(CORNERS)) and not found.complete


def test_the_count_stops_a_search_on_any_ranks():
    alone, shared = (search(VertexState, ranks, max_solutions=9) for ranks in (1, 8))
    assert len(alone.corners) == 9 and alone.solutions == shared.solutions


@STATES
@pytest.mark.parametrize("replies", [6, 20])
def test_a_stopped_search_states_a_true_bound(kind, replies):
    found = search(kind, 4, replies)
    assert 0 < true_error(found.corners, CORNERS) <= found.error + 1e-9 < np.inf


@STATES
@pytest.mark.parametrize("then", [VertexState, RegionState])
@pytest.mark.parametrize("replies", [2, 20])
def test_a_search_resumes_by_either_method(kind, then, replies):
    assert rows(search(then, 2, saved=search(kind, 4, replies)).corners) == rows(CORNERS)


def test_a_resume_repeats_no_solve():
    done = search(VertexState, tolerance=0.01)
    again = search(VertexState, replies=0, saved=done, tolerance=0.01)
    assert again.error == pytest.approx(done.error)
