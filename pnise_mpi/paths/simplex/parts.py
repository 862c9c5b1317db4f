"""A *part* is a region with all that is known of it, and is the hint of that region.

A region is a simplex of weights. Its *tips* are the weights that span it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .braid import Braid
from .gaps import Gaps

# A corridor is copied out once it has this many arcs, and a braid finished at this many strands.
NARROW_ARCS, SMALL_STRANDS = 100_000, 1500
MOST_ARCS = 4_000_000
STUCK = 0.9  # A split that keeps more than this share of a braid has not helped.


class Corridor(NamedTuple):
    """The nodes that a region can still use."""

    nodes: np.ndarray  # uint32, ascending
    excess: np.ndarray  # (tips, nodes)

    @property
    def nbytes(self) -> int:
        return self.nodes.nbytes + self.excess.nbytes


class Tips(NamedTuple):
    weights: np.ndarray  # A row for each.
    units: np.ndarray  # Of the excesses there.
    # Ties and free ground keep a region wide, however often it is split. So the sizes that count
    # as narrow and as small grow with these two.
    idle_splits: int = 0  # Those so far that found no new route.
    stuck_splits: int = 0  # Those in a row that have not helped.

    def around(
        self, shares: np.ndarray, unit: float, is_idle: bool
    ) -> Iterator[tuple[int, "Tips"]]:
        """The regions that meet at a new weight, each with the tip that it replaces."""
        weight = shares @ self.weights
        for tip in np.flatnonzero(shares).tolist():
            weights, units = self.weights.copy(), self.units.copy()
            weights[tip], units[tip] = weight, unit
            yield tip, Tips(weights, units, self.idle_splits + is_idle, self.stuck_splits)

    def after_keeping(self, kept: int, of: int) -> "Tips":
        return self._replace(stuck_splits=self.stuck_splits + 1 if kept > STUCK * of else 0)

    def is_narrow(self, arcs: float) -> bool:
        return arcs <= min(NARROW_ARCS << self.idle_splits, MOST_ARCS)

    def is_small(self, strands: int) -> bool:
        """More objectives need more splits to help, and their regions share more routes."""
        extra = len(self.weights) - 3
        doublings = self.idle_splits + self.stuck_splits // (1 + extra) + max(extra - 1, 0)
        return strands <= SMALL_STRANDS << doublings


class Part(NamedTuple):
    tips: Tips
    points: np.ndarray  # The known routes that are the best somewhere in it.
    gaps: Gaps
    ways: Corridor | np.ndarray | Braid  # A narrow corridor is just its nodes, in order.

    @property
    def nbytes(self) -> int:
        return self.ways.nbytes
