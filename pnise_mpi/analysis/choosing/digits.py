"""Costs and weights with the digits that it takes to pick the same solution again."""

from collections.abc import Sequence

import numpy as np

from ...result import Description, Frontier
from ..wording import DIGITS, ROUNDING, as_typed, column, last_place
from .limits import Limits
from .scales import best_corner, middle_preferences, minimised, scaled, weighted

ALPHA_DIGITS = 5
ALL_DIGITS = 17  # These tell any two floats apart.
MOST_COST_DIGITS = 13  # Beyond these, a long sum holds only rounding.
MOST_COMPARISONS = 30_000_000  # With more, preferences are not shortened.


def cost_texts(
    frontier: Frontier, description: Description, objective: int, indices: Sequence[int]
) -> list[str]:
    """Rounded to the worse side, so that as a limit each gives what the exact cost would."""
    sign, costs = description.signs[objective], minimised(frontier, description)
    goal = costs[Limits(**{f"max_z{objective + 1}": 0}).goal(description)]
    own = costs[objective, list(indices)]
    ceilings = _next_answers(costs[objective], goal, own)
    for digits in range(DIGITS, MOST_COST_DIGITS + 1):
        texts = column((sign * own).tolist(), digits, lean=sign)
        typed = sign * np.array([float(text.replace(",", "")) for text in texts])
        if (typed + ROUNDING * np.abs(typed) < ceilings).all():
            break
    return texts


def _next_answers(costs: np.ndarray, goal: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """How far each limit on the costs can rise before another solution is the best within it."""
    order = np.argsort(costs, kind="stable")
    is_record = goal[order] == np.minimum.accumulate(goal[order])
    steps = np.append(costs[order][is_record], np.inf)
    return steps[steps.searchsorted(limits + ROUNDING * np.abs(limits), "right")]


def alpha_texts(
    frontier: Frontier, description: Description, indices: Sequence[int]
) -> list[tuple[str, str]]:
    """Each range of alpha, rounded inwards. A solution on an edge gets that edge's alpha twice."""
    corners, costs = np.flatnonzero(frontier.extreme), minimised(frontier, description)
    texts = []
    for index, place in zip(indices, corners.searchsorted(indices).tolist(), strict=True):
        low, high = float(frontier.alpha_low[index]), float(frontier.alpha_high[index])
        if frontier.extreme[index]:
            # The corners are convex, so one that beats its neighbours beats them all.
            rivals = costs[:, corners[max(place - 1, 0) : place + 2]]
            texts.append(_alpha_range(low, high, rivals, min(place, 1)))
        else:
            texts.append(("", "") if np.isnan(low) else (_tie(low), _tie(high)))
    return texts


def _alpha_range(low: float, high: float, rivals: np.ndarray, own: int) -> tuple[str, str]:
    def inwards(alpha: float, digits: int, direction: int) -> float | None:
        decimals = last_place(alpha, digits)
        tries = (round(alpha + step * direction * 10.0**-decimals, decimals) for step in (0, 1))
        return next((a for a in tries if 0 <= a <= 1 and weighted(rivals, a).argmin() == own), None)

    for digits in range(ALPHA_DIGITS, ALL_DIGITS):
        first, last = inwards(low, digits, 1), inwards(high, digits, -1)
        if first is not None and last is not None and first < last:
            return as_typed(first), as_typed(last)
    return as_typed(low), as_typed(high)


def _tie(alpha: float) -> str:
    """Near 1, the digits that matter are those of 1 - alpha."""
    decimals = max(last_place(alpha, ALPHA_DIGITS), last_place(1 - alpha, 3))
    return as_typed(round(alpha, decimals))


def preference_texts(
    frontier: Frontier, description: Description, indices: Sequence[int]
) -> list[str]:
    """For each corner, a preference that picks it, as `--preference` takes it; for others, ""."""
    costs, middles = scaled(frontier, description), middle_preferences(frontier)
    may_shorten = len(indices) * len(frontier) <= MOST_COMPARISONS

    def shortest(index: int) -> str:
        middle = middles[index, 0] if len(costs) == 2 else middles[index]
        for decimals in range(2, ALL_DIGITS) if may_shorten else ():
            short = middle.round(decimals)
            if best_corner(weighted(costs, short), frontier) == index:
                return ",".join(f"{part:.{decimals}f}" for part in short.ravel())
        return as_typed(*middle.ravel())

    return [shortest(index) if frontier.extreme[index] else "" for index in indices]
