"""Copying a corridor out of the network."""

import numpy as np

from ..networks.network import Trip
from ..networks.subgraph import Chosen, copy_subgraph, empty_arcs, trimmed, wanders_of
from .braid import HEAD_BITS, Braid
from .wide import FIRST_COST, BlendSearch


def copy_out(search: BlendSearch, query: int, nodes: np.ndarray) -> Braid:
    """Every arc between `nodes`, which are in order. Its excesses have yet to be measured."""
    trip, pair = search.solver.trips[query], search.pairs[0].trips[query].network
    nodes = _between_ends(nodes, trip, search.solver.naming.numbering(trip).real_nodes)
    ascending, order = np.unique(nodes, return_inverse=True)
    listed = Chosen(ascending, np.full(len(nodes), 1e300), np.zeros(len(nodes)))
    listed.to_target[order[0]], listed.room[order[-1]] = np.inf, -1  # None comes back or goes on.
    copy = empty_arcs(len(nodes), min(len(nodes) * pair.max_degree, pair.arcs))
    count = copy_subgraph(pair, search.solver.searches.subsets, FIRST_COST, listed, order, copy)
    arcs, numbers = trimmed(*copy)

    tail = np.repeat(np.arange(len(nodes), dtype=np.int32), np.diff(arcs.first_out))
    head, numbers = arcs.head.view(np.int32), numbers.astype(np.int64)
    cost = search.costs_of(query, nodes.astype(np.int64)[tail], numbers, arcs.cost)
    excess, routes = np.empty(cost.shape, np.uint16), np.zeros(count, np.uint8)
    first_step, steps = np.arange(count + 1, dtype=np.int32), numbers << HEAD_BITS | nodes[head]
    wanders = wanders_of(arcs, nodes, trip.ruler)
    return Braid(tail, head, cost, wanders, excess, routes, first_step, steps, len(nodes))


def _between_ends(nodes: np.ndarray, trip: Trip, first_hub: int) -> np.ndarray:
    """Tiles give hubs no progress. Those of the source are numbered before it, leaves first."""
    inner = nodes[(nodes != trip.source) & (nodes != trip.target)]
    hubs = np.sort(inner[inner >= first_hub])
    first, last = hubs[hubs < trip.source][::-1], hubs[hubs > trip.source]
    in_order = [trip.source], first, inner[inner < first_hub], last, [trip.target]
    return np.concatenate(in_order).astype(np.uint32)
