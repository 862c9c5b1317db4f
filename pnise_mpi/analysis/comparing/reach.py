"""Searching as much of a map as the routes within some share of the best cost can reach.

A route that leaves a window first reaches its *ring*, the cells along its open sides, and later
comes from there to the target. The window grows until those two ways cost more than is allowed.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...geo.window import Window
from ...memory import require_memory
from ...problems.graph import GraphProblem
from ...problems.windows.held_warnings import held_warnings
from ...problems.windows.proof import RING_DEPTH
from .weighted_network import WeightedNetwork

BYTES_A_CELL, BYTES_A_LAYER = 70, 16
RINGS = np.s_[:RING_DEPTH], np.s_[-RING_DEPTH:], np.s_[:, :RING_DEPTH], np.s_[:, -RING_DEPTH:]


class Reach(NamedTuple):
    network: WeightedNetwork
    ahead: np.ndarray  # Each node's distance from the source,
    behind: np.ndarray  # and to the target.


def part_of(problem: Any, query: int, is_whole: bool = False) -> Any:
    """The problem of one query, on the whole map or else on the window that its run proved."""
    if isinstance(problem, GraphProblem):
        return replace(problem, stops=[problem.stops[query]])
    part, cure = problem.part(query), "--within P needs only a part of it"
    return _widened(part, query, Window.whole(part.grid), cure) if is_whole else part


def reach_of(network: WeightedNetwork, query: int, within: float) -> Reach:
    """Of the network, or of a wider one. `within` is a share of the best route's cost."""
    while True:
        part = network.part
        reach = Reach(network, network.distances(), network.distances(back=True))
        if isinstance(part, GraphProblem) or not (sides := _sides_reached(reach, within)).any():
            return reach
        del reach
        wider = part.core.padded(sides * (np.repeat(part.core.shape, 2) // 3 + 1), part.grid)
        part = _widened(part, query, wider, "a smaller --within keeps the routes nearer")
        network = WeightedNetwork(part, network.weight)


def _sides_reached(reach: Reach, within: float) -> np.ndarray:
    network, part = reach.network, reach.network.part
    if not (is_open := part.core.open_sides(part.grid)).any():
        return np.asarray(is_open)
    ways = []
    for distances, end in ((reach.ahead, 0), (reach.behind, -1)):
        by_cell = network.by_place(distances)
        # An end that is an area may have cells beyond the window, from which the way is free.
        least = 0 if part.beyond[0][end] else [by_cell[ring].min() for ring in RINGS]
        ways.append(np.where(is_open, least, np.inf))
    out, back = ways
    limit = reach.ahead[network.target] * (1 + within) * (1 + 1e-9)
    return np.asarray(is_open & (np.minimum(out + back.min(), out.min() + back) <= limit))


def _widened(part: Any, query: int, window: Window, cure: str) -> Any:
    if window == part.core:
        return part
    needed = window.size * (BYTES_A_CELL + BYTES_A_LAYER * len(part.layers))
    require_memory(needed, "searching {:,} x {:,} cells".format(*window.shape), cure)
    with held_warnings():  # The run gave them.
        return part.raster.clip(window, [query])
