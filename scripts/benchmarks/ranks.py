"""Two ranks against one, and the replay's projections for more."""

from collections.abc import Sequence
from statistics import median
from typing import Any

from pnise_mpi.analysis.scaling.recording import Recording
from pnise_mpi.analysis.scaling.replay import project

from .measuring import Bench, Row, Run, require_agreement


def _busy_seconds(run: Run) -> float:
    return float((run.result.trace["end"] - run.result.trace["start"]).sum())


def two_ranks(bench: Bench, name: str, arguments: list[Any], repeats: int) -> Row:
    pairs, side_by_side = [], []
    for _ in range(repeats):
        pairs.append((bench.run(arguments), bench.run(arguments, ranks=2)))
        side_by_side += [run.solve_seconds for run in bench.run_twice_at_once(arguments)]
    one, two = (median(run.solve_seconds for run in runs) for runs in zip(*pairs, strict=True))
    recordings = [Recording(serial.result) for serial, _ in pairs]
    replays = [median(project(recording, ranks) for recording in recordings) for ranks in (1, 2)]
    serial, parallel = pairs[0]
    require_agreement(f"{name} on 2 ranks", parallel.corners, serial.corners)
    if "--pareto" in arguments:
        require_agreement(f"{name} on 2 ranks", parallel.points, serial.points)
    row = {"case": name, "ms a solve": 1e3 * one / len(serial.result.trace), "1 rank s": one}
    row.update({"2 ranks s": two, "speed-up": one / two})
    # Two serial runs at once slow each other as two ranks do.
    row["speed-up, crowded alike"] = median(side_by_side) / two
    # Unlike the speed-up, this does not depend on how much two busy cores slow each other.
    row["ranks busy"] = median(_busy_seconds(run) / run.solve_seconds for _, run in pairs)
    row.update({"replay / 1 rank": replays[0] / one, "replay / 2 ranks": replays[1] / two})
    return row | projections(serial)


def projections(run: Run, ranks: Sequence[int] = (4, 8, 16, 32, 128, 1024)) -> Row:
    recording = Recording(run.result)
    serial = project(recording, 1)
    return {f"projected {p}": serial / project(recording, p) for p in ranks}
