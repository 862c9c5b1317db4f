"""Cutting a band in two where it forks.

Weighted sums bound a blend of the two branches, which no route can take. In a deep dent of the
front that leaves every bound weak, until each branch is bounded alone.
"""

import numpy as np

from ..vectors import ROW_LANES
from .aiming import slacks
from .band import Band, narrowed, through_one_of
from .bounding import BandBounds

# A fork is worth cutting if it makes this share of the difference between two optimal routes.
MAIN_FORK = 0.2


def branches(bounds: BandBounds, usable: np.ndarray, limits: np.ndarray) -> list[Band]:
    """Two bands that hold all the routes over the `usable` arcs, or none if no fork is found."""
    band, (from_source, to_target) = bounds.band, bounds.distances
    z1_of_optima = bounds.z1_parts[1][band.source]
    highest = limits[slacks(limits, bounds.profile).min(axis=1).argmax()]
    right = int(np.clip(np.count_nonzero(z1_of_optima < highest[0]), 1, ROW_LANES - 1))
    lanes = [right - 1, right]
    optima = np.maximum(bounds.optima[lanes], 1e-300)
    before, after = from_source[:, lanes] / optima, to_target[:, lanes] / optima

    # The fork is where the left lane's best route is worst in the right lane.
    through = before + after
    on_left_route = through[:, 0] <= through[band.source, 0] * bounds.rounding**2
    detours = np.where(on_left_route, through[:, 1] - 1, -np.inf)
    cut = int(detours.argmax())
    if cut == band.target or not detours[cut] > MAIN_FORK * _left_route_excess(bounds, lanes):
        return []

    first_out, heads, cost = band.arcs
    crossing = first_out[cut] + np.flatnonzero((usable & (heads < cut))[first_out[cut] :])
    tails = first_out.searchsorted(crossing, "right") - 1
    steps = cost.reshape(-1, 2)[crossing] @ bounds.weights[:, lanes] / optima
    by_arc = before[tails] + steps + after[heads[crossing]]
    is_left = by_arc[:, 0] < by_arc[:, 1]
    if is_left.all() or not is_left.any():
        return []

    # A route can be past the cut before its left arc, or back again after it, only near the cut.
    cap = bounds.caps(limits).max(axis=0)[lanes] / optima * bounds.rounding
    may_follow = (before[heads[crossing[is_left]]].min(axis=0) + after <= cap).all(axis=1)
    may_precede = (before + after[tails[is_left]].min(axis=0) <= cap).all(axis=1)
    is_wanted = np.zeros(len(heads), bool)
    is_wanted[crossing[is_left]] = True
    left = through_one_of(
        bounds.team, band, is_wanted, usable, np.column_stack([may_follow, may_precede])
    )
    return [narrowed(bounds.team, band, usable & ~is_wanted)[0], left]


def _left_route_excess(bounds: BandBounds, lanes: list[int]) -> float:
    """The share by which the left lane's best route exceeds the right lane's optimum."""
    (left1, right1), (left2, right2) = bounds.weights[:, lanes]
    z1 = bounds.z1_parts[1][bounds.band.source, lanes[0]]
    if not (left2 and bounds.optima[lanes[1]]):
        return 0.0
    z2 = (bounds.optima[lanes[0]] - left1 * z1) / left2
    return float((right1 * z1 + right2 * z2) / bounds.optima[lanes[1]] - 1)
