"""A frontier's routes in few bytes, as web/model/routes.js walks them.

Thousands of routes share nearly all their steps. So the page gets each distinct step once, sorted
by its tail, and a route is its first node and which step it takes wherever there is a choice.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...result import Description, Route
from ..showing.route_lines import Ground, node_names
from ..showing.steps import Steps

SHADE = 6  # Colours are rounded to this, since the page draws the steps of one colour together.


class RouteWeb:
    """`tails` and `heads` are positions in `nodes`, which ascend."""

    def __init__(self, routes: Sequence[Route]) -> None:
        self._routes = routes
        tails, heads, self._of_route = _directed_steps(routes)
        is_taken = np.zeros(len(tails), bool)
        for steps in self._of_route:
            is_taken[steps] = True
        taken = np.flatnonzero(is_taken)
        self._order = taken[np.argsort(tails[taken], kind="stable")]
        self._step_count = len(tails)
        self._starts = np.array([route.nodes[0] for route in routes])
        self.nodes = np.union1d(self._starts, heads[taken])
        self.tails = self.nodes.searchsorted(tails[self._order])
        self.heads = self.nodes.searchsorted(heads[self._order])

    def segments(self, ground: Ground) -> tuple[np.ndarray, np.ndarray]:
        """Where each step starts and ends."""
        xy = ground.xy(self.nodes).astype(np.float64)
        return xy[self.tails], xy[self.heads]

    def packed(
        self, description: Description, ground: Ground | None, colours: np.ndarray
    ) -> dict[str, Any]:
        """`colours` has a row for each route."""
        first_step = self.tails.searchsorted(np.arange(len(self.nodes) + 1))
        data: dict[str, Any] = {
            "firstStep": first_step.astype(np.uint32),
            "heads": self.heads.astype(np.uint32),
            "starts": self.nodes.searchsorted(self._starts).astype(np.uint32),
            "stepCounts": np.array([len(steps) for steps in self._of_route], np.uint32),
            **self._choices(first_step),
            "links": self._links().astype(np.uint32),
            "lengths": np.ones(len(self.heads), np.uint8),
        }
        if not description.grid:
            # As text, since a browser's numbers would round a name of 64 bits.
            data["names"] = tuple(map(str, node_names(self.nodes, description)))
            data["namesAreNumbers"] = not description.labels
            data["arcs"] = self._arcs().astype(np.uint32)
        if ground:
            xy = ground.xy(self.nodes).astype(np.float64)
            lengths = ground.metres(xy[self.tails], xy[self.heads])
            data |= {"xy": xy, "lengths": lengths, "colours": self._mean(colours)}
        if ground and ground.grid.has_lonlat:
            data["lonlat"] = ground.for_geojson(self.nodes)
        return data

    def _choices(self, first_step: np.ndarray) -> dict[str, np.ndarray]:
        """A choice is a step's position among those that leave its tail."""
        positions = np.arange(len(self.tails)) - first_step[self.tails]
        choice = np.zeros(self._step_count, np.min_scalar_type(positions.max(initial=0)))
        is_fork = np.zeros(self._step_count, bool)
        choice[self._order], is_fork[self._order] = positions, np.diff(first_step)[self.tails] > 1
        made = [choice.take(steps[is_fork.take(steps)]) for steps in self._of_route]
        first = np.cumsum([0, *map(len, made)]).astype(np.uint32)
        return {"choices": np.concatenate(made), "firstChoice": first}

    def _links(self) -> np.ndarray:
        """A number for each stretch of ground, which a step shares only with its reverse.

        Parallel arcs of a graph stay apart. Those that are only taken one way are paired in order
        with those that are only taken the other, as the two directions of a road.
        """
        low, high = np.minimum(self.tails, self.heads), np.maximum(self.tails, self.heads)
        keys = low * len(self.nodes) + high
        if self._routes[0].arcs is None:
            return np.asarray(np.unique(keys, return_inverse=True)[1])
        arcs, met = self._arcs().tolist(), Counter[tuple[int, int]]()
        uses, links, numbers = Counter(arcs), np.zeros(len(arcs), int), dict[Any, int]()
        for step in np.argsort(arcs).tolist():
            way = int(self.tails[step]), int(self.heads[step])
            met[way] += uses[arcs[step]] == 1
            road = arcs[step] if uses[arcs[step]] > 1 else (keys[step], met[way])
            links[step] = numbers.setdefault(road, len(numbers))
        return links

    def _arcs(self) -> np.ndarray:
        """Each step's position in a graph's input."""
        arcs = np.zeros(self._step_count, np.int64)
        for route, steps in zip(self._routes, self._of_route, strict=True):
            arcs[steps] = np.asarray(route.arcs)
        return arcs[self._order]

    def _mean(self, colours: np.ndarray) -> np.ndarray:
        """For each step, of the routes that take it."""
        sums, counts = np.zeros((3, self._step_count)), np.zeros(self._step_count)
        for colour, steps in zip(colours, self._of_route, strict=True):
            counts[steps] += 1
            for channel, value in zip(sums, colour, strict=True):
                channel[steps] += value
        return ((sums[:, self._order] / counts[self._order]).T // SHADE * SHADE).astype(np.uint8)


def _directed_steps(routes: Sequence[Route]) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
    """As `Steps`, but an undirected arc of a graph is a step each way."""
    steps = Steps(routes)
    if routes[0].arcs is None:
        return steps.tails, steps.heads, steps.of_route
    of_route = [
        np.where(steps.tails[own] == route.nodes[:-1], own, own + len(steps.tails))
        for route, own in zip(routes, steps.of_route, strict=True)
    ]
    return np.append(steps.tails, steps.heads), np.append(steps.heads, steps.tails), of_route
