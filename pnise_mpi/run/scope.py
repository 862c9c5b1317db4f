"""What a run looks for beyond the corners: nothing, the whole front, or the best in a budget."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace

from ..errors import InputError, NoSolutionError
from ..memory import free_memory
from ..nise.box_tasks import Allowance, BoxSearcher
from ..nise.boxes import NO_BUDGET
from ..nise.front_state import FrontPlan
from ..nise.tasks import Solver
from ..parallel.world import World
from ..problems.base import Problem
from ..problems.routing import RANK_BYTES
from ..result import Description, Frontier, Result, description_of
from .many_objectives import check_options
from .options import Options

log = logging.getLogger("pnise_mpi")
USABLE_SHARE = 0.8  # Of the free memory, since estimates of what Python holds are rough.
SOLUTIONS_SHARE = 0.5  # The master keeps this much of the budget for what is found.


def with_scope_of(previous: Result, options: Options) -> Options:
    """A resumed run goes on looking for what it did, unless it is told to look for more."""
    old = previous.frontiers[0]
    if old.scope == "pareto" and options.scope == "budget":
        raise InputError(
            f"{options.output}: it is a --pareto run; resume it as one, and then ask "
            "`pnise show` for the budget"
        )
    if options.scope != "supported":
        return options
    max_z1, max_z2 = (None if limit == math.inf else limit for limit in old.budget)
    options = replace(options, pareto=old.scope == "pareto", max_z1=max_z1, max_z2=max_z2)
    options.check()
    return options


def is_answered(previous: Result, options: Options) -> bool:
    old = previous.frontiers[0]
    return previous.complete and (old.scope, old.budget) == (options.scope, options.budget)


def box_searcher_for(problem: Problem, options: Options) -> BoxSearcher | None:
    description = problem.description
    check_options(options, len(description.objectives))
    if options.scope == "supported":
        return None
    for index, limit in enumerate(options.budget):
        if limit < math.inf and description.maximize[index]:
            raise InputError(
                f"--max-z{index + 1} is a budget for an objective that is minimised, but "
                f"{description.objectives[index]!r} is maximised"
            )
    searcher = problem.box_searcher(options.pareto and not options.tolerance)
    reason = "this model is continuous, so the edges between its corners are its whole front"
    if searcher is None and not options.pareto:
        raise InputError(f"{reason}; the best within a budget is a blend of two corners")
    if searcher is None:
        log.warning("%s already; --pareto adds nothing", reason)
    return searcher


def memory_budget(options: Options, world: World) -> float:
    """In bytes, for all of this node's ranks. Ask once the solver is loaded."""
    free = USABLE_SHARE * free_memory(elsewhere=(world.node_size - 1) * RANK_BYTES)
    return max(min(free, 1e9 * (options.memory or math.inf)), 0.0)


def rank_allowance(budget: float, world: World, should_stop: Callable[[], bool]) -> Allowance:
    return Allowance(budget * (1 - SOLUTIONS_SHARE) / world.node_size, should_stop, world.node_size)


def front_plan(
    solver: Solver, description: Description, options: Options, memory: float, world: World
) -> FrontPlan:
    first, second = (x - c for x, c in zip(options.budget, description.constants, strict=True))
    return FrontPlan(
        solver,
        float(options.tolerance),
        (first, second),
        memory * SOLUTIONS_SHARE,
        has_peers=world.size > 1,
    )


def budget_failure(result: Result, accuracy: float) -> NoSolutionError | None:
    """The error if no query has a solution within the budget; a warning for each that has none."""
    names = description_of(result).objectives
    solved = [frontier for frontier in result.frontiers if not frontier.failure]
    missed = [f for f in solved if f.complete and f.budget != NO_BUDGET and _misses(f, accuracy)]
    if missed and len(missed) == len(solved):
        return NoSolutionError(_nothing_fits(missed[0], names))
    for frontier in missed:
        log.warning("%s", _nothing_fits(frontier, names))
    return None


def _misses(frontier: Frontier, accuracy: float) -> bool:
    first, second = (
        z - accuracy * abs(z) <= limit
        for z, limit in zip((frontier.z1, frontier.z2), frontier.budget, strict=True)
    )
    return not (first & second).any()


def _nothing_fits(frontier: Frontier, names: tuple[str, ...]) -> str:
    columns = zip(names, frontier.budget, (frontier.z1, frontier.z2), strict=True)
    limited = [(name, limit, z.min()) for name, limit, z in columns if limit < math.inf]
    # With fewer digits, the least value could not be given back as a budget.
    asked = " and ".join(f"{name} at most {limit:.10g}" for name, limit, _ in limited)
    least = " and ".join(f"{name} is {value:.13g}" for name, _, value in limited)
    pair = f"pair {frontier.name!r}: " if frontier.name else ""
    return f"{pair}no solution has {asked}; the least {least}"
