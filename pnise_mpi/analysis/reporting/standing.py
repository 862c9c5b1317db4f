"""What a pair's solutions amount to, in words that claim no more than the run proves."""

from ...result import Description, Frontier, Result, description_of
from ..choosing.caveats import is_exact
from ..choosing.limits import Limits, budget_of
from ..wording import counted, listed, noun, objective_names


def found(frontier: Frontier) -> str:
    """What follows a word such as "best", which a run that stopped early has not proved."""
    return "" if frontier.complete else " found"


def standing(result: Result, frontier: Frontier, limits: Limits) -> dict[str, str]:
    """`limits` are those that the report was asked for."""
    thing = noun(description_of(result))
    status, notice = "", ""
    if frontier.failure:
        status, notice = f" (no {thing})", frontier.failure
    elif not frontier.complete:
        status, notice = " (unfinished)", "" if len(frontier) else "Nothing has been found yet."
    if len(frontier) and limits.given and not limits.allow(frontier).any():
        lack = _nothing_within(result, frontier, limits)
        notice = f"{lack[0].upper()}{lack[1:]}."
    summary = _summary(result, frontier) if len(frontier) else ""
    return {"title": frontier.name + status, "notice": notice, "summary": summary}


def _summary(result: Result, frontier: Frontier) -> str:
    description = description_of(result)
    thing, supported = noun(description), int(frontier.supported.sum())
    count = len(description.objectives)
    text = counted(supported, f"supported {thing}") + ("" if frontier.complete else " found so far")
    if len(frontier) == 1 and frontier.complete:
        text = f"One {thing} is the best" + " in every objective" * (count > 1)
    elif frontier.scope == "pareto" and frontier.complete:
        text = f"{counted(len(frontier), thing)}, the whole front; {supported:,} supported"
    elif frontier.scope == "pareto":
        text = f"{counted(len(frontier), thing)} found so far; {supported:,} supported"
    elif frontier.scope == "supported" and frontier.complete:
        text += ": each is the best for some weighting of the objectives"
    if not (budget := budget_of(frontier)).given:
        return text
    if not budget.allow(frontier).any():
        return f"{text}; {_nothing_within(result, frontier, budget)}"
    best = "exact best" if is_exact(result, frontier, budget) else "best found"
    return f"{text}, and the {best} with {_terms(budget, description)}"


def _nothing_within(result: Result, frontier: Frontier, limits: Limits) -> str:
    description = description_of(result)
    which = noun(description) + ("" if is_exact(result, frontier, limits) else " found")
    return f"no {which} has {_terms(limits, description)}"


def _terms(limits: Limits, description: Description) -> str:
    names = objective_names(description)
    return listed(
        [f"{names[k]} at {'most' if side > 0 else 'least'} {z:,.15g}" for k, side, z in limits]
    )
