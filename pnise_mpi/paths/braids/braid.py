"""A corridor as a graph of its own. Its source is node 0 and its target the last node.

The nodes are in the order in which routes tend to pass them, and the *strands* are sorted by tail.
A strand is an arc, or a chain of arcs from which nothing branches any more.
"""

from typing import NamedTuple

import numpy as np

LEFT, RIGHT, NEW = 0, 1, 2  # The weights at the interval's two ends, and the one between.
STRAND = np.dtype(
    [
        ("tail", np.int32),
        ("head", np.int32),
        ("first_step", np.int32),  # Its steps end where the next strand's begin.
        ("routes", np.int32),  # A bit for each of the three weights whose chosen route takes it.
        ("cost1", np.float64),
        ("cost2", np.float64),
        ("wander", np.float64),
        # At each weight: how much the best route over the strand costs above the optimum.
        ("excess", np.float64, (3,)),
    ],
    align=True,
)


class Original(NamedTuple):
    """The arcs that were copied out of the whole network."""

    strands: np.ndarray  # One for each arc.
    arcs: np.ndarray  # uint32: its number in the whole network
    nodes: np.ndarray  # uint32: each node's number there


class Scratch(NamedTuple):
    """Storage that a braid shares with all that come from it. Each kernel names its rows."""

    whole: np.ndarray  # int32
    real: np.ndarray  # float64
    route: np.ndarray  # int64: nodes and arcs


def make_scratch(strands: int) -> Scratch:
    size = 2 * strands + 4  # A heap may hold each node, and each strand's head once more.
    route = np.empty((2, strands), np.int64)
    return Scratch(np.empty((7, size), np.int32), np.empty((5, size)), route)


class Braid(NamedTuple):
    strands: np.ndarray  # And one more, which only ends the last one's steps.
    steps: np.ndarray  # int32: positions among the original strands
    nodes: int
    original: Original
    scratch: Scratch


class Branch(NamedTuple):
    """The hint of an interval inside a braid. It never leaves its rank."""

    braid: Braid
    ends: tuple[int, int]  # Which of the braid's three weights are the interval's ends.

    def arrays(self) -> tuple[np.ndarray, ...]:
        return ()
