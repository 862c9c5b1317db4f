"""A few solutions that differ from each other as much as they can."""

from collections.abc import Callable

import numpy as np

from ...geo.grid import Grid
from ...result import Description, Frontier, Route
from .scales import scaled

POINTS_A_ROUTE = 48
# How far each solution is from a given one.
Distances = Callable[[int], np.ndarray]


def shortlist(frontier: Frontier, description: Description, wanted: int) -> list[int]:
    """Each next pick is the one farthest from all picked so far."""
    if wanted >= len(frontier):
        return list(range(len(frontier)))
    if description.grid:
        distances = _on_the_map(frontier.solutions, description.grid)
    elif description.ends:
        distances = _by_arcs(frontier.solutions)
    else:
        distances = _by_objectives(scaled(frontier, description))
    picks = [int(distances(0).argmax())]
    nearest = np.full(len(frontier), np.inf)
    while len(picks) < wanted:
        nearest = np.minimum(nearest, distances(picks[-1]))
        nearest[picks] = -1
        picks.append(int(nearest.argmax()))
    return picks


def _on_the_map(routes: list[Route], grid: Grid) -> Distances:
    """The mean distance from evenly spaced cells of a route to the other route."""
    from scipy.spatial import KDTree

    last = np.array([len(route.nodes) - 1 for route in routes])
    places = (np.arange(POINTS_A_ROUTE) * (last[:, None] / (POINTS_A_ROUTE - 1))).astype(int)
    places[:, -1] = last
    samples = np.array([route.nodes[row] for route, row in zip(routes, places, strict=True)])
    cells, positions = np.unique(samples, return_inverse=True)
    points = np.column_stack(grid.centres(cells))

    def distances(index: int) -> np.ndarray:
        line = KDTree(np.column_stack(grid.centres(routes[index].nodes)))
        return np.asarray(line.query(points)[0][positions.reshape(samples.shape)].mean(axis=1))

    return distances


def _by_arcs(routes: list[Route]) -> Distances:
    """The share of two routes' arcs that only one of them takes."""
    arcs = [np.asarray(route.arcs) for route in routes]
    sizes = np.array([len(own) for own in arcs])
    arc_count = max(int(own.max(initial=0)) for own in arcs) + 1

    def distances(index: int) -> np.ndarray:
        is_taken = np.zeros(arc_count, bool)
        is_taken[arcs[index]] = True
        shared = np.array([np.count_nonzero(is_taken.take(own)) for own in arcs])
        either = sizes + sizes[index] - shared
        return np.asarray((either - shared) / np.maximum(either, 1))

    return distances


def _by_objectives(points: np.ndarray) -> Distances:
    return lambda index: np.linalg.norm(points - points[:, [index]], axis=0)
