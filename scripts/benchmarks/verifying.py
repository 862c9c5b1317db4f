"""What `pnise verify` costs beside the solve that it checks."""

import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np

from .inputs import TERRAINS, save_layers
from .measuring import ROOT, Bench, Row
from .memory_watch import peak_bytes

PAIRS, REACH = 30, 30  # Cells between a pair's ends, at most, along each axis.


def verifying(bench: Bench) -> Iterator[Row]:
    """Verifying 30 short pairs on classed terrain, r=2, one rank"""
    random, pairs = np.random.default_rng(0), bench.folder / "short-pairs.csv"
    sources = random.integers(REACH, bench.size - REACH, (PAIRS, 2))
    cells = np.column_stack([sources, sources + random.integers(-REACH, REACH, (PAIRS, 2))])
    header = "source_row,source_col,target_row,target_col"
    np.savetxt(pairs, cells, "%d", ",", header=header, comments="")
    arguments = [*save_layers(TERRAINS["classed"](bench.size), bench.folder), "--pairs", pairs]
    bench.run(arguments)  # It warms the caches.
    solved = bench.run(arguments)

    command = [sys.executable, "-m", "pnise_mpi", "verify", str(bench.folder / "run.h5"), "--quiet"]
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    peak = peak_bytes(process)
    if process.returncode:
        raise SystemExit("the short pairs failed verification")
    yield {
        "corners": len(solved.corners),
        "solve: process s": solved.seconds,
        "verify: process s": time.perf_counter() - start,
        "verify: peak GB": peak / 1e9,
    }
