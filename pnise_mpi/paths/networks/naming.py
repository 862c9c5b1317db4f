"""From a path of a network to a route as users see it.

A *step* stands for an arc of a path in 32 bits: on a raster its head, and on a graph its number.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...result import Route
from .arcs import Csr
from .network import Trip
from .numbering import Numbering


@dataclass
class RasterNaming:
    renumber: Callable[[np.ndarray], np.ndarray] = np.asarray  # From a window's cells to the map's.
    arrays_a_route = 1

    def numbering(self, trip: Trip) -> Numbering:
        return Numbering.of(trip.network)

    def route(self, trip: Trip, nodes: np.ndarray, arcs: np.ndarray) -> Route:
        return Route(self.renumber(self.numbering(trip).cells(nodes)), None)

    def steps(self, heads: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        return heads

    def heads(self, trip: Trip, steps: np.ndarray) -> np.ndarray:
        return steps


@dataclass
class GraphNaming:
    copies: Numbering
    node_ids: np.ndarray | None  # None if the nodes have names instead.
    arc_ids: np.ndarray  # Negative for an arc that only joins stops.
    arrays_a_route = 2

    def numbering(self, trip: Trip) -> Numbering:
        return self.copies

    def route(self, trip: Trip, nodes: np.ndarray, arcs: np.ndarray) -> Route:
        ids = self.arc_ids[arcs]
        places = self.copies.graph_nodes(nodes, ids >= 0)
        return Route(places if self.node_ids is None else self.node_ids[places], ids[ids >= 0])

    def steps(self, heads: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        return arcs

    def heads(self, trip: Trip, steps: np.ndarray) -> np.ndarray:
        assert isinstance(trip.network.forward, Csr)
        return np.asarray(trip.network.forward.head[steps])


Naming = RasterNaming | GraphNaming
