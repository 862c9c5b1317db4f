"""Writing a whole front as a GeoPackage, whose memory must not grow with the file."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator

import pyogrio

from .cases import far_cases
from .measuring import ROOT, Bench, Row
from .memory_watch import peak_bytes


def exports(bench: Bench) -> Iterator[Row]:
    """A whole front as a GeoPackage; with one route, the memory is that of loading the run"""
    name, (arguments, _) = next(far_cases(bench))
    count = len(bench.run([*arguments, "--pareto", "--crs", "EPSG:32616"]).points)
    output = bench.folder / "routes.gpkg"
    command = [sys.executable, "-m", "pnise_mpi", "export", "run.h5", "-o", str(output)]
    for routes in (1, count // 4, count):
        choice = ["--routes", ",".join(map(str, range(routes)))] if routes < count else []
        start = time.perf_counter()
        process = subprocess.Popen(
            [*command, *choice],
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            cwd=bench.folder,
            stdout=subprocess.DEVNULL,
        )
        peak = peak_bytes(process)
        if process.wait() or pyogrio.read_info(output)["features"] != routes:
            raise SystemExit(f"the export of {routes} routes failed")
        yield {
            "case": name,
            "routes": routes,
            "file MB": output.stat().st_size / 1e6,
            "process s": time.perf_counter() - start,
            "peak MB": peak / 1e6,
        }
        output.unlink()
