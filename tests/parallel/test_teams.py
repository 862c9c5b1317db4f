"""Teams of real ranks."""

import sys

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from tests.oracles import assert_corners, corners_of
from tests.processes import ENDS, LAYERS, PNISE, is_open_mpi, run

pytestmark = pytest.mark.launches
SIDE = 240
# Searches take turns, in small pieces, so that the other ranks must help. A helper that is given a
# signal's name sends it to itself while it holds a block.
SCRIPT = f"""
import os, signal, sys, time
import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.paths import solver
from pnise_mpi.paths.teams.team import Team
from pnise_mpi.paths.tiles import blocks, flood

solver.MOST_NODES_SIDE_BY_SIDE, Team.strip, flood.BATCH = 0, 3000, 2
advance, is_over, led = flood.Flood.advance, flood.Flood.is_over, []

def slow_leader(job):
    led[:] = [job]
    time.sleep(1e-4)
    return is_over(job)

def helper(job):
    if not (led and led[0] is job):
        open("helped", "w").close()
        if sys.argv[1:] and os.path.exists("run.h5"):
            job.queue.state[blocks.HOLDERS] += 1
            os.kill(os.getpid(), signal.Signals[sys.argv.pop()])
            job.queue.state[blocks.HOLDERS] -= 1
    return advance(job)

flood.Flood.advance, flood.Flood.is_over = helper, slow_leader
problem = pnise_mpi.raster_problem(*classed_terrain({SIDE}), ({SIDE - 1}, 0), (0, {SIDE - 1}))
pnise_mpi.solve(problem, "run.h5", resume=True)
"""


@pytest.fixture(scope="module")
def problem():
    return pnise_mpi.raster_problem(*classed_terrain(SIDE), (SIDE - 1, 0), (0, SIDE - 1))


def test_a_team_finds_the_same_routes(problem, tmp_path):
    run([sys.executable, "-c", SCRIPT], tmp_path, 3)
    shared, alone = pnise_mpi.load(tmp_path / "run.h5"), pnise_mpi.solve(problem)
    assert (tmp_path / "helped").exists()
    for first, second in zip(shared.paths, alone.paths, strict=True):
        np.testing.assert_array_equal(first, second)


@pytest.mark.parametrize(("name", "code"), [("SIGKILL", None), ("SIGTERM", 3)])
def test_a_helper_that_is_stopped_hangs_nobody(problem, tmp_path, name, code):
    before = pnise_mpi.solve(problem, tmp_path / "run.h5", max_solutions=3)
    run([sys.executable, "-c", SCRIPT, name], tmp_path, 2, code)
    assert len(pnise_mpi.load(tmp_path / "run.h5").z1) >= len(before.z1)
    resumed = pnise_mpi.solve(problem, tmp_path / "run.h5", resume=True)
    assert_corners(resumed, corners_of(pnise_mpi.solve(problem)))


@pytest.mark.skipif(not is_open_mpi(), reason="only Open MPI can be set to have no shared windows")
def test_ranks_share_a_problem_without_mpis_windows(tmp_path):
    run([*PNISE, "solve", *LAYERS, *ENDS, "-o", "a.h5"], tmp_path, 2, env={"OMPI_MCA_osc": "ucx"})
    expected = pnise_mpi.read_problem(*LAYERS, source_cell=(59, 0), target_cell=(0, 79))
    assert_corners(pnise_mpi.load(tmp_path / "a.h5"), corners_of(pnise_mpi.solve(expected)))


# The boxes start as one task, whose leader lets no pass over its band end until another has helped.
BANDS = """
import os, time
import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.paths.front.searcher import RouteBoxSearcher
from pnise_mpi.paths.front.tuning import Tuning
from pnise_mpi.paths.teams.team import Strips, Team

Team.strip, RouteBoxSearcher.tuning = 3000, Tuning(most_groups=1)
advance, is_over, led = Strips.advance, Strips.is_over, []

def patient_leader(job):
    led[:] = [job]
    is_posted = not job.taken.flags.owndata
    while is_posted and ".front." in job.function.__module__ and not os.path.exists("helped"):
        time.sleep(1e-3)
    return is_over(job)

def helper(job):
    if not (led and led[0] is job) and ".front." in job.function.__module__:
        open("helped", "w").close()
    return advance(job)

Strips.advance, Strips.is_over = helper, patient_leader
problem = pnise_mpi.raster_problem(*classed_terrain(90), (89, 0), (0, 89))
pnise_mpi.solve(problem, "run.h5", pareto=True)
"""


def test_a_team_that_shares_its_bands_finds_the_same_front(tmp_path):
    run([sys.executable, "-c", BANDS], tmp_path, 3)
    problem = pnise_mpi.raster_problem(*classed_terrain(90), (89, 0), (0, 89))
    shared, alone = pnise_mpi.load(tmp_path / "run.h5"), pnise_mpi.solve(problem, pareto=True)
    assert (tmp_path / "helped").exists()
    np.testing.assert_allclose(shared.z, alone.z, 1e-12)
