"""The tables for whole fronts, budgets and tolerances."""

import json
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

import numpy as np

from pnise_mpi.analysis.proving.explicit_network import Reference

from .boa_star import Arcs, boa_star
from .cases import far_cases, paper_cases, terrain_arguments, terrain_case
from .inputs import TERRAINS
from .measuring import ROOT, Bench, Row, Run, on_request, require_agreement
from .ranks import two_ranks

TOLERANCE = 0.001
MOST_BOA_LABELS = 300e6


def _row(name: str, row: Row, run: Run) -> Row:
    kept = ("solve s", "solve sweeps", "process sweeps", "peak GB")
    return {"case": name, "points": len(run.result.z1), **{key: row[key] for key in kept}}


def fronts(bench: Bench) -> Iterator[Row]:
    """Whole fronts of the paper's twelve cases, one rank"""
    for known, (arguments, problem) in paper_cases(bench):
        row, run = bench.in_sweeps([*arguments, "--pareto"], problem)
        answer = bench.data and bench.data / "fronts" / f"{known['name']}.csv"
        if answer and answer.exists():
            require_agreement(
                known["name"], run.points, np.loadtxt(answer, delimiter=",", skiprows=1)
            )
        size = (bench.folder / "run.h5").stat().st_size
        yield _row(known["name"], row, run) | {"file MB": size / 1e6}


def budgets(bench: Bench) -> Iterator[Row]:
    """The best route within a budget for z2, one rank; each agrees with the whole front"""
    name, (arguments, problem) = next(far_cases(bench))
    whole = bench.run([*arguments, "--pareto"])
    front, corners = whole.points, whole.corners
    by_area = np.argsort(np.prod(np.abs(np.diff(corners, axis=0)), axis=1))
    places = {"median triangle": (by_area[len(by_area) // 2], 0.5)}
    places |= {f"widest, at {share:.0%}": (by_area[-1], share) for share in (0.25, 0.5, 0.75)}
    for place, (edge, share) in places.items():
        budget = float(corners[edge, 1] + share * (corners[edge + 1, 1] - corners[edge, 1]))
        row, run = bench.in_sweeps([*arguments, "--max-z2", budget], problem)
        best, exact = (points[points[:, 1] <= budget][:1] for points in (run.points, front))
        require_agreement(f"{name}, {place}", best, exact)
        yield _row(f"{name}, {place}", row, run)


def tolerances(bench: Bench) -> Iterator[Row]:
    """Synthetic terrains with --pareto --tolerance 0.001, corner to corner, r=2, one rank"""
    for name in TERRAINS:
        arguments, problem = terrain_case(bench, name, bench.size)
        row, run = bench.in_sweeps([*arguments, "--pareto", "--tolerance", TOLERANCE], problem)
        if run.result.error > TOLERANCE:
            raise SystemExit(f"{name}: the error bound is {run.result.error}")
        yield _row(name, row, run)


def _hard_fronts(bench: Bench) -> Iterator[tuple[str, list[Any]]]:
    name, (arguments, _) = next(far_cases(bench))
    yield name, arguments
    yield "plateaus", [*terrain_arguments(bench, "plateaus", bench.size), "--tolerance", TOLERANCE]
    if roads := bench.data and bench.data / "roads":
        for case in json.loads((roads / "expected.json").read_text()):
            if case["name"] in ("RI2", "RI5", "RI8"):
                ends = ["--source", case["source"], "--target", case["target"]]
                yield case["name"], [*(roads / file for file in case["files"]), *ends]


@on_request
def fronts_revision(bench: Bench) -> Iterator[Row]:
    """--pareto, one rank: the working tree (now) beside the revision of --against (then)"""
    trees = (bench.other_tree, ROOT)
    for name, arguments in _hard_fronts(bench):
        # Compiling is over before a solve is timed, so the caches need no warming.
        pairs = [
            [bench.run([*arguments, "--pareto"], tree=tree) for tree in trees]
            for _ in range(bench.repeats)
        ]
        if "--tolerance" not in arguments:
            require_agreement(name, *(run.points for run in pairs[0]))
        then, now = (median(run.solve_seconds for run in runs) for runs in zip(*pairs, strict=True))
        yield {"case": name, "then: solve s": then, "now: solve s": now, "times faster": then / now}


def front_ranks(bench: Bench) -> Iterator[Row]:
    """Ranks, with --pareto: measured on 2, and projected speed-ups"""
    for name, (arguments, _) in far_cases(bench):
        yield two_ranks(bench, name, [*arguments, "--pareto"], bench.repeats)


def boa(bench: Bench) -> Iterator[Row]:
    """A plain BOA* in numba, which keeps no routes, beside --pareto; the fronts agree"""
    boa_star(Arcs(*Reference(terrain_case(bench, "classed", 20)[1]).arcs(0)))  # It compiles.
    wanted = ("od4-r0", "od4-r1", "od4-r2", "od3-r0")
    cases = [(known["name"], case) for known, case in paper_cases(bench) if known["name"] in wanted]
    side = bench.size // 5
    cases.append((f"classed, {side} x {side}", terrain_case(bench, "classed", side)))
    for name, (arguments, problem) in cases:
        runs = [bench.run([*arguments, "--pareto"]) for _ in range(bench.repeats)]
        ours, arcs = median(run.solve_seconds for run in runs), Reference(problem).arcs(0)
        start = time.perf_counter()
        found = boa_star(Arcs(*arcs), MOST_BOA_LABELS)
        theirs = time.perf_counter() - start
        if found is not None:
            require_agreement(f"{name}, BOA*", runs[0].points, found)
            times = {"ours s": ours, "BOA* s": theirs, "BOA* / ours": theirs / ours}
            yield {"case": name, "points": len(found), **times}
