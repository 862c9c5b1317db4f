"""Two runs and one output."""

import errno
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import h5py
import pytest

import pnise_mpi
from pnise_mpi.storage import claim
from tests.processes import DATA, started, wait_until

SOLVE = ["solve", DATA / "knapsack.mop"]
STUCK = """
import os, pathlib, sys, time, pnise_mpi

def solver(w1, w2):
    if os.fork() == 0:  # It outlives its parent, but must not keep the claim.
        pathlib.Path("solving").touch()
        deadline = time.time() + 120
        while os.path.exists("solving") and time.time() < deadline:
            time.sleep(0.05)
        os._exit(0)
    time.sleep(600)

pnise_mpi.solve(solver, sys.argv[1])
"""


def test_a_second_run_is_refused_until_the_first_is_killed(pnise, refused, tmp_path):
    name = "pnise-run.h5"
    Path("link.h5").symlink_to(name)
    with started([sys.executable, "-c", STUCK, name], tmp_path) as first:
        wait_until(Path("solving").exists, first)
        for options in ([name], [name, "--resume"], ["link.h5", "--overwrite"]):
            assert f"another run (process {first.pid} on" in refused(*SOLVE, "-o", *options)
        assert "pnise-run-2.h5" in pnise(*SOLVE).out
        first.kill()
        first.wait()
    pnise(*SOLVE, "-o", name, "--resume")
    Path("solving").unlink()
    assert not list(tmp_path.glob(".*"))


def test_a_thread_is_another_run_too(tmp_path):
    with claim.claiming(tmp_path / "r.h5"), ThreadPoolExecutor() as pool:
        attempt = pool.submit(pnise_mpi.solve, lambda w1, w2: (1, 1, None), tmp_path / "r.h5")
        assert isinstance(attempt.exception(), claim.Claimed)


@pytest.mark.parametrize("our_host", ["node7", "node8"])
@pytest.mark.parametrize("has_local_locks", [False, True])
def test_without_shared_locks_a_claim_holds_while_it_changes(
    tmp_path, monkeypatch, has_local_locks, our_host
):
    def no_locks(*_):
        raise OSError(errno.ENOSYS, "no locks here")

    # As on NFS, a descriptor that stays open never sees what another node writes.
    monkeypatch.setattr(os, "pread", cache(os.pread))
    if not has_local_locks:
        monkeypatch.setattr(claim.fcntl, "flock", no_locks)
    monkeypatch.setattr(claim, "BEAT_SECONDS", 0.02)
    monkeypatch.setattr(claim, "MISSED_BEATS", 500)
    output = tmp_path / "r.h5"
    theirs = os.open(claim.claim_file(output), os.O_RDWR | os.O_CREAT)
    hosts = {"claim": "node7", "MainThread": "node7"}
    monkeypatch.setattr(claim.socket, "gethostname", lambda: hosts[threading.current_thread().name])
    with claim._beating(theirs, claim.claim_file(output)):
        hosts["MainThread"] = our_host
        with pytest.raises(claim.Claimed, match="on node7"), claim.claiming(output):
            pass
    os.close(theirs)
    monkeypatch.setattr(claim, "MISSED_BEATS", 5)
    with claim.claiming(output):
        assert claim.claim_file(output).exists()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_result_loads_while_the_caller_has_it_open(tmp_path, mode):
    pnise_mpi.solve(lambda w1, w2: (1, 2, None), tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5", mode):
        assert pnise_mpi.load(tmp_path / "r.h5").z2.tolist() == [2]
