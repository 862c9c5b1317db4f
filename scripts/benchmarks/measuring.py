"""Timing the real command, and the sweep that is the unit of time."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

import pnise_mpi
from pnise_mpi.analysis.proving.explicit_network import Reference

from .memory_watch import peak_bytes

Row = dict[str, Any]
ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 45  # Seconds of repeats for one row.
Section = Callable[["Bench"], Iterator[Row]]
ON_REQUEST: list[Section] = []


def on_request(section: Section) -> Section:
    """Leave a section out unless it is named."""
    ON_REQUEST.append(section)
    return section


class Run(NamedTuple):
    result: Any
    seconds: float  # The whole process.
    peak_bytes: float  # Of all ranks together; 0 unless it was watched.
    log: str

    @property
    def solve_seconds(self) -> float:
        return float(self.result.info["solve_seconds"])

    @property
    def points(self) -> np.ndarray:
        return np.concatenate([np.column_stack([f.z1, f.z2]) for f in self.result.frontiers])

    @property
    def corners(self) -> np.ndarray:
        frontiers = self.result.frontiers
        return np.concatenate([np.column_stack([f.z1, f.z2])[f.extreme] for f in frontiers])


@dataclass
class Bench:
    folder: Path
    size: int
    repeats: int
    data: Path | None
    other_tree: Path | None = None  # Holds the package of another revision.

    def run(
        self,
        arguments: Sequence[Any],
        ranks: int = 1,
        watch: bool = False,
        tree: Path | None = ROOT,
        **env: str,
    ) -> Run:
        """Run the package in `tree`. Watching memory takes CPU time, which spoils a run's times."""
        output = self.folder / "run.h5"
        launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
        command = [*launcher, sys.executable, "-m", "pnise_mpi", "solve", *map(str, arguments)]
        path = os.pathsep.join(filter(None, [str(tree), os.environ.get("PYTHONPATH")]))
        start = time.perf_counter()
        with (self.folder / "log.txt").open("w+") as log:
            process = subprocess.Popen(
                [*command, "-o", output, "--overwrite"],
                env=os.environ | env | {"PYTHONPATH": path},
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
            peak = peak_bytes(process) if watch else 0
            code = process.wait()
            seconds = time.perf_counter() - start
        text = (self.folder / "log.txt").read_text()
        if code:
            raise SystemExit(f"{' '.join(command)} failed:\n{text}")
        return Run(pnise_mpi.load(output), seconds, peak, text)

    def run_twice_at_once(self, arguments: Sequence[Any]) -> list[Run]:
        twins = [replace(self, folder=self.folder / name) for name in ("first", "second")]
        for twin in twins:
            twin.folder.mkdir(exist_ok=True)
        with ThreadPoolExecutor(len(twins)) as pool:
            return list(pool.map(lambda twin: twin.run(arguments), twins))

    def in_sweeps(self, arguments: Sequence[Any], problem: Any) -> tuple[Row, Run]:
        """Medians of runs that alternate with sweeps."""
        sweep = Sweep(problem)
        watched = self.run(arguments, watch=True)  # It also warms the caches.
        repeats = min(self.repeats, max(int(PATIENCE / watched.seconds), 1))
        pairs = [(sweep(), self.run(arguments)) for _ in range(repeats)]
        unit = median(seconds for seconds, _ in pairs)
        solve = median(run.solve_seconds for _, run in pairs)
        row = {
            "corners": len(watched.corners),
            "sweep s": unit,
            "solve s": solve,
            "solve sweeps": solve / unit,
            "process sweeps": median(run.seconds for _, run in pairs) / unit,
            "M nodes settled": watched.result.trace["settled"].sum() / 1e6,
            "peak GB": watched.peak_bytes / 1e9,
        }
        return row, watched


class Sweep:
    """One full SciPy Dijkstra with predecessors, from the source, at equal weights."""

    def __init__(self, problem: Any) -> None:
        self._matrix = Reference(problem).matrix(0.5, 0.5)
        self._source = problem.description.ends[0][0]

    def __call__(self) -> float:
        start = time.perf_counter()
        dijkstra(self._matrix, indices=self._source, return_predecessors=True)
        return time.perf_counter() - start


def require_agreement(what: str, found: np.ndarray, expected: Any) -> None:
    if found.shape != np.shape(expected) or not np.allclose(found, expected, rtol=1e-9, atol=0):
        raise SystemExit(f"{what}: the frontiers differ ({len(found)} and {len(expected)} corners)")
