"""Holds one frontier against independent answers. Each check yields the faults that it finds."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from .networks import Map, Network, Stops

ROUNDING = 1e-11  # Relative.
MOST_ROUTES = 25
ARCS_SEARCHED = 1_000_000  # So a small map has every weight checked, and a large one a sample.
FEWEST_WEIGHTS, MOST_WEIGHTS = 3, 80
ARCS_FOR_A_FRONT = 1_500_000


def points_of(frontier: Any) -> np.ndarray:
    return frontier.z if hasattr(frontier, "z") else np.column_stack([frontier.z1, frontier.z2])


def route_faults(frontier: Any, terrain: Map, stops: Stops, random: Generator) -> Iterator[str]:
    points = points_of(frontier)
    if (np.diff(points[:, 0]) < 0).any():
        yield "its points are out of order"
    for index in random.permutation(len(points))[:MOST_ROUTES]:
        route = frontier.solutions[index]
        if (points <= points[index]).all(axis=1).sum() > 1:
            yield f"route {index} is dominated or repeated"
        if not _makes_stops(route.nodes, stops):
            yield f"route {index} misses a stop"
        elif not np.allclose(costs := terrain.price(route), points[index], ROUNDING, 0):
            yield f"route {index} costs {costs.tolist()}, not {points[index].tolist()}"


def weight_faults(frontier: Any, network: Network, random: Generator) -> Iterator[str]:
    """No route beats the stored ones at any weight by more than the stated bound."""
    points = points_of(frontier)
    if np.isinf(frontier.error) or (frontier.scope != "supported" and not frontier.complete):
        return
    allowed = _allowed(frontier, network)
    count = int(np.clip(ARCS_SEARCHED // network.size, FEWEST_WEIGHTS, MOST_WEIGHTS))
    for weight in [*np.eye(len(allowed)), *_telling_weights(frontier, random)[:count]]:
        weight = weight / weight.sum()
        stored = (points @ weight).min()
        # The bound is a distance for two objectives, and a weighted sum of the ranges for others.
        slack = np.hypot(*weight * allowed) if len(weight) == 2 else weight @ allowed
        limit = stored * (1 - ROUNDING) - slack
        if limit > 0 and (least := network.least(weight, limit)) < limit:
            yield (
                f"at weights {weight.tolist()} a route costs {least!r} and the best stored one "
                f"{float(stored)!r}, with a stated error of {frontier.error:g}"
            )


def front_faults(frontier: Any, network: Network) -> Iterator[str]:
    """No efficient point beats the stored ones by more than the stated bound."""
    if frontier.scope == "supported" or np.isinf(frontier.error):
        return
    if (front := network.front(ARCS_FOR_A_FRONT)) is None:
        return
    points, budget = points_of(frontier), np.array(frontier.budget)
    limits = front * (1 + ROUNDING) + _allowed(frontier, network)
    if frontier.scope == "budget":
        goal = int(budget[1] == np.inf)
        points = points[(points <= budget * (1 + ROUNDING)).all(axis=1)]
        is_beaten = limits[:, goal] < points[:, goal].min(initial=np.inf)
        missing = front[is_beaten & (front <= budget * (1 + 1e-13)).all(axis=1)]
    else:
        before = points[:, 0].searchsorted(limits[:, 0], "right")
        missing = front[np.r_[np.inf, points[:, 1]][before] > limits[:, 1]]
    if len(missing):
        yield (
            f"{len(missing)} of {len(front)} efficient points beat the stored ones by more than "
            f"the stated error of {frontier.error:g}; the first is {missing[0].tolist()}"
        )


def _telling_weights(frontier: Any, random: Generator) -> np.ndarray:
    points = points_of(frontier)
    count = points.shape[1]
    # Just inside an end, a weakly dominated route loses to the one that dominates it.
    inside = 10 ** (np.eye(count) * random.uniform(2, 6)) / points.max(axis=0).clip(1e-100)
    if count == 2:
        others = np.abs(np.diff(points[frontier.extreme], axis=0))[:, ::-1]
    else:  # Many lie near the sides. The envelope's vertices are left to verify.
        ranges = np.ptp(points, axis=0)
        others = random.dirichlet(np.full(count, 0.3), 10 * count) / np.where(ranges, ranges, 1)
    return random.permutation(np.r_[others, inside])


def _allowed(frontier: Any, network: Network) -> np.ndarray:
    if frontier.complete or not frontier.error:
        return np.zeros(network.objectives)
    if network.objectives == 2:  # A dominated end would inflate the stored ranges.
        return frontier.error * network.ranges()
    return frontier.error * np.ptp(points_of(frontier), axis=0)


def _makes_stops(nodes: np.ndarray, stops: Stops) -> bool:
    if nodes[0] not in stops[0] or nodes[-1] not in stops[-1]:
        return False
    for stop in stops[1:-1]:
        if not (passes := np.isin(nodes, stop)).any():
            return False
        nodes = nodes[passes.argmax() :]
    return True
