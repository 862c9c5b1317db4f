"""Linear and mixed-integer programs, on HiGHS."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError, NoSolutionError, SolverError
from ..nise.box_tasks import BoxSearcher
from .base import Maximize, Problem, describe, numbers, typical
from .labelled import by_labels
from .models.box_search import ModelledProblem, ModelSearcher
from .models.highs import FEASIBILITY, Highs, normaliser
from .models.model import Model
from .models.units import check_scale, in_solver_units
from .objectives import along, blend, listed_costs, require_given

NO_OPTIMUM = ("Unbounded", "UnboundedOrInfeasible", "Infeasible")


def linear_problem(
    cost1: Any,
    cost2: Any = None,
    matrix: Any = None,
    *,
    row_lower: Any = -math.inf,
    row_upper: Any = math.inf,
    lower: Any = 0.0,
    upper: Any = math.inf,
    integer: Any = False,
    maximize: Maximize = False,
    names: Sequence[str] = ("z1", "z2"),
) -> Problem:
    """Optimise cost1 @ x and cost2 @ x, with row_lower <= matrix @ x <= row_upper.

    `matrix` is dense or sparse. Bounds and `integer` are arrays or single values. A solution is x.
    `cost1` may be a list of every objective's costs, and `cost2` is then left out.
    """
    from scipy.sparse import csc_array, issparse

    costs, matrix = listed_costs(1, cost1, cost2, matrix)
    require_given(matrix=matrix)
    *costs, matrix, row_lower, row_upper, lower, upper, integer = by_labels(
        **along(costs, "variable"),
        matrix=(matrix, "constraint", "variable"),
        row_lower=(row_lower, "constraint"),
        row_upper=(row_upper, "constraint"),
        lower=(lower, "variable"),
        upper=(upper, "variable"),
        integer=(integer, "variable"),
    )
    costs = [numbers(cost, f"cost{k}", 1, finite=True) for k, cost in enumerate(costs, 1)]
    sparse = csc_array(matrix if issparse(matrix) else numbers(matrix, "matrix", 2), dtype=float)
    rows, count = sparse.shape
    numbers(sparse.data, "the matrix's entries", 1, finite=True)
    if not count or any(len(cost) != count for cost in costs):
        lengths = " and ".join(f"cost{k} {len(cost)}" for k, cost in enumerate(costs, 1))
        raise InputError(f"the matrix has {count} columns, but the entries are: {lengths}")
    model = Model(
        np.array(costs),
        sparse,
        spread(row_lower, rows, "row_lower"),
        spread(row_upper, rows, "row_upper"),
        spread(lower, count, "lower"),
        spread(upper, count, "upper"),
        spread(integer, count, "integer") != 0,
    )
    return LinearProblem("linear", model, maximize, names)


def spread(values: Any, count: int, name: str) -> np.ndarray:
    array = numbers(np.atleast_1d(values), name, 1)
    if len(array) not in (1, count) or np.isnan(array).any():
        raise InputError(f"{name} must be one number or {count}, none of them NaN")
    return np.broadcast_to(array, count).copy()


class LinearProblem(ModelledProblem):
    def __init__(self, kind: str, model: Model, maximize: Maximize, names: Sequence[str]) -> None:
        model.matrix.sum_duplicates()
        matrix = model.matrix
        arrays = [value for value in vars(model).values() if value is not matrix]
        content = [*arrays, matrix.data, matrix.indices.astype(int), matrix.indptr.astype(int)]
        self.description = describe(kind, content, names, maximize, len(model.costs))
        # Added only to the result, since a large constant would blur every tie.
        self.description.constants = tuple(model.offsets.tolist())
        check_scale(in_solver_units(model)[0])
        self.model = model
        self.shape: tuple[int, ...] = (model.costs.shape[1],)  # Of a solution.
        self.infeasible = "the model is infeasible: no solution meets every constraint and bound"
        # Rounded integers are exact; continuous values carry the solver's tolerance.
        relative = (
            1e-11 if model.integer.all() else FEASIBILITY * (10 if model.integer.any() else 1)
        )
        self.set_accuracy(map(typical, model.costs), relative)
        self._loaded: _Loaded | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_loaded": None}

    def facts(self) -> dict[str, Any]:
        return {"continuous": not self.model.integer.any()}

    def box_searcher(self, exact_front: bool) -> BoxSearcher | None:
        integer = self.model.integer
        if not integer.any():
            return None
        # If one objective has only integers in it, each choice of those gives a single point.
        if exact_front and self.model.costs[:, ~integer].any(axis=1).all():
            raise InputError(
                "both objectives of this mixed model have continuous variables, so its whole "
                "front can hold line segments, which no list of points covers; add --tolerance E "
                "for points within E of it, or use --max-z1 or --max-z2 for one exact answer"
            )
        return ModelSearcher()

    def as_model(self) -> Model:
        return self.model

    def solution_of(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(self.shape)

    def warm_up(self) -> None:
        self._loaded = _Loaded(self.model)

    def forget(self) -> None:
        if self._loaded:
            self._loaded.highs.forget()

    def minimise(self, weights: Sequence[float]) -> tuple[Sequence[float], Any]:
        loaded = self._loaded or _Loaded(self.model)
        if (status := loaded.minimise(weights)) != "Optimal":
            if loaded.minimise([0.0] * len(weights)) in NO_OPTIMUM:
                raise NoSolutionError(self.infeasible)
            # An optimum at very large limits can make HiGHS give up, or call the model unbounded.
            loaded = _Loaded(self.model, reaches_limits=True)
            status = loaded.minimise(weights)
        if status in NO_OPTIMUM:
            name = self.description.objectives[np.abs(weights).argmax()]
            raise NoSolutionError(f"the model is unbounded: objective {name!r} has no optimum")
        if status != "Optimal":
            raise SolverError(f"HiGHS ended with status {status} at weights {tuple(weights)}")
        values = self.model.rounded(loaded.values())
        return self.model.objectives(values), self.solution_of(values)


class _Loaded:
    """A model in HiGHS, which starts each solve from the last one's optimum."""

    def __init__(self, model: Model, reaches_limits: bool = False) -> None:
        scaled, self._units = in_solver_units(model, reaches_limits)
        self._costs, self.highs = scaled.costs, Highs(scaled)
        self._sizes = list(map(typical, scaled.costs))

    def minimise(self, weights: Sequence[float]) -> str:
        cost = blend(weights, self._costs)
        size = sum(abs(w) * size for w, size in zip(weights, self._sizes, strict=True))
        return self.highs.minimise(cost / normaliser(cost, size or 1))

    def values(self) -> np.ndarray:
        return self.highs.values() * self._units
