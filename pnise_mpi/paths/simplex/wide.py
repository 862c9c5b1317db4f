"""Searches of the network itself, at one weight at a time, by the means of two objectives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import NoSolutionError
from ..exact import search
from ..networks.subset import EVERY_NODE
from ..solver import RouteSolver
from .blending import Blender
from .polytope import SAME
from .pricing import costs_of, totals_of

FIRST_COST = (1.0, 0.0)
TRACE = 1e-9  # The part of a route's weighted cost that an objective takes, to break ties.


class Path(NamedTuple):
    """A route as the network numbers it."""

    nodes: np.ndarray
    arcs: np.ndarray
    z: np.ndarray


class Measured(NamedTuple):
    path: Path | None  # The best, if any is under the limit.
    through: np.ndarray  # For each node, a lower bound on the routes through it.
    progress: np.ndarray  # It rises along good routes.


class BlendSearch:
    """One rank's workspace."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self.pairs, self._objectives = pairs, objectives
        self.blender = Blender(pairs)
        self.solver = self.blender.solver
        self.settled = 0

    def best_path(self, query: int, weights: np.ndarray) -> Path:
        with self.blender.blended(weights):
            found = self.solver.searches.best(self.solver.trips[query], FIRST_COST)
        if found is None:
            raise NoSolutionError(self.solver.no_route[query])
        return self._priced(query, found)

    def measure(self, query: int, weights: np.ndarray, nodes: np.ndarray, limit: float) -> Measured:
        """Search among `nodes` from both ends, following the routes that cost under `limit`."""
        trip = self.solver.trips[query]
        is_whole = len(nodes) == trip.network.nodes
        with self.blender.blended(weights, None if is_whole else nodes):
            among = EVERY_NODE if is_whole else nodes
            from_source, to_target, found = self.solver.searches.measure(
                trip, FIRST_COST, limit, among
            )
        path = found and self._priced(query, found)
        return Measured(path or None, from_source + to_target, from_source - to_target)

    def undominated(self, query: int, weights: np.ndarray, path: Path, ties: np.ndarray) -> Path:
        """An optimum that is not needlessly dear in the objectives that have no weight.

        `path` is any optimum, and `ties` hold the nodes of all the others.
        """
        value, is_ignored = path.z @ weights, weights == 0
        if not path.z[is_ignored].any():
            return path
        traces = max(TRACE * value, 1e-100) / np.where(path.z > 0, path.z, 1)
        nudged = np.where(is_ignored, traces, weights)
        other = self.measure(query, nudged, ties, 2 * (path.z @ nudged)).path
        return other if other and other.z @ weights <= value * (1 + SAME) else path

    def path_of(self, query: int, nodes: np.ndarray) -> Path:
        """Of parallel arcs, it takes the best in the blend."""
        return self._priced(query, search.path_along(self.solver.trips[query], FIRST_COST, nodes))

    def costs_of(
        self,
        query: int,
        tails: np.ndarray,
        arcs: np.ndarray,
        of_first_pair: np.ndarray | None = None,
    ) -> np.ndarray:
        layouts = [pair.trips[query].network.forward for pair in self.pairs]
        return costs_of(layouts, tails, arcs, of_first_pair)[: self._objectives]

    def _priced(self, query: int, found: search.Path) -> Path:
        exact = self.solver.searches.exact
        self.settled, exact.settled = self.settled + exact.settled, 0
        return Path(*found[:2], totals_of(self.costs_of(query, *found[:2])))
