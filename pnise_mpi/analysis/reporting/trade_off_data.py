"""With two objectives: what each preference picks, and which budgets the run does not settle."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from ...result import Frontier, Result, description_of
from ..choosing.caveats import is_continuous, is_exact
from ..choosing.limits import Limits, budget_of
from ..choosing.scales import minimised, ranges, scaled, weighted
from ..showing.unfound import error_triangles
from ..wording import ROUNDING, as_typed, last_place

SLIDER_STEPS = 200  # As the slider of web/page.html has.
MOST_DECIMALS = 17


def trade_off_data(
    result: Result, frontier: Frontier, preference: list[float] | None
) -> dict[str, Any]:
    """`preference` is the one with which the page opens."""
    corners = Corners(result, frontier)
    stops = [*(step / SLIDER_STEPS for step in range(SLIDER_STEPS + 1)), *(preference or ())]
    supported = np.flatnonzero(frontier.supported).tolist()
    return {
        "sliderStops": tuple((stop, corners.answer(stop)) for stop in stops),
        "weighings": tuple((index, corners.weighing(index)) for index in supported),
        "doubts": tuple(_doubts(result, frontier, objective) for objective in (0, 1)),
        "triangles": [triangle.tolist() for triangle in error_triangles(result, frontier)],
    }


class Corners:
    """Every weight that this gives has been tried, and picks the corner that it is given for."""

    def __init__(self, result: Result, frontier: Frontier) -> None:
        self._frontier, self._indices = frontier, np.flatnonzero(frontier.extreme)
        self._plain = minimised(frontier, description_of(result))[:, self._indices]
        self._scaled = scaled(frontier, description_of(result))[:, self._indices]
        self._ranges = ranges(frontier).tolist()

    def answer(self, preference: float) -> dict[str, Any]:
        index = self._best(self._scaled, preference)
        alpha = _rescaled(preference, self._ranges[::-1])
        # Near 1, the digits that matter are those of 1 - alpha.
        decimals = last_place(min(alpha, 1 - alpha), 4)
        alpha = _rounded(alpha, decimals, lambda tried: self._best(self._plain, tried) == index)
        return {"index": index, "alpha": as_typed(alpha)}

    def weighing(self, index: int) -> dict[str, Any]:
        """The preferences at which a supported solution is best."""
        alphas = float(self._frontier.alpha_low[index]), float(self._frontier.alpha_high[index])
        low, high = (_rescaled(alpha, self._ranges) for alpha in alphas)
        if not self._frontier.extreme[index]:
            return {"preferences": (low, high), "range": f"ties near {100 * low:.1f}%"}
        first, middle, last = (
            _rounded(value, 3, lambda tried: self._best(self._scaled, tried) == index)
            for value in (low, (low + high) / 2, high)
        )
        percents = (as_typed(round(100 * end, 13)) for end in sorted({first, last}))
        return {
            "preferences": (low, high),
            "range": "\N{EN DASH}".join(percents) + "%",
            "middle": (middle, self.answer(middle)["alpha"]),
        }

    def _best(self, costs: np.ndarray, weight: float) -> int:
        return int(self._indices[weighted(costs, weight).argmin()]) if len(self._indices) else 0


def _rescaled(weight: float, factors: list[float]) -> float:
    return weight * factors[0] / (weight * factors[0] + (1 - weight) * factors[1])


def _rounded(weight: float, least_decimals: int, is_right: Callable[[float], bool]) -> float:
    tries = (
        round(weight + step * 10.0**-decimals, decimals) + 0.0
        for decimals in range(least_decimals, max(least_decimals, MOST_DECIMALS) + 1)
        for step in (0, 1, -1)
    )
    return next((tried for tried in tries if 0 <= tried <= 1 and is_right(tried)), weight)


def _doubts(result: Result, frontier: Frontier, objective: int) -> list[tuple[Any, Any]]:
    """Open intervals, with None for no end, of the limits whose answer is not exact.

    That can change only at a solution's own value or at the run's budget, so each of those is
    tried, and one limit between each two.
    """
    side = "min" if description_of(result).maximize[objective] else "max"
    values = np.sort(frontier.z[:, objective])
    if not frontier.complete or (frontier.scope == "pareto" and not is_continuous(result)):
        values = values[[0, -1]]  # One answer holds for all that lies between the ends.
    own = [limit.value for limit in budget_of(frontier) if limit.objective == objective]
    marks = np.union1d(values, own).tolist()
    reach = 1 + max(map(abs, marks))
    trials: list[tuple[float, Any, Any]] = [
        (marks[0] - reach, None, marks[0]),
        *(((low + high) / 2, low, high) for low, high in pairwise(marks)),
        (marks[-1] + reach, marks[-1], None),
    ]
    for mark in marks:
        margin = 3 * ROUNDING * abs(mark) or np.finfo(float).tiny
        trials.append((mark, mark - margin, mark + margin))
    return [
        (low, high)
        for limit, low, high in trials
        if not is_exact(result, frontier, Limits(**{f"{side}_z{objective + 1}": limit}))
    ]
