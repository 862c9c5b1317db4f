"""Faults that show in a frontier's own numbers, before any search."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...result import Frontier
from .envelope import corner_faults
from .territory import Territory

# Relative: above the rounding of a long sum, below the flattest corners seen.
TOLERANCE = 1e-11


def value_faults(frontier: Frontier, random: np.random.Generator) -> list[str]:
    if frontier.complete and not (len(frontier) or frontier.failure):
        return ["the frontier is marked complete but is empty"]
    if not np.isfinite(frontier.z).all():
        return ["an objective is not a finite number"]
    if frontier.z.shape[1] != 2:
        return list(corner_faults(frontier, random))
    checks = _order_faults, _flag_faults, _alpha_faults
    return next(filter(None, (list(check(frontier)) for check in checks)), [])


def file_faults(path: Path, query: int, frontier: Frontier) -> list[str]:
    """`load` works `supported` out from the alphas, but other programs read the stored flag."""
    import h5py

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        stored = np.asarray(file[f"frontiers/{query}"].get("supported", frontier.supported))
    if stored.shape != frontier.supported.shape:
        return ["the file does not have one supported flag for each route"]
    return [
        f"route {index}: its supported flag contradicts its range of alpha"
        for index in np.flatnonzero(stored != frontier.supported).tolist()
    ]


def tie_weights(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The weights, adding up to 1, at which two points or two arrays of points cost the same."""
    weights = np.abs(right - left)[..., ::-1]
    return weights / weights.sum(axis=-1, keepdims=True)


def route_faults(frontier: Frontier, territory: Territory) -> Iterator[str]:
    costs, faults = territory.price(frontier.solutions)
    yield from (f"route {index} is broken: {fault}" for index, fault in faults.items())
    stored = frontier.z
    wrong = ~np.isclose(stored, costs, rtol=TOLERANCE, atol=0) & ~np.isnan(costs)
    for index, which in np.argwhere(wrong).tolist():
        yield (
            f"route {index}: z{which + 1} is {stored[index, which]:.13g}, "
            f"but its arcs cost {costs[index, which]:.13g}"
        )


def _order_faults(frontier: Frontier) -> Iterator[str]:
    """If z1 rises and z2 falls from each route to the next, none dominates another."""
    if len(frontier) and not (frontier.extreme[0] and frontier.extreme[-1]):
        yield "an end of the frontier is not marked extreme"
    in_order = (np.diff(frontier.z1) > 0) & (np.diff(frontier.z2) < 0)
    for index in np.flatnonzero(~in_order).tolist():
        yield f"routes {index} and {index + 1} are out of order, or one dominates the other"


def _flag_faults(frontier: Frontier) -> Iterator[str]:
    """Each route is held against the line between the nearest corners on its two sides."""
    points, corners = frontier.z, np.flatnonzero(frontier.extreme)
    inner = np.arange(1, len(points) - 1)
    left = points[corners[corners.searchsorted(inner) - 1]]
    right = points[corners[corners.searchsorted(inner, "right")]]
    weights = tie_weights(left, right)
    height = (weights * (points[inner] - left)).sum(axis=1)
    noise = (weights * left).sum(axis=1) * TOLERANCE
    extreme, supported = frontier.extreme[inner], frontier.supported[inner]
    for is_wrong, fault in (
        (extreme & (height >= -noise / 100), "is marked extreme, but is no corner"),
        (~extreme & supported & (abs(height) > noise), "is marked as on an edge, but lies off it"),
        (~supported & (height <= noise / 100), "is marked unsupported, but is best at some weight"),
    ):
        yield from (f"route {index} {fault}" for index in inner[is_wrong].tolist())


def _alpha_faults(frontier: Frontier) -> Iterator[str]:
    z1, z2, corners = frontier.z1, frontier.z2, frontier.extreme
    noise = 1e-15 * z2.max(initial=0)  # An alpha near 1 has lost the digits of 1 - alpha.
    for index in np.flatnonzero(frontier.supported | corners).tolist():
        for alpha in (frontier.alpha_low[index], frontier.alpha_high[index]):
            least = (alpha * z1[corners] + (1 - alpha) * z2[corners]).min()
            if not alpha * z1[index] + (1 - alpha) * z2[index] <= least * (1 + TOLERANCE) + noise:
                yield f"route {index}: its range of alpha holds weights at which another is better"
                break
