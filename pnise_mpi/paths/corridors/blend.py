"""The test of a corridor: whether a node can lie on a route that is best inside an interval.

Bounds are arrays of (k, 2): from the source, and to the target. docs/method.md has the proof.
"""

from typing import NamedTuple

import numpy as np
from numba import float64

from ...nise.geometry import Probe, Weight, shares
from ..jit import helper

FROM_SOURCE, TO_TARGET = 0, 1
# Rounding must keep a node rather than drop it. It grows with each node that a route may have.
SLACK, SLACK_A_NODE = 1e-11, 4 * 2.0**-53


class Blend(NamedTuple):
    """The share of each end's bounds, and what their sum may reach."""

    of_left: float
    of_right: float
    left_optimum: float
    right_optimum: float
    limit: float

    @property
    def height(self) -> float:
        """The share of the limit by which a route might still get under it."""
        least = self.of_left * self.left_optimum + self.of_right * self.right_optimum
        return 1 - least / self.limit

    def scaled(self, left: float, right: float) -> "Blend":
        """The same test, for bounds that are counted in steps of these sizes."""
        return Blend(
            self.of_left * left,
            self.of_right * right,
            self.left_optimum / left if left else 0.0,
            self.right_optimum / right if right else 0.0,
            self.limit,
        )

    def mirrored(self) -> "Blend":
        return Blend(self.of_right, self.of_left, self.right_optimum, self.left_optimum, self.limit)


NOTHING_PASSES = Blend(1.0, 1.0, 0.0, 0.0, -1.0)


def rounding_slack(nodes: int) -> float:
    return SLACK + SLACK_A_NODE * nodes


def blend_for(weight: Weight | None, left: Probe, right: Probe, nodes: int) -> Blend:
    if weight is None:
        return NOTHING_PASSES
    slack = rounding_slack(nodes)
    of_left, of_right = shares(weight, left.weight, right.weight)
    at_left, at_right = (end.weight.value(end) * (1 - slack) for end in (left, right))
    limit = max(weight.value(left), weight.value(right)) * (1 + slack)
    # Never zero: kernels divide by the shares, and a label must get under its ceiling.
    return Blend(max(of_left, 1e-300), max(of_right, 1e-300), at_left, at_right, limit + 1e-290)


@helper
def _bound(bounds: np.ndarray, index: int, side: int) -> float:
    """A stride that is known when compiling lets a pass use vector instructions."""
    return float64(bounds.flat[2 * index + side])


@helper
def through(bounds: np.ndarray, index: int, optimum: float) -> float:
    return max(_bound(bounds, index, FROM_SOURCE) + _bound(bounds, index, TO_TARGET), optimum)


@helper
def mix(blend: Blend, left: np.ndarray, right: np.ndarray, index: int, side: int) -> float:
    return blend.of_left * _bound(left, index, side) + blend.of_right * _bound(right, index, side)


@helper
def passes(blend: Blend, left: np.ndarray, right: np.ndarray, index: int) -> bool:
    through_left = blend.of_left * through(left, index, blend.left_optimum)
    through_right = blend.of_right * through(right, index, blend.right_optimum)
    return through_left + through_right <= blend.limit
