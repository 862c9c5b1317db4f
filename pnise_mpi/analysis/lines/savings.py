"""What a run's routes save against a line."""

from typing import NamedTuple

import numpy as np

SAME = 1e-9  # Two sums over one route may differ by this share.


class Saving(NamedTuple):
    amount: float  # 0 if no route saves anything, and NaN if the line's costs are unknown.
    percent: float  # Of the line's own cost.
    route: int | None


def savings(z: np.ndarray, routes: np.ndarray) -> list[Saving]:
    """In each objective, at no loss in the others. `routes` is (objectives, routes)."""
    if np.isnan(z).any():
        return [Saving(np.nan, np.nan, None)] * len(z)
    no_worse = np.flatnonzero((routes <= z[:, None] * (1 + SAME)).all(axis=0))
    found = []
    for own, costs in zip(z.tolist(), routes[:, no_worse], strict=True):
        if (amount := own - float(costs.min(initial=own))) > SAME * own:
            found.append(Saving(amount, 100 * amount / own, int(no_worse[costs.argmin()])))
        else:
            found.append(Saving(0.0, 0.0, None))
    return found
