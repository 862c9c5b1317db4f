"""The lower bounds that travel with an interval, between ranks and into checkpoints."""

from typing import NamedTuple

import numpy as np

from ..nise.geometry import Probe
from ..nise.tasks import Hints, Interval

EVERY_NODE = np.empty(0, np.uint32)
# Checkpoints hold coarse bounds, so these two are part of the file format.
COARSE_STEPS, COARSE_REACH = 65535, 1.125
COARSE_BYTES = 2


class Bounds(NamedTuple):
    """The hint of one end of an interval. Both ends list the same nodes.

    An opening's bounds cover every node, so they are *coarse*: uint16 counts of `coarse_step`.
    So are those that tiles select from them, whose corridors are still wide.
    """

    nodes: np.ndarray  # uint32, ascending; empty for every node
    values: np.ndarray  # float32 or coarse (nodes, 2): from the source, and to the target

    def arrays(self) -> tuple[np.ndarray, ...]:
        return self


def coarse_step(optimum: float) -> float:
    return optimum * COARSE_REACH / COARSE_STEPS if optimum > 1e-280 else 0.0


def scale_of(values: np.ndarray, end: Probe) -> float:
    """What turns the values of an end's bounds into costs."""
    return coarse_step(end.weight.value(end)) if values.dtype == np.uint16 else 1.0


def in_float32(values: np.ndarray, end: Probe) -> np.ndarray:
    if values.dtype == np.float32:
        return values
    step = min(scale_of(values, end) * (1 - 2.0**-22), 1e33)
    return values * np.float32(step if step > 1e-37 else 0)


def both_ends(interval: Interval, size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The nodes of an interval's corridor, and their bounds at its two ends, of one type.

    Only bounds for every node stay coarse, so that narrower corridors get finer ones.
    """
    known = interval.hints[0] or interval.hints[1]
    nodes, kind = (known[0], known[1].dtype) if known else (EVERY_NODE, np.float32)
    # Zero is always a lower bound; it stands in for hints that a checkpoint left out.
    left, right = (
        hint[1] if hint else np.zeros((len(nodes) or size, 2), kind) for hint in interval.hints
    )
    if len(nodes) or left.dtype != right.dtype:
        left, right = in_float32(left, interval.left), in_float32(right, interval.right)
    return nodes, left, right


def room_for_hints(size: int, kind: np.dtype) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For nodes, and their bounds at the left and the right. Unused pages cost no memory."""
    return np.empty(size, np.uint32), np.empty((size, 2), kind), np.empty((size, 2), kind)


def first_hints(room: tuple[np.ndarray, np.ndarray, np.ndarray], count: int) -> Hints:
    nodes, left, right = (array[:count] for array in room)
    return Bounds(nodes, left), Bounds(nodes, right)
