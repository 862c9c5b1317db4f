"""What the known routes leave open in a region, whose tips each have a known optimum.

The *gap* at a weight is the envelope's height above the blend of those optima. No route can gain
more than that. It is largest at a vertex, and each vertex with a gap gives a test.
"""

from typing import NamedTuple

import numpy as np

from ..corridors.blend import SLACK
from ..jit import helper, kernel
from .polytope import CUT, NO_ROOM, SAME, Polytope, build, make_polytope, value_at

# Only splitting an edge shortens it. So a vertex inside must have this many times the error.
INNER_HANDICAP = 4


class Gaps(NamedTuple):
    tests: np.ndarray  # If there are none, the region is finished.
    has_share: np.ndarray  # For each known route, whether it is the best anywhere in the region.
    split_at: np.ndarray  # Shares of the tips.
    error: float  # The largest gap, as a multiple of what is allowed.
    bounds: np.ndarray  # One for each tip. Their blend is nowhere under the gap.


class GapFinder:
    """One rank's workspace."""

    def __init__(self, tips: int) -> None:
        self._tips = tips
        self._make_room(1 << 12)

    def gaps(self, values: np.ndarray, units: np.ndarray, allowed: np.ndarray) -> Gaps:
        """`values` has a row for each route. Like the other two, it has a column a tip."""
        has_share, (split_at, least) = np.zeros(len(values), bool), np.empty((2, self._tips))
        while True:
            answers = self.tests, has_share, split_at
            count, error, widest = _assess(self.polytope, values, units, allowed, least, answers)
            if count != NO_ROOM:
                break
            self._make_room(4 * len(self.tests))
        bounds = error * allowed if error <= 1 or allowed.all() else widest * units
        return Gaps(self.tests[:count].copy(), has_share, split_at, error, bounds)

    def _make_room(self, vertices: int) -> None:
        self.polytope = make_polytope(vertices, self._tips)
        self.tests = np.empty((vertices, self._tips))


@helper
def find_least(values: np.ndarray, least: np.ndarray) -> None:
    for tip in range(len(least)):
        least[tip] = np.inf
        for route in range(len(values)):
            least[tip] = min(least[tip], values[route, tip])


@helper
def _tips_in(shares: np.ndarray, vertex: int) -> int:
    count = 0
    for tip in range(shares.shape[1]):
        count += shares[vertex, tip] > 0
    return count


@helper
def write_test(
    polytope: Polytope, vertex: int, least: np.ndarray, units: np.ndarray, test: np.ndarray
) -> float:
    """Returns the vertex's gap, or else 0, and then it has no test."""
    shares, height = polytope.shares, polytope.height[vertex]
    if polytope.state[vertex] == CUT:
        return 0.0
    gap = height - value_at(shares, vertex, least)
    if gap <= 2 * SAME * height or _tips_in(shares, vertex) == 1:
        return 0.0
    for tip in range(len(test)):
        test[tip] = min(shares[vertex, tip] * units[tip] / (gap + SLACK * height), 1e250)
    return gap


@kernel
def _assess(
    polytope: Polytope,
    values: np.ndarray,
    units: np.ndarray,
    allowed: np.ndarray,
    least: np.ndarray,
    answers: tuple[np.ndarray, np.ndarray, np.ndarray],
) -> tuple[int, float, float]:
    """Returns the count of tests, and the largest gap in `allowed` and in `units`."""
    tests, has_share, split_at = answers
    shares, height, planes, _, state, _ = polytope
    vertices = build(polytope, values)
    if vertices == NO_ROOM:
        return NO_ROOM, 0.0, 0.0
    find_least(values, least)
    count, worst, widest, best_claim = 0, 0.0, 0.0, -1.0
    for vertex in range(vertices):
        for slot in range(len(least) if state[vertex] != CUT else 0):
            if planes[vertex, slot] >= 0:
                has_share[planes[vertex, slot]] = True
        gap = write_test(polytope, vertex, least, units, tests[count])
        if gap == 0:
            continue
        count += 1
        error = gap / max(value_at(shares, vertex, allowed), SAME * height[vertex])
        worst, widest = max(worst, error), max(widest, gap / value_at(shares, vertex, units))
        claim = error if _tips_in(shares, vertex) == 2 else error / INNER_HANDICAP
        if claim > best_claim:
            best_claim = claim
            for tip in range(len(least)):
                split_at[tip] = shares[vertex, tip]
    return count, worst, widest
