"""What can be done with a braid, and the storage for it."""

from typing import NamedTuple

import numpy as np

from .braid import Braid, room_for
from .chains import merge_chains
from .excess import passing
from .finishing import Finds, finish, make_finds
from .measuring import link, make_scratch, measure
from .polytope import NO_ROOM, make_polytope
from .sections import Section, prune_sections

# A region that needs more vertices, or more searches times strands, is split instead.
MOST_VERTICES, MOST_FINISHING = 1 << 18, 200_000_000
SEARCH_OVERHEAD = 200  # In strands.


class Finished(NamedTuple):
    finds: Finds | None  # None if the region is too large to finish at once.
    error: float  # The largest gain that was passed over, as a share of what was allowed.
    work: int  # Searches times strands.


class BraidSearch:
    """One rank's workspace. What it returns as `Finds` lasts until the next call."""

    def __init__(self, objectives: int) -> None:
        self._polytope = make_polytope(MOST_VERTICES, objectives)
        self._finds = make_finds(MOST_VERTICES // 8, 32 * MOST_VERTICES, objectives)
        self._scratch = make_scratch(0)
        z, values = np.empty((2, objectives, objectives))
        self._section = Section(z, values, np.empty(objectives), np.empty_like(self._polytope[0]))

    def begin(self, braid: Braid) -> None:
        """Call this before `measure` or `finish`."""
        self._make_room(braid)
        link(braid.tail, braid.head, braid.nodes, self._scratch)

    def measure(
        self, braid: Braid, weights: np.ndarray, rounding: float, unit: float, excess: np.ndarray
    ) -> Finds | None:
        """Write each strand's excess, and return the best route if there is one."""
        z = np.empty((1, len(weights)))
        length = measure(braid, weights, rounding, unit, self._scratch, z[0], excess)
        strands = self._scratch.route[:length][::-1].copy()
        return Finds(z, np.array([0, length], np.int32), strands) if length else None

    def finish(
        self, braid: Braid, weights: np.ndarray, points: np.ndarray, allowed: np.ndarray
    ) -> Finished:
        """Find every route that beats `points`, by more than is allowed, between `weights`."""
        size, (z, starts, strands) = len(braid.tail) + SEARCH_OVERHEAD, self._finds
        question = braid, weights, points @ weights.T, allowed, MOST_FINISHING // size
        storage = self._polytope, self._scratch, np.empty((2, len(weights))), self._finds
        count, searches, error = finish(*question, *storage)
        if count == NO_ROOM:
            return Finished(None, 0.0, searches * size)
        finds = Finds(z[:count], starts[: count + 1], strands[: starts[count]])
        return Finished(finds, error, searches * size)

    def narrowed(
        self, braid: Braid, weights: np.ndarray, units: np.ndarray, tests: np.ndarray
    ) -> Braid:
        """The part that a region needs of a braid that was measured at its tips."""
        self._make_room(braid)
        kept = np.flatnonzero(passing(braid.excess, tests) | (braid.routes != 0))
        uses = np.empty(len(kept), np.int32)
        prune_sections(braid, weights, units, kept, self._polytope, self._section, uses)
        new = room_for(len(kept), len(braid.steps), len(weights))
        return new.first(*merge_chains(braid, kept, uses, self._scratch[:5], new))

    def _make_room(self, braid: Braid) -> None:
        size = len(braid.tail) + braid.nodes + 2
        if size > len(self._scratch.cost):
            self._scratch = make_scratch(2 * size)
