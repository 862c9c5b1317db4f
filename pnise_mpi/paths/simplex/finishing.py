"""Finishing a region in a small braid: a search at each vertex confirms it or cuts it off."""

from typing import NamedTuple

import numpy as np

from ..jit import helper, kernel
from .braid import Braid
from .measuring import Scratch, choose_route, least_cost
from .polytope import CONFIRMED, NO_ROOM, OPEN, SAME, Polytope, build, cut, value_at


class Finds(NamedTuple):
    """Routes in a braid."""

    z: np.ndarray
    starts: np.ndarray  # Of each route's strands, and one more.
    strands: np.ndarray


def make_finds(routes: int, strands: int, objectives: int) -> Finds:
    starts = np.zeros(routes + 1, np.int32)
    return Finds(np.empty((routes, objectives)), starts, np.empty(strands, np.int32))


@helper
def _multiply(matrix: np.ndarray, vector: np.ndarray, product: np.ndarray) -> None:
    for row in range(len(product)):
        product[row] = value_at(matrix, row, vector)


@kernel
def finish(
    braid: Braid,
    weights: np.ndarray,
    known: np.ndarray,
    allowed: np.ndarray,
    most_searches: int,
    polytope: Polytope,
    scratch: Scratch,
    vectors: np.ndarray,
    finds: Finds,
) -> tuple[int, int, float]:
    """Find what beats the `known` values by more than is `allowed`. The braid must be linked.

    Returns the count of new routes, or NO_ROOM; the searches; and the largest gain that it passed
    over, as a share of what was allowed.
    """
    shares, height, _, _, state, _ = polytope
    weight, values = vectors[0], vectors[1]
    vertices, vertex = build(polytope, known), -1
    routes, searches, error = 0, 0, 0.0
    while vertex + 1 < vertices:
        vertex += 1
        if state[vertex] != OPEN:
            continue
        state[vertex], searches = CONFIRMED, searches + 1
        room = len(finds.strands) - finds.starts[routes]
        if searches > most_searches or routes == len(finds.z) or room < braid.nodes:
            return NO_ROOM, searches, 0.0
        _multiply(weights.T, shares[vertex], weight)
        gain = height[vertex] - least_cost(braid, weight, scratch)
        if gain <= SAME * height[vertex]:
            continue
        if gain <= value_at(shares, vertex, allowed):
            error = max(error, gain / value_at(shares, vertex, allowed))
            continue
        length = choose_route(braid, weight, scratch, finds.z[routes])
        _multiply(weights, finds.z[routes], values)
        if value_at(shares, vertex, values) >= height[vertex] * (1 - SAME):
            continue
        start = finds.starts[routes]
        for index in range(length):
            finds.strands[start + index] = scratch.route[length - 1 - index]
        routes += 1
        finds.starts[routes] = start + length
        vertices = cut(polytope, vertices, vertex, values, len(known) + routes)
    return NO_ROOM if vertices == NO_ROOM else routes, searches, error
