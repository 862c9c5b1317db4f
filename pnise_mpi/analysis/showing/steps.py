"""The distinct steps of many routes.

Thousands of routes share most of their steps, so each step is measured only once.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...result import Route

BATCH_STEPS = 60_000  # Few enough to stay in the processor's cache.
SLOT_BITS = 20
GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing spreads neighbouring keys.


class Steps:
    """Step s runs from `tails[s]` to `heads[s]`; `of_route[i]` lists route i's steps in order.

    An undirected arc of a graph is one step, whichever way it is taken.
    """

    def __init__(self, routes: Sequence[Route]) -> None:
        self._numbers: dict[tuple[int, int], int] = {}
        self._ends: list[tuple[int, int]] = []
        # A cache in front of the dict, which answers nearly every step at NumPy's speed.
        self._slot_bits = min(sum(len(route.nodes) for route in routes).bit_length(), SLOT_BITS)
        self._cached_keys = np.full((2, 1 << self._slot_bits), -1, np.int64)
        self._cached_numbers = np.zeros(1 << self._slot_bits, np.int32)
        self.of_route = [steps for batch in _batches(routes) for steps in self._number(batch)]
        self.tails, self.heads = np.array(self._ends, np.int64).reshape(-1, 2).T

    def totals(self, values: np.ndarray) -> np.ndarray:
        """Each route's sum of a value that is given for each step."""
        return np.array([values.take(steps).sum() for steps in self.of_route], float)

    def counts(self) -> Any:
        """A sparse matrix of how often each route (a row) takes each step (a column)."""
        from scipy.sparse import csr_array

        columns = np.concatenate([np.empty(0, np.int32), *self.of_route])
        starts = np.cumsum([0, *map(len, self.of_route)])
        if starts[-1] < 2**31:
            starts = starts.astype(np.int32)  # Or SciPy would widen the columns to match.
        shape = len(self.of_route), len(self.tails)
        return csr_array((np.ones(len(columns)), columns, starts), shape)

    def _number(self, routes: Sequence[Route]) -> list[np.ndarray]:
        tails = np.concatenate([route.nodes[:-1] for route in routes], dtype=np.int64)
        heads = np.concatenate([route.nodes[1:] for route in routes], dtype=np.int64)
        keys = tails, heads
        if routes[0].arcs is not None:
            arcs = np.concatenate([np.asarray(route.arcs) for route in routes]).astype(np.int64)
            keys = arcs, arcs
        slots = _slots(*keys, self._slot_bits)
        numbers = self._cached_numbers.take(slots)
        missed = np.flatnonzero(self._lacks(slots, *keys))
        while len(missed):  # Steps that want the same slot take turns.
            free, winners = np.unique(slots[missed], return_index=True)
            new = np.array([part[missed[winners]] for part in (*keys, tails, heads)])
            self._cached_keys[:, free], self._cached_numbers[free] = new[:2], self._look_up(new)
            numbers[missed] = self._cached_numbers[slots[missed]]
            missed = missed[self._lacks(slots[missed], keys[0][missed], keys[1][missed])]
        starts = np.cumsum([0, *(len(route.nodes) - 1 for route in routes)]).tolist()
        return [numbers[start:end] for start, end in pairwise(starts)]

    def _lacks(self, slots: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        firsts, seconds = self._cached_keys
        return np.asarray((firsts.take(slots) != first) | (seconds.take(slots) != second))

    def _look_up(self, steps: np.ndarray) -> list[int]:
        """Each column has the two parts of a step's key, its tail and its head."""
        numbers = []
        for first, second, tail, head in steps.T.tolist():
            numbers.append(self._numbers.setdefault((first, second), len(self._ends)))
            if numbers[-1] == len(self._ends):
                self._ends.append((tail, head))
        return numbers


def _slots(first: np.ndarray, second: np.ndarray, bits: int) -> np.ndarray:
    mixed = (first.view(np.uint64) * GOLDEN_RATIO + second.view(np.uint64)) * GOLDEN_RATIO
    return (mixed >> np.uint64(64 - bits)).view(np.int64)


def _batches(routes: Sequence[Route]) -> Iterator[Sequence[Route]]:
    start = size = 0
    for end, route in enumerate(routes, 1):
        size += len(route.nodes)
        if size >= BATCH_STEPS or end == len(routes):
            yield routes[start:end]
            start, size = end, 0
