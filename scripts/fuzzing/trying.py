"""Solves one case on every rank, and checks it on rank 0."""

import hashlib
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

import pnise_mpi

from .cases import FRONT_MODES, Case
from .checks import front_faults, points_of, route_faults, weight_faults
from .networks import Network
from .windows import FiledMap, small_windows

PATIENCE = 3.0  # Seconds. Some answers are vast, and a stopped run must be true too.
MOST_ARCS_TO_VERIFY = 50_000


class Findings(NamedTuple):
    faults: list[str]
    routes: str = ""  # Their digest, if they must be the same on any number of ranks.


def try_case(case: Case, folder: Path, checks: bool = True) -> Findings:
    """All ranks must call this, with the same folder."""
    setting = small_windows() if isinstance(case.map, FiledMap) else nullcontext()
    with setting, TemporaryDirectory() as inputs:
        problem = case.map.problem(case.queries, Path(inputs))
        try:
            runs = list(_runs(case, problem, folder / "run.h5"))
        except pnise_mpi.NoSolutionError as error:
            return Findings([f"it says '{error}', but there is a route"] * _has_route(case))
        if pnise_mpi.rank():
            return Findings([])
        faults = [fault for run in runs if checks for fault in _faults_of_run(case, problem, *run)]
    return Findings(faults, _digest(*runs[0]))


def _digest(result: Any, options: dict[str, Any]) -> str:
    """Without pruning, or from the enhanced start, the first weights depend on the ranks."""
    is_paper_start = not options.get("prune", True) or options.get("start") == "enhanced"
    if is_paper_start or not result.complete:
        return ""
    corners = [f.solutions[n] for f in result.frontiers for n in np.flatnonzero(f.extreme)]
    return hashlib.sha256(str([route.nodes.tolist() for route in corners]).encode()).hexdigest()


def _runs(case: Case, problem: Any, file: Path) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Results, each with the options that gave it."""
    may_be_vast = case.mode in FRONT_MODES or case.map.objectives > 2
    options = case.options | ({"time_limit": PATIENCE} if may_be_vast else {})
    if case.mode == "budget":
        options |= _budget(case, pnise_mpi.solve(problem))
    is_limited = bool({"tolerance", "max_solutions"} & options.keys())
    if not (is_limited and case.random.random() < 0.2):
        yield pnise_mpi.solve(problem, **options), options
        return
    yield pnise_mpi.solve(problem, file, overwrite=True, **options), options
    options = options | {"tolerance": options.get("tolerance", 0) / 10, "max_solutions": None}
    yield pnise_mpi.solve(problem, file, resume=True, **options), options


def _budget(case: Case, plain: Any) -> dict[str, float]:
    """One that a corner meets, at times exactly."""
    points = points_of(max(plain.frontiers, key=len))
    corner, other = points[case.random.integers(len(points), size=2)]
    limits = corner + np.abs(other - corner) * case.random.choice([0, *case.random.random(3)])
    chosen = [[0], [1], [1], [0, 1]][case.random.integers(4)]
    return {f"max_z{k + 1}": float(limits[k]) for k in chosen}


def _networks(case: Case) -> Iterator[Network]:
    arcs = case.map.arcs()
    return (Network(arcs, case.map.states, stops) for stops in case.queries)


def _has_route(case: Case) -> bool:
    return not pnise_mpi.rank() and any(network.has_route() for network in _networks(case))


def _faults_of_run(case: Case, problem: Any, result: Any, options: dict[str, Any]) -> Iterator[str]:
    may_stop = options.get("max_solutions") or result.info["stop_reason"] == "time limit"
    if not (may_stop or result.complete or 0 < result.error <= options.get("tolerance", 0)):
        yield f"it stopped with an error of {result.error:g}"
    for frontier, stops, network in zip(
        result.frontiers, case.queries, _networks(case), strict=True
    ):
        if len(frontier):
            yield from route_faults(frontier, case.map, stops, case.random)
            yield from weight_faults(frontier, network, case.random)
            yield from front_faults(frontier, network)
        elif (frontier.failure or frontier.complete) and network.has_route():
            yield f"pair {frontier.name} has a route, but none is stored"
    is_many = case.map.objectives > 2
    if is_many or (network.size <= MOST_ARCS_TO_VERIFY and case.random.random() < 0.3):
        sample = None if is_many else 5
        verdict = pnise_mpi.verify(result, problem=problem, sample=sample, seed=0, effort=0.3)
        yield from (f"verify says: {failure}" for failure in verdict.failures)
