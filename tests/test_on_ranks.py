"""Starts the pytest-mpi tests of tests/on_ranks under mpiexec."""

import sys

import pytest

from tests.processes import ROOT, is_open_mpi, run

pytestmark = pytest.mark.launches
PYTEST = [
    sys.executable,
    "-m",
    "pytest",
    "--only-mpi",
    "-x",
    "-q",
    "-p",
    "no:cacheprovider",
    "tests/on_ranks",
]


@pytest.mark.parametrize("ranks", [pytest.param(2, marks=pytest.mark.slow), 3])
def test_one_node(ranks):
    out, _ = run(PYTEST, ROOT, ranks, env={"EXPECTED_NODES": "1"})
    assert out.count(" passed") == ranks and "skipped" not in out


@pytest.mark.skipif(is_open_mpi(), reason="only MPICH's launcher simulates nodes")
@pytest.mark.parametrize(
    "hosts",
    ["127.0.0.1:1,127.0.0.2:2", pytest.param("127.0.0.1:2,127.0.0.2:2", marks=pytest.mark.slow)],
)
def test_two_simulated_nodes_also_with_the_master_alone(hosts):
    ranks = sum(int(host[-1]) for host in hosts.split(","))
    out, _ = run(
        ["-launcher", "fork", "-hosts", hosts, *PYTEST], ROOT, ranks, env={"EXPECTED_NODES": "2"}
    )
    assert out.count(" passed") == ranks
