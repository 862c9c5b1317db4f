"""The master's bell, and the cores that rank 0 borrows."""

import os
import sys
import threading

import pytest

from pnise_mpi.parallel.bell import Bell, node_bell
from tests.processes import run


def own_node_bell():
    return node_bell(True, lambda value: [value])


@pytest.mark.parametrize("make", [Bell, own_node_bell])
def test_a_ring_ends_one_long_wait(make):
    bell = make()
    assert not bell.wait(1e-4) and not bell.wait(2e-3)
    threading.Timer(0.01, bell.ring).start()
    assert bell.wait(600) and not bell.wait(0)


def test_rings_that_nobody_hears_block_nobody():
    bell = own_node_bell()
    for _ in range(70_000):
        bell.ring()
    assert bell.wait(0)


def test_no_rank_has_the_bell_unless_all_do():
    assert node_bell(True, lambda value: [value, None]) is None


BOUND = """
import os
cores = sorted(os.sched_getaffinity(os.getppid()))
from mpi4py import MPI
os.sched_setaffinity(0, own := {cores[MPI.COMM_WORLD.rank]})
from pnise_mpi.parallel.connect import connect
world = connect()
assert world.bell()[1] == {0, 1}
with world.on_all_cores():
    assert os.sched_getaffinity(0) == (own if world.rank else set(cores[:2]))
assert os.sched_getaffinity(0) == own
"""


@pytest.mark.launches
@pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2,
    reason="it binds ranks to two cores",
)
def test_a_bound_rank_0_reads_on_the_cores_of_all_its_nodes_ranks(tmp_path):
    run([sys.executable, "-c", BOUND], tmp_path, 2)
