"""Pruning a braid that was measured at a region's tips, one section at a time.

A best route is also the best between each two knots. So a section is tested against the gaps that
the tips' routes leave in that section alone, which are far smaller than the region's.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from ..jit import helper, kernel, subroutine
from .braid import Braid
from .excess import passes_any
from .gaps import find_least, write_test
from .polytope import SAME, Polytope, build

DROPPED = -1  # A strand's *use* is this, or else the bits of the routes that take it.


class Section(NamedTuple):
    """Storage for one section at a time."""

    z: np.ndarray  # A row for each tip's route.
    values: np.ndarray
    least: np.ndarray
    tests: np.ndarray


@helper
def _weigh_routes(
    cost: np.ndarray, kept: np.ndarray, uses: np.ndarray, weights: np.ndarray, section: Section
) -> None:
    """The values of the tips' routes, less the strands that all of them take."""
    z, values, tips = section.z, section.values, len(weights)
    for route in range(tips):
        for objective in range(tips):
            z[route, objective] = 0.0
    for place in range(len(kept)):
        if 0 < uses[place] < (1 << tips) - 1:
            for route in range(tips):
                for objective in range(tips if uses[place] >> route & 1 else 0):
                    z[route, objective] += cost[objective, uint64(kept[place])]
    for route in range(tips):
        for tip in range(tips):
            values[route, tip] = 0.0
            for objective in range(tips):
                values[route, tip] += weights[tip, objective] * z[route, objective]


@helper
def _best_everywhere(values: np.ndarray, least: np.ndarray) -> int:
    """A route that is the best at every tip, or -1."""
    best, best_loss = 0, np.inf
    for route in range(len(values)):
        loss = 0.0
        for tip in range(len(least)):
            if values[route, tip] > least[tip]:
                loss = max(loss, 1 - least[tip] / values[route, tip])
        if loss < best_loss:
            best, best_loss = route, loss
    return best if best_loss <= 2 * SAME else -1


@subroutine
def _prune_section(
    braid: Braid,
    weights: np.ndarray,
    units: np.ndarray,
    kept: np.ndarray,
    polytope: Polytope,
    section: Section,
    uses: np.ndarray,
) -> None:
    _, values, least, tests = section
    _weigh_routes(braid.cost, kept, uses, weights, section)
    find_least(values, least)
    best = _best_everywhere(values, least)
    if best >= 0:
        for place in range(len(kept)):
            is_taken = uses[place] > 0 and uses[place] >> best & 1
            uses[place] = (1 << len(weights)) - 1 if is_taken else DROPPED
        return
    count = 0
    for vertex in range(build(polytope, values)):
        count += write_test(polytope, vertex, least, units, tests[count]) > 0
    for place in range(len(kept)):
        if uses[place] == 0 and not passes_any(braid.excess, kept[place], tests, count):
            uses[place] = DROPPED


@kernel
def prune_sections(
    braid: Braid,
    weights: np.ndarray,
    units: np.ndarray,
    kept: np.ndarray,
    polytope: Polytope,
    section: Section,
    uses: np.ndarray,
) -> None:
    """Write the use of each strand that is `kept` so far.

    The strands come by tail, so a tail is a knot if no earlier strand has reached beyond it.
    """
    tails, heads, routes = braid.tail, braid.head, braid.routes
    start = 0
    while start < len(kept):
        knot = tails[kept[start]]
        end, furthest = start, knot + 1
        while end < len(kept) and tails[uint64(kept[uint64(end)])] < furthest:
            strand = uint64(kept[uint64(end)])
            furthest = max(furthest, heads[strand])
            uses[uint64(end)] = routes[strand] if heads[strand] > knot else DROPPED
            end += 1
        if end > start + 1:
            strands = kept[start:end]
            _prune_section(braid, weights, units, strands, polytope, section, uses[start:end])
        start = end
