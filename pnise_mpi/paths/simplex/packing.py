"""A task's routes, packed: each is a list of *pieces*, and neighbours share most of theirs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import uint64

from ...result import Route
from ..jit import kernel
from ..networks.naming import RasterNaming
from ..networks.numbering import Numbering
from ..solver import RouteSolver
from .braid import HEAD_BITS, HEAD_MASK
from .finishing import Finds

Renumber = Callable[[np.ndarray], np.ndarray]


@dataclass
class PackedRoutes(Sequence[Route]):
    numbering: Numbering
    first_nodes: np.ndarray
    route_starts: np.ndarray  # In `pieces`.
    pieces: np.ndarray
    piece_starts: np.ndarray  # In `heads`, and in `arcs`.
    heads: np.ndarray  # Nodes of the network.
    renumber: Renumber = np.asarray  # From cells or a graph's nodes to what users call them.
    arcs: np.ndarray | None = None  # A graph's, as users number them; negative for a link.

    @property
    def nbytes(self) -> int:
        return sum(getattr(part, "nbytes", 0) for part in vars(self).values())

    def __len__(self) -> int:
        return len(self.first_nodes)

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        pieces = self.pieces[self.route_starts[index] : self.route_starts[index + 1]]
        steps = places_in(pieces, self.piece_starts)
        path = np.empty(len(steps) + 1, np.int64)
        path[0], path[1:] = self.first_nodes[index], self.heads[steps]
        if self.arcs is None:
            cells = self.renumber(self.numbering.cells(path))
            return Route(cells.astype(np.int32) if cells.max() < 2**31 else cells)
        is_real = self.arcs[steps] >= 0
        places = self.numbering.graph_nodes(path, is_real)
        return Route(self.renumber(places), self.arcs[steps[is_real]])


@dataclass
class Names:
    """The part of a graph's list of names that some routes need."""

    places: np.ndarray  # Ascending.
    names: np.ndarray

    def __call__(self, places: np.ndarray) -> np.ndarray:
        return np.asarray(self.names[self.places.searchsorted(places)])


def places_in(pieces: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The ranges from starts[piece] to starts[piece + 1], one after another."""
    firsts = starts[pieces]
    sizes = starts[1:][pieces] - firsts
    ends = sizes.cumsum()
    return np.asarray((firsts - ends + sizes).repeat(sizes) + np.arange(sizes.sum()))


class Packer:
    """Collects the routes of one task."""

    def __init__(self, objectives: int) -> None:
        self._points = [np.empty((0, objectives))]
        self._first_nodes: list[int] = []
        self._route_sizes: list[np.ndarray] = []
        self._piece_sizes: list[np.ndarray] = []
        self._pieces: list[np.ndarray] = [np.empty(0, np.int32)]
        self._steps: list[np.ndarray] = [np.empty(0, np.int64)]
        self._piece_count = 0

    def add_path(self, z: np.ndarray, nodes: np.ndarray, arcs: np.ndarray) -> None:
        ends, only = np.array([0, len(arcs)], np.int32), np.array([0, 1], np.int32)
        self.add(Finds(z[None], only, only[:1]), nodes[0], ends, arcs << HEAD_BITS | nodes[1:])

    def add(self, finds: Finds, source: int, first_step: np.ndarray, steps: np.ndarray) -> None:
        """Routes in a braid that has these steps."""
        z, starts, strands = finds
        numbers = np.full(len(first_step), -1, np.int32)
        pieces, sizes = np.empty((2, len(strands)), np.int32)
        copies = np.empty(len(steps), np.int64)
        count, length = _gather(
            strands, first_step, steps, self._piece_count, numbers, pieces, sizes, copies
        )
        self._points.append(z.copy())
        self._first_nodes += [source] * len(z)
        self._route_sizes.append(starts[1:] - starts[:-1])
        self._pieces.append(pieces)
        self._piece_sizes.append(sizes[:count])
        self._steps.append(copies[:length].copy())
        self._piece_count += count

    def points(self) -> np.ndarray:
        return np.concatenate(self._points)

    def routes(self, solver: RouteSolver, query: int) -> PackedRoutes:
        steps, naming = np.concatenate(self._steps), solver.naming
        numbering = naming.numbering(solver.trips[query])
        routes = PackedRoutes(
            numbering,
            np.array(self._first_nodes, np.int64),
            np.concatenate([[0], *self._route_sizes]).cumsum(),
            np.concatenate(self._pieces).astype(np.min_scalar_type(self._piece_count)),
            np.concatenate([[0], *self._piece_sizes]).cumsum().astype(np.int32),
            (steps & HEAD_MASK).astype(np.uint32),
        )
        if isinstance(naming, RasterNaming):
            routes.renumber = naming.renumber
            return routes
        routes.arcs = naming.arc_ids[steps >> HEAD_BITS]
        if naming.node_ids is not None:
            places = np.unique(np.r_[routes.first_nodes, routes.heads] % numbering.places)
            routes.renumber = Names(places, naming.node_ids[places])
        return routes


@kernel
def _gather(
    strands: np.ndarray,
    first_step: np.ndarray,
    steps: np.ndarray,
    first_number: int,
    numbers: np.ndarray,
    pieces: np.ndarray,
    sizes: np.ndarray,
    copies: np.ndarray,
) -> tuple[int, int]:
    """Make a piece of each strand when it first comes up. Return the pieces and their steps."""
    count, length = 0, 0
    for index in range(len(strands)):
        strand = strands[index]
        if numbers[strand] < 0:
            numbers[strand] = first_number + count
            sizes[count] = first_step[strand + 1] - first_step[strand]
            count += 1
            for step in range(first_step[strand], first_step[strand + 1]):
                copies[uint64(length)] = steps[uint64(step)]
                length += 1
        pieces[index] = numbers[strand]
    return count, length
