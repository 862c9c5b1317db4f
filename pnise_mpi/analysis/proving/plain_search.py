"""Looks for a route under given limits, by Martins's label search on NumPy and SciPy.

It shares no code with the solver's search. A label is the two costs of a route from the source to
a node. Labels are extended in order of z1, many at a time, and one goes when another at its node
is as good in both costs, or when no way on to the target can keep it under a limit.
"""

from typing import Any, NamedTuple

import numpy as np

from .explicit_network import Arcs, Reference

# Labels are compared on a grid of this many bits, so that sums which differ only by rounding tie.
GRID_BITS = 42
MOST_NODES = 2 ** (62 - GRID_BITS)
MOST_LABELS_AT_ONCE = 10_000_000
# Effort is counted in labels. These are the equivalents of the other work.
EFFORT_AN_ARC, EFFORT_A_ROUND = 0.25, 1000


class TooLargeError(Exception):
    """The search would take more than its effort."""


class Labels(NamedTuple):
    node: np.ndarray
    z1: np.ndarray
    z2: np.ndarray

    def at(self, index: np.ndarray) -> "Labels":
        return Labels(self.node[index], self.z1[index], self.z2[index])

    def joined(self, other: "Labels") -> "Labels":
        return Labels(*map(np.concatenate, zip(self, other, strict=True)))


class PlainSearch:
    def __init__(self, limits: np.ndarray, weight: np.ndarray, effort: float) -> None:
        """`limits` has z1 ascending and z2 descending. The weight decides only the speed."""
        self._limits, self._weight, self._effort = limits, weight, effort
        self._grid = np.maximum(limits.max(axis=0), 1e-290) / 2**GRID_BITS
        self._highest = _window_maxima(limits @ weight)
        self.spent = 0.0

    def find(self, reference: Reference, query: int) -> tuple[float, float] | None:
        """The costs of a route that lies strictly under a limit, or None if there is none."""
        arcs = self._near_arcs(reference, query)
        if arcs is None:
            return None
        self._bounds = [_to_target(arcs, weight) for weight in ((1, 0), (0, 1), self._weight)]
        least_z2 = np.full(len(arcs.first_out) - 1, np.iinfo(np.int64).max)
        waiting = self._promising(Labels(np.array([arcs.source]), np.zeros(1), np.zeros(1)))
        width = np.median(steps) if len(steps := arcs.costs[0][arcs.costs[0] > 0]) else 0.0
        while len(waiting.node):
            # Earlier windows have less z1, so a label must beat their least z2 at its node.
            window_end = waiting.z1.min() + width
            settled = waiting.at(np.empty(0, int))
            while (is_due := waiting.z1 <= window_end).any():
                self._spend(EFFORT_A_ROUND + len(settled.node) + len(waiting.node) / 20)
                due, waiting = waiting.at(is_due), waiting.at(~is_due)
                due = due.at(self._on_grid(due.z2, 1) < least_z2[due.node])
                settled, fresh = self._merged(settled, due)
                for index in np.flatnonzero(fresh.node == arcs.target):
                    return float(fresh.z1[index]), float(fresh.z2[index])
                waiting = waiting.joined(self._promising(self._extended(fresh, arcs)))
            np.minimum.at(least_z2, settled.node, self._on_grid(settled.z2, 1))
        return None

    def _near_arcs(self, reference: Reference, query: int) -> Arcs | None:
        """The arcs of routes that cost less, at the weight, than the highest limit."""
        from scipy.sparse.csgraph import dijkstra

        arcs, (w1, w2) = reference.arcs(query), self._weight
        self._spend(EFFORT_AN_ARC * len(arcs.head))
        most = max(self._highest.max() * (1 + 1e-13), 0)
        reach = dijkstra(reference.matrix(w1, w2, query=query), indices=arcs.source, limit=most)
        room = most - reach[arcs.target]
        if not room >= 0:
            return None
        # A route exceeds the optimum by the sum of its arcs' excesses.
        tail = np.repeat(np.arange(len(reach), dtype=np.int32), np.diff(arcs.first_out))
        with np.errstate(invalid="ignore"):
            excess = self._weight @ arcs.costs + reach[tail] - reach[arcs.head]
        near = np.flatnonzero(np.abs(excess) <= room)
        tail, head, excess = tail[near], arcs.head[near], np.maximum(excess[near], 0)
        onward = dijkstra(_graph(head, tail, excess, len(reach)), indices=arcs.target, limit=room)
        is_kept = excess + onward[head] <= room
        near, tail, head = near[is_kept], tail[is_kept], head[is_kept]

        nodes = np.unique(np.r_[tail, head, arcs.source, arcs.target])
        if len(nodes) > MOST_NODES:
            raise TooLargeError
        self._spend(len(near))
        first_out = np.r_[tail.searchsorted(nodes), len(tail)]
        ends = nodes.searchsorted([arcs.source, arcs.target]).tolist()
        return Arcs(first_out, nodes.searchsorted(head), arcs.costs.take(near, axis=1), *ends)

    def _extended(self, labels: Labels, arcs: Arcs) -> Labels:
        first = arcs.first_out[labels.node]
        counts = arcs.first_out[labels.node + 1] - first
        if (total := int(counts.sum())) > MOST_LABELS_AT_ONCE:
            raise TooLargeError
        self._spend(total)
        label = np.repeat(np.arange(len(counts)), counts)
        arc = np.arange(total) + (first - np.cumsum(counts) + counts)[label]
        z1, z2 = labels.z1[label] + arcs.costs[0][arc], labels.z2[label] + arcs.costs[1][arc]
        return Labels(arcs.head[arc], z1, z2)

    def _promising(self, labels: Labels) -> Labels:
        """Those that could end under some limit: in z1, in z2 and at the weight."""
        (node, z1, z2), (w1, w2) = labels, self._weight
        rest1, rest2, rest = (bound[node] for bound in self._bounds)
        first = self._limits[:, 0].searchsorted(z1 + rest1, "right")
        end = (-self._limits[:, 1]).searchsorted(-(z2 + rest2))
        some = np.flatnonzero(first < end)
        first, end = first[some], end[some]
        level = np.log2(end - first).astype(int)
        highest = np.maximum(self._highest[level, first], self._highest[level, end - (1 << level)])
        return labels.at(some[(w1 * z1 + w2 * z2 + rest)[some] <= highest])

    def _merged(self, old: Labels, new: Labels) -> tuple[Labels, Labels]:
        """All that no other at their node equals or dominates, and the new ones among those."""
        both = old.joined(new)
        node, z2 = both.node.astype(np.int64) << GRID_BITS + 1, self._on_grid(both.z2, 1)
        order = np.lexsort((z2, node + self._on_grid(both.z1, 0)))
        falling = (z2 - node)[order]  # It falls at each new node, so one running minimum serves.
        kept = order[
            np.diff(np.minimum.accumulate(falling), prepend=np.iinfo(np.int64).max // 2) < 0
        ]
        return both.at(kept), both.at(kept[kept >= len(old.node)])

    def _on_grid(self, values: np.ndarray, objective: int) -> np.ndarray:
        return (values / self._grid[objective]).astype(np.int64)

    def _spend(self, effort: float) -> None:
        if self.spent + effort > self._effort:
            raise TooLargeError
        self.spent += effort


def _graph(tail: np.ndarray, head: np.ndarray, costs: np.ndarray, nodes: int) -> Any:
    """Built from its parts, so that SciPy neither adds up parallel arcs nor drops free ones."""
    from scipy.sparse import csr_array

    order = np.argsort(tail, kind="stable")
    first_out = np.r_[0, np.cumsum(np.bincount(tail, minlength=nodes))].astype(np.int32)
    return csr_array((costs[order], head[order].astype(np.int32), first_out), (nodes, nodes))


def _to_target(arcs: Arcs, weight: Any) -> np.ndarray:
    from scipy.sparse.csgraph import dijkstra

    nodes = len(arcs.first_out) - 1
    tail = np.repeat(np.arange(nodes), np.diff(arcs.first_out))
    costs = np.asarray(weight) @ arcs.costs
    return dijkstra(_graph(arcs.head, tail, costs, nodes), indices=arcs.target)


def _window_maxima(values: np.ndarray) -> np.ndarray:
    """Row k holds, at each place, the greatest of the 2**k values from there on."""
    rows = [values]
    while (span := 1 << len(rows) - 1) * 2 <= len(values):
        rows.append(np.maximum(rows[-1], np.r_[rows[-1][span:], np.full(span, -np.inf)]))
    return np.array(rows)
