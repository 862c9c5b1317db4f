"""Good first guesses: the best route through each node, at each weight.

Where a band forks, the best routes of one branch are far from optimal at the weights that favour
the other, and only these guesses find them.
"""

import numpy as np
from numba import int64, uint64

from ..jit import kernel
from ..networks.arcs import Csr
from ..vectors import ROW_LANES


@kernel
def best_gateways(
    weights: np.ndarray,
    from_source: np.ndarray,
    to_target: np.ndarray,
    z1_parts: tuple[np.ndarray, np.ndarray],
    z1_range: tuple[float, float],
    points: np.ndarray,
    gateways: np.ndarray,
) -> None:
    """For each equal stretch of z1, lower its row of `points` to the route with the least z2.

    Its entry of `gateways` becomes that route's node * ROW_LANES + lane.
    """
    z1_before, z1_after = z1_parts
    per_z1 = len(points) / (z1_range[1] - z1_range[0])
    for node in range(len(from_source)):
        for lane in range(1, ROW_LANES - 1):
            z1 = z1_before[node, lane] + z1_after[node, lane]
            place = (z1 - z1_range[0]) * per_z1
            if 0 <= place < len(points):
                total = from_source[node, lane] + to_target[node, lane]
                z2 = (total - weights[0, lane] * z1) / weights[1, lane]
                stretch = uint64(int64(place))
                if z2 < points[stretch, 1]:
                    points[stretch, 0], points[stretch, 1] = z1, z2
                    gateways[stretch] = node * ROW_LANES + lane


@kernel
def follow(
    arcs: Csr, weights: np.ndarray, distance: np.ndarray, gateways: np.ndarray, passed: np.ndarray
) -> None:
    """Walk from each gateway down its lane's distances, setting the lane's bit in `passed`."""
    first_out, head, cost = arcs
    for gateway in gateways:
        node, lane = gateway // ROW_LANES, gateway % ROW_LANES
        while not passed[node] >> lane & 1:
            passed[node] |= 1 << lane
            here = distance[node, lane]
            for arc in range(first_out[node], first_out[node + 1]):
                step = weights[0, lane] * cost[2 * arc] + weights[1, lane] * cost[2 * arc + 1]
                if distance[head[arc], lane] + step == here and (step or not passed[head[arc]]):
                    node = int64(head[arc])
                    break


@kernel
def add_arcs_among(arcs: Csr, is_chosen: np.ndarray, kept: np.ndarray) -> None:
    for node in range(len(is_chosen)):
        if is_chosen[node]:
            for arc in range(arcs.first_out[node], arcs.first_out[node + 1]):
                kept[arc] |= is_chosen[arcs.head[arc]]
