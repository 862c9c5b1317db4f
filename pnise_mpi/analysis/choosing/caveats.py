"""What a reader must know before trusting a choice: what the run did not look for, or find."""

import logging
import math
import shlex

import numpy as np

from ...result import Description, Frontier, Result, description_of
from ...storage.atomic import FilePath
from ..wording import ROUNDING, as_typed, last_place, noun, rounded
from .limits import Limits, budget_of
from .scales import minimised, values_of
from .solve_command import solve_command

log = logging.getLogger("pnise_mpi")
FLOW_KINDS = ("transportation", "min-cost-flow")  # Continuous, unless the result says otherwise.
WHOLE_FRONT_KINDS = ("raster", "graph", "assignment", "linear", *FLOW_KINDS)


def caveat(result: Result) -> str:
    """Empty unless the run stopped early."""
    if result.complete:
        return ""
    thing, scopes = noun(description_of(result)), {frontier.scope for frontier in result.frontiers}
    start = f"This run is incomplete ({result.info['stop_reason']}"
    if "budget" in scopes:
        return f"{start}): a better {thing} may lie within its budget."
    if not math.isfinite(result.error):
        return f"{start}; an end is missing): {thing}s may be missing."
    bound = rounded(result.error, last_place(result.error, 3), lean=1)
    start += f"; error bound {bound:.3g})"
    if "pareto" in scopes:
        return (
            f"{start}: efficient {thing}s may be missing, but for each of them one of these is "
            f"worse by at most {100 * bound:.3g}% of each objective's range."
        )
    if len(description_of(result).objectives) > 2:
        return (
            f"{start}: supported {thing}s may be missing, but at any weights one of these is worse "
            f"than the best by at most {100 * bound:.3g}% of the weighted ranges."
        )
    return f"{start}: supported {thing}s may be missing."


def warn_if_incomplete(result: Result) -> None:
    if not result.complete:
        log.warning("%s", caveat(result))


def is_continuous(result: Result) -> bool:
    """Whether every mix of two solutions is a solution, so that the edges are the whole front."""
    return bool(result.info.get("continuous", description_of(result).kind in FLOW_KINDS))


def is_exact(result: Result, frontier: Frontier, limits: Limits) -> bool:
    """Whether no efficient solution that the result lacks can be better within the limits."""
    description = description_of(result)
    if len(description.objectives) != 2:
        return bool(frontier.failure) or _is_settled_by_an_end(frontier, description, limits)
    if not frontier.complete:
        return bool(frontier.failure) or _is_beyond_the_ends(frontier, description, limits)
    if len(frontier) < 2 or (frontier.scope == "pareto" and not is_continuous(result)):
        return True
    return not any(
        _may_hold_better(frontier, description, limits, gap)
        for gap in _gaps(frontier, description, limits)
    )


def _is_settled_by_an_end(frontier: Frontier, description: Description, limits: Limits) -> bool:
    """Whether the limits cost nothing, or one of them asks for more than any solution gives."""
    if not frontier.complete or len(frontier) < 2:
        return frontier.complete
    if (best := limits.best(frontier, description)) is not None:
        goal = minimised(frontier, description)[limits.goal(description)]
        return bool(goal[best] <= goal.min() + ROUNDING * abs(goal.min()))
    values = values_of(frontier)
    return any(
        limit.side == description.signs[limit.objective]
        and not limit.allows(values[limit.objective]).any()
        for limit in limits
    )


def _is_beyond_the_ends(frontier: Frontier, description: Description, limits: Limits) -> bool:
    """A run with an error bound has both ends, and no further search can pass those."""
    if not (len(frontier) and math.isfinite(frontier.error)) or limits.allow(frontier).any():
        return False
    return not _gaps(frontier, description, limits)


def _gaps(frontier: Frontier, description: Description, limits: Limits) -> list[int]:
    """Each i such that points between solutions i and i + 1 would be allowed, and be better."""
    is_open = np.ones(len(frontier) - 1, bool)
    for limit in limits:
        values = values_of(frontier)[limit.objective]
        room = (limit.value - values) * limit.side
        is_open &= np.maximum(room[:-1], room[1:]) > ROUNDING * np.abs(values[1:])
    if (best := limits.best(frontier, description)) is not None:
        goal = minimised(frontier, description)[limits.goal(description)]
        is_open &= np.minimum(goal[:-1], goal[1:]) < goal[best]
    return np.flatnonzero(is_open).tolist()


def _may_hold_better(
    frontier: Frontier, description: Description, limits: Limits, gap: int
) -> bool:
    """A run with a budget has shown that nothing within it is better than its answer."""
    if frontier.scope != "budget":
        return True
    budget = budget_of(frontier)
    answer, sought = budget.best(frontier, description), budget.goal(description)
    if answer is None:  # Then nothing is within any tighter limits either.
        return not _is_within(limits, budget, list(budget.given))
    # Only the gap on the better side of the answer was searched, and only within the budget.
    goal = minimised(frontier, description)[sought]
    if answer != (gap if goal[gap] > goal[gap + 1] else gap + 1):
        return True
    return not _is_within(limits, budget, [f"max_z{2 - sought}"])


def _is_within(limits: Limits, budget: Limits, names: list[str]) -> bool:
    mosts = ((limits.given.get(name, math.inf), budget.given[name]) for name in names)
    return all(asked <= searched + ROUNDING * abs(searched) for asked, searched in mosts)


def limits_caveat(result: Result, frontiers: list[Frontier], limits: Limits, path: FilePath) -> str:
    """Empty if the answer within the limits is exact; otherwise why not, and what to run."""
    description = description_of(result)
    doubtful = [f for f in frontiers if limits.given and not is_exact(result, f, limits)]
    if not doubtful:
        return ""
    thing = noun(description)
    among = f"supported {thing}" if doubtful[0].scope == "supported" else f"{thing} found"
    if any(limits.allow(frontier).any() for frontier in doubtful):
        text = f"This is only the best {among}: another {thing} may be better within the limit."
    else:
        text = f"No {among} is within the limits, but another {thing} may be."
    if len(description.objectives) != 2:  # Only two objectives have a search for the true best.
        return text
    if is_continuous(result) and result.complete:
        return f"{text} Any mix of two neighbouring solutions is efficient too, and gives the best."
    if description.kind not in WHOLE_FRONT_KINDS:
        return text
    return text + _way_to_the_true_best(result, limits, path)


def _way_to_the_true_best(result: Result, limits: Limits, path: FilePath) -> str:
    description = description_of(result)
    # `solve` takes an upper limit on an objective that is minimised.
    budgets = {f"max_z{n}" for n, is_most in enumerate(description.maximize, 1) if not is_most}
    budget = limits.given if limits.given.keys() <= budgets else {}
    if (command := solve_command(result)) is None:
        arguments = ", ".join(f"{name}={limit!r}" for name, limit in budget.items())
        return f"\nFor the true best, call solve(problem, {arguments or 'pareto=True'})."
    lines = []
    if flags := [f"--{name.replace('_', '-')} {as_typed(most)}" for name, most in budget.items()]:
        lines += ["For the true best:", f"  {command} {' '.join(flags)}"]
    extend = f" -o {shlex.quote(str(path))} --resume" if path else ""
    lines += [
        "Or, for the whole front, which answers every limit:" if lines else "For the true best:",
        f"  {command}{extend} --pareto",
    ]
    return "\n" + "\n".join(lines)
