import resource

import numpy as np
import psutil
import pytest

import pnise_mpi
from pnise_mpi.memory import cgroup_rooms, free_memory, require_memory
from pnise_mpi.problems.base import Setup


def test_the_limits_of_a_cgroup_and_its_ancestors(tmp_path):
    for name, text in {
        "self": "0::/job/step\n5:memory:/old\n3:cpu:/other",
        "job/memory.max": "1000",
        "job/memory.stat": "anon 100\nfile 700\nshmem 50",
        "job/step/memory.max": "max",
        "memory/old/memory.limit_in_bytes": "5000",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(cgroup_rooms(tmp_path / "self", tmp_path)) == [850, 5000]


def test_a_slurm_limit_counts_every_rank_of_the_node(monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "100")
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "40")
    problem = pnise_mpi.raster_problem(*np.ones((2, 50, 50)), (0, 0), (9, 9))
    problem.build(Setup())
    with pytest.raises(pnise_mpi.InputError, match=r"64 rank.* GB of memory.*SLURM.*fewer ranks"):
        problem.build(Setup(ranks_on_node=64, ranks=64))


def test_ulimit_counts_only_this_process(monkeypatch):
    limit = psutil.Process().memory_info().vms + 300e6
    monkeypatch.setattr(resource, "getrlimit", lambda _: (limit, limit))
    require_memory(500e6, "it", "", elsewhere=400e6)
    assert 200e6 < free_memory(elsewhere=400e6) < 400e6
    with pytest.raises(pnise_mpi.InputError, match=r"0.45 GB of memory, but ulimit -v"):
        require_memory(500e6, "it", "", elsewhere=50e6)


def test_a_small_raster_on_many_ranks_fits_under_ulimit(monkeypatch):
    problem = pnise_mpi.raster_problem(*np.ones((2, 40, 40)), (0, 0), (9, 9))
    problem.build(Setup())
    limit = psutil.Process().memory_info().vms + 500e6
    monkeypatch.setattr(resource, "getrlimit", lambda _: (limit, limit))
    assert problem.build(Setup(ranks_on_node=12, ranks=12))
