"""Writing a GeoPackage of many long routes, whose memory must not grow with the file."""

import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np
import pyogrio

import pnise_mpi
from pnise_mpi.result import Route

from .measuring import Bench, Row
from .memory_watch import peak_bytes

ROUTES = 23_514


def exports(bench: Bench) -> Iterator[Row]:
    """A GeoPackage of synthetic routes, and the memory that it takes beyond loading the run"""
    most = ROUTES * bench.size // 1000
    for count in (most // 10, most):
        _save_run(bench, count)
        output = bench.folder / "routes.gpkg"
        _, loading = _watch(bench, "export", "many.h5", "-o", output, "--overwrite", "--routes", 0)
        seconds, peak = _watch(bench, "export", "many.h5", "-o", output, "--overwrite")
        if pyogrio.read_info(output)["features"] != count:
            raise SystemExit(f"{output} lacks some of its {count} routes")
        yield {
            "routes": count,
            "file MB": output.stat().st_size / 1e6,
            "process s": seconds,
            "peak MB": peak / 1e6,
            "peak MB for one of its routes": loading / 1e6,
        }
        output.unlink()


def _save_run(bench: Bench, count: int) -> None:
    """A real run's file, but with routes that wander from the top row to the bottom one."""
    size, rng = bench.size, np.random.default_rng(0)
    place = {"transform": (30, 0, 400_000, 0, -30, 4_100_000), "crs": 32616}
    problem = pnise_mpi.raster_problem(*np.ones((2, size, size)), (0, 0), (0, 1), **place)
    result = pnise_mpi.solve(problem)
    frontier = result.frontiers[0]
    for name in ("extreme", "alpha_low", "alpha_high"):
        setattr(frontier, name, getattr(frontier, name).repeat(count))
    frontier.z1 = np.arange(1.0, count + 1)
    frontier.z2 = 1 / frontier.z1
    walks = (
        (size // 2 + rng.integers(-1, 2, size).cumsum()).clip(0, size - 1) for _ in range(count)
    )
    frontier.solutions = [Route(np.arange(size) * size + columns) for columns in walks]
    result.save(bench.folder / "many.h5", overwrite=True)


def _watch(bench: Bench, *arguments: object) -> tuple[float, float]:
    command, start = [sys.executable, "-m", "pnise_mpi", *map(str, arguments)], time.perf_counter()
    process = subprocess.Popen(command, cwd=bench.folder, stdout=subprocess.DEVNULL)
    peak = peak_bytes(process)
    if process.wait():
        raise SystemExit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, peak
