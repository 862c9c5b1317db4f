"""The assignment problem, on SciPy's solver; its unsupported solutions are HiGHS's to find."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import NoSolutionError
from ..nise.box_tasks import BoxSearcher
from ..result import Description
from .base import Maximize, Problem, cost_matrices, describe, floors_of_sums
from .labelled import by_labels, row_and_column_names
from .models.box_search import ModelledProblem, ModelSearcher
from .models.model import Model
from .objectives import along, blend, listed_costs, names_for


def assignment_problem(
    cost1: Any,
    cost2: Any = None,
    *,
    maximize: Maximize = False,
    names: Sequence[str] = ("cost1", "cost2"),
) -> Problem:
    """Match every row or every column, whichever are fewer. NaN or inf forbids a match.

    `cost1` may be a list of every objective's matrix. A solution is an array of (row, column)
    pairs.
    """
    (given,) = listed_costs(2, cost1, cost2)
    names = names_for(len(given), names)
    costs = cost_matrices(by_labels(**along(given, "row", "column")), names)
    forbidden = ~np.isfinite(costs).all(axis=0)
    costs[:, forbidden] = 0
    description = describe("assignment", [*costs, forbidden], names, maximize, len(costs))
    description.part_names = row_and_column_names(given[0])
    problem = AssignmentProblem(description, costs, np.flatnonzero(forbidden))
    problem.set_accuracy(floors_of_sums(costs, min(forbidden.shape)))
    return problem


@dataclass(eq=False)
class AssignmentProblem(ModelledProblem):
    description: Description
    costs: np.ndarray  # (objectives, rows, columns)
    forbidden: np.ndarray

    def warm_up(self) -> None:
        import scipy.optimize  # noqa: F401

    def minimise(self, weights: Sequence[float]) -> tuple[Sequence[float], Any]:
        from scipy.optimize import linear_sum_assignment

        cost = blend(weights, self.costs)
        cost.flat[self.forbidden] = np.inf
        try:
            rows, columns = linear_sum_assignment(cost)
        except ValueError:
            raise NoSolutionError("no assignment avoids the forbidden entries") from None
        z = list(map(math.fsum, self.costs[:, rows, columns].tolist()))
        return z, np.column_stack([rows, columns])

    def box_searcher(self, exact_front: bool) -> BoxSearcher:
        return ModelSearcher()

    def as_model(self) -> Model:
        """A variable for each entry, and a constraint for each row and each column."""
        from scipy.sparse import csc_array

        (rows, columns), entries = self.costs[0].shape, np.arange(self.costs[0].size)
        places = np.r_[entries // columns, rows + entries % columns], np.r_[entries, entries]
        matrix = csc_array((np.ones(2 * len(entries)), places))
        must_match = np.repeat([rows <= columns, columns <= rows], [rows, columns])
        upper = np.ones(len(entries))
        upper[self.forbidden] = 0
        return Model(
            self.costs.reshape(len(self.costs), -1),
            matrix,
            must_match.astype(float),
            np.ones(rows + columns),
            np.zeros(len(entries)),
            upper,
            np.ones(len(entries), bool),
        )

    def solution_of(self, values: np.ndarray) -> np.ndarray:
        return np.argwhere(values.reshape(self.costs[0].shape))
