"""What a frontier says of the routes that it lacks, in forms that a search can refute."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...result import Frontier, open_boxes_of, probes_of
from .envelope import vertex_weights
from .stored_values import TOLERANCE, tie_weights

# Relative: above the rounding of a long sum, below the 1e-12 within which a budget is met.
SAME = 5e-13


class WeightClaim(NamedTuple):
    """At this weight, no route beats the stored ones by more than `error` of the ranges."""

    weight: np.ndarray
    subject: str
    is_end: bool = False
    error: float = 0.0


class TriangleClaim(NamedTuple):
    """No route lies strictly under one of these limits, in both objectives."""

    limits: np.ndarray  # (n, 2), z1 ascending and z2 descending.
    weight: np.ndarray  # Of the edge under them, at which few routes are near enough to matter.
    subject: str


def has_all_corners(frontier: Frontier) -> bool:
    """A run opens its first boxes only once it has found them all."""
    return frontier.complete or open_boxes_of(frontier) is not None


def states_bound(frontier: Frontier) -> bool:
    """Whether it is unfinished, but says how far the true corners can lie from those found."""
    return frontier.scope == "supported" and not frontier.complete and frontier.error < np.inf


def weight_claims(frontier: Frontier) -> Iterator[WeightClaim]:
    count = frontier.z.shape[1]
    if frontier.failure:
        yield WeightClaim(np.full(count, 1 / count), "it is recorded as having no route", True)
    elif not (len(frontier) and np.isfinite(frontier.z).all()):
        return
    elif count != 2:
        yield from _vertex_claims(frontier)
    elif has_all_corners(frontier):
        yield WeightClaim(np.array([1.0, 0.0]), "the first end is not optimal", True)
        yield WeightClaim(np.array([0.0, 1.0]), "the last end is not optimal", True)
        for left, right, weight in _edges(frontier):
            subject = f"a corner is missing below the edge from route {left} to {right}"
            yield WeightClaim(weight, subject)
    else:  # An unfinished run vouches for the weights that it solved, and for its bound.
        for weight in probes_of(frontier)[:, :2]:
            yield WeightClaim(weight, "a solved weight lacks its optimum", not weight.all())
        for left, right, weight in _edges(frontier) if states_bound(frontier) else ():
            subject = f"the error bound is exceeded between routes {left} and {right}"
            yield WeightClaim(weight, subject, error=frontier.error)


def _vertex_claims(frontier: Frontier) -> Iterator[WeightClaim]:
    """The error allowed is linear in the weights, so the vertices prove a bound too."""
    if frontier.complete:
        subject, error = "a corner is missing", 0.0
    elif states_bound(frontier):
        subject, error = "the error bound is exceeded", frontier.error
    else:
        return
    yield from (WeightClaim(weight, subject, True, error) for weight in np.eye(frontier.z.shape[1]))
    yield from (WeightClaim(weight, subject, False, error) for weight in vertex_weights(frontier.z))


def triangle_claims(frontier: Frontier) -> list[TriangleClaim] | None:
    """None if the run stopped too early to claim anything of unsupported routes."""
    if frontier.scope == "supported" or frontier.failure:
        return []
    if not (len(frontier) and np.isfinite(frontier.error)):
        return None
    points = frontier.z
    error = np.ptp(points, axis=0) * (0.0 if frontier.complete else frontier.error)
    if frontier.scope == "budget":
        return _budget_claims(frontier, error)
    limits = np.column_stack([points[1:, 0], points[:-1, 1]]) * (1 - TOLERANCE) - error
    fault = "a route is missing" if frontier.complete else "the error bound is exceeded"
    # Limits that all lie under an edge claim nothing that the edge does not.
    return [
        TriangleClaim(limits[left:right], weight, f"{fault} between routes {left} and {right}")
        for left, right, weight in _edges(frontier)
        if not has_all_corners(frontier) or ((limits[left:right] - points[left]) @ weight > 0).any()
    ]


def _budget_claims(frontier: Frontier, error: np.ndarray) -> list[TriangleClaim] | None:
    points, budget = frontier.z, np.array(frontier.budget)
    within = np.flatnonzero((points <= budget * (1 + 2 * SAME)).all(axis=1))
    if not (len(within) or frontier.complete):
        return None
    limits, subject = _including(budget)[None], "a route fits the budget, though none is stored"
    if len(within):
        is_goal = np.arange(2) == (budget[1] == np.inf)  # With two budgets, z1 is made least.
        index = within[points[within][:, is_goal].argmin()]
        under = points[index] * (1 - TOLERANCE)
        better = np.where(is_goal, under - error, limits[0])
        tied_and_better = np.where(is_goal, _including(points[index]), under)
        limits = np.array([better, tied_and_better] if frontier.complete else [better])
        subject = f"route {index} is not the best within the budget"
    # What lies beyond an end is dominated by it.
    limits = np.minimum(limits, _including(points.max(axis=0)))
    limits = _outermost(limits)
    spanning = [edge for edge in _edges(frontier) if points[edge[0], 0] < limits[:, 0].max()]
    return [TriangleClaim(limits, spanning[-1][2], subject)] if spanning else []


def _including(values: np.ndarray) -> np.ndarray:
    """Limits that these values, and any that differ only by rounding, are strictly under."""
    return values * (1 + SAME) + np.finfo(float).tiny


def _outermost(limits: np.ndarray) -> np.ndarray:
    """Of one or two limits, in order, without one that lies under the other."""
    limits = limits[np.lexsort(limits.T[::-1])]
    return limits[-1:] if limits[-1, 1] >= limits[0, 1] else limits


def _edges(frontier: Frontier) -> Iterator[tuple[int, int, np.ndarray]]:
    points = frontier.z
    for left, right in pairwise(np.flatnonzero(frontier.extreme).tolist()):
        if points[left, 0] < points[right, 0] and points[left, 1] > points[right, 1]:
            yield left, right, tie_weights(points[left], points[right])
