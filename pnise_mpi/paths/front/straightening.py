"""Straightening routes where they cost nothing, and so the label search has let them wander."""

import numpy as np

from ..networks.network import Trip
from ..networks.subgraph import wanders_of
from .band import Band
from .workspace import Routes


def free_arcs(band: Band) -> np.ndarray:
    return (band.arcs.cost[::2] == 0) & (band.arcs.cost[1::2] == 0)


def straightened(routes: Routes, band: Band, is_free: np.ndarray, trip: Trip) -> Routes:
    """Make each free stretch as short as it can be. The routes' steps are the band's arcs."""
    firsts, lasts = _free_stretches(routes, is_free)
    if not len(firsts):
        return routes
    ground = _FreeGround(band, is_free, trip)
    along = np.r_[0, np.cumsum(ground.lengths[routes.steps])]
    ends = zip(ground.tails[routes.steps[firsts]], band.arcs.head[routes.steps[lasts]], strict=True)
    stretches = sorted(zip(ends, along[lasts + 1] - along[firsts], firsts, lasts, strict=True))
    shortcuts = [
        (first, last, arcs)
        for (start, end), length, first, last in stretches
        if (arcs := ground.shorter_way(start, end, length)) is not None
    ]
    pieces, done, growth = [], 0, np.zeros(len(routes.steps) + 1, np.int64)
    for first, last, arcs in sorted(shortcuts, key=lambda shortcut: shortcut[0]):
        pieces += [routes.steps[done:first], arcs]
        done, growth[last + 1] = last + 1, len(arcs) - (last + 1 - first)
    steps = np.concatenate([*pieces, routes.steps[done:]])
    return Routes(routes.values, routes.starts + np.cumsum(growth)[routes.starts], steps)


def _free_stretches(routes: Routes, is_free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first and the last step of each run of two or more free arcs."""
    free = is_free[routes.steps]
    follows = np.r_[False, free[1:] & free[:-1], False]
    follows[routes.starts] = False
    changes = np.diff(follows.astype(np.int8))
    return np.flatnonzero(changes > 0), np.flatnonzero(changes < 0)


class _FreeGround:
    """Shortest ways over a band's free arcs. Ask for those of one start together."""

    def __init__(self, band: Band, is_free: np.ndarray, trip: Trip) -> None:
        from scipy.sparse import csr_array

        self.tails = np.repeat(np.arange(band.nodes), np.diff(band.arcs.first_out))
        in_network = np.zeros(band.nodes, np.int64)
        in_network[band.arcs.head], in_network[band.source] = band.steps, trip.source
        arcs = np.flatnonzero(is_free)
        tails, heads = self.tails[arcs], band.arcs.head[arcs].astype(np.int64)
        self.lengths = wanders_of(band.arcs, in_network, trip.ruler)
        self._keys, distinct = np.unique(tails * band.nodes + heads, return_index=True)
        self._arcs, shape = arcs[distinct].astype(np.uint32), (band.nodes, band.nodes)
        self._matrix = csr_array(
            (self.lengths[self._arcs], (tails[distinct], heads[distinct])), shape
        )
        self._start, self._ways = -1, dict[int, np.ndarray]()

    def shorter_way(self, start: int, end: int, length: float) -> np.ndarray | None:
        from scipy.sparse.csgraph import dijkstra

        if start != self._start:
            self._start, self._ways = start, {}
            self._distances, self._before = dijkstra(self._matrix, True, start, True)
        if self._distances[end] >= length * (1 - 1e-6):
            return None
        if end not in self._ways:
            nodes = [int(end)]
            while nodes[-1] != start:
                nodes.append(int(self._before[nodes[-1]]))
            way = np.array(nodes[::-1])
            keys = way[:-1] * len(self._distances) + way[1:]
            self._ways[end] = self._arcs[self._keys.searchsorted(keys)]
        return self._ways[end]
