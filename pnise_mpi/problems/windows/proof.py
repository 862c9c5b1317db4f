"""Proving that no route gains by leaving a window.

A route that leaves must reach the *ring*, the cells along the window's open sides, from its source
and again from its target. So at any weight it costs at least the sum of those two cheapest ways.
Each weight that is tried gives such a *floor*, and also the best route inside. The window is enough
once nothing above all the floors can improve on the routes inside.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...errors import NoSolutionError
from ...nise.envelope.vertices import vertices_of
from ...nise.geometry import Weight
from ...nise.tasks import Solve
from ..base import Setup
from ..rules.closures import OPEN
from .clip import RasterProblem

RING_DEPTH = 2  # The reach of a knight's move.
ROUNDING = 1e-12
TRIALS_AN_OBJECTIVE = 4  # Beyond so many weights, a wider window is the quicker proof.
NO_SIDES = np.zeros(4, bool)


class Trial(NamedTuple):
    weights: np.ndarray
    best: np.ndarray  # The objectives of the best route inside.
    floor: float
    sides: np.ndarray  # Those by which the floor's two ways leave.

    @property
    def lead(self) -> float:
        """By what share the floor exceeds the best route's cost."""
        cost = float(self.weights @ self.best)
        return self.floor / cost - 1 if cost else 0.0


def sides_to_grow(clip: RasterProblem) -> np.ndarray:
    """None of them, if the window holds every efficient route of its one query."""
    (places,), ring = clip.places.values(), Ring(clip)
    if not len(ring.cells) and not all(place.is_beyond for place in places):
        return NO_SIDES
    if any(place.fault and not place.is_beyond for place in places):
        return NO_SIDES
    searches = Searches(clip, ring)
    try:
        sides = _doubtful_sides(searches, len(clip.layers))
    except NoSolutionError:
        return NO_SIDES if searches.has_shut_in_stop() else ring.sides
    return NO_SIDES if sides is None else sides if sides.any() else ring.sides


class Ring:
    def __init__(self, clip: RasterProblem) -> None:
        self.sides, self._columns = clip.core.open_sides(clip.grid), clip.window.shape[1]
        core = clip.core.within(clip.window)
        self._inner = core.edges + RING_DEPTH * self.sides * (1, -1, 1, -1)
        top, bottom, left, right = self._inner.clip(0)
        is_ring = clip.closures.cause == OPEN
        is_ring[top:bottom, left:right] = False
        self.cells = np.flatnonzero(is_ring)

    def sides_of(self, cell: int) -> np.ndarray:
        (row, column), (top, bottom, left, right) = divmod(cell, self._columns), self._inner
        return np.array([row < top, row >= bottom, column < left, column >= right])


class Searches:
    """Query 0 is the route inside. Each stop that lies wholly inside has one more, to the ring."""

    def __init__(self, clip: RasterProblem, ring: Ring) -> None:
        (stops,), (beyond,) = clip.stops, clip.beyond
        self._ring, self._has_fault = ring, bool(clip.faults)
        inside = [index for index, is_beyond in enumerate(beyond) if not is_beyond]
        self._ways_out = range(1, len(inside) + 1)
        self._from_ends = [q for q, index in enumerate(inside, 1) if index in (0, len(stops) - 1)]
        queries = [[stops[index], ring.cells] for index in inside]
        queries.insert(0, [np.zeros(1, np.int64)] * 2 if clip.faults else stops)
        common = clip.priced_layers(narrow=True), queries, [""] * len(queries), Setup()
        allowed, turns = clip.rules.allowed_moves(), clip.rules.turn_costs(len(clip.layers))
        self._strict = clip.solver(*common, allowed, turns)
        # No route gains by a rule for turning, and a search without one is far quicker.
        self._lenient = self._strict if turns is None else clip.solver(*common, allowed)

    def trial(self, weights: np.ndarray) -> Trial:
        """Raises NoSolutionError if there is no route inside."""
        if self._has_fault:
            raise NoSolutionError
        weights = weights / weights.sum()
        best, floor, sides = _optimum(self._strict, 0, weights)[0], 0.0, NO_SIDES
        for query in self._from_ends:
            try:
                z, route = _optimum(self._lenient, query, weights)
            except NoSolutionError:
                return Trial(weights, best, math.inf, NO_SIDES)
            floor, sides = floor + weights @ z, sides | self._ring.sides_of(route.nodes[-1])
        return Trial(weights, best, floor, sides)

    def has_shut_in_stop(self) -> bool:
        return not all(self._strict.has_route(query) for query in self._ways_out)


def _optimum(solver: Any, query: int, weights: np.ndarray) -> tuple[np.ndarray, Any]:
    if len(weights) == 2:
        answer = solver.solve(Solve(query, Weight(*weights.tolist())))
        return np.array([answer.z1, answer.z2]), answer.solution
    z, route = solver.optimum(query, weights.tolist())[:2]
    return np.array(z), route


def _doubtful_sides(searches: Searches, objectives: int) -> np.ndarray | None:
    """None once the proof is whole."""
    trials: list[Trial] = []
    in_doubt = _box_in_doubt if objectives == 2 else _vertex_in_doubt
    weights: np.ndarray | None = np.eye(objectives)[0]
    while weights is not None:
        trial = searches.trial(weights)
        if trial.floor == math.inf:
            return None
        if trial.lead < -ROUNDING:
            return trial.sides
        # Where a floor just equals the best cost, land is free, and more of it would not help.
        ahead = [old for old in (*trials, trial) if old.lead > ROUNDING]
        is_repeat = any(np.allclose(old.weights, trial.weights, 1e-9, 0) for old in trials)
        if is_repeat or len(ahead) > TRIALS_AN_OBJECTIVE * objectives:
            return min(ahead, key=lambda old: old.lead, default=trial).sides
        trials.append(trial)
        weights = np.eye(objectives)[len(trials)] if len(trials) < objectives else in_doubt(trials)
    return None


def _box_in_doubt(trials: list[Trial]) -> np.ndarray | None:
    """A weight for the box between two neighbouring routes that most needs a floor above it.

    Every route that those inside do not dominate lies in such a box, supported or not.
    """
    points = np.unique([trial.best for trial in trials], axis=0)
    points = points[np.r_[True, points[1:, 1] < np.minimum.accumulate(points[:-1, 1])]]
    weights, floors = _floors(trials)
    costs = np.column_stack([points[1:, 0], points[:-1, 1]]) @ weights.T
    cover = (floors / costs).max(axis=1)
    if (cover >= 1 - ROUNDING).all():
        return None
    return np.asarray(np.abs(np.diff(points, axis=0)[cover.argmin(), ::-1]))


def _vertex_in_doubt(trials: list[Trial]) -> np.ndarray | None:
    """The vertex of the routes' envelope that most needs a floor above it.

    The least cost of leaving is concave in the weights, so the vertices decide. Each is bounded
    by the most that it holds of one trial's weights, and for the rest by each objective's floor.
    """
    points = np.unique([trial.best for trial in trials], axis=0)
    vertices, (weights, floors) = vertices_of(points).weights, _floors(trials)
    shares = np.full((len(vertices), *weights.shape), np.inf)
    shares = np.divide(vertices[:, None], weights, out=shares, where=weights > 0).min(axis=2)
    alone = floors[: points.shape[1]]
    bounds = vertices @ alone + (shares * (floors - weights @ alone)).max(axis=1)
    costs = (vertices @ points.T).min(axis=1)
    cover = np.divide(bounds, costs, out=np.ones(len(costs)), where=costs > 0)
    return None if (cover >= 1 - ROUNDING).all() else vertices[cover.argmin()]


def _floors(trials: list[Trial]) -> tuple[np.ndarray, np.ndarray]:
    return np.array([t.weights for t in trials]), np.array([t.floor for t in trials])
