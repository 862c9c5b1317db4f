"""The command that finds a run's solutions again."""

from ...result import Result, description_of
from ..choosing.limits import budget_of
from ..choosing.solve_command import solve_command
from ..wording import as_typed, noun

STOPPING = ("tolerance", "max_solutions", "time_limit", "memory")
REPEATABLE_STOPS = ("complete", "tolerance", "max solutions")


def repeating(result: Result) -> dict[str, str]:
    """The command, or "" for a problem that no files hold, and a note if it may find others."""
    if (command := solve_command(result)) is None:
        return {"command": "", "note": ""}
    frontier, options = result.frontiers[0], result.info["options"]
    numbers = budget_of(frontier).given | {name: options.get(name) for name in STOPPING}
    flags = ["--pareto"] * (frontier.scope == "pareto") + [
        f"--{name.replace('_', '-')}{'=' if value < 0 else ' '}{as_typed(value)}"
        for name, value in numbers.items()
        if value is not None and (value or name != "tolerance")
    ]
    # The method decides which of several equal solutions is found, and what an early stop holds.
    flags += [f"--start {options['start']}"] * (options["start"] != "auto")
    flags += ["--no-prune"] * (not options["prune"])
    return {"command": " ".join([command, *flags]), "note": _note(result)}


def _note(result: Result) -> str:
    things = f"{noun(description_of(result))}s"
    if result.info["stop_reason"] not in REPEATABLE_STOPS:
        cause = f"This run was cut short ({result.info['stop_reason']})"
    elif result.info.get("resumes") and not result.complete:
        cause = "This run was resumed, and stopped before its end"
    else:
        return ""
    return f"{cause}, so the same command may stop elsewhere and give other {things}."
