"""The problems that are not routes, from their files."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.edge_lists import arc_columns, read_edges, read_flow_arcs, read_supplies
from ..formats.matrices import part_names, read_amounts, read_matrices
from ..formats.mps import read_mps
from ..problems.assignment import assignment_problem
from ..problems.base import Problem
from ..problems.flow import flow_problem, transportation_problem
from ..problems.spanning_tree import SpanningTreeProblem
from .request import Request, naming

WORDS = {"first": [1], "second": [2], "both": [1, 2], "none": []}


def senses(maximize: Any, count: int) -> list[bool]:
    """`maximize` is a word, or the numbers of the objectives as text or as a list."""
    numbers = range(1, count + 1)
    if maximize == "all":
        return [True] * count
    if maximize == "both" and count != 2:
        raise InputError(f"--maximize both is for two objectives; with {count}, say all or 1,2")
    if isinstance(maximize, str):
        maximize = WORDS.get(maximize, maximize.split(","))
    chosen = {str(number).strip() for number in np.atleast_1d(maximize)}
    if not chosen <= set(map(str, numbers)):
        raise InputError(
            f"--maximize must be one of all, {', '.join(WORDS)}, or numbers of objectives from 1 "
            f"to {count}, such as 1,{count}"
        )
    return [str(number) in chosen for number in numbers]


def read_assignment(
    request: Request, *, maximize: Any = "none", matrix_labels: str | None = None
) -> Problem:
    maximised = senses(maximize, len(request.files))
    matrices = read_matrices(request.files, request.dialect, matrix_labels)
    with naming(*request.files):
        costs = [matrix.values for matrix in matrices]
        problem = assignment_problem(costs, maximize=maximised, names=request.stems)
    problem.description.part_names = part_names(matrices)
    return problem


def read_tree(
    request: Request,
    *,
    maximize: Any = "none",
    columns: Sequence[str] | None = None,
    cost_columns: Sequence[str] | None = None,
    merge_names: bool = False,
) -> Problem:
    titles = arc_columns(columns, cost_columns)
    edges, names = read_edges(
        request.files[0], titles, request.dialect, signed=True, merge_names=merge_names
    )
    with naming(*request.files):
        return SpanningTreeProblem(edges, senses(maximize, len(names)), names)


def read_transportation(
    request: Request,
    *,
    maximize: Any = "none",
    matrix_labels: str | None = None,
    integer: bool = False,
) -> Problem:
    costs = replace(request, files=request.files[:-2])
    maximised = senses(maximize, len(costs.files))
    matrices = read_matrices(costs.files, request.dialect, matrix_labels)
    supply, demand = (
        read_amounts(file, axis, matrices, request.dialect, matrix_labels)
        for axis, file in enumerate(request.files[-2:])
    )
    with naming(*request.files):
        problem = transportation_problem(
            [matrix.values for matrix in matrices],
            supply=supply,
            demand=demand,
            integer=integer,
            maximize=maximised,
            names=costs.stems,
        )
    problem.description.part_names = part_names(matrices)
    return problem


def read_flow(
    request: Request,
    *,
    maximize: Any = "none",
    columns: Sequence[str] | None = None,
    cost_columns: Sequence[str] | None = None,
    merge_names: bool = False,
    integer: bool = False,
) -> Problem:
    titles = arc_columns(columns, cost_columns)
    arcs, bounds, names = read_flow_arcs(request.files[0], titles, request.dialect, merge_names)
    nodes = map(str, [*arcs[0], *arcs[1]]) if merge_names else ()
    supply = read_supplies(request.files[1], request.dialect, nodes)
    maximised = senses(maximize, len(names))
    with naming(*request.files):
        return flow_problem(
            *arcs, supply=supply, **bounds, integer=integer, maximize=maximised, names=names
        )


def read_linear(request: Request, *, maximize: Any = None) -> Problem:
    override = None if maximize is None else partial(senses, maximize)
    return read_mps(request.files[0], request.dialect.encoding, override)
