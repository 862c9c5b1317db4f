"""The bounds that travel between ranks: they hold, and they are no larger than they need be."""

import weakref

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

import pnise_mpi
from pnise_mpi.analysis.proving.explicit_network import Reference
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise import state
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.nise.tasks import OneByOne, Split
from pnise_mpi.paths.corridors.bounds import in_float32
from pnise_mpi.problems.base import Setup
from tests.oracles import corners_of

SIDE = 90


@pytest.fixture
def problem():
    return pnise_mpi.raster_problem(*classed_terrain(SIDE), (SIDE - 1, 0), (0, SIDE - 1))


def scheduler_of(solver):
    """It hands out every solve, so that all hints pass through it."""
    plan = Plan(scale=solver.scale, prunes=True)
    return Scheduler([state.NiseState(0, plan, OneByOne())])


def test_only_the_widest_corridors_are_coarse_and_their_bounds_hold(problem):
    solver, reference = problem.build(Setup()), Reference(problem)
    scheduler, depths, kinds = scheduler_of(solver), {-1: -1}, set()
    while task := scheduler.next_task():
        depth = depths[len(scheduler.trace)] = depths[task.parent] + 1
        if isinstance(task, Split):
            kinds |= {(min(depth, 3), hint.values.dtype.name) for hint in task.interval.hints}
        if depth == 2:
            for end, (nodes, values) in zip(task.interval[:2], task.interval.hints, strict=True):
                exact = dijkstra(reference.matrix(*end.weight), indices=solver.trips[0].ends).T[
                    nodes
                ]
                optimum = end.weight.value(end)
                is_best = exact.sum(axis=1) <= optimum * (1 + 1e-12)
                loss = (exact - in_float32(values, optimum))[is_best] / optimum
                assert loss.min() >= 0 and loss.max() < 1e-4
        scheduler.absorb(task, task.run(solver, float))
    assert kinds == {(1, "uint16"), (2, "uint16"), (3, "float32")}


@pytest.mark.parametrize(("most_saved", "are_kept"), [(0, False), (1e9, True)])
def test_the_master_keeps_a_sent_corridor_only_if_it_could_save_it(
    monkeypatch, problem, most_saved, are_kept
):
    monkeypatch.setattr(state, "MOST_SAVED_BYTES", most_saved)
    solver = problem.build(Setup())
    scheduler, kept = scheduler_of(solver), set()
    while task := scheduler.next_task():
        reply = task.run(solver, float)
        is_own = isinstance(task, Split) and len(task.interval.hints[0].nodes)  # Not an opening's.
        values = weakref.ref(task.interval.hints[0].values) if is_own else None
        task = scheduler.sent_away(task)
        kept |= {values() is not None} if values else set()
        scheduler.absorb(task, reply)
        del reply
    assert kept == {are_kept}
    found = [point.probe[1:] for point in scheduler.states[0].frontier() if point.extreme]
    np.testing.assert_allclose(found, corners_of(pnise_mpi.solve(problem, prune=False)), 1e-12)


def test_a_wide_corridor_shares_the_bounds_of_every_node_and_loses_no_corner():
    problem = pnise_mpi.raster_problem(*classed_terrain(60), (59, 0), (0, 59))
    solver, corners = problem.build(Setup()), state.NiseState(0, Plan(start="simple"), OneByOne())
    scheduler, listed = Scheduler([corners]), []
    while task := scheduler.next_task():
        if isinstance(task, Split) and task.parent > 1:  # Beyond the two openings' own interval.
            listed.append(len(task.interval.hints[0].nodes))
        scheduler.absorb(task, task.run(solver, float))
    assert 0 in listed and listed[-1] > 0
    found = [point.probe[1:] for point in corners.frontier() if point.extreme]
    np.testing.assert_allclose(found, corners_of(pnise_mpi.solve(problem, prune=False)), 1e-12)
