"""From the nodes of a network to the cells or graph nodes that they stand for."""

from typing import NamedTuple

import numpy as np

from .arcs import Staged
from .network import Network


class Numbering(NamedTuple):
    """A node is (leg * places + place) * headings + heading. Any higher one is virtual."""

    places: int
    legs: int = 1
    headings: int = 1

    @classmethod
    def of(cls, network: Network) -> "Numbering":
        arcs = network.forward
        if not isinstance(arcs, Staged):
            return cls(network.nodes)
        cells, headings = len(arcs.is_stop), len(arcs.first_choice)
        return cls(cells, arcs.first_hub // (cells * headings), headings)

    @property
    def real_nodes(self) -> int:
        return self.places * self.legs * self.headings

    def cells(self, path: np.ndarray) -> np.ndarray:
        """The cells of a path over a raster. A via cell, which is in two legs, comes once."""
        if self.real_nodes == self.places and path[0] < self.places:
            return path
        cells = path[path < self.real_nodes] // self.headings % self.places
        return cells[np.r_[True, cells[1:] != cells[:-1]]]

    def straight_start(self, path: np.ndarray) -> np.ndarray:
        """The real nodes of a path, setting out in the heading of its first move.

        A search may start in any heading whose first turn is free at its own weight.
        """
        path = path[path < self.real_nodes]
        cells = path // self.headings % self.places
        moved = int((cells != cells[0]).argmax())
        path[:moved] += path[moved] % self.headings - path[0] % self.headings
        return path

    def graph_nodes(self, path: np.ndarray, is_real_arc: np.ndarray) -> np.ndarray:
        """The first real node of a path over a graph, and the head of each of its real arcs."""
        first = path[(path < self.real_nodes).argmax()]
        return np.append(first, path[1:][is_real_arc]) % self.places

    def least(self, values: np.ndarray) -> np.ndarray:
        """For each place, the least of its nodes' values."""
        by_place = values[: self.real_nodes].reshape(self.legs, self.places, self.headings)
        return np.asarray(by_place.min(axis=(0, 2)))
