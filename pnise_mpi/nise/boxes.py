"""Boxes of objective space, where the efficient points that are not known yet must lie.

The known points form a staircase. A box is everything strictly under one of its outer corners,
and is stored as that corner. Arrays of points and of boxes are (n, 2), z1 ascending, minimised.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .geometry import Accuracy

NO_BUDGET = (math.inf, math.inf)
NO_POINTS = np.empty((0, 2))


def rounding(points: np.ndarray, accuracy: Accuracy) -> np.ndarray:
    """How much each value may differ from one that counts as equal."""
    return accuracy.relative * np.maximum(np.abs(points), (accuracy.floor1, accuracy.floor2))


def efficient(points: np.ndarray, accuracy: Accuracy) -> np.ndarray:
    """The indices, z1 ascending, of the points that no other equals or dominates."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    ordered = points[order]
    noise = rounding(ordered, accuracy)
    least_before = np.minimum.accumulate(np.append(np.inf, ordered[:, 1]))[:-1]
    kept = np.flatnonzero(ordered[:, 1] + noise[:, 1] < least_before)
    next_z1 = np.append(ordered[kept, 0], np.inf)[1:]
    return order[kept[ordered[kept, 0] + noise[kept, 0] < next_z1]]


def boxes_between(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points[1:, 0], points[:-1, 1]])


def is_under(points: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """Whether each point lies in one of the boxes."""
    first_wide_enough = boxes[:, 0].searchsorted(points[:, 0], "right")
    return points[:, 1] < np.append(boxes[:, 1], -np.inf)[first_wide_enough]


def outermost(boxes: np.ndarray) -> np.ndarray:
    """The boxes that lie inside no other, in order."""
    return boxes[efficient(-boxes, Accuracy(0.0))[::-1]]


def without_dominated(boxes: np.ndarray, points: np.ndarray) -> np.ndarray:
    """What is left of the boxes once `points`, none dominating another, are known."""
    # The points in box i are those from first[i] up to last[i]; they cut it into one more piece.
    first = (-points[:, 1]).searchsorted(-boxes[:, 1], "right")
    last = np.maximum(points[:, 0].searchsorted(boxes[:, 0]), first)
    pieces = last - first + 1
    box = np.repeat(np.arange(len(boxes)), pieces)
    point = np.arange(len(box)) - np.repeat(np.cumsum(pieces) - pieces - first, pieces)
    z1 = np.where(point < last[box], np.append(points[:, 0], 0)[point], boxes[box, 0])
    z2 = np.where(point > first[box], np.append(0, points[:, 1])[point], boxes[box, 1])
    return outermost(np.column_stack([z1, z2]))


class Staircase(NamedTuple):
    """The supported points and those found in boxes. A place is a row of the found ones."""

    supported: np.ndarray
    replacements: dict[int, int]  # For a row of `supported`, the place of the point now in it.
    others: np.ndarray
    places: np.ndarray  # Of the others.

    @property
    def points(self) -> np.ndarray:
        points = np.r_[self.supported, self.others]
        return points[points[:, 0].argsort()]


def staircase(supported: np.ndarray, found: np.ndarray, accuracy: Accuracy) -> Staircase:
    """A supported point wins where only rounding says otherwise.

    But a gain in one objective can be lost in the rounding of the other, at every weight that was
    tried. A found point with such a gain takes the supported point's place.
    """
    places = efficient(found, accuracy)
    if not len(places):
        return Staircase(supported, {}, found, places)
    points, noise = found[places], rounding(supported, accuracy)
    rivals = (points[:, 0].searchsorted(supported[:, 0] + noise[:, 0], "right") - 1).clip(0)
    gains = supported - points[rivals]
    is_beaten = (gains >= -noise).all(axis=1) & (gains > noise).any(axis=1)
    replacements = {row: int(places[rivals[row]]) for row in np.flatnonzero(is_beaten).tolist()}
    supported = np.where(is_beaten[:, None], points[rivals], supported)

    after = supported[:, 0].searchsorted(points[:, 0]).clip(0, len(supported) - 1)
    left, right = supported[after - 1], supported[after]
    is_between = (points > np.minimum(left, right)) & (points < np.maximum(left, right))
    places = places[is_between.all(axis=1) & (after > 0)]
    return Staircase(supported, replacements, found[places], places)


@dataclass(frozen=True, eq=False)
class Goal:
    """What one query's box searches look for: the whole front, or the best within a budget."""

    corners: np.ndarray  # Of the supported frontier. No solution lies under its edges.
    accuracy: Accuracy
    tolerance: float = 0.0
    budget: tuple[float, float] = NO_BUDGET

    @property
    def optimised(self) -> int | None:
        """The objective to make least within the budget, or None for the whole front."""
        return None if self.budget == NO_BUDGET else int(self.budget[1] == math.inf)

    @cached_property
    def error_unit(self) -> np.ndarray:
        """An error of 1 in each objective. None is allowed in an objective that has the budget."""
        ranges = np.abs(self.corners[-1] - self.corners[0])
        return ranges if self.optimised is None else ranges * np.eye(2)[self.optimised]

    @cached_property
    def edge_weights(self) -> np.ndarray:
        weights = np.abs(np.diff(self.corners, axis=0))[:, ::-1]
        return weights / weights.sum(axis=1, keepdims=True)

    def edges_under(self, points: np.ndarray) -> np.ndarray:
        """For points or boxes, the number of the frontier's edge that spans their z1."""
        return self.corners[1:-1, 0].searchsorted(points[:, 0])

    def heights(self, points: np.ndarray) -> np.ndarray:
        """How far each lies above its edge, at that edge's weight."""
        edges = self.edges_under(points)
        return ((points - self.corners[edges]) * self.edge_weights[edges]).sum(axis=1)

    def errors(self, boxes: np.ndarray) -> np.ndarray:
        """By how much a solution in each box could beat all the known ones."""
        return self.heights(boxes) / (self.edge_weights[self.edges_under(boxes)] @ self.error_unit)

    def limits(self, boxes: np.ndarray) -> np.ndarray:
        """A box is finished once no solution lies strictly under its limit."""
        return boxes - rounding(boxes, self.accuracy) - self.tolerance * self.error_unit

    def left_open(self, boxes: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The boxes that still need a search, given some more solutions' values in any order."""
        points = points[efficient(points, self.accuracy)]
        boxes = without_dominated(boxes, points)
        if self.optimised is not None:
            bound = np.array(self.budget)
            if (best := self.best(points)) is not None:
                bound[self.optimised] = points[best, self.optimised]
            # Values that equal the bound are still wanted, and `limits` takes off one rounding.
            margin = 2 * rounding(bound, self.accuracy)
            if best is not None and (points[best] == self.corners).all(axis=1).any():
                margin[self.optimised] = 0  # Nothing that ties with a corner can dominate it.
            boxes = outermost(np.minimum(boxes, bound + margin))
        return boxes[self.errors(boxes) > self.tolerance]

    def best(self, points: np.ndarray) -> int | None:
        """The index of the best of these efficient points within the budget, if one is."""
        fits = np.flatnonzero((points - rounding(points, self.accuracy) <= self.budget).all(axis=1))
        return int(fits[points[fits, self.optimised].argmin()]) if len(fits) else None
