"""Real processes and real ranks, each with a time-out."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
DATA = ROOT / "data"
LAYERS = [DATA / "impact.asc", DATA / "construction.asc"]
ENDS = ["--source-cell", "59,0", "--target-cell", "0,79"]
PNISE = [sys.executable, "-m", "pnise_mpi"]
TIMEOUT = 120
ENVIRONMENT = {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "PYTHONPATH": os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])),
}


def is_open_mpi():
    return shutil.which("ompi_info", path=ENVIRONMENT["PATH"].split(os.pathsep)[0]) is not None


@contextmanager
def started(command, cwd, ranks=0, env=None):
    """`ranks` 0 means no launcher. Whatever is left of the process is ended afterwards."""
    launcher = ["mpiexec", "-n", ranks] if ranks else []
    with subprocess.Popen(
        [str(word) for word in (*launcher, *command)],
        cwd=cwd,
        env=os.environ | ENVIRONMENT | (env or {}),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                top = psutil.Process(process.pid)
                for member in [*top.children(recursive=True), top]:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()


def finish(process, code=0):
    """Its output and its errors. `code` None takes any failure."""
    out, err = process.communicate(timeout=TIMEOUT)
    assert process.returncode == code if code is not None else process.returncode, out + err
    return out, err


def run(command, cwd, ranks=0, code=0, env=None):
    with started(command, cwd, ranks, env) as process:
        return finish(process, code)


def wait_until(condition, process):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.01)


def ranks_of(process):
    """The launcher's ranks, in order."""
    found = {}
    for child in psutil.Process(process.pid).children(recursive=True):
        variables = child.environ()
        if rank := variables.get("PMI_RANK") or variables.get("OMPI_COMM_WORLD_RANK"):
            found[int(rank)] = child
    return [found[rank] for rank in sorted(found)]
