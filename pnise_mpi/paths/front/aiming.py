"""Choosing the weights at which to bound some boxes. Any choice is exact; a good one is quick."""

from typing import NamedTuple

import numpy as np

from ...nise.boxes import Goal
from ..vectors import ROW_LANES

SECTORS = 16  # A sector is a run of neighbouring boxes, with a bit of a uint16.
# A weight helps a box while its slack there is within this multiple of the least.
USEFUL = 3.0
# Toward either objective alone the slack levels off, and all weights would seem useful.
MOST_SLOPE_AWAY = 1.0
BOXES_WITH_A_SLOPE = 12  # From this many on, their own chord is a better guide than any slack.
BEYOND_THE_ENDS = np.array([0.1, 0.3, 1.0, 3.0])
SAMPLED_BOXES = 48


class Profile(NamedTuple):
    """The cost of the best route at some weights, each given as log(w2 / w1), ascending."""

    slopes: np.ndarray
    optima: np.ndarray


def weights_at(slopes: np.ndarray) -> np.ndarray:
    """(2, n), each pair adding up to 1."""
    return np.exp(-np.logaddexp(0, [slopes, -slopes]))


def frontier_profile(goal: Goal) -> Profile:
    edges = np.log(goal.edge_weights[:, 1]) - np.log(goal.edge_weights[:, 0])
    slopes = np.r_[edges[0] - BEYOND_THE_ENDS[::-1], edges, edges[-1] + BEYOND_THE_ENDS]
    best = (np.arange(len(slopes)) - len(BEYOND_THE_ENDS)).clip(0, len(edges))
    return Profile(slopes, (goal.corners[best] * weights_at(slopes).T).sum(axis=1))


def slacks(limits: np.ndarray, profile: Profile) -> np.ndarray:
    """(boxes, weights): the share by which a route in the box may exceed the optimum."""
    return limits @ weights_at(profile.slopes) / np.maximum(profile.optima, 1e-300) - 1


def aim(limits: np.ndarray, profile: Profile) -> np.ndarray:
    """The slopes of the lanes: each objective alone, and the rest spread where slack is least."""
    sample = limits[np.linspace(0, len(limits) - 1, SAMPLED_BOXES).astype(int)]
    slack = slacks(sample, profile)
    least = slack.min(axis=1, keepdims=True)
    useful = np.flatnonzero((slack <= np.maximum(least * USEFUL, least)).any(axis=0))
    slopes, best = profile.slopes, slack.argmin(axis=1)
    padded = np.r_[3 * slopes[0] - 2 * slopes[1], slopes, 3 * slopes[-1] - 2 * slopes[-2]]
    low, high = padded[useful[0] : useful[0] + 2].mean(), padded[useful[-1] + 1 :][:2].mean()
    low = max(low, slopes[best.min()] - MOST_SLOPE_AWAY)
    high = min(high, slopes[best.max()] + MOST_SLOPE_AWAY)
    if len(limits) >= BOXES_WITH_A_SLOPE:
        width, height = np.log(np.abs(limits[-2] - limits[1]) + 1e-300)
        low, high = min(low, width - height), max(high, width - height)
    return np.r_[-np.inf, np.linspace(low, high, ROW_LANES - 2), np.inf]


def sector_starts(limits: np.ndarray, count: int = SECTORS) -> np.ndarray:
    """Where each run of neighbouring boxes starts. Runs are even in boxes and in extent."""
    if len(limits) <= count:
        return np.arange(len(limits))
    extent = ((limits - limits[0]) / (limits[-1] - limits[0] + (1e-300, -1e-300))).mean(axis=1)
    position = (extent + np.linspace(0, 1, len(limits))) / 2
    return np.unique(position.searchsorted(np.arange(count) / count))
