"""A band's core: so few arcs that their labels cost little, yet they hold very good routes."""

import numpy as np

from ...nise.boxes import efficient, is_under
from ...nise.geometry import Accuracy
from .bounding import BandBounds
from .distances import least_detours
from .gateways import add_arcs_among, best_gateways, follow

GATEWAYS = 64
SAMPLED_DETOURS = 512


def core_arcs(bounds: BandBounds, limits: np.ndarray, least_z1: float, count: int) -> np.ndarray:
    """True for about `count` arcs of nearly optimal routes, and for those of the best gateways."""
    kept = _nearly_optimal(bounds, count)
    add_arcs_among(bounds.band.arcs, _on_gateway_routes(bounds, limits, least_z1), kept)
    return kept


def _nearly_optimal(bounds: BandBounds, count: int) -> np.ndarray:
    per_optimum = 1 / np.maximum(bounds.optima[None], 1e-300)
    per_optimum[0, [0, -1]] = np.inf  # One objective alone ties over wide regions.
    detour = bounds.team.array(len(bounds.band.steps), float)
    bounds.each_node(least_detours, bounds.team.shared(per_optimum), detour)
    step = count // SAMPLED_DETOURS + 1
    place = (min(count, len(detour)) - 1) // step
    return detour <= np.partition(detour[::step], place)[place] * bounds.rounding**2


def _on_gateway_routes(bounds: BandBounds, limits: np.ndarray, least_z1: float) -> np.ndarray:
    points, gateways = np.full((GATEWAYS, 2), np.inf), np.zeros(GATEWAYS, np.int64)
    z1_range = float(least_z1), float(limits[-1, 0])
    best_gateways(bounds.weights, *bounds.distances, bounds.z1_parts, z1_range, points, gateways)
    new = np.flatnonzero(is_under(points, limits))
    gateways = gateways[new[efficient(points[new], Accuracy())]]
    from_source, to_target = bounds.distances
    passed = np.zeros((2, bounds.band.nodes), np.int32)
    follow(bounds.band.arcs, bounds.weights, to_target, gateways, passed[0])
    follow(bounds.backward, bounds.weights, from_source, gateways, passed[1])
    return (passed[0] | passed[1]) != 0
