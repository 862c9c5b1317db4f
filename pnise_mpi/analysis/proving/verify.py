"""`pnise verify`: proof of a result from its inputs, by SciPy's Dijkstra and a plain search."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...inputs.rereading import read_again
from ...problems.base import Problem
from ...result import Result, description_of
from ...storage.atomic import FilePath
from ..choosing.selection import Source, opened, warn_if_incomplete
from .proof import Proof
from .territory import Territory
from .verdict import Verdict


def verify(
    result: Source,
    *,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    sample: int | None = None,
    seed: int | None = None,
    effort: float = 200,
    progress: bool = False,
) -> Verdict:
    """Check every route, both ends, and each edge of the frontier or a random `sample` of them.

    After --pareto or a budget, it also searches the triangles above the edges in random order,
    until it has made `effort` million labels. With three or more objectives it checks the
    envelope's vertices in place of edges: a `sample`, or as many as that effort allows. The input
    files are read again, from `inputs` if they have moved. A result that was made from arrays
    needs its `problem`.
    """
    where = "the result" if isinstance(result, Result) else str(result)
    file = None if isinstance(result, Result) else Path(result)
    result = opened(result)
    description = description_of(result)
    if not description.ends:
        raise InputError(
            f"{where}: verify checks routes, and this is a result of kind {description.kind}"
        )
    if (sample or 0) < 0 or (seed or 0) < 0 or not effort >= 0:
        raise InputError("--sample, --seed and --effort must be 0 or more")
    if problem:
        problem = problem.as_solved(description) if isinstance(problem, Problem) else None
        if not (problem and problem.description.fingerprint == description.fingerprint):
            raise InputError(f"{where}: it was solved for other costs or end points than these")
    else:
        problem = read_again(description, inputs, file.parent if file else Path(), where)
        if problem.description.fingerprint != description.fingerprint:
            raise InputError(
                f"{where}: its input files are unchanged, but they now give other costs or end "
                "points than it was solved for. A file beside them has changed, or an earlier "
                "version read them less exactly; solve it again"
            )
    warn_if_incomplete(result)

    proof = Proof(result, Territory(problem, description), sample, seed, effort * 1e6)
    return proof.run(file, progress)
