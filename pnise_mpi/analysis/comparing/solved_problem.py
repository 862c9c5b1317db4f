"""The problem that a result solved, for the commands that search or price it again."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...inputs.rereading import read_again
from ...result import Description, Result, description_of
from ...storage.atomic import FilePath


def solved_problem(
    result: Result,
    path: FilePath,
    problem: Any,
    inputs: Sequence[FilePath] | None,
    function: str = "detours",
) -> Any:
    """`function` is the public one that takes the `problem`."""
    description, where = description_of(result), str(path or "the result")
    if problem is None and not (description.inputs or description.request):
        raise InputError(
            f"{where}: it was made from arrays; call pnise_mpi.{function}(result, problem=...)"
        )
    if problem is None:
        problem = read_again(description, inputs, Path(path).parent, where)
    else:
        problem = problem.as_solved(description)
    if problem.description.fingerprint != description.fingerprint:
        raise InputError(f"{where}: it was solved for other costs, ends or rules than these")
    return problem


def input_files(description: Description, inputs: Sequence[FilePath] | None) -> list[FilePath]:
    """Those that no output may replace."""
    moved = [inputs] if isinstance(inputs, str | Path) else inputs or ()
    return [*(entry["path"] for entry in description.inputs), *moved]
