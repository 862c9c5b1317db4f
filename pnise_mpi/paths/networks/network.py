"""A network ready to be searched from either end."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import uint64

from ..jit import kernel
from .arcs import Arcs, Csr, Raster, arc_at, arc_range
from .cells import DOUBLE
from .moves import make_raster, store_arcs
from .ruler import Ruler
from .tiling import Tiling, make_tiling

SAMPLES = 512


@dataclass
class Network:
    forward: Arcs
    backward: Arcs  # The same object if the network is symmetric.
    nodes: int
    arcs: int
    max_degree: int
    sample: np.ndarray  # (k, 2): costs of arcs from all over the network.
    ruler: Ruler = Ruler()  # noqa: RUF009 (a tuple)
    tiling: Tiling | None = None  # For a raster without stored arcs.

    @property
    def has_turns(self) -> bool:
        return bool(self.ruler.heading_bits)


class Trip(NamedTuple):
    """A query as the searches see it."""

    network: Network
    source: int
    target: int

    @property
    def ends(self) -> tuple[int, int]:
        return self.source, self.target

    @property
    def ruler(self) -> Ruler:
        return self.network.ruler.between(self.source, self.target)


def raster_network(
    cost1: np.ndarray,
    cost2: np.ndarray,
    moves: np.ndarray,
    lengths: np.ndarray,
    stores_arcs: bool,
    allowed: np.ndarray | None = None,
    narrowest: np.dtype = DOUBLE,
) -> Network:
    raster = make_raster(cost1, cost2, moves, lengths, allowed, narrowest)
    stored = store_arcs(raster) if stores_arcs else None
    arcs = stored or raster
    cells = cost1.size
    count = len(stored.head) if stored else int(np.bitwise_count(raster.open_moves).sum())
    # Sampled from the raster in either case, so that both layouts search alike.
    sample = np.empty((SAMPLES, 2))
    _sample(raster, np.random.default_rng(0).integers(0, cells, SAMPLES), sample)
    sample = sample[~np.isnan(sample[:, 0])]
    down, right = (lengths[len(lengths) // 2, moves.tolist().index(m)] for m in ([1, 0], [0, 1]))
    ruler = Ruler(len(cost1), raster.columns, float(down / right))
    tiling = None if stored else make_tiling(raster, moves)
    return Network(arcs, arcs, cells, count, len(raster.steps), sample, ruler, tiling)


def graph_network(
    nodes: int, tail: np.ndarray, head: np.ndarray, cost: np.ndarray, symmetric: bool
) -> tuple[Network, np.ndarray]:
    """The network of arcs with (m, 2) costs, and each stored arc's place in the arguments."""
    order = np.argsort(tail, kind="stable")
    first_out = np.zeros(nodes + 1, np.int64)
    np.cumsum(np.bincount(tail, minlength=nodes), out=first_out[1:])
    forward = Csr(first_out, head.astype(np.uint32).take(order), cost.take(order, axis=0).ravel())
    sample = cost[np.random.default_rng(0).integers(0, len(cost), SAMPLES)] if len(cost) else cost
    return csr_network(forward, forward if symmetric else reverse(forward), sample), order


def csr_network(forward: Csr, backward: Csr, sample: np.ndarray) -> Network:
    degree = max(int(np.diff(csr.first_out).max()) for csr in (forward, backward))
    return Network(forward, backward, len(forward.first_out) - 1, len(forward.head), degree, sample)


def reverse(csr: Csr, empty: Callable[..., np.ndarray] = np.empty) -> Csr:
    result = Csr(*(empty(len(array), array.dtype) for array in csr))
    result.first_out[:] = 0
    _transpose(csr, result)
    return result


@kernel
def _transpose(csr: Csr, result: Csr) -> None:
    ends = result.first_out
    for head in csr.head:
        ends[head] += 1
    for node in range(1, len(ends)):
        ends[node] += ends[node - 1]
    for node in range(len(ends) - 2, -1, -1):
        for arc in range(csr.first_out[node + 1] - 1, csr.first_out[node] - 1, -1):
            head, cost1, cost2 = arc_at(csr, node, arc, 0)
            ends[uint64(head)] -= 1
            place = ends[uint64(head)]
            result.head[uint64(place)] = node
            result.cost[uint64(2 * place)] = cost1
            result.cost[uint64(2 * place + 1)] = cost2


@kernel
def _sample(raster: Raster, cells: np.ndarray, sample: np.ndarray) -> None:
    for index in range(len(cells)):
        _, moves, row = arc_range(raster, cells[index])
        _, sample[index, 0], sample[index, 1] = arc_at(raster, cells[index], index % moves, row)
