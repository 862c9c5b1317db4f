"""Copying a corridor out of the whole network."""

import numpy as np
from numba import int64, uint64

from ..corridors.blend import FROM_SOURCE, TO_TARGET, Blend, mix
from ..corridors.corridor import Corridor
from ..jit import kernel
from ..networks.arcs import Csr
from ..networks.network import Trip
from ..networks.subgraph import Chosen

# Finer differences in progress are mostly the bounds' rounding. Nodes that tie keep the network's
# order, in which neighbours are near each other in memory.
PROGRESS_STEPS = 1 << 22


def in_order(trip: Trip, corridor: Corridor) -> tuple[Chosen, np.ndarray]:
    """The corridor's nodes, and their order from the source to the target."""
    nodes, keys = corridor.nodes, np.empty(len(corridor.nodes), np.int64)
    chosen = Chosen(nodes, *np.empty((2, len(nodes))))
    corridor.refine()
    _blend_bounds(*corridor.ends, corridor.blend, chosen, keys)
    source, target = ends = nodes.searchsorted(np.array(trip.ends, np.uint32))
    chosen.to_target[source], chosen.room[target] = np.inf, -1  # No route comes back or goes on.
    keys[ends] = ends + np.array([-4, 4]) * (PROGRESS_STEPS << 32)
    keys.sort()
    return chosen, keys & 0xFFFFFFFF


@kernel
def _blend_bounds(
    left: np.ndarray, right: np.ndarray, blend: Blend, chosen: Chosen, keys: np.ndarray
) -> None:
    """A key is a node's progress, and then its index.

    Progress rises along the shortest routes from the source, and along those to the target.
    """
    for index in range(len(left)):
        before = mix(blend, left, right, index, FROM_SOURCE)
        after = mix(blend, left, right, index, TO_TARGET)
        chosen.room[index], chosen.to_target[index] = blend.limit - before, after
        progress = (before - after) / blend.limit
        keys[index] = int64(max(min(progress, 2.0), -2.0) * PROGRESS_STEPS) << 32 | index


@kernel
def make_strands(arcs: Csr, nodes: int, wanders: np.ndarray, strands: np.ndarray) -> None:
    for tail in range(nodes):
        for arc in range(arcs.first_out[tail], arcs.first_out[tail + 1]):
            strand = strands[uint64(arc)]
            strand.tail, strand.head = tail, arcs.head[uint64(arc)]
            strand.first_step, strand.routes, strand.wander = arc, 0, wanders[uint64(arc)]
            strand.cost1, strand.cost2 = arcs.cost[uint64(2 * arc)], arcs.cost[uint64(2 * arc + 1)]
    strands[len(wanders)].first_step = len(wanders)
