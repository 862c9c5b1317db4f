"""A rank's own copy of a network, whose first cost is a blend of all the objectives.

The objectives come in *pairs*: networks of two costs each, alike in all else.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from numba import int64, uint64

from ..jit import helper, kernel
from ..networks.arcs import Arcs, Csr, Raster, Staged
from ..networks.network import Network
from ..solver import RouteSolver

MOST_PAIRS = 3
RUN = 8  # Cells are blended in runs of this many.
Costs = tuple[np.ndarray, ...]  # The `cost` of each pair, and then repeats, up to MOST_PAIRS.


class Blender:
    """`solver` searches the blend, at the weight (1, 0). Cells that are not blended cost inf."""

    def __init__(self, pairs: Sequence[RouteSolver]) -> None:
        self._networks = [pair.network for pair in pairs]
        trips = pairs[0].trips
        own = _own_networks([trip.network for trip in trips])
        trips = [trip._replace(network=network) for trip, network in zip(trips, own, strict=True)]
        self.solver = replace(pairs[0], trips=trips)

    @contextmanager
    def blended(self, weights: np.ndarray, nodes: np.ndarray | None = None) -> Iterator[None]:
        """Give the arcs between `nodes`, or all arcs, their costs at these weights."""
        own, by_pair = self.solver.network, np.zeros((len(self._networks), 2))
        by_pair.ravel()[: len(weights)] = weights
        own.sample[:, 0] = _weighted([network.sample for network in self._networks], by_pair)
        for side in ("forward", "backward")[: 1 + (own.forward is not own.backward)]:
            arcs, given = getattr(own, side), [getattr(n, side) for n in self._networks]
            if isinstance(arcs, Csr):
                listed = np.arange(own.nodes, dtype=np.uint32) if nodes is None else nodes
                _blend_arcs(_costs(given), by_pair, arcs.first_out, listed, arcs.cost)
            elif isinstance(arcs, Staged):
                arcs.turn_cost[..., 0] = _weighted([one.turn_cost for one in given], by_pair)
        if isinstance(own.forward, Csr):
            yield
            return
        raster, costs = _raster(own.forward), _costs([_raster(n.forward) for n in self._networks])
        is_needed = np.full(-(-len(raster.cost) // (2 * RUN)), nodes is None)
        if nodes is not None:
            cells = raster.rows * raster.columns
            _mark_runs(nodes, cells, raster.columns, own.ruler.heading_bits, is_needed)
        runs = np.flatnonzero(is_needed)
        _blend_runs(costs, by_pair, runs, raster.cost)
        yield
        _close_runs(runs, raster.cost)


def _raster(arcs: Arcs) -> Raster:
    assert not isinstance(arcs, Csr)
    return arcs.raster if isinstance(arcs, Staged) else arcs


def _costs(layouts: Sequence[Csr | Raster]) -> Costs:
    return tuple(layouts[min(pair, len(layouts) - 1)].cost for pair in range(MOST_PAIRS))


def _weighted(arrays: list[np.ndarray], by_pair: np.ndarray) -> np.ndarray:
    return np.asarray(sum(array @ pair for array, pair in zip(arrays, by_pair, strict=True)))


def _own_networks(networks: list[Network]) -> list[Network]:
    """The same networks with new arrays of costs, which they share as they did the old ones."""
    first = networks[0]
    sample, tiling = np.zeros_like(first.sample), first.tiling
    if isinstance(first.forward, Csr):
        assert isinstance(first.backward, Csr)
        ahead = behind = first.forward._replace(cost=np.zeros(len(first.forward.cost)))
        if first.backward is not first.forward:
            behind = first.backward._replace(cost=np.zeros(len(first.backward.cost)))
        return [replace(first, forward=ahead, backward=behind, sample=sample)] * len(networks)

    assert tiling is not None
    raster = _raster(first.forward)._replace(cost=np.zeros(len(tiling.cost)))
    raster.cost[::2] = np.inf
    tiling = tiling._replace(cost=raster.cost)
    if isinstance(first.forward, Raster):
        own = replace(first, forward=raster, backward=raster, sample=sample, tiling=tiling)
        return [own] * len(networks)

    turn_costs = np.zeros((2, *first.forward.turn_cost.shape))

    def staged(arcs: Arcs, side: int) -> Staged:
        assert isinstance(arcs, Staged)
        return arcs._replace(raster=raster, turn_cost=turn_costs[side])

    return [
        replace(
            network,
            forward=staged(network.forward, 0),
            backward=staged(network.backward, 1),
            sample=sample,
            tiling=tiling,
        )
        for network in networks
    ]


@helper
def _blend(costs: Costs, by_pair: np.ndarray, index: int) -> float:
    first, second = uint64(2 * index), uint64(2 * index + 1)
    total = by_pair[0, 0] * costs[0][first] + by_pair[0, 1] * costs[0][second]
    if len(by_pair) > 1:
        total += by_pair[1, 0] * costs[1][first] + by_pair[1, 1] * costs[1][second]
    if len(by_pair) > 2:
        total += by_pair[2, 0] * costs[2][first] + by_pair[2, 1] * costs[2][second]
    return total


@kernel
def _blend_arcs(
    costs: Costs, by_pair: np.ndarray, first_out: np.ndarray, nodes: np.ndarray, blend: np.ndarray
) -> None:
    for node in nodes:
        for arc in range(first_out[node], first_out[node + 1]):
            blend[uint64(2 * arc)] = _blend(costs, by_pair, arc)


@kernel
def _mark_runs(
    nodes: np.ndarray, cells: int, columns: int, heading_bits: int, is_needed: np.ndarray
) -> None:
    """Of the ascending nodes' cells, and of those beside them, which a knight's move may cross."""
    leg_start = 0
    for node in nodes:
        while (int64(node) >> heading_bits) - leg_start >= cells:
            leg_start += cells
        cell = (int64(node) >> heading_bits) - leg_start
        for beside in (cell - columns, cell - 1, cell + 1, cell + columns):
            is_needed[uint64(min(max(beside, 0), cells - 1)) // uint64(RUN)] = True


@kernel
def _blend_runs(costs: Costs, by_pair: np.ndarray, runs: np.ndarray, blend: np.ndarray) -> None:
    for run in runs:
        for cell in range(run * RUN, min((run + 1) * RUN, len(blend) // 2)):
            blend[uint64(2 * cell)] = _blend(costs, by_pair, cell)


@kernel
def _close_runs(runs: np.ndarray, blend: np.ndarray) -> None:
    for run in runs:
        for cell in range(run * RUN, min((run + 1) * RUN, len(blend) // 2)):
            blend[uint64(2 * cell)] = np.inf
