"""The user's own weighted-sum solver."""

import copy
import inspect
from collections.abc import Callable, Sequence, Sized
from numbers import Integral
from typing import Any

from ..errors import InputError, SolverError
from ..nise.geometry import Accuracy
from .base import Maximize, Problem, WeightedProblem, describe


def custom_problem(
    solver: Any,
    *,
    maximize: Maximize | None = None,
    names: Sequence[str] | None = None,
    accuracy: float | None = None,
    objectives: int | None = None,
) -> Problem:
    """A function (w1, w2) -> (z1, z2, solution), or an object with such a `solve` method.

    The weights are never negative and add up to 1. The answer must minimise w1*z1 + w2*z2, with a
    maximised objective counted negative. Values within `accuracy` (relative, 1e-12 by default)
    are equal. An object may carry the options as attributes.

    There are one to six `objectives`, each with its weight and its z. By default there are as many
    as `names` or `maximize` lists, or else as the function requires arguments.
    """
    function = getattr(solver, "solve", solver)
    if isinstance(solver, type) or not callable(function):
        raise InputError("a problem must be a function of (w1, w2), or an object with `solve`")

    def option(name: str, given: Any, default: Any) -> Any:
        return getattr(solver, name, default) if given is None else given

    relative = option("accuracy", accuracy, Accuracy().relative)
    if not 0 < relative < 1e-2:
        raise InputError(f"the accuracy must lie between 0 and 0.01, not {relative}")
    problem = CustomProblem(function)
    problem.accuracy = Accuracy(relative, floors_unknown=True)
    names, senses = option("names", names, None), option("maximize", maximize, False)
    count = option("objectives", objectives, None)
    if not isinstance(count, Integral):  # A solver's own attribute may mean something else.
        count = _count(function, names, senses)
    content = [getattr(function, "__qualname__", type(function).__qualname__)]
    problem.description = describe("custom", content, names, senses, int(count))
    return problem


def _count(function: Callable[..., Any], *lists: Any) -> int:
    for values in lists:
        if isinstance(values, Sized) and not isinstance(values, str):
            return len(values)
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # A compiled function may not say.
        return 2
    named = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    required = sum(p.default is p.empty for p in named)
    return 1 if required == len(parameters) == 1 else max(required, 2)


class CustomProblem(WeightedProblem):
    shared = False  # A closure or a solver's handle cannot be sent to another rank.

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def minimise(self, weights: Sequence[float]) -> tuple[Sequence[float], Any]:
        weights = tuple(map(abs, weights))
        answer = self._function(*weights)
        try:
            *z, solution = answer
            values = [float(value) for value, _ in zip(z, weights, strict=True)]
        except (TypeError, ValueError):
            form = "".join(f"z{number}, " for number in range(1, len(weights) + 1))
            raise SolverError(
                f"the answer at weights {weights} is not ({form}solution): {answer!r:.200}"
            ) from None
        return values, _snapshot(solution)


def _snapshot(solution: Any) -> Any:
    """A solver may well fill the same array at every call."""
    try:
        return copy.deepcopy(solution)
    except (TypeError, copy.Error) as error:
        raise SolverError(f"a solution must be something that pickle can send: {error}") from None
