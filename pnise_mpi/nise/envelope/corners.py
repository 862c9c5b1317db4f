"""Which points are corners: alone best, by more than rounding, at some weight."""

from itertools import combinations

import numpy as np

from .vertices import Vertices, usual_sizes, vertices_of

# A point's lead is measured in the middle of its region, where it may be this much below its most.
MIDDLE_LEAD = 0.1
LEAST_SCALE = 1e-12  # Of an objective's usual size, for a point at which it is zero.


def corners_among(
    points: np.ndarray, relative: float, floors: np.ndarray, vertices: Vertices | None = None
) -> np.ndarray:
    """Their positions, ascending. Of points that are equal but for rounding, one stays."""
    if len(points) < 2:
        return np.arange(len(points))
    sizes = np.maximum(np.abs(points), floors)
    noise, scales = MIDDLE_LEAD * relative * sizes, sizes + LEAST_SCALE * usual_sizes(sizes)
    is_kept = np.ones(len(points), bool)
    near = doubtful = np.arange(len(points))
    while len(doubtful):
        table = vertices or vertices_of(points[near])
        has_region, has_lead, pairs = _leads(points[near], noise[near], scales[near], table)
        is_kept[np.intersect1d(near[~has_region], doubtful)] = False
        doubtful = np.intersect1d(near[has_region & ~has_lead], doubtful)
        pairs = near[pairs[np.isin(near[pairs[:, 0]], doubtful)]]
        is_kept[_far_apart(doubtful, pairs)] = False
        # Only their neighbours can take over the regions of those that go.
        near, doubtful = np.union1d(doubtful, pairs), doubtful[is_kept[doubtful]]
        near, vertices = near[is_kept[near]], None
    return np.flatnonzero(is_kept)


def distinct(points: np.ndarray, relative: float, floors: np.ndarray) -> np.ndarray:
    """The positions, ascending, that are left once nearly all repeats are dropped. It is quick."""
    sizes = np.maximum(np.abs(points), floors)
    # Along a direction of no special meaning, only points that are alike come close together.
    direction = np.random.default_rng(0).uniform(1, 2, points.shape[1]) / usual_sizes(sizes)
    order = np.argsort((points * direction).sum(axis=1), kind="stable")
    steps = np.abs(np.diff(points[order], axis=0, prepend=np.inf))
    return np.sort(order[(steps > MIDDLE_LEAD * relative * sizes[order]).any(axis=1)])


def _leads(
    points: np.ndarray, noise: np.ndarray, scales: np.ndarray, vertices: Vertices
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which points have a region, which lead in its middle, and all pairs of neighbours.

    A middle is the mean of the vertices, each scaled so that the point's own cost there is 1.
    """
    weights, planes = vertices
    rows, sides = np.nonzero(planes >= 0)
    owners, places = planes[rows, sides], weights[rows]
    places /= np.einsum("ij,ij->i", places, scales[owners])[:, None]
    middles = np.column_stack([np.bincount(owners, c, len(points)) for c in places.T])
    has_region = np.count_nonzero(middles, axis=1) > 0
    codes = [np.empty(0, np.int64)]
    for first, second in combinations(planes.T, 2):
        codes.append(np.unique((first * len(points) + second)[first >= 0]))
    pairs = np.column_stack(np.divmod(np.unique(np.concatenate(codes)), len(points)))
    own, other = (pairs := np.r_[pairs, pairs[:, ::-1]]).T
    leads = np.einsum("ij,ij->i", points[other] - points[own] - noise[own], middles[own])
    return has_region, has_region & ~np.isin(np.arange(len(points)), own[leads <= 0]), pairs


def _far_apart(doubtful: np.ndarray, pairs: np.ndarray) -> list[int]:
    """Some that are not neighbours, since two may lack a lead only because of each other."""
    neighbours: dict[int, set[int]] = {point: set() for point in doubtful.tolist()}
    for point, other in pairs.tolist():
        neighbours[point].add(other)
    chosen: set[int] = set()
    for point in reversed(neighbours):
        if chosen.isdisjoint(neighbours[point]):
            chosen.add(point)
    return list(chosen)
