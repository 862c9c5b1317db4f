"""Searches that are shared, starved or scrambled give the labels of an orderly one."""

import gc
import mmap
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

import pnise_mpi
from pnise_mpi.analysis.proving.explicit_network import Reference
from pnise_mpi.errors import SolverError
from pnise_mpi.geo import grid
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.geometry import FIRST, LAST
from pnise_mpi.nise.plan import Plan
from pnise_mpi.nise.scheduler import Scheduler
from pnise_mpi.nise.state import NiseState
from pnise_mpi.nise.tasks import OneByOne, Solve, Split
from pnise_mpi.paths.networks import cells
from pnise_mpi.paths.teams.node import NodeTeam
from pnise_mpi.paths.teams.team import Team
from pnise_mpi.paths.tiles import flood, search
from pnise_mpi.paths.tiles.blocks import SIZE
from pnise_mpi.problems.base import Setup
from tests.oracles import assert_corners, corners_of

SIDE = 220


def maze(seed):
    """Walls that are dear but passable, so that late short cuts improve many tiles again."""
    random = np.random.default_rng(seed)
    walls = np.zeros((SIDE, SIDE), bool)
    walls[::4] = np.repeat(random.random((SIDE // 4, SIDE // 4)) < 0.8, 4, axis=1)
    walls[:, ::4] |= np.repeat(random.random((SIDE // 4, SIDE // 4)) < 0.55, 4, axis=0)
    return np.where(walls, 3000.0, 1) * random.integers(1, 5, (2, SIDE, SIDE))


def every_hint(solver, depth=12):
    """The routes and the bounds of the first solves."""
    scheduler = Scheduler([NiseState(0, Plan(start="simple"), OneByOne())])
    found = []
    for _ in range(depth):
        reply = (task := scheduler.next_task()).run(solver, float)
        _, routes, *hints = reply.outcome
        found += [route.nodes for route in routes.values()]
        found += [array.copy() for pair in hints for hint in pair if hint for array in hint]
        scheduler.absorb(task, reply)
    return found


def assert_same(first, second):
    for one, other in zip(first, second, strict=True):
        np.testing.assert_array_equal(one, other)


@pytest.mark.parametrize(("seed", "radius", "capacity"), [(0, 0, 1), (1, 1, 3), (2, 2, 10**6)])
def test_a_starved_and_scrambled_queue_loses_nothing(monkeypatch, seed, radius, capacity):
    problem = pnise_mpi.raster_problem(*maze(seed), (1, 1), (SIDE - 2, SIDE - 9), radius=radius)
    solver, random = problem.build(Setup()), np.random.default_rng(seed)
    orderly, make_queue, advance = every_hint(solver), search.make_queue, flood.Flood.advance

    def starved(*arguments):
        queue = make_queue(*arguments)
        return queue._replace(heap_block=queue.heap_block[:capacity])

    def scrambled(job):
        order = random.permutation(job.queue.state[SIZE])
        for array in (job.queue.heap_block, job.queue.heap_key):
            array[: len(order)] = array[order]
        return advance(job)

    monkeypatch.setattr(search, "make_queue", starved)
    monkeypatch.setattr(search, "REACH", 0.1 * seed)
    monkeypatch.setattr(flood, "BATCH", 1)
    monkeypatch.setattr(flood.Flood, "advance", scrambled)
    assert_same(every_hint(solver), orderly)
    source, target = solver.trips[0].ends
    for weight in (FIRST, LAST):
        least = dijkstra(Reference(problem).matrix(*weight), indices=source)[target]
        assert np.dot(weight, solver.solve(Solve(0, weight))[:2]) == pytest.approx(least, 1e-12)


@contextmanager
def team_of(solver, ranks, size):
    """Threads stand for the other ranks: the kernels release the GIL."""
    memory, is_over, helped = mmap.mmap(-1, size), threading.Event(), []
    common, random = [solver.network.tiling], np.random.default_rng(0)

    def serve(team):
        while not is_over.is_set():
            helped.append(team.help())
            time.sleep(2e-4 * random.random())

    others = [NodeTeam(memory, rank, ranks, common, len) for rank in range(1, ranks)]
    threads = [threading.Thread(target=serve, args=(team,)) for team in others]
    team = solver.join_team(memory, 0, ranks, len)
    for thread in threads:
        thread.start()
    try:
        yield team, helped
    finally:
        is_over.set()
        for thread in threads:
            thread.join()


@pytest.mark.parametrize("size", [64 << 20, 2 << 20], ids=["roomy", "full"])
@pytest.mark.parametrize("rules", [{}, {"via": [(30, 30), [(200, 90), (190, 200)]]}])
def test_a_team_gives_what_one_rank_does(monkeypatch, rules, size):
    monkeypatch.setattr(Team, "strip", 3000)
    monkeypatch.setattr(flood, "BATCH", 2)
    problem = pnise_mpi.raster_problem(*classed_terrain(SIDE), (SIDE - 1, 0), (0, 217), **rules)
    solver = problem.build(Setup())
    alone = every_hint(solver)
    with team_of(solver, 3, size) as (team, helped):
        assert_same(every_hint(solver), alone)
    assert any(helped)
    gc.collect()
    assert team.handle_for(team.array(size // 2, np.uint8).data, False) is not None  # None leaked.


def fail_off_the_main_thread(strip):
    time.sleep(0.01)
    assert threading.current_thread() is threading.main_thread()


def test_a_helpers_failure_is_the_leaders():
    solver = pnise_mpi.raster_problem(*np.ones((2, 9, 9)), (0, 0), (8, 8)).build(Setup())
    with team_of(solver, 2, 8 << 20) as (team, _), pytest.raises(SolverError, match="helped"):
        team.by_strips(50 * Team.strip, fail_off_the_main_thread)


def test_shared_bytes_last_until_every_rank_lets_go():
    memory = mmap.mmap(-1, 4 << 20)
    sender, receiver = (NodeTeam(memory, rank, 2, [], len) for rank in range(2))
    values = np.arange(300_000)
    assert sender.handle_for(values.data.cast("B"), False) is None
    handle = sender.handle_for(values.data.cast("B"), True)
    received = np.frombuffer(receiver.bytes_of(handle, values.nbytes), values.dtype)
    assert sender.handle_for(values.data.cast("B"), True) is None  # There is room for only one.
    np.testing.assert_array_equal(received, values)
    del received
    assert sender.handle_for(values.data.cast("B"), True) == handle


@pytest.mark.parametrize(("ranks", "at_once"), [(2, 1), (32, 4)])
def test_the_widest_tasks_take_turns_and_the_rest_do_not(ranks, at_once):
    solver = pnise_mpi.raster_problem(*classed_terrain(60), (59, 0), (0, 59)).build(Setup())
    plan = Plan(1, ranks, scale=solver.scale, prunes=True, takes_turns=True)
    scheduler, wide, narrow = Scheduler([NiseState(0, plan, solver)]), [], []
    while running := list(iter(scheduler.next_task, None)):
        wide.append([t for t in running if not isinstance(t, Split) or solver.is_wide(t)])
        narrow.append(len(running) - len(wide[-1]))
        for task in running:
            scheduler.absorb(task, task.run(solver, float))
    assert max(map(len, wide)) == at_once and max(narrow) > 1
    if at_once == 1:  # After the two ends, a part of the frontier is finished before the next.
        kinds = [type(tasks[0]) for tasks in wide if tasks]
        assert kinds[:4] == [Solve, Solve, Solve, Split] and kinds.count(Solve) == 4


@pytest.mark.parametrize("storage", ["uint16", "float32"])
def test_narrow_storage_changes_no_bit(monkeypatch, storage):
    layers = np.array(classed_terrain(80))
    if storage == "float32":
        layers = (layers * np.random.default_rng(0).uniform(1, 2, layers.shape)).astype(storage)
    layers[0, 10:70, 40], layers[1, 30, 5:30] = np.nan, np.inf
    problem = pnise_mpi.raster_problem(*layers, (79, 0), (0, 79))
    wide, expected = every_hint(problem.build(Setup())), corners_of(pnise_mpi.solve(problem))
    monkeypatch.setattr(cells, "LEAST_NARROWED_CELLS", 0)
    monkeypatch.setattr(grid, "CELLS_A_STRIP", 500)
    solver = problem.build(Setup())
    assert solver.network.forward.cost.dtype == storage
    assert_same(every_hint(solver), wide)
    assert_corners(pnise_mpi.solve(problem), expected, rtol=0)
