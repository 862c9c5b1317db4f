"""Limits on the objectives, and the best solution that keeps to them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...result import MOST_OBJECTIVES, Description, Frontier
from ..wording import ROUNDING, as_typed
from .scales import minimised, values_of

LIMIT_NAMES = tuple(
    f"{side}_z{place}" for place in range(1, MOST_OBJECTIVES + 1) for side in ("max", "min")
)


class Limit(NamedTuple):
    objective: int  # From 0.
    side: int  # 1 for the most that it may be, and -1 for the least.
    value: float

    def allows(self, values: np.ndarray) -> np.ndarray:
        slack = ROUNDING * abs(self.value) if np.isfinite(self.value) else 0
        return (values - self.value) * self.side <= slack


class Limits:
    """Such as `Limits(max_z2=300, min_z3=None)`. They all hold together."""

    def __init__(self, **limits: float | None) -> None:
        self.given = {
            name: float(value) for name in LIMIT_NAMES if (value := limits.get(name)) is not None
        }

    def __iter__(self) -> Iterator[Limit]:
        for name, value in self.given.items():
            yield Limit(int(name[-1]) - 1, 1 if name.startswith("max") else -1, value)

    def __str__(self) -> str:
        return " and ".join(
            f"z{objective + 1} {'<=' if side > 0 else '>='} {as_typed(value)}"
            for objective, side, value in self
        )

    def goal(self, description: Description) -> int:
        """The first objective that has no limit or, if all have one, z1."""
        free = set(range(len(description.objectives))) - {limit.objective for limit in self}
        return min(free, default=0)

    def allow(self, frontier: Frontier) -> np.ndarray:
        allowed, values = np.ones(len(frontier), bool), values_of(frontier)
        for limit in self:
            allowed &= limit.allows(values[limit.objective])
        return allowed

    def best(self, frontier: Frontier, description: Description) -> int | None:
        allowed = self.allow(frontier)
        if not (self.given and allowed.any()):
            return None
        goal = minimised(frontier, description)[self.goal(description)]
        return int(np.where(allowed, goal, np.inf).argmin())


def budget_of(frontier: Frontier) -> Limits:
    """The limits that the run itself was solved for."""
    mosts = enumerate(frontier.budget, 1)
    return Limits(**{f"max_z{place}": most for place, most in mosts if np.isfinite(most)})
