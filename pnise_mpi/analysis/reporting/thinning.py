"""As many of a vast envelope's corners as a page can hold, and how much that loses."""

from typing import NamedTuple

import numpy as np

from ...nise.envelope.vertices import vertices_of
from ...result import Description, Frontier
from ..choosing.scales import scaled

MOST_SHOWN, THINNED_TO = 5000, 2000
MOST_PRODUCTS = 1e9  # Of vertices and corners. With many objectives this stops the search first.
BATCH_PRODUCTS = 2_000_000


class Shown(NamedTuple):
    indices: list[int]  # Ascending.
    error: float  # The most that any preference loses, as a share of the weighted ranges.


def thinned(frontier: Frontier, description: Description, needed: set[int]) -> Shown:
    """Adds the corners that help most, round by round.

    Within one kept corner's region the loss is convex, so it is greatest at one of the vertices.
    """
    if len(description.objectives) == 2 or len(frontier) <= MOST_SHOWN:
        return Shown(list(range(len(frontier))), 0.0)
    costs, kept = scaled(frontier, description), np.array(sorted(needed))
    while True:
        weights = vertices_of(costs[:, kept].T).weights
        best, least = _best_at(weights, costs)
        losses = _best_at(weights, costs[:, kept])[1] - least
        wanted = dict.fromkeys(best[np.argsort(-losses)][: (losses > losses.max() / 4).sum()])
        added = np.array([*wanted], int)[: max(THINNED_TO - len(kept), 0)]
        if np.isin(added, kept).all() or len(weights) * len(frontier) > MOST_PRODUCTS:
            return Shown(kept.tolist(), max(float(losses.max()), 0.0))
        kept = np.union1d(kept, added)


def _best_at(weights: np.ndarray, costs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each row of weights, the best column of costs and its weighted sum."""
    size = BATCH_PRODUCTS // costs.shape[1] + 1
    batches = (weights[first : first + size] for first in range(0, len(weights), size))
    best = np.concatenate([(batch @ costs).argmin(axis=1) for batch in batches])
    return best, (weights * costs.T[best]).sum(axis=1)
