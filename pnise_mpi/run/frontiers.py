"""One query's frontier as the user gets it, from the states of its two phases."""

import math
from dataclasses import replace

import numpy as np

from ..nise.boxes import Goal, rounding
from ..nise.ends import least_ranges
from ..nise.front_state import FrontState
from ..nise.state import NiseState
from ..result import Description, Frontier, make_frontier
from .options import Options


def frontier_of(
    state: NiseState, front: FrontState | None, description: Description, options: Options
) -> Frontier:
    if front and front.goal:
        state, added, more_solutions = front.found()
    hull = state.frontier()
    values = np.array([point.probe[1:] for point in hull]).reshape(-1, 2)
    alphas = np.array([(point.alpha_low, point.alpha_high) for point in hull]).reshape(-1, 2)
    solutions = [state.solutions[point.probe.weight] for point in hull]
    complete, error, open_boxes = state.is_complete(), float(state.error()), None
    if front and front.goal:
        corners = values[[point.extreme for point in hull]]
        values, solutions = np.r_[values, added], solutions + more_solutions
        alphas = np.r_[alphas, _alphas_on_edges(added, replace(front.goal, corners=corners))]
        error, open_boxes = front.error(), _rows_of_open_boxes(front)
        complete = not (error or len(open_boxes))
    elif front and not state.failure:
        complete, error = False, error if error == math.inf else _widest_gap(values, state, options)

    order = np.argsort(values[:, 0] * description.signs[0], kind="stable")
    places = np.argsort(order).tolist()
    place_of = {point.probe.weight: place for point, place in zip(hull, places, strict=False)}
    probes = [(*p.weight, p.z1, p.z2, place_of.get(p.weight, -1)) for p in state.probes]
    z1, z2 = (values[order] * description.signs + description.constants).T.copy()
    return make_frontier(
        description,
        np.array(probes, float).reshape(-1, 5),
        open_boxes,
        name=description.queries[state.query],
        z1=z1,
        z2=z2,
        extreme=np.isin(order, np.flatnonzero([point.extreme for point in hull])),
        alpha_low=alphas[order, 0],
        alpha_high=alphas[order, 1],
        solutions=[solutions[index] for index in order.tolist()],
        complete=complete,
        error=error,
        failure=state.failure,
        scope=options.scope,
        budget=options.budget,
    )


def _alphas_on_edges(points: np.ndarray, goal: Goal) -> np.ndarray:
    """A point on an edge is best at that edge's weight; any other is best at none."""
    if not len(points) or len(goal.corners) == 1:
        return np.full_like(points, np.nan)
    weights = goal.edge_weights[goal.edges_under(points)]
    is_on_edge = goal.heights(points) <= (rounding(points, goal.accuracy) * weights).sum(axis=1)
    return np.where(is_on_edge[:, None], weights[:, [0, 0]], np.nan)


def _rows_of_open_boxes(front: FrontState) -> np.ndarray:
    rows = [
        np.column_stack([part.boxes, np.full((len(part.boxes), 2), (number, part.effort))])
        for number, part in enumerate(front.open_parts())
    ]
    return np.concatenate([np.empty((0, 4)), *rows])


def _widest_gap(optima: np.ndarray, state: NiseState, options: Options) -> float:
    """The error while corners are missing: each efficient point lies between two of the optima."""
    ranges = least_ranges(state.probes, state.accuracy)
    if len(optima) < 2 or not min(ranges):
        return math.inf
    gaps = np.abs(np.diff(optima, axis=0)) / ranges
    return float((gaps.min(axis=1) if options.pareto else gaps).max())
