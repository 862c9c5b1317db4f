"""The tables of docs/performance.md, one function each."""

import time
from collections.abc import Iterator
from statistics import median

import numpy as np

import pnise_mpi
from pnise_mpi.analysis.proving.explicit_network import Reference

from .baselines import over_scikit_image, over_scipy, plain_nise
from .cases import far_cases, graph_case, pairs_case, paper_cases, terrain_arguments, terrain_case
from .inputs import TERRAINS
from .measuring import Bench, Row, Sweep, require_agreement
from .ranks import projections, two_ranks


def paper(bench: Bench) -> Iterator[Row]:
    """The paper's twelve cases, one rank"""
    for known, case in paper_cases(bench):
        row, run = bench.in_sweeps(*case)
        require_agreement(known["name"], run.corners, known["extreme"])
        yield {"case": known["name"], **row}


def terrains(bench: Bench) -> Iterator[Row]:
    """Synthetic terrains, corner to corner, r=2, one rank"""
    for name in TERRAINS:
        row, run = bench.in_sweeps(*terrain_case(bench, name, bench.size))
        if not (verdict := pnise_mpi.verify(run.result, sample=5, seed=0)):
            raise SystemExit(f"{name}: {verdict.failures}")
        yield {"terrain": name, **row}


def others(bench: Bench) -> Iterator[Row]:
    """Plain NISE over other libraries, r=1, on terrains a fifth as wide; the frontiers agree"""
    for name in TERRAINS:
        arguments, problem = terrain_case(bench, name, bench.size // 5, radius=1)
        runs, ends = (
            [bench.run(arguments) for _ in range(bench.repeats)],
            problem.description.ends[0],
        )
        ours = median(run.solve_seconds for run in runs)
        row = {"terrain": name, "corners": len(runs[0].corners), "ours s": ours}
        oracles = {"SciPy": over_scipy(Reference(problem), *ends)}
        if np.isfinite(layers := problem.priced_layers()).all():
            oracles["scikit-image"] = over_scikit_image(layers[0], layers[1], *ends)
        for library, oracle in oracles.items():
            start = time.perf_counter()
            found = plain_nise(oracle)
            row[f"{library} / ours"] = (time.perf_counter() - start) / ours
            require_agreement(f"{name}, {library}", runs[0].corners, found)
        yield row


def graph(bench: Bench) -> Iterator[Row]:
    """A synthetic road-like graph, corner to corner, one rank"""
    arguments, problem = graph_case(bench)
    row, _ = bench.in_sweeps(arguments, problem)
    yield {"nodes": len(problem.edges.names), "arcs": len(problem.edges.tail), **row}


def pruned_ranks(bench: Bench) -> Iterator[Row]:
    """Ranks, with pruning: measured on 2, and projected speed-ups"""
    for name, (arguments, _) in far_cases(bench):
        yield two_ranks(bench, name, arguments, bench.repeats)


def unpruned_ranks(bench: Bench) -> Iterator[Row]:
    """Ranks, with --no-prune: measured on 2, and projected speed-ups"""
    for name, (arguments, problem) in far_cases(bench):
        sweep = Sweep(problem)
        sweeps = [sweep() for _ in range(bench.repeats)]
        row = two_ranks(bench, name, [*arguments, "--no-prune"], min(bench.repeats, 3))
        unit = median(sweeps + [sweep() for _ in range(bench.repeats)])
        yield row | {"sweeps a solve": row["ms a solve"] / 1e3 / unit}


def other_ranks(bench: Bench) -> Iterator[Row]:
    """Ranks, for many pairs and for a general problem"""
    yield two_ranks(bench, "16 pairs", pairs_case(bench), bench.repeats)

    side, matrices = 6 * bench.size // 5, [bench.folder / f"matrix{n}.csv" for n in (1, 2)]
    random = np.random.default_rng(0)
    for path in matrices:
        np.savetxt(path, random.integers(0, 60, (side, side)), "%d", ",")
    arguments = ["--problem", "assignment", *matrices]
    yield two_ranks(bench, f"assignment {side} x {side}", arguments, min(bench.repeats, 3))


def many_pairs(bench: Bench) -> Iterator[Row]:
    """Ranks, for longer runs of pairs, once each"""
    for count, options in ((64, []), (16, ["--pareto"])):
        name = " ".join([f"{count} pairs", *options])
        yield two_ranks(bench, name, [*pairs_case(bench, count), *options], 1)


def start_up(bench: Bench) -> Iterator[Row]:
    """A cold cache, 32 ranks, and checkpoints as often as they may come"""
    name, (arguments, _) = next(far_cases(bench))
    bench.run(arguments)  # The usual cache may be cold too.
    warm = bench.run(arguments)
    cold = bench.run(arguments, NUMBA_CACHE_DIR=str(bench.folder / "empty-cache"))
    if "Compiling" not in cold.log:
        raise SystemExit("the first run did not say that it was compiling")
    crowd = bench.run(arguments, ranks=32, watch=True)
    require_agreement("32 ranks", crowd.corners, warm.corners)
    saving = bench.run([*arguments, "--no-prune", "--checkpoint-every", 0, "--max-solutions", 100])
    yield {
        "case": name,
        "compiling s": cold.seconds - warm.seconds,
        "32 ranks: peak GB": crowd.peak_bytes / 1e9,
        "checkpoints: % of run": 100
        * saving.result.info["checkpoint_seconds"]
        / saving.solve_seconds,
    }


def _sized(bench: Bench, size: int, ranks: int, repeats: int) -> Row:
    arguments = terrain_arguments(bench, "classed", size)
    watched = bench.run(arguments, ranks, watch=True)
    runs = [bench.run(arguments, ranks) for _ in range(repeats)] or [watched]
    projected = projections(runs[0], (32,)) if ranks == 1 else {}
    return {
        "side": size,
        "ranks": ranks,
        "network": watched.result.info["network"],
        "corners": len(watched.corners),
        "solve s": median(run.solve_seconds for run in runs),
        "process s": median(run.seconds for run in runs),
        "M nodes settled": watched.result.trace["settled"].sum() / 1e6,
        "peak GB": watched.peak_bytes / 1e9,
        **projected,
    }


def growth(bench: Bench) -> Iterator[Row]:
    """Ten times the cells, twice: classed terrain, corner to corner, r=2"""
    last: Row = {}
    for factor in (0.1, 1, 10):
        row = _sized(
            bench, round(bench.size * factor**0.5), 1, min(bench.repeats, 3 if factor < 10 else 2)
        )
        yield row | {f"{key} ratio": row[key] / last[key] for key in ("solve s", "peak GB") if last}
        last = row
