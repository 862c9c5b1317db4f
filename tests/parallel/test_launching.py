import os
import pty
import subprocess
import sys
from contextlib import suppress
from itertools import product

import numpy as np
import pytest

import pnise_mpi
from tests.oracles import assert_corners, best_corners, corners_of
from tests.processes import ENDS, ENVIRONMENT, LAYERS, PNISE, ROOT, TIMEOUT, run

SOLVE = [*PNISE, "solve", *LAYERS, *ENDS, "-o", "run.h5"]
launches = pytest.mark.launches


@launches
@pytest.mark.parametrize("ranks", [1, 4, pytest.param(32, marks=pytest.mark.slow)])
def test_the_command_gives_one_summary_and_the_serial_frontier(tmp_path, ranks):
    out, _ = run(SOLVE, tmp_path, ranks)
    result = pnise_mpi.load(tmp_path / "run.h5")
    serial = pnise_mpi.solve(
        pnise_mpi.read_problem(*LAYERS, source_cell=(59, 0), target_cell=(0, 79))
    )
    assert_corners(result, corners_of(serial), rtol=0)
    assert out.count("Solutions") == 1 and result.info["ranks"] == ranks


@launches
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["gone.asc", LAYERS[1], *ENDS], "gone.asc"),
        (["wall.npy", LAYERS[1], *ENDS], "no route"),
        ([*LAYERS, "--source-cell", "5"], "two numbers"),
    ],
)
def test_bad_input_is_said_once(tmp_path, arguments, cause):
    np.save(tmp_path / "wall.npy", np.where(np.arange(80) == 9, np.nan, np.ones((60, 80))))
    _, err = run([*PNISE, "solve", *arguments], tmp_path, 3, code=2)
    assert err.count("pnise: error") == 1 and cause in err and "Traceback" not in err


@launches
@pytest.mark.parametrize(
    "script",
    [
        "pnise_mpi.solve(lambda w1, w2: 1 / 0)",
        "1 / (pnise_mpi.rank() - 1); pnise_mpi.solve(lambda w1, w2: (1, 1, None))",
        "import time; pnise_mpi.solve(lambda w1, w2: 1 / 0 if w1 else time.sleep(600))",
    ],
)
def test_an_exception_anywhere_ends_the_job_with_one_traceback(tmp_path, script):
    _, err = run([sys.executable, "-c", f"import pnise_mpi; {script}"], tmp_path, 3, code=1)
    assert err.count("ZeroDivisionError") == 1


@launches
@pytest.mark.slow
@pytest.mark.parametrize("ranks", [1, 3])
def test_ranks_or_cores_share_the_compiling_and_one_says_so(tmp_path, ranks):
    env = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    _, err = run(SOLVE, tmp_path, ranks, env=env)
    saved = [file.name for file in tmp_path.rglob("*.nbc")]  # One for each compilation.
    assert err.count("Compiling") == 1 and len(saved) > 5
    for large_kernel in ("dijkstra.settle", "spreading.spread", "growing.grow_hulls"):
        assert sum(large_kernel in name for name in saved) == 1


def test_no_mpi_library_is_needed_without_a_launcher(tmp_path):
    broken = {"MPI4PY_LIBMPI": str(tmp_path / "libmpi-absent.so")}
    run(SOLVE, tmp_path, env=broken)
    assert "no MPI library" in run(SOLVE, tmp_path, code=2, env=broken | {"PMI_SIZE": "2"})[1]


@launches
def test_a_launcher_that_does_not_fit_is_refused(tmp_path):
    _, err = run(SOLVE, tmp_path, code=2, env={"SLURM_STEP_NUM_TASKS": "4"})
    assert "srun --mpi" in err and not (tmp_path / "run.h5").exists()


@launches
@pytest.mark.parametrize("launcher", [[], ["mpiexec", "-n", "2"]])
def test_a_terminal_gets_a_bar(tmp_path, launcher):
    reader, writer = pty.openpty()
    options = {"stdin": subprocess.DEVNULL, "stdout": writer, "stderr": writer, "timeout": TIMEOUT}
    subprocess.run(
        [*launcher, *SOLVE], cwd=tmp_path, env=os.environ | ENVIRONMENT, check=True, **options
    )
    os.close(writer)
    shown = b""
    with suppress(OSError), open(reader, "rb", 0) as terminal:
        while block := terminal.read(4096):
            shown += block
    assert b"\rSolving   0%|" in shown


def test_a_log_gets_plain_lines(pnise, monkeypatch):
    monkeypatch.setattr("pnise_mpi.progress.LINE_EVERY", 0)
    err = pnise(*SOLVE[3:], "--no-prune").err
    assert "solutions" in err and "\r" not in err
    assert pnise(*SOLVE[3:], "--overwrite", "--quiet")[1:] == ("", "")


@launches
def test_the_examples(tmp_path):
    out, _ = run([sys.executable, ROOT / "examples/own_solver.py"], tmp_path, 3)
    cost, served = np.random.default_rng(1).integers(10, 100, (2, 40))
    totals = [{(0, 0)}, *(set() for _ in range(5))]
    for site, count in product(range(40), range(5, 0, -1)):
        totals[count] |= {(a + cost[site], b + served[site]) for a, b in totals[count - 1]}
    assert_corners(
        pnise_mpi.load(tmp_path / "sites.h5"), best_corners(list(totals[5]), (False, True))
    )
    assert out.count("Objectives") == 1

    run([sys.executable, ROOT / "examples/max_flow.py"], tmp_path, 2)
    # By minimum cuts: either sink alone can get 12, and both together the source's 16.
    assert_corners(pnise_mpi.load(tmp_path / "max_flow.h5"), [(4, 12), (12, 4)])
