"""What a search over weights has found, and what its error is."""

from typing import Any, NamedTuple

import numpy as np


class Findings(NamedTuple):
    """All that a result and a resume need. Every objective is minimised."""

    corners: np.ndarray
    solutions: list[Any]
    error: float
    complete: bool
    floors: np.ndarray  # Rows of weights, and a value that no solution is below there.
    # If the search went by regions: for each open one, rows of weights and a gap.
    regions: np.ndarray | None = None


def error_of(weights: np.ndarray, gaps: np.ndarray, ranges: np.ndarray) -> float:
    """The least E for which each gap is at most E times its weights' sum of the ranges."""
    with np.errstate(divide="ignore"):
        return float((gaps[gaps > 0] / (weights[gaps > 0] @ ranges)).max(initial=0))


def spans(points: np.ndarray) -> np.ndarray:
    return np.ptp(points, axis=0) if len(points) else np.zeros(points.shape[1])


def slack_for(tolerance: float, ranges: np.ndarray) -> np.ndarray:
    """A little less than is allowed, so that rounding cannot lift the error above the tolerance."""
    return tolerance * (1 - 1e-9) * ranges
