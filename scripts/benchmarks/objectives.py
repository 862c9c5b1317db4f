"""Problems with three and four objectives that are not routes."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np

from .measuring import Bench, Row


def many_objectives(bench: Bench) -> Iterator[Row]:
    """Assignments with three and four objectives"""
    if bench.data:
        folder = bench.data / "three" / "ap3-kirlik-30"
        corners = np.loadtxt(folder / "extreme.csv", delimiter=",", skiprows=1)
        yield _row(bench, folder.name, sorted(folder.glob("cost*.csv")), corners)
    files = [bench.folder / f"matrix{number}.csv" for number in range(4)]
    for seed, file in enumerate(files):
        np.savetxt(file, np.random.default_rng(seed).integers(1, 21, (15, 15)), "%d", ",")
    yield _row(bench, "synthetic, 15 by 15, four objectives", files, None)


def _row(bench: Bench, name: str, files: list[Path], corners: np.ndarray | None) -> Row:
    runs = [bench.run(["--problem", "assignment", *files]) for _ in range(bench.repeats)]
    result = runs[0].result
    if corners is not None and sorted(corners.tolist()) != result.z.tolist():
        raise SystemExit(f"{name}: the corners differ from the published ones")
    return {
        "case": name,
        "corners": len(result.z),
        "solves a corner": len(result.trace) / len(result.z),
        "solve s": median(run.solve_seconds for run in runs),
        "process s": median(run.seconds for run in runs),
    }
