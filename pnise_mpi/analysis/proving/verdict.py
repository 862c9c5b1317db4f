"""The outcome of `verify`, and the sentences that say what it proved and what it did not."""

from dataclasses import dataclass, field

from ...result import Result, description_of
from ..wording import counted
from .claims import has_all_corners, states_bound
from .envelope import regions_to_measure


@dataclass
class Verdict:
    """True if nothing failed. Then `proved` and `skipped` say, in sentences, what that covers."""

    routes: int = 0
    weights: int = 0  # Checked, out of `all_weights`.
    all_weights: int = 0
    complete: bool = True
    failures: list[str] = field(default_factory=list)
    triangles: int = 0  # Searched to the end, out of `all_triangles`.
    all_triangles: int = 0
    proved: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return not self.failures


@dataclass
class Omissions:
    """Why triangles were not searched to the end."""

    not_sampled: int = 0
    too_large: int = 0
    queries_with_no_claim: int = 0


def explain(verdict: Verdict, omissions: Omissions, result: Result) -> None:
    """Fill in the sentences of a verdict that has no failures."""
    _explain_routes(verdict, result)
    _explain_weights(verdict, result)
    if description_of(result).windows and verdict.weights:
        verdict.proved.append("That holds even if all the land outside the run's windows is free.")
    scope = result.frontiers[0].scope
    if scope == "supported":
        return
    if omissions.queries_with_no_claim:
        verdict.skipped.append(
            f"For {counted(omissions.queries_with_no_claim, 'pair')} the run stopped too early to "
            "claim anything of unsupported routes."
        )
    if omissions.queries_with_no_claim < len(result.frontiers):
        _explain_triangles(verdict, omissions, result)


def _explain_routes(verdict: Verdict, result: Result) -> None:
    routes = counted(verdict.routes, "route")
    if len(description_of(result).objectives) == 2:
        verdict.proved += [
            f"Every route has its stored costs, and none dominates another ({routes}).",
            "Those costs agree with which routes are called corners or supported, and at what "
            "weights.",
        ]
        return
    measured = sum(map(regions_to_measure, result.frontiers))
    which = "Each" if measured == verdict.routes else f"Each of a sample of {measured:,}"
    verdict.proved += [
        f"Every route has its stored costs ({routes}).",
        f"{which} is the best of them at its own weights, and has its stated share.",
    ]
    if measured < verdict.routes:
        verdict.skipped.append("The other routes' shares were only checked to add up.")


def _explain_weights(verdict: Verdict, result: Result) -> None:
    checked, total = verdict.weights, verdict.all_weights
    weights = counted(checked, "weight")
    unfinished = [frontier for frontier in result.frontiers if not has_all_corners(frontier)]
    beyond_bound = " by more than the run's error bound" * any(map(states_bound, unfinished))
    if checked < total:
        sample = f"a sample of {checked:,} of {total:,} weights"
        verdict.proved.append(f"No route is better{beyond_bound} at {sample}.")
        verdict.skipped.append(
            f"A corner could be missing at {counted(total - checked, 'other weight')}, which a "
            "larger --sample would check."
        )
    elif not unfinished:
        verdict.proved.append(f"No corner is missing: nothing lies below the frontier ({weights}).")
    elif all(map(states_bound, unfinished)):
        verdict.proved.append(f"No route is better{beyond_bound}, at any weight ({weights}).")
        verdict.skipped.append(
            "The run is incomplete, so corners may be missing within that bound."
        )
    else:
        verdict.proved.append(f"No route is better{beyond_bound} at the {weights} checked.")
        verdict.skipped.append("The run is incomplete, so corners may be missing at other weights.")


def _explain_triangles(verdict: Verdict, omissions: Omissions, result: Result) -> None:
    is_budget, is_exact = result.frontiers[0].scope == "budget", result.complete
    if is_budget:
        claim = "No route within the budget is better than the best one stored"
    else:
        claim = "No efficient route is missing" if is_exact else "No route beats the stored ones"
    if not is_exact:
        claim += " by more than the run's error bound"
    searched, total = verdict.triangles, verdict.all_triangles
    if searched == total:
        if verdict.weights < verdict.all_weights:
            claim += ", provided that no corner is missing"
        places = {0: "no triangle", 1: "searched the only triangle that"}
        place = places.get(total, f"searched all {total} triangles that")
        verdict.proved.append(f"{claim} ({place} could hold one).")
    elif searched:
        verdict.proved.append(f"{claim} in {searched} of the {total} triangles.")
    for count, reason in (
        (omissions.not_sampled, "those not in the sample were skipped"),
        (omissions.too_large, "the search would pass its limit, which --effort raises"),
    ):
        if count:
            verdict.skipped.append(
                f"A better route could lie in {count} of {counted(total, 'triangle')}: {reason}."
            )
