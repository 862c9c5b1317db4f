"""The lower bounds that travel with an interval, between ranks and into checkpoints."""

from typing import NamedTuple

import numpy as np

from ..jit import helper

# Checkpoints hold coarse bounds, so these two are part of the file format.
COARSE_STEPS, COARSE_REACH = 65535, 1.125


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


def steps_a_cost(optimum: float) -> float:
    return 1 / step if (step := coarse_step(optimum)) else 0.0


def scale_of(values: np.ndarray, optimum: float) -> float:
    """What turns the values of an end's bounds into costs."""
    return coarse_step(optimum) if values.dtype == np.uint16 else 1.0


def in_float32(values: np.ndarray, optimum: float) -> np.ndarray:
    if values.dtype == np.float32:
        return values
    step = min(coarse_step(optimum) * (1 - 2.0**-22), 1e33)
    return values * np.float32(step if step > 1e-37 else 0)


@helper
def rounded_down(value: float) -> float:
    """What to store as float32, so that its rounding stays under `value`."""
    return min(max(value * (1 - 2.0**-23) - 2e-45, 0.0), 3e38)
