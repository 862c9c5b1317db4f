"""Every objective's cost of arcs and of routes."""

from collections.abc import Sequence

import numpy as np
from numba import int64, uint64

from ..exact.routes import compensated
from ..jit import kernel
from ..networks.arcs import Arcs, arc_at, arc_range


def costs_of(
    pairs: Sequence[Arcs], tails: np.ndarray, arcs: np.ndarray, of_first_pair: np.ndarray | None
) -> np.ndarray:
    """A row for each objective, and a column for each arc. The first pair's may be known."""
    costs = np.empty((2 * len(pairs), len(arcs)))
    for number, pair in enumerate(pairs):
        if number or of_first_pair is None:
            _price(pair, tails, arcs, costs[2 * number], costs[2 * number + 1])
        else:
            costs[0], costs[1] = of_first_pair[::2], of_first_pair[1::2]
    return costs


def totals_of(costs: np.ndarray) -> np.ndarray:
    totals = np.empty(len(costs))
    _add_rows(costs, totals)
    return totals


@kernel
def _price(
    pair: Arcs, tails: np.ndarray, arcs: np.ndarray, first: np.ndarray, second: np.ndarray
) -> None:
    tail, row = -1, 0
    for index in range(len(arcs)):
        if tails[uint64(index)] != tail:
            tail = int64(tails[uint64(index)])
            row = arc_range(pair, tail)[2]
        _, first[uint64(index)], second[uint64(index)] = arc_at(pair, tail, arcs[index], row)


@kernel
def _add_rows(costs: np.ndarray, totals: np.ndarray) -> None:
    for row in range(len(costs)):
        total, lost = 0.0, 0.0
        for column in range(costs.shape[1]):
            total, lost = compensated(total, lost, costs[row, uint64(column)])
        totals[row] = total
