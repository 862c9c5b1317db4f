"""What a launcher's variables mean. scripts/check-slurm tries the same on a real SLURM."""

import os
import pty
import shlex
import subprocess
from pathlib import Path

import pytest

from pnise_mpi.cli import job_checks
from pnise_mpi.parallel.launcher import launched_rank, launched_size
from pnise_mpi.parallel.waiting import wait_for
from tests.processes import DATA, PNISE, run

STEP = {"SLURM_STEP_NUM_TASKS": 4, "SLURM_PROCID": 0, "PMI_SIZE": 4, "PMI_RANK": 0}
MODEL = str(DATA / "knapsack.mop")


@pytest.fixture
def launch(monkeypatch):
    def size_and_rank(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, str(value))
        return launched_size(), launched_rank()

    return size_and_rank


def test_the_nearest_launcher_counts(launch):
    assert launch(**STEP) == (4, 0)
    assert launch(OMPI_COMM_WORLD_SIZE=2, OMPI_COMM_WORLD_RANK=1) == (2, 1)
    assert launch(PNISE_ALONE=1) == (1, 0)


@pytest.mark.parametrize(("words", "size"), [(["--norc"], 1), (["-c", "read; true"], 4)])
def test_only_a_prompt_makes_a_step_interactive(launch, words, size):
    ours, theirs = pty.openpty()
    with subprocess.Popen(["bash", *words], stdin=theirs, stdout=theirs, stderr=theirs) as shell:
        try:
            wait_for(Path(f"/proc/{shell.pid}/cmdline").read_bytes)  # Popen can return before it.
            assert launch(**STEP, SLURM_PTY_PORT=1, SLURM_TASK_PID=shell.pid) == (size, 0)
            assert launch(MPI_LOCALNRANKS=2, PMI_SIZE=2, PMI_RANK=1) == (2, 1)
        finally:
            shell.kill()
    os.close(ours)
    os.close(theirs)


@pytest.mark.launches
def test_a_shell_may_give_each_rank_its_own_files(pnise, tmp_path):
    pnise("solve", MODEL, "-o", "r.h5")
    program, rank = shlex.join(PNISE), "$PMI_RANK$OMPI_COMM_WORLD_RANK"
    script = f"{program} export r.h5 -o all.csv && {program} export r.h5 -o own{rank}.csv"
    assert "".join(run(["bash", "-c", script], tmp_path, 2)).count("Wrote all.csv") == 1
    assert {path.name for path in tmp_path.iterdir()} == {"r.h5", "all.csv", "own0.csv", "own1.csv"}
    assert run([*PNISE, "show", "r.h5"], tmp_path, 2)[0].count("Objectives") == 1
    _, err = run(["bash", "-c", f"{program} solve {MODEL} -o {rank}.h5"], tmp_path, 2, code=2)
    assert err.count("PNISE_ALONE") == 1


def test_what_the_job_scripts_ask(pnise, capsys):
    def ask(question, *arguments):
        return job_checks.main(question, [*arguments, "-o", "r.h5"]), *capsys.readouterr()

    assert ask("inputs", MODEL) == (0, "", "") and ask("stop", MODEL) == (0, "\n", "")
    pnise("solve", MODEL, "-o", "r.h5", "--time-limit", 0, code=3)
    assert ask("stop", MODEL)[1].endswith(" time limit\n")
    for wrong in (["gone.mop"], [MODEL, "--maximize", "first"], [MODEL, "--tolerance", "-1"]):
        code, _, err = ask("inputs", *wrong)
        assert code == 2 and err.startswith("pnise: error")
