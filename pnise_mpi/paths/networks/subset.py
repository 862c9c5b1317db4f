"""Numbering some of a network's nodes from 0, so that a search among them needs few labels."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numba import int64, uint64

from ..jit import count_bits, helper, kernel

# A list of nodes is uint32 and ascending. The empty one stands for all of them.
EVERY_NODE = np.empty(0, np.uint32)
WHOLE = np.empty(0, np.uint64)  # The subset of every node.


class Subsets:
    """One rank's only memory that grows with the network: a quarter of a byte a node.

    A subset has a word for each 32 nodes. The low half has a bit for each member among them, and
    the high half counts the members before them.
    """

    def __init__(self) -> None:
        self._words = WHOLE

    @contextmanager
    def of(self, nodes: np.ndarray, network_nodes: int) -> Iterator[np.ndarray]:
        words, self._words = self._words, WHOLE  # So that a nested call makes its own.
        if len(words) <= network_nodes >> 5:
            words = np.zeros((network_nodes >> 5) + 1, np.uint64)
        _enrol(nodes, words, True)
        try:
            yield words if len(nodes) else WHOLE
        finally:
            _enrol(nodes, words, False)
            self._words = words


@kernel
def _enrol(nodes: np.ndarray, words: np.ndarray, joins: bool) -> None:
    for index in range(len(nodes)):
        node = uint64(nodes[index])
        word = words[node >> uint64(5)] or uint64(index) << uint64(32)
        words[node >> uint64(5)] = word | uint64(1) << (node & uint64(31)) if joins else uint64(0)


@helper
def place_in(subset: np.ndarray, node: int, outside: int) -> int:
    """A member's place in the subset's list, or else `outside`."""
    if not len(subset):
        return uint64(node)
    word, bit = subset[uint64(node) >> uint64(5)], uint64(1) << (uint64(node) & uint64(31))
    place = int64(word >> uint64(32)) + count_bits(word & (bit - uint64(1)))
    return uint64(place if word & bit else outside)
