"""Transportation and minimum-cost flow, as linear programs."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, NoSolutionError
from .base import Maximize, Problem, cost_matrices, numbers, shapes
from .edges import make_edges
from .labelled import as_mapping, by_labels, row_and_column_names
from .linear import LinearProblem, spread
from .models.model import Model
from .objectives import along, listed_costs, names_for, require_given

IN_WHOLE_UNITS = " in whole units"


def flow_problem(
    tails: Any,
    heads: Any,
    cost1: Any,
    cost2: Any = None,
    supply: Mapping[Any, float] | Sequence[float] | None = None,
    *,
    capacity: Any = math.inf,
    lower: Any = 0.0,
    integer: bool = False,
    maximize: Maximize = False,
    names: Sequence[str] = ("cost1", "cost2"),
) -> Problem:
    """Meet every demand over the arcs tails[i] -> heads[i]. A solution is each arc's flow.

    `supply` maps nodes to amounts (or lists them for nodes 0, 1, ...); a demand is negative.
    Supply beyond the total demand stays where it is. With `integer`, only whole units flow.
    `cost1` may be a list of every objective's costs, and `cost2` is then left out.
    """
    costs, supply = listed_costs(1, cost1, cost2, supply)
    require_given(supply=supply)
    tails, heads, *costs, capacity, lower = by_labels(
        tails=(tails, "arc"),
        heads=(heads, "arc"),
        **along(costs, "arc"),
        capacity=(capacity, "arc"),
        lower=(lower, "arc"),
    )
    edges = make_edges(tails, heads, costs)
    amounts = as_mapping(supply, "supply")
    values = numbers(list(amounts.values()), "supply", 1, finite=True)
    balance = np.zeros(len(edges.names))
    for node, amount in zip(amounts, values, strict=True):
        if amount:
            balance[edges.find(node, "a node with a supply or demand")] += amount
    count = len(edges.tail)
    bounds = spread(lower, count, "lower"), spread(capacity, count, "capacity")
    model = _flow_model(edges.tail, edges.head, edges.cost.T, balance, *bounds, integer)
    problem = LinearProblem("min-cost-flow", model, maximize, names)
    problem.infeasible = (
        "the flow is infeasible: the arcs and their capacities cannot meet the demand"
        + IN_WHOLE_UNITS * bool(integer)
    )
    arcs = zip(edges.names[edges.tail], edges.names[edges.head], strict=True)
    problem.description.labels = [f"{i}:{tail}>{head}" for i, (tail, head) in enumerate(arcs)]
    return problem


def transportation_problem(
    cost1: Any,
    cost2: Any = None,
    supply: Any = None,
    demand: Any = None,
    *,
    integer: bool = False,
    maximize: Maximize = False,
    names: Sequence[str] = ("cost1", "cost2"),
) -> Problem:
    """Ship from rows to columns; NaN or inf closes a lane. A solution is the matrix of amounts.

    With `integer`, only whole units are shipped. `cost1` may be a list of every objective's
    matrix, and `cost2` is then left out.
    """
    given, supply, demand = listed_costs(2, cost1, cost2, supply, demand)
    require_given(supply=supply, demand=demand)
    names = names_for(len(given), names)
    *matrices, supply, demand = by_labels(
        **along(given, "row", "column"), supply=(supply, "row"), demand=(demand, "column")
    )
    costs = cost_matrices(matrices, names)
    have, want = numbers(supply, "supply", 1, True), numbers(demand, "demand", 1, True)
    shape = len(have), len(want)
    if costs[0].shape != shape:
        raise InputError(
            f"{shape[0]} supplies and {shape[1]} demands need matrices of shape {shape}, but "
            + shapes(costs, names)
        )
    if (have < 0).any() or (want < 0).any():
        raise InputError("supplies and demands cannot be negative")
    lanes = costs.reshape(len(costs), -1)
    is_open = np.isfinite(lanes).all(axis=0)
    tail, column = np.divmod(np.arange(lanes.shape[1]), shape[1])
    bounds = np.zeros(len(tail)), np.where(is_open, np.inf, 0)
    model = _flow_model(
        tail, shape[0] + column, np.where(is_open, lanes, 0), np.r_[have, -want], *bounds, integer
    )
    problem = LinearProblem("transportation", model, maximize, names)
    problem.infeasible = (
        "the problem is infeasible: the open lanes cannot meet the demand"
        + IN_WHOLE_UNITS * bool(integer)
    )
    problem.shape, problem.description.part_names = shape, row_and_column_names(given[0])
    return problem


def _flow_model(
    tail: np.ndarray,
    head: np.ndarray,
    costs: np.ndarray,
    balance: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    integer: bool,
) -> Model:
    from scipy.sparse import csc_array

    supply, demand = math.fsum(balance[balance > 0]), -math.fsum(balance[balance < 0])
    if supply < demand * (1 - 1e-12):
        raise NoSolutionError(f"the supply, {supply:.12g}, is short of the demand, {demand:.12g}")
    arcs = np.arange(len(tail))
    entries = np.repeat([1.0, -1.0], len(arcs)), (np.r_[tail, head], np.r_[arcs, arcs])
    outflow = csc_array(entries, (len(balance), len(arcs)))
    whole = np.full(len(arcs), bool(integer))
    return Model(costs, outflow, np.minimum(balance, 0), balance, lower, upper, whole)
