"""One to six objectives, as the `*_problem` functions take them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..result import MOST_OBJECTIVES

DEFAULT_STEMS = ("z", "cost")


def listed_costs(dimensions: int, cost1: Any, cost2: Any, *later: Any) -> tuple[Any, ...]:
    """A list of every objective's costs, and then the `later` arguments.

    Each has so many `dimensions`, and `cost1` may list them all.
    """
    if _dimensions(cost1) != dimensions + 1:
        return [cost1] if cost2 is None else [cost1, cost2], *later
    costs = [cost1[column] for column in cost1] if hasattr(cost1, "columns") else list(cost1)
    require_count(len(costs))
    return costs, *in_their_places(cost2, *later)


def in_their_places(cost2: Any, *later: Any) -> tuple[Any, ...]:
    """After a list of all the costs, the arguments given by position stand one place early."""
    if cost2 is None:
        return later
    for place, value in enumerate(later):
        if value is None:
            return cost2, *later[:place], *later[place + 1 :]
    raise InputError("cost1 is a list of every objective's costs, so leave out cost2")


def require_given(**arguments: Any) -> None:
    for name, value in arguments.items():
        if value is None:
            raise InputError(f"`{name}` is missing")


def require_count(count: int) -> None:
    if not 1 <= count <= MOST_OBJECTIVES:
        raise InputError(f"there must be 1 to {MOST_OBJECTIVES} objectives, not {count}")


def names_for(count: int, names: Sequence[str] | None) -> tuple[str, ...]:
    """The default pair of names, such as cost1 and cost2, runs on to any count."""
    require_count(count)
    for stem in DEFAULT_STEMS:
        if names is None or tuple(names) == (f"{stem}1", f"{stem}2"):
            return tuple(f"{stem}{number}" for number in range(1, count + 1))
    return tuple(map(str, one_each(count, "names", names)))


def one_each(count: int, option: str, values: Any) -> Any:
    if isinstance(values, str) or len(values) != count:
        raise InputError(f"`{option}` must have one entry for each objective, so {count}")
    return values


def along(costs: Sequence[Any], *axes: str) -> dict[str, tuple[Any, ...]]:
    """The costs as arguments for `by_labels`."""
    return {f"cost{number}": (cost, *axes) for number, cost in enumerate(costs, 1)}


def blend(weights: Sequence[float], costs: np.ndarray) -> np.ndarray:
    """Term by term, since a matrix product rounds differently on each kind of processor."""
    total = costs[0] * weights[0]
    for index in range(1, len(costs)):
        total += costs[index] * weights[index]
    return total


def _dimensions(value: Any) -> int:
    if isinstance(value, list | tuple):
        return 1 + (_dimensions(value[0]) if value else 0)
    return int(getattr(value, "ndim", isinstance(value, range)))
