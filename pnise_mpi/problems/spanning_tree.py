"""The minimum spanning tree, on SciPy's solver."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import NoSolutionError
from .base import Maximize, Problem, WeightedProblem, describe, floors_of_sums
from .edges import Edges, make_edges
from .objectives import blend, listed_costs

MOST_NAMED_EDGES = 100_000  # The names of more would slow every checkpoint.


def spanning_tree_problem(
    tails: Any,
    heads: Any,
    cost1: Any,
    cost2: Any = None,
    *,
    maximize: Maximize = False,
    names: Sequence[str] = ("cost1", "cost2"),
) -> Problem:
    """Join all nodes by undirected edges. A solution is the positions of a tree's edges.

    `cost1` may be a list of every objective's costs.
    """
    (costs,) = listed_costs(1, cost1, cost2)
    return SpanningTreeProblem(make_edges(tails, heads, costs), maximize, names)


class SpanningTreeProblem(WeightedProblem):
    def __init__(self, edges: Edges, maximize: Maximize, names: Sequence[str]) -> None:
        from scipy.sparse.csgraph import connected_components

        self._nodes, self._costs = len(edges.names), edges.cost.T
        count = len(self._costs)
        self.description = describe("spanning-tree", edges.content, names, maximize, count)
        if len(edges.tail) <= MOST_NAMED_EDGES:
            self.description.part_names = {
                "tails": list(map(str, edges.names[edges.tail].tolist())),
                "heads": list(map(str, edges.names[edges.head].tolist())),
            }
        self.set_accuracy(floors_of_sums(self._costs, self._nodes))

        # A matrix has one entry for each pair of nodes, so group parallel edges.
        keys = np.minimum(edges.tail, edges.head) * self._nodes + np.maximum(edges.tail, edges.head)
        self._by_pair = np.argsort(keys, kind="stable")
        pairs, self._pair_starts = np.unique(keys[self._by_pair], return_index=True)
        self._low, self._high = (ends.astype(np.int32) for ends in np.divmod(pairs, self._nodes))

        parts, part = connected_components(self._matrix(np.ones(len(pairs))), directed=False)
        if parts > 1:
            raise NoSolutionError(
                f"the graph is disconnected, in {parts} parts: no edges join "
                f"{edges.names[0]} to {edges.names[(part != part[0]).argmax()]}"
            )

    def warm_up(self) -> None:
        import scipy.sparse.csgraph  # noqa: F401

    def minimise(self, weights: Sequence[float]) -> tuple[Sequence[float], Any]:
        from scipy.sparse.csgraph import minimum_spanning_tree

        # Only the order of the edges matters. Ranks, unlike costs, are never zero, which SciPy
        # takes for no edge, and they say which edge was chosen.
        order = np.argsort(blend(weights, self._costs), kind="stable")
        rank = np.empty(len(order))
        rank[order] = np.arange(1, len(order) + 1)
        best = np.minimum.reduceat(rank[self._by_pair], self._pair_starts)
        tree = np.sort(order[minimum_spanning_tree(self._matrix(best)).data.astype(int) - 1])
        return [math.fsum(cost[tree]) for cost in self._costs], tree

    def _matrix(self, values: np.ndarray) -> Any:
        from scipy.sparse import csr_array

        return csr_array((values, (self._low, self._high)), (self._nodes, self._nodes))
