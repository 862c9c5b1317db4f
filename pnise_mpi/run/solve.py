"""The library's way in."""

from typing import Any

from ..errors import Interrupted
from ..parallel.signals import StopSignals
from ..parallel.world import agreed
from ..problems.base import Problem
from ..problems.custom import custom_problem
from ..result import Result
from ..storage.atomic import FilePath
from .job import Job
from .options import Options


def solve(
    problem: Any,
    output: FilePath | None = None,
    *,
    overwrite: bool = False,
    resume: bool = False,
    start: str = "auto",
    prune: bool = True,
    network: str = "auto",
    tolerance: float | None = None,
    max_solutions: int | None = None,
    time_limit: float | None = None,
    checkpoint_every: float = 10.0,
    progress: bool = False,
    pareto: bool = False,
    max_z1: float | None = None,
    max_z2: float | None = None,
    memory: float | None = None,
) -> Result:
    """Find the supported frontier, and save it to `output` if that is given.

    `pareto` adds every other efficient solution. `max_z1` or `max_z2` adds the best one within
    that budget. `memory` is the most gigabytes that those searches may use on a node.

    `problem` comes from one of the `*_problem` functions, or is what `custom_problem` takes.
    Under mpiexec every rank must call this, and each gets the same result or exception. A limit
    gives an incomplete result. After saving, Ctrl-C raises KeyboardInterrupt, and SIGTERM or
    SIGUSR1 raises SystemExit(3). Either has what was found as its `result`. With no `output`, that
    is saved too, under a name that a warning gives.
    """
    options = Options(
        output=output,
        overwrite=overwrite,
        resume=resume,
        start=start,
        prune=prune,
        network=network,
        tolerance=tolerance or 0.0,
        max_solutions=max_solutions,
        time_limit=time_limit,
        checkpoint_every=checkpoint_every,
        progress=progress,
        pareto=pareto,
        max_z1=max_z1,
        max_z2=max_z2,
        memory=memory,
    )

    def make_problem() -> Problem:
        return problem if isinstance(problem, Problem) else custom_problem(problem)

    result = None
    try:
        with StopSignals() as signals:
            result, error = Job(make_problem, options, signals).run()
        if error:
            raise error
    except Interrupted as stop:
        ending = KeyboardInterrupt() if str(stop) == "SIGINT" else SystemExit(stop.exit_code)
        vars(ending).update(result=result)
        raise agreed(ending) from None
    assert result is not None
    return result
