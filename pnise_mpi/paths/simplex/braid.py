"""A *braid*: a narrow corridor as a graph of its own, with any number of costs.

Its source is node 0 and its target the last node. The others are in the order in which routes tend
to pass them, and the strands are sorted by tail.
"""

from typing import NamedTuple

import numpy as np

HEAD_BITS = 32  # A step is an arc's number in the network, and below that its head's.
HEAD_MASK = (1 << HEAD_BITS) - 1


class Braid(NamedTuple):
    tail: np.ndarray  # int32
    head: np.ndarray
    cost: np.ndarray  # (objectives, strands)
    wander: np.ndarray
    excess: np.ndarray  # (tips, strands)
    routes: np.ndarray  # uint8: a bit for each tip whose chosen route takes the strand.
    first_step: np.ndarray  # int32, and one more to end the last strand's steps.
    steps: np.ndarray  # int64
    nodes: int

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self[:-1])

    def first(self, strands: int, steps: int, nodes: int) -> "Braid":
        """A copy of the part that a kernel has filled."""
        tail, head, cost, wander, excess, routes = (a[..., :strands].copy() for a in self[:6])
        ends = self.first_step[: strands + 1].copy(), self.steps[:steps].copy()
        return Braid(tail, head, cost, wander, excess, routes, *ends, nodes)


def room_for(strands: int, steps: int, objectives: int) -> Braid:
    return Braid(
        np.empty(strands, np.int32),
        np.empty(strands, np.int32),
        np.empty((objectives, strands)),
        np.empty(strands),
        np.empty((objectives, strands), np.uint16),
        np.empty(strands, np.uint8),
        np.empty(strands + 1, np.int32),
        np.empty(steps, np.int64),
        0,
    )
