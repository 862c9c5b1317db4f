"""Pairs that go to one rank whole give what they give task by task."""

import pickle
import random
from itertools import count

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.scaling.recording import Recording
from pnise_mpi.analysis.scaling.replay import project
from pnise_mpi.nise import whole_query
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.protocol import perform
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.problems.base import Setup

PAIRS = [((row, 0), (29 - row, 29)) for row in range(1, 13, 2)]


def problem_with(pairs):
    layers = np.random.default_rng(0).uniform(1, 9, (2, 32, 30))
    layers[:, 30] = np.nan  # The last row is cut off.
    return pnise_mpi.raster_problem(*layers, pairs=pairs)


def drive(solver, ranks):
    """Replies come in a random order, and each look at the clock takes a second."""
    plan = Plan(len(solver.trips), ranks, scale=solver.scale, prunes=True)
    states = [whole_query.corners_state(q, plan, solver) for q in range(plan.queries)]
    scheduler, order, clock = Scheduler(states), random.Random(0), count().__next__
    running, whole = [], []
    while True:
        while len(running) < ranks and (task := scheduler.next_task()):
            running.append(task)
        if not running:
            return scheduler, whole
        task = running.pop(order.randrange(len(running)))
        reply = pickle.loads(pickle.dumps(perform(solver, task, clock)))
        whole += [reply] if isinstance(task, whole_query.WholeQuery) else []
        scheduler.absorb(task, reply)


@pytest.mark.parametrize(("seconds", "stages"), [(0, 1), (7, 3), (13, 5), (1e9, 7)])
def test_a_pair_gives_the_same_wherever_it_is_handed_back(monkeypatch, seconds, stages):
    monkeypatch.setattr(whole_query, "MOST_SECONDS", seconds)
    solver = problem_with([*PAIRS[:2], ((0, 0), (31, 0)), *PAIRS[2:]]).build(Setup())
    (alone, none), (shared, whole) = drive(solver, 1), drive(solver, 3)
    solved = [reply for reply in whole if not reply.failure]
    assert not none and (len(whole), len(solved)) == (5, 4)
    assert max(len(reply.outcome) for reply in solved) == stages
    assert any(any(reply.outcome[0].outcome.right_hints) for reply in solved) == (stages < 7)
    assert [bool(state.failure) for state in shared.states] == [q == 2 for q in range(7)]
    for first, second in zip(alone.states, shared.states, strict=True):
        assert second.is_complete() and first.probes == second.probes
        assert first.solutions.keys() == second.solutions.keys()
        for weight, route in first.solutions.items():
            np.testing.assert_array_equal(route.nodes, second.solutions[weight].nodes)


def test_the_last_pairs_and_those_of_a_short_list_or_an_early_stop_are_shared():
    def whole(queries, ranks, **options):
        plan = Plan(queries, ranks, **{"scale": (1, 1), "prunes": True, **options})
        return sum(map(plan.goes_whole, range(queries)))

    assert (whole(16, 2), whole(16, 32), whole(3, 2)) == (14, 14, 1)
    assert whole(16, 1) == whole(4, 32) == whole(16, 2, prunes=False) == 0
    assert [whole(q, r, has_teams=True) for q, r in ((16, 2), (16, 32), (64, 32))] == [14, 0, 32]
    assert whole(16, 2, tolerance=0.1) == whole(16, 2, max_solutions=5) == 0


def test_a_replay_charges_a_whole_pair_to_one_rank():
    result = pnise_mpi.solve(problem_with(PAIRS * 2))
    trace = result.trace
    trace["start"] = np.cumsum(trace["query"] == 0) / np.sum(trace["query"] == 0)
    trace["end"] = np.append(trace["start"][1:], 1.0)  # The first pair takes about a second.
    result.info["master_seconds"], result.info["plan"]["has_teams"] = 0, False
    trace["team_wall"] = trace["team_work"] = 0
    assert project(Recording(result), 64, bandwidth=np.inf) == pytest.approx(1, abs=0.1)
