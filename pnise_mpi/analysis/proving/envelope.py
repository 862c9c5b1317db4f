"""The geometry of one, or of three and more, objectives. It shares no code with the solver's.

The stored routes give the envelope min w·z over the weights. The true optimum is concave and the
envelope is flat between its vertices, so if the two meet at each vertex, they meet everywhere.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...result import Frontier

ROUNDING = 1e-12  # Relative. An objective that varies by no more than this is constant.
SHARE_ERROR = 1e-6
THINNEST = 1e-9  # A region that is narrower cannot be measured.
# Measuring one region takes a pass over every corner.
MOST_REGIONS, FEWEST_REGIONS, CORNERS_PASSED = 500, 10, 1_000_000


def vertex_weights(points: np.ndarray) -> np.ndarray:
    """A row of weights for each vertex of the envelope, but for those of a single objective."""
    count = points.shape[1]
    if count == 1:
        return np.empty((0, 1))
    scaled, ranges = _scaled(points, points.min(axis=0))
    # The unknowns are a preference and a height, which lies over -1 and under every route's cost.
    under = np.insert(_on_simplex(-scaled), count - 1, 1, axis=1)
    sides = np.insert(_on_simplex(-np.eye(count)), count - 1, 0, axis=1)
    floor = np.r_[np.zeros(count - 1), -1, -1]
    inside = np.r_[np.full(count - 1, 1 / count), -0.5]
    vertices = _intersections(np.vstack([under, sides, floor]), inside)
    first = vertices[vertices[:, -1] > -0.5, :-1]
    preferences = np.column_stack([first, 1 - first.sum(axis=1)])
    preferences[preferences < 1e-14] = 0
    _, distinct = np.unique(preferences.round(14), axis=0, return_index=True)
    weights = preferences[distinct] / ranges
    weights = weights[np.count_nonzero(weights, axis=1) > 1]
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def regions_to_measure(frontier: Frontier) -> int:
    affordable = max(CORNERS_PASSED // max(len(frontier), 1), FEWEST_REGIONS)
    return min(len(frontier), MOST_REGIONS, affordable)


def corner_faults(frontier: Frontier, random: np.random.Generator) -> Iterator[str]:
    """Each sampled route is the best at its own weights, and has its stated share."""
    points, shares = frontier.z, frontier.share
    if len(points) and not abs(shares.sum() - 1) <= SHARE_ERROR:
        yield f"the shares add up to {shares.sum():.9g}"
    for index in np.sort(random.permutation(len(points))[: regions_to_measure(frontier)]):
        own, others = points[index], np.delete(points, index, axis=0)
        weight = frontier.weights[index]
        if not frontier.extreme[index]:
            yield f"route {index} is not marked extreme"
        elif (others <= own).all(axis=1).any():
            yield f"route {index} is dominated or repeated"
        elif not (weight.min() >= 0 and (others @ weight >= own @ weight * (1 - 1e-11)).all()):
            yield f"route {index} is not the best at its own weights"
        elif not abs((share := _share(points, index, weight)) - shares[index]) <= SHARE_ERROR:
            yield f"route {index} has a share of {share:.6g}, not {shares[index]:.6g}"


def _share(points: np.ndarray, index: int, weight: np.ndarray) -> float:
    """The volume of the preferences at which no other route is better. `weight` is among them."""
    from scipy.spatial import ConvexHull

    if len(points) == 1:
        return 1.0
    count = points.shape[1]
    excess, ranges = _scaled(points, points[index])
    walls = _on_simplex(-np.vstack([excess, np.eye(count)]))
    lengths = np.linalg.norm(walls[:, :-1], axis=1)
    walls = walls[lengths > 0] / lengths[lengths > 0, None]
    inside = (weight * ranges / (weight @ ranges))[:-1]
    if (walls @ np.r_[inside, 1]).max() > -THINNEST:
        return 0.0
    hull = ConvexHull(_intersections(walls, inside), qhull_options="QJ")
    return float(hull.volume * math.factorial(count - 1))


def _scaled(points: np.ndarray, origin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The points in units of the objectives' ranges, and those ranges."""
    varies = np.ptp(points, axis=0) > ROUNDING * points.max(axis=0)
    ranges = np.where(varies, np.ptp(points, axis=0), 1.0)
    return (points - origin) / ranges * varies, ranges


def _on_simplex(rows: np.ndarray) -> np.ndarray:
    """Each row·p as a function of all but the last of p, which add up to 1, and a constant."""
    return np.column_stack([rows[:, :-1] - rows[:, -1:], rows[:, -1]])


def _intersections(halfspaces: np.ndarray, inside: np.ndarray) -> Any:
    from scipy.spatial import HalfspaceIntersection, QhullError

    try:
        return HalfspaceIntersection(halfspaces, inside).intersections
    except QhullError:  # Planes that nearly coincide. Jiggling them moves vertices very little.
        return HalfspaceIntersection(halfspaces, inside, qhull_options="QJ").intersections
